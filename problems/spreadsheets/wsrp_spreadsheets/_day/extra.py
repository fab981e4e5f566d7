"""Keeps the columns that wsrp does not know, for plugins to read."""

import re

from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import means_nothing, text_of
from wsrp_spreadsheets._tables.table import Row, Table

_NUMBER = re.compile(r"-?(0|[1-9]\d{0,11})([.,]\d{1,17})?")


class Extra:
    """A column of plain numbers gives numbers, in a CSV file as in a workbook; any other, text."""

    def __init__(self, table: Table) -> None:
        self._columns: dict[str, tuple[int, bool]] = {}
        for index in table.spare():
            title = name = table.header.titles[index]
            if name in self._columns:
                name = f"{title} ({index + 1})"
            self._columns[name] = index, _holds_numbers(table.style(index))

    def of(self, row: Row) -> dict[str, str | float]:
        values: dict[str, str | float] = {}
        for name, (index, is_numeric) in self._columns.items():
            text = text_of(row.at(index))
            if text and not (is_numeric and means_nothing(text)):
                values[name] = _number(text) if is_numeric else text
        return values


def _holds_numbers(style: Style) -> bool:
    """Not `007` or `0115 496 0000`, nor `1,250` unless the comma is the sheet's decimal mark."""
    matches = [_NUMBER.fullmatch(text_of(c)) for c in style.cells if not means_nothing(c)]
    written = (cell for cell in style.cells if isinstance(cell, str))
    marks = {mark for cell in written for mark in ".," if mark in cell}
    return bool(matches) and all(matches) and marks <= style.decimal_marks


def _number(text: str) -> float:
    value = float(text.replace(",", "."))
    return value if value % 1 else int(value)
