"""A sheet with a header row: its columns by name, and its rows."""

from __future__ import annotations

import difflib
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

from wsrp_spreadsheets._cells.style import Style, decimal_marks
from wsrp_spreadsheets._cells.text import check_value, means_nothing, name_of, quoted, text_of
from wsrp_spreadsheets._files.sheet import Cell, Line, Sheet, Unreadable, column_letters, is_blank
from wsrp_spreadsheets._tables.columns import Layout
from wsrp_spreadsheets._tables.glossary import is_extra
from wsrp_spreadsheets._tables.header import MOST_COLUMNS, Header
from wsrp_spreadsheets._tables.report import Report, Spot

Value = TypeVar("Value")
Parser = Callable[[Cell, Style], Value]

_RULE = re.compile(r"[-=_ +`*.]*")
_TOTAL = re.compile(r"(grand |sub)?totals?:?|sum:|summe:?", re.IGNORECASE)
_REMARK = re.compile(
    r"(#|//|\*|--).*|(notes?|totals?|exported|printed|generated|page|source|end of)\b.*"
    r"|(?!\{).*:.*|\(?\d+ (rows?|records?)\b.*|\S+( \S+){4,}",
    re.IGNORECASE,
)


class Table:
    """Faults go to the `report`, and what could not be read is None."""

    def __init__(self, sheet: Sheet, layout: Layout, report: Report) -> None:
        self.sheet, self.layout, self.report = sheet, layout, report
        self.header = Header(sheet, layout, report)
        self._styles: dict[int, Style] = {}

    def __contains__(self, name: str) -> bool:
        return name in self.header.indices

    def indices(self, name: str) -> list[int]:
        """The positions of the columns that give a field."""
        return self.header.indices.get(name, [])

    def require(self, *names: str) -> bool:
        """Whether one of these columns is there. It is a fault if none is."""
        found = any(name in self for name in names)
        if not found:
            self.header.report_missing(names)
        return found

    def has_at_most(self, limit: int) -> bool:
        if (count := len(self.sheet.lines) - self.header.body) > limit:
            message = f"has {count:,} rows, and the limit is {limit:,}. Split the day by region."
            self.report.fault(Spot(self.sheet), message)
        return count <= limit

    @cached_property
    def rows(self) -> list[Row]:
        """The rows below the header, without repeats of it, totals and remarks."""
        lines = self.sheet.lines[self.header.body :]
        usual = Counter(len(line.cells) for line in lines).most_common(1)
        rows = [Row(self, line) for line in lines if self._is_data(line)]
        for row in rows if self.sheet.delimiter else ():
            self._check_width(row.line, usual[0][0])
        for line in self.sheet.lines[: self.header.first]:
            if len(self._filled(line)) >= max(4, len(self.header.used) / 2):
                message = "is above the headings, and was not read. If it is data, move it down."
                self.report.warn(Spot(self.sheet, line.number), message, "rows above the headings")
        return rows

    def cells(self, *names: str) -> Iterator[Cell]:
        indices = [index for name in names for index in self.indices(name)]
        return (row.at(index) for row in self.rows for index in indices)

    def style(self, index: int) -> Style:
        if index not in self._styles:
            spot = self.header.spot(None, index)
            self._styles[index] = Style(
                [cell for row in self.rows if not is_blank(cell := row.at(index))],
                self.header.units.get(index, ""),
                self._decimal_marks,
                lambda message: self.report.warn(spot, message, str(spot)),
                self.layout.glossary.meanings,
            )
        return self._styles[index]

    def spare(self) -> list[int]:
        """The positions of the columns that have a heading, and give no field."""
        used = self.header.used
        return [i for i, title in enumerate(self.header.titles) if title and i not in used]

    def name_unused(self) -> None:
        """Warn of every column that is not read, unless the glossary says that it is extra."""
        lines = (row.line.cells[:MOST_COLUMNS] for row in self.rows)
        filled = {index for cells in lines for index, cell in enumerate(cells) if cell != ""}
        missing = [column.name for column in self.layout.columns if column.name not in self]
        unused, advice = [], ""
        for index in sorted(filled.union(self.spare()) - self.header.used):
            title = self.header.titles[index] if index < len(self.header.titles) else ""
            if title and not is_extra(self.layout.meant(title)):
                self.header.ask_about([title])
                unused.append(quoted(title))
                advice += _misspelt(title, missing)
            elif not title and any(not is_blank(row.at(index)) for row in self.rows):
                unused.append(f"{column_letters(index)} (no heading)")
        if unused:
            self.report.warn(Spot(self.sheet), f"columns not used: {', '.join(unused)}.{advice}")

    @cached_property
    def _decimal_marks(self) -> frozenset[str]:
        return decimal_marks(self.sheet)

    def _filled(self, line: Line) -> list[str]:
        return [text for cell in line.cells if (text := text_of(cell))]

    def _is_data(self, line: Line) -> bool:
        cells = line.cells
        first = next((c for c in cells if not is_blank(c)), None)
        if first is None or list(cells) == list(self.header.line.cells):
            return False
        text = text_of(first)
        if _RULE.fullmatch(text) and all(map(_RULE.fullmatch, self._filled(line))):
            return False
        remark = (
            _REMARK.fullmatch(text)
            and len(self.header.indices) > 1
            and len(self._filled(line)) == 1
        )
        if remark or _TOTAL.fullmatch(text):
            message = f"{quoted(text)} was taken for a total or a remark, and the row was skipped."
            self.report.warn(Spot(self.sheet, line.number), message, "rows that were skipped")
            return False
        return True

    def _check_width(self, line: Line, usual: int) -> None:
        """A stray delimiter shifts every cell after it."""
        if len(line.cells) == (width := len(self.header.line.cells)):
            return
        spot = Spot(self.sheet, line.number)
        mark = "a tab" if self.sheet.delimiter == "\t" else repr(self.sheet.delimiter)
        counted = f"has {len(line.cells)} cells under {width} headings."
        if not all(map(is_blank, line.cells[width:])) or len(line.cells) > max(width, usual):
            fix = f"Put double quotes round any cell that holds {mark}, or add a heading."
            if all(map(is_blank, line.cells[width:])):
                self.report.warn(spot, f"{counted} {fix}", "rows of uneven length")
            else:
                self.report.fault(spot, f"{counted} {fix}")
        elif len(line.cells) < usual == width:
            self.report.warn(spot, f"{counted} Is it cut short?", "rows of uneven length")


