"""The errors that users see."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import attrs

if TYPE_CHECKING:
    from wsrp._run.result import Result

MOST_FAULTS_SHOWN = 50
MOST_NAMES_COMPARED = 500

Path = tuple[str | int, ...]


@attrs.frozen
class Fault:
    """One thing that is wrong with some input.

    `place` is for people. `path` is the same place for programs, such as
    `("visits", 3, "start")`, so that a reader can trace it back to a cell of its own format.
    """

    message: str
    place: str = ""
    path: Path = ()

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """A file, option or argument cannot be used. Holds every fault that was found."""

    def __init__(self, *faults: Fault | str, file: str = "") -> None:
        self.faults = tuple(Fault(f) if isinstance(f, str) else f for f in faults)
        self.file = file
        super().__init__(*self.faults)

    def __str__(self) -> str:
        prefix = f"{self.file}: " if self.file else ""
        if len(self.faults) == 1:
            return f"{prefix}{self.faults[0]}"
        lines = [f"{prefix}{len(self.faults)} problems"]
        lines += [f"  {fault}" for fault in self.faults[:MOST_FAULTS_SHOWN]]
        if len(self.faults) > MOST_FAULTS_SHOWN:
            lines.append(f"  ... and {len(self.faults) - MOST_FAULTS_SHOWN} more")
        return "\n".join(lines)


class PluginError(RuntimeError):
    """A plugin raised, or broke its contract. `result` holds the run up to then, if any."""

    result: Result | None = None


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence, after a space, that offers the known name nearest to `name`; or nothing."""
    names = {other.casefold(): other for other in known}
    if len(names) > MOST_NAMES_COMPARED:
        return ""
    nearest = difflib.get_close_matches(name.casefold()[:100], names, n=1, cutoff=0.5)
    return f" Did you mean {names[nearest[0]]!r}?" if nearest else ""


def brief(value: Any) -> str:
    """A value as it is quoted in a message."""
    if isinstance(value, list | tuple | dict):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
