"""`wsrp template`: an example workbook with a note on each column."""

import datetime as dt
from pathlib import Path
from typing import Annotated

import typer

import wsrp
from wsrp.cli import command_line, console
from wsrp_spreadsheets._template.day import example_day
from wsrp_spreadsheets._template.example import as_workbook
from wsrp_spreadsheets._template.week import example_week


def template(
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="The workbook to write.")],
    week: Annotated[
        bool, typer.Option("--week", help="A week, with a pattern of visits and of shifts.")
    ] = False,
) -> None:
    """Write an example workbook to fill in with your own visits and workers."""
    if file.suffix.lower() != ".xlsx":
        raise wsrp.InputError("the template is a workbook. End its name in .xlsx.", file=str(file))
    if file.exists():
        raise wsrp.InputError("exists already. Choose another name, or remove it.", file=str(file))
    today = dt.date.today()
    next_monday = today + dt.timedelta(days=7 - today.weekday())
    wsrp.write_file(file, as_workbook(example_week(next_monday) if week else example_day()))
    command = command_line(["wsrp", "solve", file])
    console().print(
        f"Wrote {file}. Point at a heading for its note. "
        f"Plan the {'week' if week else 'day'} with: {command}",
        soft_wrap=True,
    )
