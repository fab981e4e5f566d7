"""Reads the workers sheet."""

from typing import Any

from wsrp_spreadsheets._cells import numbers, words
from wsrp_spreadsheets._cells.text import key, plain, quoted, text_of
from wsrp_spreadsheets._day.context import Context
from wsrp_spreadsheets._day.needs import GENDERS
from wsrp_spreadsheets._day.places import END, HOME
from wsrp_spreadsheets._day.records import Record, checked_ids, full_name, levels, names
from wsrp_spreadsheets._day.roster import Roster
from wsrp_spreadsheets._day.rules import read_rules
from wsrp_spreadsheets._day.staff import worker_id
from wsrp_spreadsheets._files.sheet import Line, Unreadable
from wsrp_spreadsheets._layouts.workers import WORKING_TIME
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row, Table
from wsrp_spreadsheets._week.calendar import Calendar

_EVERYWHERE = {"all", "any", "all areas", "anywhere", "everywhere", "*"}
_TWICE = "Give each its own id, or put all of a worker's shifts in one cell."


def read_workers(
    table: Table, context: Context, calendar: Calendar, visits: list[Record]
) -> tuple[list[Record], list[str]]:
    """Those who work on one of the days; and the ids and names of the others."""
    roster = Roster(table, calendar, {visit.fields["day"] for visit in visits})
    wished = {s for _, fields in visits for s in fields["skills"] + fields["preferred_skills"]}
    gender_matters = any(key(skill) in GENDERS for skill in wished)
    groups = _rows_by_worker(table)
    firsts = [rows[0] for rows in groups]
    ids = checked_ids(firsts, list(map(worker_id, firsts)), "worker", _TWICE)
    workers = []
    not_working: list[str | None] = []
    for rows, name in zip(groups, ids, strict=True):
        if (working_time := roster.fields(rows)) is None:
            message = f"{quoted(name)} is not working, and gets no visits."
            table.report.warn(rows[0].spot(), message, "workers who are not working")
            not_working += [name, full_name(rows[0], "name")]
            continue
        row = _as_one_row(rows)
        fields = _worker(row, name, context) | working_time
        if gender_matters and (gender := _gender(row)):
            fields["skills"] = list(
                dict.fromkeys([*fields["skills"], context.skills.spell(gender)])
            )
        workers.append(Record(row, fields))
    if visits and not workers:
        fix = " who are working. Check their hours." if groups else ". Add a row for each."
        table.report.fault(Spot(table.sheet), f"has no workers{fix}")
    return workers, list(dict.fromkeys(filter(None, not_working)))


def _rows_by_worker(table: Table) -> list[list[Row]]:
    """A sheet with dates or weekdays may have a row for each shift."""
    if "date" not in table and "days" not in table:
        return [[row] for row in table.rows]
    groups: dict[str | Row, list[Row]] = {}
    for row in table.rows:
        groups.setdefault(worker_id(row) or row, []).append(row)
    return list(groups.values())


def _as_one_row(rows: list[Row]) -> Row:
    """A worker's facts may stand in any of their rows, and must not differ between them."""
    table = rows[0].table
    of_shifts = {index for column in WORKING_TIME for index in table.indices(column.name)}
    facts = table.header.used - of_shifts
    cells = []
    for index in range(len(table.header.titles)):
        first, *others = [row for row in rows if text_of(row.at(index))] or rows[:1]
        cells.append(first.at(index))
        for row in others if index in facts else ():
            if key(text_of(row.at(index))) != key(text_of(first.at(index))):
                message = f"differs from row {first.line.number}, of the same worker. Keep one."
                table.report.fault(table.header.spot(row.line.number, index), message)
    return Row(table, Line(rows[0].line.number, cells))


def _worker(row: Row, name: str, context: Context) -> dict[str, Any]:
    home = context.places.of_worker(row, HOME, name, "home")
    end = context.places.of_worker(row, END, name, "end")
    shown = full_name(row, "name")
    return {
        "id": name,
        "name": None if shown == name else shown,
        "home": home and home.id,
        "end": end and end.id,
        "mode": _mode(row),
        "skills": context.skills_of(row),
        "hourly_cost": row.get("hourly_cost", numbers.money),
        "areas": _areas(row, context),
        "preferred_areas": (
            {}
            if _is_everywhere(row, "preferred_areas", context)
            else levels(row, "preferred_areas", context.areas)
        ),
        "rules": read_rules(row),
        "extra": context.extra[row.table].of(row),
    }


def _mode(row: Row) -> str | None:
    """An unknown word does not stop the sheet, since the worker can still be planned for."""
    if not row.has("transport"):
        return None
    try:
        return words.mode(row.cell("transport"), row.style("transport"))
    except Unreadable as doubt:
        message = f"they were taken to travel by car, since {doubt}"
        row.warn("transport", message, f"workers who travel by {plain(row.cell('transport'))}")
        return None


def _gender(row: Row) -> str | None:
    if "gender" in row.table and not row.has("gender"):
        message = "is empty, so they get no visit that asks for a gender."
        row.warn("gender", message, "workers without a gender")
    return row.get("gender", words.gender)


def _is_everywhere(row: Row, column: str, context: Context) -> bool:
    cell = row.cell(column)
    return plain(cell) in _EVERYWHERE and text_of(cell) not in context.areas.known


def _areas(row: Row, context: Context) -> list[str]:
    if plain(row.cell("areas")) in ("none", "nil"):
        row.fault("areas", "gives no area. List some, or leave the cell empty for all areas.")
    return [] if _is_everywhere(row, "areas", context) else names(row, "areas", context.areas)
