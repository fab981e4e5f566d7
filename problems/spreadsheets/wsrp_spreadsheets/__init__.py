"""Reads days and rotas from spreadsheets, and writes a template to start from.

A reading goes through the subpackages in this order: `_files` gives sheets of cells, `_tables`
matches their headings to the columns of `_layouts`, `_cells` reads each value, `_week` settles the
days, and `_day` and `_travel` make the instance. Start at `_day/assembly.py`.
"""

from __future__ import annotations

from collections.abc import Callable

import wsrp
from wsrp_spreadsheets._files.formats import holds_day, is_spreadsheet


def _read_day(source: wsrp.Source) -> wsrp.Instance:
    """Visits and workers as CSV files, a folder of them, or one workbook."""
    from wsrp_spreadsheets._day.assembly import read_day

    return read_day(source)


def _read_rota(source: wsrp.Source, instance: wsrp.Instance) -> wsrp.Plan:
    """A rota as a CSV file or a workbook, perhaps edited by hand."""
    from wsrp_spreadsheets._rota.reader import read_rota

    return read_rota(source, instance)


def _load_template() -> Callable[..., None]:
    """Write an example workbook to fill in with your own visits and workers."""
    from wsrp_spreadsheets._template.command import template

    return template


@wsrp.hookimpl
def wsrp_readers() -> list[wsrp.Reader]:
    companions = ("workers", "travel", "add")
    options = (
        wsrp.ReadingOption(
            "date",
            "Plan this date, weekday or span of a spreadsheet: 2030-01-07..2030-01-13.",
            metavar="DAYS",
        ),
        wsrp.ReadingOption("headings", "What a spreadsheet's own headings and words mean."),
    )
    reader = wsrp.Reader(
        "spreadsheets", _read_day, accepts=holds_day, companions=companions, options=options
    )
    return [reader]


@wsrp.hookimpl
def wsrp_plan_readers() -> list[wsrp.PlanReader]:
    return [wsrp.PlanReader("rota", _read_rota, accepts=is_spreadsheet)]


@wsrp.hookimpl
def wsrp_commands() -> list[wsrp.Command]:
    return [wsrp.Command("template", _load_template)]
