"""Puts tables on sheets, with users' text kept as text."""

import re
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from wsrp_report._columns import Value

WIDEST_COLUMN = 50

FILLS = {
    "heading": PatternFill("solid", fgColor="DDE6F0"),
    "hard": PatternFill("solid", fgColor="F9D9D6"),
    "soft": PatternFill("solid", fgColor="FCEFCB"),
    "off": PatternFill("solid", fgColor="E9EDF1"),
}
_BOLD = Font(bold=True)
_WRAPPED = Alignment(wrap_text=True, vertical="bottom")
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
) -> Any:
    """A new sheet with one table. Of the lines `above` it, the first is a title."""
    sheet = book.create_sheet(title)
    for number, line in enumerate(above, 1):
        put(sheet.cell(number, 1), line)
    if above:
        sheet.cell(1, 1).font = Font(bold=True, size=14)
    top = len(above) + 2 if above else 1
    widths = [0] * len(header)
    for number, (values, fill) in enumerate([Row(header, "heading"), *rows], top):
        for column, value in enumerate(values):
            if value in (None, "") and not fill:
                continue
            cell = put(sheet.cell(number, column + 1), value)
            lines = value.splitlines() if isinstance(value, str) else ["00:00"]
            width = max(map(len, lines), default=0)
            widths[column] = max(widths[column], width)
            if fill:
                cell.fill = FILLS[fill]
            if fill == "heading":
                cell.font = _BOLD
            elif width > widest or len(lines) > 1:
                cell.alignment = _WRAPPED
    for column, width in enumerate(widths, 1):
        shown = sheet.column_dimensions[get_column_letter(column)]
        shown.width = min(width, widest) + 4
        shown.number_format = "@"  # for what is typed into an empty cell
    sheet.freeze_panes = f"A{top + 1}"
    sheet.print_title_rows = f"{top}:{top}"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    return sheet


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
