"""What the other cells of a column tell about a cell that could be read in two ways."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from functools import cached_property

import attrs

from wsrp_spreadsheets._cells.text import plain
from wsrp_spreadsheets._files.sheet import Cell, Sheet

_SURE_DECIMAL = re.compile(r"[^\w.,]*(?:\d+([.,])(?:\d{1,2}|\d{4,})|0([.,])\d+)[^\w.,]*")
_NUMBER = re.compile(r"\d{1,9}(?:[.,]\d{1,20})?")
_CELLS_SAMPLED = 20_000


@attrs.frozen(slots=False)
class Style:
    """A column's `cells`, the `unit` that its heading names, and its sheet's decimal marks.

    `meanings` gives what the planner's glossary says of a word.
    """

    cells: Sequence[Cell]
    unit: str
    sheet_marks: frozenset[str]
    warn: Callable[[str], None]
    meanings: Callable[[Cell], Sequence[str]] = lambda cell: ()

    @cached_property
    def texts(self) -> list[str]:
        return [text for text in map(plain, self.cells[:_CELLS_SAMPLED]) if text]

    @cached_property
    def decimal_marks(self) -> frozenset[str]:
        return _marks(self.cells[:_CELLS_SAMPLED]) or self.sheet_marks

    @cached_property
    def numbers(self) -> list[float]:
        """The cells that are bare numbers, in order of size."""
        return sorted(float(t.replace(",", ".")) for t in self.texts if _NUMBER.fullmatch(t))

    @cached_property
    def whole_decimals(self) -> bool:
        return all(re.fullmatch(r"\d+\.0", text) for text in self.texts)

    @cached_property
    def one_date(self) -> bool:
        """Whether every cell begins with the same date."""
        return len({re.split("[ t]", text)[0] for text in self.texts}) == 1

    @cached_property
    def dated(self) -> bool:
        return any(isinstance(cell, dt.datetime) for cell in self.cells)

    @cached_property
    def four_digit_words(self) -> list[str]:
        """Some of the times like 0930 inside the cells."""
        return re.findall(r"\b\d{4}\b(?![-/.]\d\d?[-/.])", " ".join(self.texts[:50]))[:20]

    @cached_property
    def day_fractions(self) -> bool:
        """Whether the column holds times that have lost their format, such as 0.3958333."""
        uneven = [n for n in self.numbers if round(n, 2) != n]
        return bool(uneven) and all(n < 2 or n > 20_000 for n in self.numbers)

    @cached_property
    def dotted_clock(self) -> bool:
        """Whether the column holds times like 9.30 or 9.45, which make no sense as decimals."""
        return any(n >= 1 and round(n % 1 * 100) in (10, 15, 20, 30, 40, 45) for n in self.numbers)

    @cached_property
    def four_digit_clock(self) -> bool:
        """Whether the column holds times like 0930 or 1730, which are not minutes of a day."""
        padded = any(re.fullmatch(r"0\d{3}", text) for text in self.texts)
        possible = all(n % 100 < 60 for n in self.numbers)
        return padded or (possible and any(1440 < n <= 2400 for n in self.numbers))

    @cached_property
    def has_digits(self) -> bool:
        return any(re.search(r"\d", text) for text in self.texts)

    @cached_property
    def decimal_hours(self) -> bool:
        """Whether the column holds hours like 0.75, which make no sense as hours and minutes."""
        return any(round(n % 1, 2) >= 0.6 or round(n, 2) != n for n in self.numbers)


NO_STYLE = Style((), "", frozenset("."), lambda message: None)
"""For text that stands in no column."""


def decimal_marks(sheet: Sheet) -> frozenset[str]:
    """The marks that are surely decimal somewhere in the sheet; a point unless it hints not."""
    width = max(1, len(sheet.lines[len(sheet.lines) // 2].cells))
    found = _marks([c for line in sheet.lines[: _CELLS_SAMPLED // width + 2] for c in line.cells])
    return found or frozenset("" if sheet.delimiter == ";" else ".")


def _marks(cells: Sequence[Cell]) -> frozenset[str]:
    texts = (cell for cell in cells if isinstance(cell, str) and len(cell) < 40)
    return frozenset(match[1] or match[2] for match in map(_SURE_DECIMAL.fullmatch, texts) if match)
