"""`wsrp template`: an example workbook with a note on each column."""

import datetime as dt
import io
from pathlib import Path
from typing import Annotated, Any

import typer

import wsrp
from wsrp.cli import command_line, console
from wsrp_spreadsheets._files.sheet import column_letters
from wsrp_spreadsheets._tables.columns import Layout
from wsrp_spreadsheets._template.example import EXAMPLE

_NUMBERS = {"latitude", "longitude", "end_latitude", "end_longitude", "duration", "value"}
_NUMBERS |= {"workers_needed", "min_gap", "max_gap", "hourly_cost", "min_hours", "max_hours"}
_TIMES = {"start", "latest_start", "earliest_departure"}


def template(
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="The workbook to write.")],
) -> None:
    """Write an example workbook to fill in with your own visits and workers."""
    if file.suffix.lower() != ".xlsx":
        raise wsrp.InputError("the template is a workbook. End its name in .xlsx.", file=str(file))
    if file.exists():
        raise wsrp.InputError("exists already. Choose another name, or remove it.", file=str(file))
    wsrp.write_file(file, _workbook())
    command = command_line(["wsrp", "solve", file])
    console().print(
        f"Wrote {file}. Point at a heading for its note. Plan the day with: {command}",
        soft_wrap=True,
    )


def _workbook() -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for layout, records in EXAMPLE.items():
        _fill(book.create_sheet(layout.titles[0].title()), layout, records)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(sheet: Any, layout: Layout, records: list[dict[str, Any]]) -> None:
    from openpyxl.comments import Comment
    from openpyxl.styles import Alignment, Font, PatternFill

    sheet.freeze_panes = "B2"
    for index, column in enumerate(column for column in layout.columns if column.note):
        heading = sheet.cell(1, index + 1, column.name)
        heading.comment = Comment(column.note, "wsrp", width=320, height=110)
        heading.font = Font(bold=True)
        heading.fill = PatternFill("solid", fgColor="DDE7F0")
        values = [record.get(column.name) for record in records]
        # Text columns stay text, so that an id such as 007 or 3-1 is kept as it is typed.
        shown = (
            "[hh]:mm" if column.name in _TIMES else "General" if column.name in _NUMBERS else "@"
        )
        whole = sheet.column_dimensions[column_letters(index)]
        whole.width = 3 + max(len(str(value or "")) for value in [column.name, *values])
        whole.number_format, whole.alignment = shown, Alignment(horizontal="left")
        for number, value in enumerate(values, 2):
            cell = sheet.cell(number, index + 1, _time(value) if shown == "[hh]:mm" else value)
            cell.number_format, cell.alignment = shown, Alignment(horizontal="left")


def _time(text: str | None) -> dt.timedelta | None:
    return dt.timedelta(hours=int(text[:2]), minutes=int(text[3:])) if text else None
