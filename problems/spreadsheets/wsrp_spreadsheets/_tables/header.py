"""Finds a sheet's row of headings, and which column gives which field."""

import re
from collections.abc import Sequence
from pathlib import Path

import attrs

from wsrp import UnknownHeading, suggest
from wsrp_spreadsheets._cells.style import NO_STYLE
from wsrp_spreadsheets._cells.text import quoted, text_of
from wsrp_spreadsheets._cells.words import WEEKDAY_NAMES
from wsrp_spreadsheets._files.sheet import Line, Sheet, column_letters
from wsrp_spreadsheets._tables.columns import UNITS, Column, Heading, Layout, unit_of
from wsrp_spreadsheets._tables.report import Report, Spot

MOST_COLUMNS = 1_000
MOST_HEADINGS_LISTED = 30

_UNIT = re.compile(r"\(.*\)|\[.*\]|h+:mm|°|deg(rees)?|[£€$](/h)?", re.IGNORECASE)


class Header:
    """`first` and `body` are the indices of its own line and of the first line below it.

    `indices` has the positions of each field's columns, and `units` what their headings state.
    """

    def __init__(self, sheet: Sheet, layout: Layout, report: Report) -> None:
        self._sheet, self._layout, self._report = sheet, layout, report
        self.first, self.named = layout.header(sheet)
        self.line = sheet.lines[self.first] if self.named else Line(1, ())
        self.titles = _spelt_out([text_of(cell) for cell in self.line.cells[:MOST_COLUMNS]])
        units_below = self._units_below()
        self.body = self.first + 1 + bool(units_below)
        self.indices: dict[str, list[int]] = {}
        self.units: dict[int, str] = {}
        self._asked_about: set[str] = set()
        fitting = [(i, h) for i, title in enumerate(self.titles) for h in layout.headings(title)]
        for column in layout.columns:
            rivals = {i: h for i, h in fitting if h.column is column and self._may_take(i, h)}
            if rivals:
                self._choose(column, rivals)
        self.units |= {index: unit for index, unit in enumerate(units_below) if unit}

    @property
    def used(self) -> set[int]:
        return {index for indices in self.indices.values() for index in indices}

    def spot(self, row: int | None, index: int) -> Spot:
        return Spot(self._sheet, row, index, self.titles[index])

    def rename(self, old: str, new: str) -> None:
        if old in self.indices and new not in self.indices:
            self.indices[new] = self.indices.pop(old)

    def _units_below(self) -> list[str]:
        """The units of a second row of headings, as in `(min)`, if there is one."""
        below = self._sheet.lines[self.first + 1 : self.first + 2]
        texts = [text_of(cell) for line in below for cell in line.cells[: len(self.titles)]]
        given = [text for text in texts if text and text != "-"]
        if not given or not all(_UNIT.fullmatch(t) or t.casefold() in UNITS for t in given):
            return []
        return [unit_of(f"in {text}") for text in texts]

    def _may_take(self, index: int, heading: Heading) -> bool:
        if index in self.used:
            return False
        if not heading.is_doubtful:
            return True
        lines = (line for line in self._sheet.lines[self.body :] if line.cells != self.line.cells)
        cells = [cell for line in lines for cell in line.cells[index : index + 1] if text_of(cell)]
        style = attrs.evolve(NO_STYLE, cells=cells, meanings=self._layout.glossary.meanings)
        return bool(cells) and heading.column.holds(style)

    def _choose(self, column: Column, rivals: dict[int, Heading]) -> None:
        """Of several columns for one field, the best named is used. A list may have several."""
        best = min((heading.rank for heading in rivals.values() if not heading.numbered), default=0)
        chosen = [i for i, h in rivals.items() if column.every or h.numbered or h.rank == best]
        self.indices[column.name] = chosen if column.many or column.every else chosen[:1]
        self.units |= {index: rivals[index].unit for index in chosen}
        for index in chosen[len(self.indices[column.name]) :]:
            message = f"column {column_letters(chosen[0])} also gives {column.name}."
            self._report.fault(self.spot(self.line.number, index), f"{message} Remove one.")

    def ask_about(self, titles: Sequence[str]) -> None:
        """Pass unknown headings on, each once, with the fields that they could stand for."""
        kind = self._layout.titles[0]
        free = (c.name for c in self._layout.columns if c.many or c.name not in self.indices)
        meanings = (*free, "extra")
        for title in titles:
            if title not in self._asked_about:
                self._asked_about.add(title)
                place = self._sheet.name or Path(self._sheet.file).name
                key = f"{kind}: {title}"
                unknown = UnknownHeading(place=place, heading=title, key=key, meanings=meanings)
                self._report.unknown(unknown)

    def report_missing(self, names: Sequence[str]) -> None:
        """Say that none of these columns is there, and how to name one that is."""
        if not self._sheet.lines:
            message = "is empty. Fill it in, as `wsrp template` shows."
            self._report.fault(Spot(self._sheet), message)
        elif not self.named:
            line = max(self._sheet.lines[:10], key=_count_of_words)
            titles = [title for cell in line.cells if (title := text_of(cell))]
            self.ask_about(titles)
            usual = ", ".join(column.name for column in self._layout.columns if column.note)
            message = f"has no row of headings that wsrp knows. Row {line.number} has "
            message += f"{_all_of(titles)}. {_how_to_map(titles, 'FIELD')} The fields are {usual}."
            self._report.fault(Spot(self._sheet), message)
        else:
            spare = [title for i, title in enumerate(self.titles) if title and i not in self.used]
            self.ask_about(spare)
            near = suggest(names[0], spare).replace("Did you mean", "Is it")
            message = f"has no column {' or '.join(map(repr, names))}.{near} Add one"
            if spare:
                message += f", or find it among {_all_of(spare)}. {_how_to_map(spare, names[0])}"
            self._report.fault(Spot(self._sheet, self.line.number), message.rstrip(".") + ".")


def _spelt_out(titles: list[str]) -> list[str]:
    """Initials name weekdays only in their order: M, T, W, T, F, and perhaps S and S."""
    initials = "".join(title[0] if len(title) in (1, 2) else " " for title in titles).upper()
    if not (week := re.search("MTWTFS?S?", initials)):
        return titles
    return [*titles[: week.start()], *WEEKDAY_NAMES[: len(week[0])], *titles[week.end() :]]


def _count_of_words(line: Line) -> int:
    return sum(text_of(cell)[:1].isalpha() for cell in line.cells[:MOST_COLUMNS])


def _all_of(titles: list[str]) -> str:
    more = ", ..." if len(titles) > MOST_HEADINGS_LISTED else ""
    return ", ".join(map(quoted, titles[:MOST_HEADINGS_LISTED])) + more


def _how_to_map(titles: list[str], field: str) -> str:
    own = titles[0][:40] if len(titles) == 1 else "YOUR HEADING"
    return (
        f"To say what a heading means, add the setting 'heading {own}' with the value {field}; or "
        f"put a line '{own},{field}' in a file headings.csv, in the day's folder or for --headings."
    )
