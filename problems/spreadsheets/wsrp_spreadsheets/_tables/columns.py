"""What a column is, and how its heading is recognised."""

import functools
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import attrs

from wsrp_spreadsheets._cells.text import words
from wsrp_spreadsheets._files.delimited import HEADER_WITHIN
from wsrp_spreadsheets._files.sheet import Cell, Sheet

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
_LETTER = re.compile(r"[^\W\d]")
_PLURAL = re.compile(r"(minute|min|hour|hr)\(s\)", re.IGNORECASE)
_ASIDE = re.compile(r"[(\[][^()\[\]]*[)\]]")


@attrs.frozen
class Column:
    """`synonyms` are separated by commas, best first. A list may be spread over `many` columns."""

    name: str
    note: str = ""
    synonyms: str = ""
    many: bool = False


class Heading(NamedTuple):
    """Of several headings for one column, the lowest `rank` wins. `numbered` ones all count."""

    column: Column
    rank: int
    unit: str
    numbered: bool = False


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
            "".join(_telling(spelling)): (column, rank)
            for column in self.columns
            for rank, spelling in enumerate([column.name, *column.synonyms.split(",")])
            if spelling
        }

    def heading(self, cell: Cell) -> Heading | None:
        """Reads `Visit length (hrs)` as the duration in hours, and `Skill 2` as more skills."""
        if not isinstance(cell, str) or len(cell) > 100 or not _LETTER.search(cell):
            return None
        text = _CAMEL.sub(" ", _PLURAL.sub(r"\1s", cell))
        bare, aside = _telling(_ASIDE.sub(" ", text)), _telling(" ".join(_ASIDE.findall(text)))
        for spelling in (_telling(text), aside + bare):  # "Skills (preferred)"
            if found := self._spellings.get("".join(spelling)):
                return Heading(found[0], 2 * found[1], unit_of(" ".join(spelling)))
        without_unit = bare[:-1] if bare and bare[-1] in UNITS else []
        for spelling in (bare, without_unit):
            if found := self._spellings.get("".join(spelling)):
                return Heading(found[0], 2 * found[1] + 1, unit_of(text))
        found = self._spellings.get("".join(bare).rstrip("0123456789"))
        return Heading(found[0], 0, "", numbered=True) if found and found[0].many else None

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


def _telling(text: str) -> list[str]:
    return [word for word in words(text) if word not in _FILLERS]


def unit_of(heading: str) -> str:
    """The last unit that a heading names. A leading `min` is none, as in `min gap`."""
    parts = words(_CAMEL.sub(" ", heading))
    if parts[-2:] in (["h", "mm"], ["h", "min"]):
        return ""
    for word in reversed(parts[parts[:1] == ["min"] :]):
        if word in UNITS:
            return UNITS[word]
    return next((UNITS[u] for u in ("minutes", "hours", "seconds") if u in "".join(parts)), "")
