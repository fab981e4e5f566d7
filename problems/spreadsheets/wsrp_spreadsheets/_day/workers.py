"""Reads the workers sheet."""

from typing import Any

from wsrp_spreadsheets._cells import durations, numbers
from wsrp_spreadsheets._cells.shifts import Span, shift, spans
from wsrp_spreadsheets._cells.text import means_nothing, plain, quoted, text_of
from wsrp_spreadsheets._cells.times import DAY, moment
from wsrp_spreadsheets._day.places import END, HOME
from wsrp_spreadsheets._day.records import Context, Record, levels, names, read_ids
from wsrp_spreadsheets._files.sheet import Unreadable
from wsrp_spreadsheets._tables.table import Row, Table

MOST_WORKERS = 10_000

_EVERYWHERE = {"all", "any", "all areas", "anywhere", "everywhere", "*"}


def is_usable(table: Table) -> bool:
    """Settles whether a column `end` is a time or a place."""
    table.rename("end", "shift_end" if "shift_start" in table else "end_location")
    return table.require("id") and table.has_at_most(MOST_WORKERS)


def read_workers(table: Table, context: Context) -> list[Record]:
    rows = zip(table.rows, read_ids(table, "worker"), strict=True)
    return [Record(row, _worker(row, name, context)) for row, name in rows]


def _worker(row: Row, name: str, context: Context) -> dict[str, Any]:
    home = context.places.of(row, HOME, name, "home")
    end = context.places.of(row, END, name, "end")
    departure = row.get("earliest_departure", moment)
    least, most = (row.get(column, durations.hours) for column in ("min_hours", "max_hours"))
    if least and least > DAY:
        message = "is more than a day. Give the hours due today, not this week."
        row.table.report.warn(row.spot("min_hours"), message, "hours that are due")
    elif least and most is not None and least > most:
        message = "is more than their most hours, so no plan can be feasible. Lower it."
        row.table.report.warn(row.spot("min_hours"), message, "hours that are due")
    return {
        "id": name,
        "home": home and home.id,
        "end": end and end.id,
        "skills": names(row, "skills", context.skills),
        "hourly_cost": row.get("hourly_cost", numbers.money),
        "available": row.gather("available", spans) + _shift(row),
        "areas": _areas(row, context),
        "preferred_areas": (
            {}
            if _is_everywhere(row, "preferred_areas", context)
            else levels(row, "preferred_areas", context.areas)
        ),
        "min_minutes": least,
        "max_minutes": most,
        "earliest_departure": departure and departure.minutes,
    }


def _is_everywhere(row: Row, column: str, context: Context) -> bool:
    cell = row.cell(column)
    return plain(cell) in _EVERYWHERE and text_of(cell) not in context.areas.known


def _areas(row: Row, context: Context) -> list[str]:
    if plain(row.cell("areas")) in ("none", "nil"):
        row.fault("areas", "gives no area. List some, or leave the cell empty for all areas.")
    return [] if _is_everywhere(row, "areas", context) else names(row, "areas", context.areas)


def _shift(row: Row) -> list[Span]:
    """The span that is given by two columns."""
    if not row.has("shift_start") and not row.has("shift_end"):
        if means_nothing(cell := row.cell("shift_start")):
            fix = "If they do not work today, remove their row; else give their hours."
            row.fault("shift_start", f"{quoted(cell)} gives no hours. {fix}")
        return []
    if not (row.table.require("shift_start") and row.table.require("shift_end")):
        return []
    begin = row.need("shift_start", moment, "when the shift starts, as it has an end")
    end = row.need("shift_end", moment, "when the shift ends, as it has a start")
    try:
        return (
            [shift(begin, end, row.cell("shift_end"), row.style("shift_end"))]
            if begin and end
            else []
        )
    except Unreadable as error:
        row.fault("shift_end", str(error))
        return []
