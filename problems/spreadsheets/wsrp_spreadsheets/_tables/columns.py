"""What a column is, and how its heading is recognised."""

import datetime as dt
import functools
import itertools
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import attrs

from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import text_of, words
from wsrp_spreadsheets._files.delimited import HEADER_WITHIN
from wsrp_spreadsheets._files.sheet import Cell, Sheet
from wsrp_spreadsheets._tables.glossary import Glossary, is_for_any_sheet

UNITS = {
    **dict.fromkeys(["minutes", "minute", "mins", "min", "minuten"], "minutes"),
    **dict.fromkeys(["hours", "hour", "hrs", "hr", "h", "std", "stunden"], "hours"),
    **dict.fromkeys(["seconds", "second", "secs", "sec", "s"], "seconds"),
    **dict.fromkeys(["km", "kilometres", "kilometers"], "km"),
    **dict.fromkeys(["metres", "meters", "m"], "metres"),
    **dict.fromkeys(["miles", "mi"], "miles"),
}
_FILLERS = {"in", "of", "the", "optional", "hh", "mm", "hhmm", "gbp", "eur", "usd", "deg"}
_DOUBTFUL_RANK = 10_000
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_LETTER = re.compile(r"[^\W\d]")
_PLURAL = re.compile(r"(minute|min|hour|hr)\(s\)", re.IGNORECASE)
_ASIDE = re.compile(r"[(\[][^()\[\]]*[)\]]")


def each(pattern: str, names: Sequence[str]) -> str:
    """Synonyms: those of the pattern, with each of the names in place of `*`."""
    return ",".join(pattern.replace("*", name) for name in names)


@attrs.frozen(eq=False)
class Column:
    """A field of a sheet. It is in the template if it has a `note`.

    `synonyms` are separated by commas, best first, and the best heading that a sheet has is used.
    A list may be spread over `many` columns with that heading or with numbers, and some fields
    take `every` heading that fits. A heading also fits if it `matches`, or if it is `doubtful`
    and the column `holds` the right kind of cells.
    """

    name: str
    note: str = ""
    synonyms: str = ""
    many: bool = False
    every: bool = False
    matches: Callable[[str], object] | None = None
    doubtful: str = ""
    holds: Callable[[Style], bool] = lambda style: True


class Heading(NamedTuple):
    """Of several headings for one column, the lowest `rank` wins. `numbered` ones all count."""

    column: Column
    rank: int
    unit: str
    numbered: bool = False

    @property
    def is_doubtful(self) -> bool:
        return self.rank >= _DOUBTFUL_RANK


@attrs.frozen(eq=False, slots=False)
class Layout:
    """One kind of sheet: the `titles` that it goes by, and its columns.

    A sheet with another title is of this kind if it has a column of each of the `signs`. A heading
    that fits several columns goes to the first that has no better one.
    """

    titles: tuple[str, ...]
    columns: tuple[Column, ...] = ()
    signs: tuple[tuple[str, ...], ...] = ()
    glossary: Glossary = attrs.Factory(Glossary)

    def speaking(self, glossary: Glossary) -> "Layout":
        """This layout, knowing a planner's own words too."""
        titles = (*self.titles, *glossary.words_for(self.titles))
        return attrs.evolve(self, titles=titles, glossary=glossary)

    @functools.cached_property
    def _spellings(self) -> dict[str, dict[Column, int]]:
        ranks: dict[str, dict[Column, int]] = {}
        for column in self.columns:
            sure = enumerate([column.name, *column.synonyms.split(",")])
            for rank, spelling in [*sure, *enumerate(column.doubtful.split(","), _DOUBTFUL_RANK)]:
                if spelling:
                    ranks.setdefault("".join(_telling(spelling)), {})[column] = rank
        return ranks

    def meant(self, title: str) -> str:
        """A heading in wsrp's words: what the glossary says, if that is of use on this sheet."""
        for meaning in self.glossary.meanings(title, self.titles[0]):
            if self._fitting(meaning) or is_for_any_sheet(meaning):
                return meaning
        return title

    def headings(self, cell: Cell) -> list[Heading]:
        """Reads `Visit length (hrs)` as the duration in hours, and `Skill 2` as more skills."""
        if not isinstance(cell, str | dt.date) or len(title := text_of(cell)) > 100:
            return []
        return self._fitting(self.meant(title))

    def _fitting(self, title: str) -> list[Heading]:
        matching = [column for column in self.columns if column.matches and column.matches(title)]
        if matching or not _LETTER.search(title):
            return [Heading(column, 0, "", numbered=True) for column in matching]
        text = _CAMEL.sub(" ", _PLURAL.sub(r"\1s", title))
        bare, aside = _telling(_ASIDE.sub(" ", text)), _telling(" ".join(_ASIDE.findall(text)))
        for spelling in (_telling(text), aside + bare):  # "Skills (preferred)"
            if found := self._spellings.get("".join(spelling)):
                unit = unit_of(" ".join(spelling))
                return [Heading(column, 2 * rank, unit) for column, rank in found.items()]
        without_unit = bare[:-1] if bare and bare[-1] in UNITS else []
        for spelling in (bare, without_unit):
            if found := self._spellings.get("".join(spelling)):
                unit = unit_of(text)
                return [Heading(column, 2 * rank + 1, unit) for column, rank in found.items()]
        found = self._spellings.get("".join(bare).rstrip("0123456789"), {})
        lists = [column for column in found if column.many or column.every]
        return [Heading(column, 0, "", numbered=True) for column in lists]

    def recognises(self, cell: Cell) -> bool:
        return bool(self.headings(cell))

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
        columns: list[Column] = []
        for cell in cells[:300]:
            columns += [h.column for h in self.headings(cell) if not h.is_doubtful][:1]
        if all(column.matches for column in columns):  # a title such as "Monday"
            return set()
        return {column.name for column in columns}


def _telling(text: str) -> list[str]:
    """The words that matter. `Optional` is a filler beside others, and a heading by itself."""
    parts = words(text)
    return (
        parts
        if text.casefold().strip(" ?") == "optional"
        else [w for w in parts if w not in _FILLERS]
    )


def unit_of(heading: str) -> str:
    """The last unit that a heading names. A leading `min` is none, as in `min gap`."""
    parts = words(_CAMEL.sub(" ", heading))
    if parts[-2:] in (["h", "mm"], ["h", "min"]):
        return ""
    for word in reversed(parts[parts[:1] == ["min"] :]):
        if word in UNITS:
            return UNITS[word]
    return next((UNITS[u] for u in ("minutes", "hours", "seconds") if u in "".join(parts)), "")
