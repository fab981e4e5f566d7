"""A sheet of a template, and how it is written."""

import datetime as dt
import io
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from wsrp_spreadsheets._files.sheet import column_letters
from wsrp_spreadsheets._layouts.shared import RULES
from wsrp_spreadsheets._tables.columns import Layout
from wsrp_spreadsheets._tables.layouts import SETTINGS

_NUMBERS = {"latitude", "longitude", "end_latitude", "end_longitude", "duration", "value"}
_NUMBERS |= {"workers_needed", "min_gap", "max_gap", "hourly_cost", "min_hours", "max_hours"}
_NUMBERS |= {"priority", "contracted hours", "max weekly hours", *(rule.name for rule in RULES)}
_TIMES = {
    "start",
    "latest_start",
    "earliest_departure",
    "latest_return",
    "lunch_from",
    "lunch_until",
}


class Example(NamedTuple):
    """`notes` has the headings in their order, each with its note."""

    title: str
    notes: Mapping[str, str]
    rows: Sequence[Mapping[str, Any]]


def notes_of(layout: Layout, names: str = "") -> dict[str, str]:
    """The notes of the columns with these names, or of all that have one."""
    notes = {column.name: column.note for column in layout.columns if column.note}
    return {name: notes[name] for name in names.split()} if names else notes


def settings_sheet(settings: Mapping[str, Any]) -> Example:
    rows = [{"setting": name, "value": value} for name, value in settings.items()]
    return Example("Settings", notes_of(SETTINGS), rows)


def as_workbook(examples: Sequence[Example]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for example in examples:
        _fill(book.create_sheet(example.title), example)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(sheet: Any, example: Example) -> None:
    from openpyxl.comments import Comment
    from openpyxl.styles import Alignment, Font, PatternFill

    sheet.freeze_panes = "B2"
    for index, (name, note) in enumerate(example.notes.items()):
        heading = sheet.cell(1, index + 1, name)
        heading.comment = Comment(note, "wsrp", width=320, height=110)
        heading.font = Font(bold=True)
        heading.fill = PatternFill("solid", fgColor="DDE7F0")
        values = [row.get(name) for row in example.rows]
        # Text columns stay text, so that an id such as 007 or 3-1 is kept as it is typed.
        shown = "[hh]:mm" if name in _TIMES else "General" if name in _NUMBERS else "@"
        whole = sheet.column_dimensions[column_letters(index)]
        whole.width = 3 + max(len(str(value or "")) for value in [name, *values])
        whole.number_format, whole.alignment = shown, Alignment(horizontal="left")
        for number, value in enumerate(values, 2):
            cell = sheet.cell(number, index + 1, _time(value) if name in _TIMES else value)
            cell.number_format = "yyyy-mm-dd" if isinstance(value, dt.date) else shown
            cell.alignment = Alignment(horizontal="left")


def _time(text: str | None) -> dt.timedelta | None:
    return dt.timedelta(hours=int(text[:2]), minutes=int(text[3:])) if text else None
