"""What a rota remembers.

Each row that wsrp wrote has a cell of JSON: the row as it was `planned`, and a piece of the rota's
`memory`. An earlier release wrote, in place of that, the entries of the plan's `run`.
"""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from wsrp import Plan
from wsrp.unstable import plan_in_pieces
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row, Table

COLUMN = "wsrp record"
DEEPEST = 5
LATEST_START = 1e9

_LOST = (
    "so its absences, pins, time and other events are not known. Use a whole copy of the rota, or "
    "say them again."
)


class Planned(NamedTuple):
    """A row as wsrp wrote it. An unassigned slot has the worker ''."""

    visit: str
    worker: str
    start: float
    day: int
    duration: float | None


def is_of_first_release(table: Table) -> bool:
    """Those rotas had no memory, and no column `attention`."""
    return "wait minutes" in table and COLUMN not in table and "attention" not in table


def record_of(row: Row) -> dict[str, Any]:
    if not row.has(COLUMN):
        return {}
    if (record := _parsed(row.cell(COLUMN))) is not None:
        return record
    message = "is damaged. Leave this column as it is, since it is the rota's memory."
    row.table.report.warn(row.spot(COLUMN), message, "damaged records")
    return {}


def _parsed(cell: object) -> dict[str, Any] | None:
    try:
        record = json.loads(cell) if isinstance(cell, str) else None
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def stored_plan(table: Table, records: Sequence[dict[str, Any]]) -> Plan:
    """The `run` and the `memory` that the rows hold. Warns if those are missing or cut."""
    pieces = [record["memory"] for record in records if "memory" in record]
    if plan := plan_in_pieces(pieces):
        return plan
    if pieces:
        message = f"has lost so many rows or cells that its memory is cut, {_LOST}"
        table.report.warn(Spot(table.sheet), message)
    elif not any(records) and _was_written_with_a_memory(table):
        message = f"lacks its memory, which is the column {COLUMN!r}, {_LOST}"
        table.report.warn(Spot(table.sheet), message)
    return Plan(routes=(), run=_run_of(records))


def _was_written_with_a_memory(table: Table) -> bool:
    """A rota that someone has typed from nothing has only the columns that are needed."""
    needed = sum(len(table.indices(name)) for name in ("worker", "visit", "start", "end", "note"))
    has_more = sum(map(bool, table.header.titles)) > needed
    return bool(table.rows) and has_more and not is_of_first_release(table)


def planned_in(record: dict[str, Any]) -> Planned | None:
    match record.get("planned"):
        case [str(visit), str(worker), int(start) | float(start), int(day)]:
            if 0 <= start < LATEST_START and day >= 0:
                duration = record.get("duration")
                is_duration = isinstance(duration, int | float) and 0 <= duration < LATEST_START
                return Planned(visit, worker, start, day, duration if is_duration else None)
    return None


def _run_of(records: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """The plan's `run`, put together from the records of all rows."""
    run: dict[str, Any] = {}
    for record in records:
        _merge(run, record, DEEPEST)
    return run


def _merge(whole: dict[str, Any], part: dict[str, Any], depth: int) -> None:
    for name, value in part.items():
        if depth == DEEPEST and name in ("planned", "duration", "memory"):
            continue
        known = whole.setdefault(name, value)
        if known == value:
            continue
        if isinstance(known, dict) and isinstance(value, dict) and depth:
            _merge(known, value, depth - 1)
        elif isinstance(known, list) and isinstance(value, list):
            known += [item for item in value if item not in known]
