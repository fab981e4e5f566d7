"""What a rota remembers.

Each row that wsrp wrote has a cell of JSON: the row as it was `planned`, and the entries of the
plan's `run` that concern the whole plan or that row's visit. So rows can be sorted or deleted.
"""

import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from wsrp_spreadsheets._tables.table import Row

COLUMN = "wsrp record"
DEEPEST = 5
LATEST_START = 1e9


class Planned(NamedTuple):
    """A row as wsrp wrote it. An unassigned slot has the worker ''."""

    visit: str
    worker: str
    start: float
    day: int


def record_of(row: Row) -> dict[str, Any]:
    cell = row.cell(COLUMN)
    if not row.has(COLUMN):
        return {}
    try:
        record = json.loads(cell) if isinstance(cell, str) else None
    except (ValueError, RecursionError):
        record = None
    if isinstance(record, dict):
        return record
    message = "is damaged, so any pin on this visit is forgotten. Leave this column as it is."
    row.table.report.warn(row.spot(COLUMN), message, "damaged records")
    return {}


def planned_in(record: dict[str, Any]) -> Planned | None:
    match record.get("planned"):
        case [str(visit), str(worker), int(start) | float(start), int(day)]:
            if 0 <= start < LATEST_START and day >= 0:
                return Planned(visit, worker, start, day)
    return None


def run_of(records: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """The plan's `run`, put together from the records of all rows."""
    run: dict[str, Any] = {}
    for record in records:
        _merge(run, record, DEEPEST)
    run.pop("planned", None)
    return run


def entry(run: dict[str, Any], name: str) -> dict[str, Any]:
    """One of the run's tables by visit, such as its pins, made if need be."""
    for key in "replan", name:
        if not isinstance(run.get(key), dict):
            run[key] = {}
        run = run[key]
    return run


def _merge(whole: dict[str, Any], part: dict[str, Any], depth: int) -> None:
    for name, value in part.items():
        known = whole.setdefault(name, value)
        if name == "planned" or known == value:
            continue
        if isinstance(known, dict) and isinstance(value, dict) and depth:
            _merge(known, value, depth - 1)
        elif isinstance(known, list) and isinstance(value, list):
            known += [item for item in value if item not in known]
