"""What a column is, and how its heading is recognised."""

import functools
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import attrs

from wsrp_spreadsheets._delimited import HEADER_WITHIN
from wsrp_spreadsheets._sheet import Cell, Sheet
from wsrp_spreadsheets._text import words

UNITS = {
    **dict.fromkeys(["minutes", "minute", "mins", "min", "minuten"], "minutes"),
    **dict.fromkeys(["hours", "hour", "hrs", "hr", "h", "std", "stunden"], "hours"),
    **dict.fromkeys(["seconds", "second", "secs", "sec", "s"], "seconds"),
    **dict.fromkeys(["km", "kilometres", "kilometers"], "km"),
    **dict.fromkeys(["metres", "meters", "m"], "metres"),
    **dict.fromkeys(["miles", "mi"], "miles"),
}
_FILLERS = {"in", "of", "the", "optional", "hh", "mm", "hhmm", "gbp", "eur", "usd", "deg"}
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_ASIDE = re.compile(r"[(\[][^()\[\]]*[)\]]")


@attrs.frozen
class Column:
    """`synonyms` are separated by commas, best first. A list may be spread over `many` columns."""

    name: str
    note: str = ""
    synonyms: str = ""
    many: bool = False


class Heading(NamedTuple):
    column: Column
    rank: int
    unit: str


@attrs.frozen(eq=False, slots=False)
class Layout:
    """One kind of sheet: the `titles` that it goes by, and its columns.

    A sheet with another title is of this kind if it has a column of each of the `signs`.
    """

    titles: tuple[str, ...]
    columns: tuple[Column, ...] = ()
    signs: tuple[tuple[str, ...], ...] = ()

    @functools.cached_property
    def _spellings(self) -> dict[str, tuple[Column, int]]:
        return {
            "".join(word for word in words(spelling) if word not in _FILLERS): (column, rank)
            for column in self.columns
            for rank, spelling in enumerate([column.name, *column.synonyms.split(",")])
            if spelling
        }

    def heading(self, cell: Cell) -> Heading | None:
        """Reads `Visit length (hrs)` as the duration in hours, and `Skill 2` as more skills."""
        if not isinstance(cell, str) or not 0 < len(cell) < 100:
            return None
        cell = _CAMEL.sub(" ", cell)
        full = [word for word in words(cell) if word not in _FILLERS]
        bare = [word for word in words(_ASIDE.sub(" ", cell)) if word not in _FILLERS]
        without_unit = bare[:-1] if bare and bare[-1] in UNITS else []
        for spelling in (bare, full, without_unit):
            if found := self._spellings.get("".join(spelling)):
                return Heading(*found, unit_of(cell))
        found = self._spellings.get("".join(bare).rstrip("0123456789"))
        return Heading(*found, "") if found and found[0].many else None

    def recognises(self, cell: Cell) -> bool:
        return self.heading(cell) is not None

    def header(self, sheet: Sheet) -> tuple[int, set[str]]:
        """The index of the line that names the most columns, and those columns."""
        named = [self._named(line.cells) for line in itertools.islice(sheet.lines, HEADER_WITHIN)]
        if not named:
            return 0, set()
        best = max(range(len(named)), key=lambda index: len(named[index]))
        if len(named[best]) == 1 and named[best + 1 : best + 2] == [named[best]]:
            best += 1  # a title such as "Staff", above the heading "Name"
        return best, named[best]

    def fits(self, sheet: Sheet) -> bool:
        named = self.header(sheet)[1]
        return all(named.intersection(sign) for sign in self.signs)

    def _named(self, cells: Sequence[Cell]) -> set[str]:
        return {heading.column.name for heading in map(self.heading, cells[:300]) if heading}


def unit_of(heading: str) -> str:
    """The last unit that a heading names. `min` counts only at its end: `min gap` has none."""
    parts = words(_CAMEL.sub(" ", heading))
    if parts[-2:] in (["h", "mm"], ["h", "min"]):
        return ""
    for word in reversed(parts):
        if word in UNITS and (word != "min" or parts[0] != "min"):
            return UNITS[word]
    return next((UNITS[u] for u in ("minutes", "hours", "seconds") if u in "".join(parts)), "")
