"""A file that is about to be read."""

from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs

from wsrp._errors import Fault, InputError, brief
from wsrp._io.options import completions, flag, option_values, reading_options
from wsrp._model.instance import Instance
from wsrp._plugins.registry import blaming

MOST_BYTES = 10**9
_BLOCK = 1 << 22
_BEFORE_JSON = b" \t\r\n\0\xef\xbb\xbf\xff\xfe"


@attrs.frozen(kw_only=True)
class UnknownHeading:
    """A column that a reader did not understand, so that a program can ask what it means.

    A line of the `key` and one of the `meanings`, in a file of headings, is the answer.
    """

    place: str
    heading: str
    key: str
    meanings: tuple[str, ...]


class Source:
    """What a reader is given: a `path`, which may be a folder, and any `companions` by name.

    `warn` tells the user of something that looks like a slip. `options` has the value of each
    `ReadingOption` that was given. `unknown` is told of each `UnknownHeading`. A file that is not
    `trusted` may state no option for itself, since that could name a path or a server.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        companions: Mapping[str, Path] | None = None,
        warn: Callable[[str], None] = lambda message: None,
        options: Mapping[str, Any] | None = None,
        *,
        unknown: Callable[[UnknownHeading], None] = lambda heading: None,
        trusted: bool = True,
    ) -> None:
        self.path = Path(path)
        self.companions: Mapping[str, Path] = companions or {}
        self.warn = warn
        self.options: Mapping[str, Any] = options or {}
        self.unknown = unknown
        self.trusted = trusted
        self._is_completed = False

    def instance(self, data: Any, **settings: Any) -> Instance:
        """Make the instance: run the completions that are asked for, then validate the data.

        `settings` are values of options that the file itself states. The user's options win.
        """
        for name, value in settings.items():
            if value is not None and name not in reading_options():
                raise InputError(f"has the setting {name!r}, and no installed plugin reads that.")
            if value is not None and not self.trusted and name not in self.options:
                message = f"has the setting {name!r}, which an uploaded file may not use."
                advice = f"Remove it, or start wsrp with {flag(name)}."
                raise InputError(f"{message} {advice}", file=str(self.path))
        self.options = {**option_values(settings), **self.options}
        self._is_completed = True
        for completion in completions():
            is_asked_for = any(option.name in self.options for option in completion.options)
            if is_asked_for and isinstance(data, dict):
                with blaming(completion):
                    data = completion.function(data, self)
        return Instance.from_data(data)

    @cached_property
    def content(self) -> bytes:
        """The file's bytes, read once. A folder has none."""
        with self.naming():
            if self.path.is_dir():
                return b""
            with self.path.open("rb") as file:
                blocks, size = [], os.fstat(file.fileno()).st_size
                while size <= MOST_BYTES and (block := file.read(_BLOCK)):
                    blocks.append(block)
                    size = max(size, (len(blocks) - 1) * _BLOCK + len(block))
            if size > MOST_BYTES:
                raise InputError("is larger than the limit of 1 GB. Split the day by region.")
            return b"".join(blocks)

    @cached_property
    def json(self) -> Any:
        """The parsed document, or None if the file is not JSON by its name or its first sign."""
        named = self.path.suffix.lower() == ".json" and not self.path.is_dir()
        if not named and not self.content[:4096].lstrip(_BEFORE_JSON).startswith(b"{"):
            return None
        with self.naming():
            return _parse(self.content)

    @contextlib.contextmanager
    def naming(self) -> Iterator[None]:
        """Put this file's name on an `InputError` that has none, and make one of an `OSError`."""
        try:
            yield
        except InputError as error:
            error.file = error.file or str(self.path)
            raise
        except OSError as error:
            message = f"cannot be read: {error.strerror}. Check the path."
            raise InputError(message, file=str(error.filename or self.path)) from None


def _parse(content: bytes) -> Any:
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(Fault("is not UTF-8. Save the file as UTF-8.", f"line {line}")) from None
    if not text.strip():
        raise InputError("is empty. It should hold a JSON object.")
    try:
        return json.loads(text, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        message = f"is not valid JSON: {error.msg.lower()}. Mend the text there or just before."
        raise InputError(Fault(message, f"line {error.lineno}, column {error.colno}")) from None
    except RecursionError:
        raise InputError("is nested too deeply to be one of wsrp's files.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("holds a number with thousands of digits. Shorten it.") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen: set[str] = set()
        name = next(name for name, _ in pairs if name in seen or seen.add(name))  # type: ignore[func-returns-value]
        place = f"the object with id {brief(fields['id'])}" if "id" in fields else "an object"
        raise InputError(Fault(f"has the field {brief(name)} twice. Keep one.", place))
    return fields