class Row:
    """One record of a table."""

    __slots__ = ("line", "table")

    def __init__(self, table: Table, line: Line) -> None:
        self.table, self.line = table, line

    def at(self, index: int) -> Cell:
        return self.line.cells[index] if index < len(self.line.cells) else ""

    def cell(self, name: str) -> Cell:
        return self.at(self.table.indices(name)[0]) if name in self.table else ""

    def has(self, name: str) -> bool:
        if name not in self.table:
            return False
        cell = self.cell(name)
        return bool(text_of(cell)) and not means_nothing(cell)

    def style(self, name: str) -> Style:
        return self.table.style(self.table.indices(name)[0])

    def spot(self, *names: str) -> Spot:
        """The cell in the first of these columns that the sheet has."""
        for name in names:
            if name in self.table:
                return self.table.header.spot(self.line.number, self.table.indices(name)[0])
        return Spot(self.table.sheet, self.line.number, None, names[0] if names else "")

    def fault(self, name: str, message: str) -> None:
        self.table.report.fault(self.spot(name), message)

    def warn(self, name: str, message: str, kind: str = "") -> None:
        self.table.report.warn(self.spot(name), message, kind)

    def filled(self, name: str) -> list[int]:
        """The positions of a field's cells that hold more than `-` or `n/a`."""
        cells = ((index, self.at(index)) for index in self.table.indices(name))
        return [index for index, cell in cells if text_of(cell) and not means_nothing(cell)]

    def text(self, *names: str, between: str = " ") -> str:
        """Text that is only shown, from all the columns of these fields."""
        texts = (text_of(self.at(index)) for name in names for index in self.filled(name))
        return between.join(dict.fromkeys(texts))

    def get(self, name: str, parser: Parser[Value]) -> Value | None:
        """A cell's value. An empty cell, or one such as `n/a`, has none."""
        return self.read(self.table.indices(name)[0], parser) if self.has(name) else None

    def need(self, name: str, parser: Parser[Value], example: str) -> Value | None:
        if name in self.table and not self.has(name):
            self.fault(name, f"has no value. Write {example}.")
        return self.get(name, parser)

    def name(self, name: str) -> str | None:
        """A cell as a name. Someone may well be called Nan."""
        if not text_of(self.cell(name)):
            return None
        return self.read(self.table.indices(name)[0], _name)

    def gather(self, name: str, parser: Parser[Sequence[Value]]) -> list[Value]:
        """The items of a list, from all its columns."""
        indices = (i for i in self.table.indices(name) if text_of(self.at(i)))
        return [item for index in indices for item in self.read(index, parser) or ()]

    def read(self, index: int, parser: Parser[Value]) -> Value | None:
        """The value of the cell at a position."""
        try:
            check_value(self.at(index))
            return parser(self.at(index), self.table.style(index))
        except Unreadable as error:
            self.table.report.fault(self.table.header.spot(self.line.number, index), str(error))
            return None


def _name(cell: Cell, style: Style) -> str:
    """Without the `.0` of a column of whole numbers that a program wrote as decimals."""
    name = name_of(cell)
    return name[:-2] if name.endswith(".0") and style.whole_decimals else name


def _misspelt(title: str, missing: list[str]) -> str:
    close = difflib.get_close_matches(title.casefold()[:60], missing, n=1, cutoff=0.75)
    return f" Is {quoted(title)} meant as {close[0]!r}?" if close else ""
