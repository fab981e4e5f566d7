"""Turns JSON data into attrs classes and back, collecting every fault on the way."""

from __future__ import annotations

import datetime
import functools
import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from wsrp._arrays import plain
from wsrp._errors import Fault, InputError, Path, brief, suggest

LARGEST_NUMBER = 1e12
MOST_FAULTS = 200
DEEPEST_DATA = 30


class Faults:
    """The faults found in one document."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._found: list[Fault] = []

    def add(self, path: Path, message: str) -> None:
        self._found.append(Fault(message, self._describe(path), path))
        if len(self._found) >= MOST_FAULTS:
            self.raise_any()

    def raise_any(self) -> None:
        if self._found:
            raise InputError(*self._found)

    def _describe(self, path: Path) -> str:
        """Such as `visits[3].start (visit 'v4')`."""
        place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
        try:
            owner = f" ({str(path[0])[:-1]} {brief(self._document[path[0]][path[1]]['id'])})"
        except (LookupError, TypeError):
            owner = ""
        return place[1:] + owner


Parser = Callable[[Any, Path, Faults], Any]
"""Returns the parsed value; or adds a fault and returns None."""


def field(parser: Parser, default: Any = attrs.NOTHING, converter: Any = None) -> Any:
    """An attrs field that `parser` reads."""
    return attrs.field(default=default, converter=converter, metadata={"parser": parser})


def text(value: Any, path: Path, faults: Faults) -> str | None:
    if isinstance(value, str) and value and not _has_surrogates(value):
        return value
    faults.add(path, f"must be some text in quotes, not {brief(value)}.")
    return None


def _has_surrogates(value: str) -> bool:
    return not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value)


def flag(value: Any, path: Path, faults: Faults) -> bool | None:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    faults.add(path, f"must be true or false, not {brief(value)}.")
    return None


def anything(value: Any, path: Path, faults: Faults) -> Any:
    return value


def plain_data(value: Any, path: Path, faults: Faults) -> Any:
    """Whatever a JSON file can hold."""
    value = plain(value)
    if len(path) > DEEPEST_DATA:
        faults.add(path[:4], "is nested too deeply. Flatten it.")
        return None
    if isinstance(value, Mapping):
        return map_of(plain_data)(value, path, faults)
    if isinstance(value, list | tuple):
        return list(list_of(plain_data)(value, path, faults))
    if isinstance(value, float) and not math.isfinite(value):
        faults.add(path, f"must be a finite number, not {brief(value)}.")
    elif value is not None and not isinstance(value, str | int | float):
        faults.add(path, f"must be text, a number, a list or an object, not {brief(value)}.")
    return value


def one_of(words: Sequence[str]) -> Parser:
    def parse(value: Any, path: Path, faults: Faults) -> str | None:
        if isinstance(value, str) and value in words:
            return value
        faults.add(path, f"must be one of {', '.join(words)}, not {brief(value)}.")
        return None

    return parse


def iso_date(value: Any, path: Path, faults: Faults) -> str | None:
    try:
        date = datetime.date.fromisoformat(value)
        if date.year < datetime.MAXYEAR:  # the days after it need dates too
            return date.isoformat()
    except (TypeError, ValueError):
        pass
    faults.add(path, f"must be a date such as 2027-01-04, not {brief(value)}.")
    return None


def number(least: float = 0, most: float = LARGEST_NUMBER, *, whole: bool = False) -> Parser:
    def parse(value: Any, path: Path, faults: Faults) -> float | None:
        value = plain(value)
        if isinstance(value, bool) or not isinstance(value, numbers.Real) or value != value:
            faults.add(path, f"must be a number, not {brief(value)}.")
        elif value < least:
            bound = "more than 0" if 0 < least < 1 else f"at least {least:g}"
            faults.add(path, f"must be {bound}, not {brief(value)}.")
        elif not value <= most:
            faults.add(path, f"must be at most {most:g}, not {brief(value)}.")
        elif whole and value % 1:
            faults.add(path, f"must be a whole number, not {brief(value)}.")
        else:
            return float(value) if value % 1 else int(float(value))
        return None

    return parse


def list_of(parser: Parser) -> Parser:
    def parse(value: Any, path: Path, faults: Faults) -> tuple[Any, ...]:
        value = plain(value)
        if not isinstance(value, list | tuple):
            faults.add(path, f"must be a list, not {brief(value)}.")
            return ()
        return tuple(parser(item, (*path, index), faults) for index, item in enumerate(value))

    return parse


def row_of(kind: Any, *parsers: Parser) -> Parser:
    """Reads a named tuple from a list of its values."""

    def parse(value: Any, path: Path, faults: Faults) -> Any:
        if not isinstance(value, list | tuple) or len(value) != len(parsers):
            faults.add(path, f"must be a list of {', '.join(kind._fields)}, not {brief(value)}.")
            return None
        return kind(*(read(value[i], (*path, i), faults) for i, read in enumerate(parsers)))

    return parse


def map_of(parser: Parser) -> Parser:
    def parse(value: Any, path: Path, faults: Faults) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            faults.add(path, f"must be an object of names and values, not {brief(value)}.")
            return {}
        names = [name for name in value if text(name, path, faults)]
        return {name: parser(value[name], (*path, name), faults) for name in names}

    return parse


def matrix(value: Any, path: Path, faults: Faults) -> Any:
    """A square table of non-negative numbers, as a read-only array."""
    if isinstance(value, np.ndarray) and _is_sound_table(value):
        table = np.array(value, dtype=np.float64)
        table.flags.writeable = False
        return table
    rows = plain(value)
    if not isinstance(rows, list | tuple):
        faults.add(path, f"must be a list of rows, not {brief(rows)}.")
        return None
    rows = [plain(row) for row in rows]
    sound = [_is_row(row, len(rows), (*path, index), faults) for index, row in enumerate(rows)]
    if all(sound):
        table = np.array(rows, dtype=np.float64).reshape(len(rows), len(rows))
        table.flags.writeable = False
        return table
    return None


def _is_sound_table(table: np.ndarray[Any, Any]) -> bool:
    """Spares a large array the check of each row, which is there to name a fault."""
    is_square = table.ndim == 2 and len(table) == table.shape[1] > 0
    if not (is_square and table.dtype.kind == "f"):
        return False
    return 0 <= float(table.min()) <= float(table.max()) <= LARGEST_NUMBER


def _is_row(row: Any, size: int, path: Path, faults: Faults) -> bool:
    if not isinstance(row, list | tuple) or len(row) != size:
        faults.add(path, f"must be a row of {size} numbers, one a row, not {brief(row)}.")
        return False
    simple = set(map(type, row)) <= {int, float}
    if simple and min(row) >= 0 and max(row) <= LARGEST_NUMBER and sum(row) >= 0:  # sum finds NaN
        return True
    return None not in list_of(number())(row, path, faults)


def record(cls: type) -> Parser:
    """Reads an attrs class. A null or empty optional field counts as absent."""

    def parse(value: Any, path: Path, faults: Faults) -> Any:
        if not isinstance(value, Mapping):
            faults.add(path, f"must be an object, not {brief(value)}.")
            return None
        fields = _fields(cls)
        for name in value:
            if name not in fields:
                advice = suggest(str(name), fields) or f" The fields are {', '.join(fields)}."
                faults.add((*path, str(name)[:60]), f"is not a known field.{advice}")
        values: dict[str, Any] = {}
        for name, spec in fields.items():
            given = value.get(name)
            required = spec.default is attrs.NOTHING
            if given is None and not required:
                continue
            if given is None:
                faults.add((*path, name), "is missing. Add it.")
                values[name] = None
            elif required or not _is_empty(given):
                values[name] = spec.metadata["parser"](given, (*path, name), faults)
        return cls(**values)

    return parse


@functools.cache
def _fields(cls: type) -> dict[str, attrs.Attribute[Any]]:
    return attrs.fields_dict(cls)


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, str | list | tuple | dict) and not value)


def to_data(value: Any) -> Any:
    """The JSON data for a record, without the fields that stand at their default."""
    if value is None or type(value) in (str, int, float, bool):
        return value
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and not value.ndim):
        return plain(value)
    if isinstance(value, np.ndarray) and value.dtype.kind != "f":
        return value.tolist()
    if isinstance(value, np.ndarray):
        return (value.astype(np.int64) if not (value % 1).any() else value).tolist()
    if isinstance(value, Mapping):
        return {name: to_data(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_data(item) for item in value]
    kind: type = type(value)
    if not attrs.has(kind):
        return value
    data = {}
    for name, spec in _fields(kind).items():
        given = getattr(value, name)
        if given is spec.default:
            continue
        item = to_data(given)
        if spec.default is attrs.NOTHING or not (_is_empty(item) or item == spec.default):
            data[name] = item
    return data


def body(document: Any, kind: str, version: int) -> dict[str, Any]:
    """A document's fields, once its `format` and `version` are known to be readable."""
    found = document.get("format") if isinstance(document, Mapping) else None
    if found != kind:
        stated = f"Its format is {brief(found)}; it" if found else "It"
        raise InputError(f'is not a {kind} file. {stated} must have "format": "{kind}".')
    found = document.get("version")
    if type(found) is int and found > version:
        message = f"is {brief(found)}, and this wsrp reads up to version {version}. Upgrade wsrp."
        raise InputError(Fault(message, "version", ("version",)))
    if isinstance(found, bool) or found != version:
        raise InputError(Fault(f"must be {version}, not {brief(found)}.", "version", ("version",)))
    return {name: value for name, value in document.items() if name not in ("format", "version")}
