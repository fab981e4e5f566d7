"""For readers of JSON: holds a document to a pattern, and names each fault's place in it."""

import contextlib
import reprlib
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any, NamedTuple

from wsrp._errors import Fault, InputError, Path, suggest

__all__ = ["ANYTHING", "MINUTES", "POINT", "SPAN", "TEXT", "Faults", "Path", "Value"]


class Value(NamedTuple):
    """A leaf of a pattern. The branches are `[item]`, and dicts whose optional keys end in `?`."""

    wanted: str
    fits: Callable[[Any], bool]


def _is_number(value: Any, least: float = 0) -> bool:
    return type(value) in (int, float) and least <= value <= 1e7


def _is_pair(value: Any, least: float = 0) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(_is_number(v, least) for v in value)


ANYTHING = Value("anything", lambda value: True)
TEXT = Value("some text in quotes", lambda value: isinstance(value, str) and value != "")
MINUTES = Value("a number of minutes from 0 to 10,000,000", _is_number)
SPAN = Value("two numbers of minutes, such as [30, 90]", _is_pair)
POINT = Value("two coordinates, such as [12.5, 41.9]", lambda value: _is_pair(value, -1e7))


class Faults:
    """The faults found in one document, whose `format` is named in messages."""

    def __init__(self, document: Any, format: str) -> None:
        self._document = document
        self._format = format
        self._found: dict[Fault, None] = {}

    def add(self, path: Path, message: str) -> None:
        self._found[Fault(message, self._describe(path), path)] = None

    def raise_any(self) -> None:
        if self._found:
            raise InputError(*self._found)

    def match(self, value: Any, pattern: Any, path: Path = ()) -> None:
        """Add a fault wherever `value` departs from `pattern`."""
        if isinstance(pattern, Value):
            if not pattern.fits(value):
                self.add(path, f"must be {pattern.wanted}, not {reprlib.repr(value)}.")
        elif not isinstance(value, type(pattern)):
            wanted = "a list" if isinstance(pattern, list) else "an object"
            self.add(path, f"must be {wanted}, not {reprlib.repr(value)}.")
        elif isinstance(pattern, list):
            for index, item in enumerate(value):
                self.match(item, pattern[0], (*path, index))
        else:
            self._match_fields(value, pattern, path)

    def require_unique(self, names: Iterable[str], path: Path) -> None:
        """Add a fault for each item of the list at `path` whose name an earlier one has."""
        first: dict[str, int] = {}
        for index, name in enumerate(names):
            if first.setdefault(name, index) < index:
                self.add((*path, index), f"{name!r} is listed twice. Give each its own id.")

    def require_known(self, name: str, known: Collection[str], kind: str, path: Path) -> None:
        """Add a fault unless `name` is one of the `known` things of a `kind`, such as "service"."""
        if name not in known:
            advice = suggest(name, known) or f" Correct it, or add it to {kind}s."
            self.add(path, f"there is no {kind} {name!r}.{advice}")

    @contextlib.contextmanager
    def traced(self, origin: Callable[[Path], Path]) -> Iterator[None]:
        """Move the faults that the core finds in converted data to their places in the document."""
        try:
            yield
        except InputError as error:
            for fault in error.faults:
                self.add(origin(fault.path) if fault.path else (), fault.message)
        self.raise_any()

    def _match_fields(self, value: dict[str, Any], pattern: dict[str, Any], path: Path) -> None:
        names = {key.rstrip("?"): key for key in pattern}
        for name in value:
            if name not in names:
                advice = suggest(name, names) or f" The fields are {', '.join(names)}."
                self.add(
                    (*path, name[:60]), f"is not a field of the {self._format} format.{advice}"
                )
        for name, key in names.items():
            if value.get(name) is not None:
                self.match(value[name], pattern[key], (*path, name))
            elif key == name:
                self.add((*path, name), "is missing. Add it.")

    def _describe(self, path: Path) -> str:
        """Such as `patients[3].time_window (patient 'p4')`."""
        place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)[1:]
        with contextlib.suppress(LookupError, TypeError):
            owner = self._document[path[0]][path[1]]["id"]
            return f"{place} ({str(path[0])[:-1].replace('_', ' ')} {reprlib.repr(owner)})"
        return place
