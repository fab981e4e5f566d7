"""Puts tables on sheets, with users' text kept as text."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from wsrp_report._columns import Value

WIDEST_COLUMN = 50
LINE_HEIGHT = 15
TALLEST_ROW = 400
HIDDEN = -1

FILLS = {
    "heading": PatternFill("solid", fgColor="DDE6F0"),
    "hard": PatternFill("solid", fgColor="F9D9D6"),
    "soft": PatternFill("solid", fgColor="FCEFCB"),
    "off": PatternFill("solid", fgColor="E9EDF1"),
}
_BOLD = Font(name="Calibri", size=11, bold=True)
_TITLE = Font(name="Calibri", size=14, bold=True)
_LEFT = Alignment(horizontal="left")
_WRAPPED = Alignment(wrap_text=True)
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Row(NamedTuple):
    """`fill` is a key of `FILLS`, or empty."""

    values: Sequence[Value]
    fill: str = ""


def add_table(
    book: Any,
    title: str,
    header: Sequence[str],
    rows: Iterable[Row],
    *,
    above: Sequence[str] = (),
    widest: int = WIDEST_COLUMN,
    hidden: Collection[str] = (),
) -> Any:
    """A new sheet with one table. Of the lines `above` it, the first is a title."""
    sheet = book.create_sheet(title)
    for number, line in enumerate(above, 1):
        put(sheet.cell(number, 1), line)
    if above:
        sheet.cell(1, 1).font = _TITLE
    top = len(above) + 2 if above else 1
    widths = [HIDDEN if heading in hidden else 0 for heading in header]
    for number, row in enumerate([Row(header, "heading"), *rows], top):
        _put_row(sheet, number, row, widths, widest)
    for column, width in enumerate(widths, 1):
        dimension = sheet.column_dimensions[get_column_letter(column)]
        dimension.width = min(width, widest) + 4
        dimension.hidden = width == HIDDEN
    sheet.freeze_panes = f"A{top + 1}"
    sheet.print_title_rows = f"{top}:{top}"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    return sheet


def _put_row(sheet: Any, number: int, row: Row, widths: list[int], widest: int) -> None:
    """Also raises `widths` to what the row needs. A hidden column's stays `HIDDEN`."""
    most_lines = 1
    for column, value in enumerate(row.values):
        if value is None and not row.fill:
            continue
        cell = put(sheet.cell(number, column + 1), value)
        if row.fill:
            cell.fill = FILLS[row.fill]
        if row.fill == "heading":
            cell.font = _BOLD
        if widths[column] == HIDDEN:
            continue
        if not isinstance(value, str):
            cell.alignment = _LEFT
            widths[column] = max(widths[column], len("00:00"))
        elif value:
            lengths = [len(line) for line in value.splitlines()]
            widths[column] = max(widths[column], *lengths)
            lines = sum(max(math.ceil(length / widest), 1) for length in lengths)
            if lines > 1:
                cell.alignment = _WRAPPED
            most_lines = max(most_lines, lines)
    if most_lines > 1:  # not every program fits a row's height to its text
        sheet.row_dimensions[number].height = min(LINE_HEIGHT * most_lines, TALLEST_ROW)


def put(cell: Any, value: Value) -> Any:
    """Text is stored and formatted as text, so that it is no formula even once it is edited."""
    if isinstance(value, timedelta):
        cell.value = value
        cell.number_format = "[hh]:mm"
    elif isinstance(value, str):
        cell.value = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value) or None
        cell.number_format = "@"
        if value:
            cell.data_type = "s"
    else:
        cell.value = value
    return cell


def lock(sheet: Any) -> None:
    """Guard, without a password, a sheet that is not read back, where edits would be lost."""
    sheet.protection.sheet = True
    sheet.protection.formatCells = False  # False means that it is not locked
    sheet.protection.formatColumns = False
    sheet.protection.formatRows = False
