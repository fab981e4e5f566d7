"""Reads a rota back as a plan, as it is written: whether it fits the day is for scoring to say."""

from collections import Counter

from wsrp import Instance, Plan, Route, Shortfall, Source, Stop, Visit
from wsrp_spreadsheets._cells.text import Names, means_nothing, plain, text_of
from wsrp_spreadsheets._cells.times import DAY, NOON, moment
from wsrp_spreadsheets._files.sheet import Unreadable
from wsrp_spreadsheets._tables.finding import Files
from wsrp_spreadsheets._tables.layouts import ROTA
from wsrp_spreadsheets._tables.report import Report
from wsrp_spreadsheets._tables.table import Row, Table

MOST_ROWS = 50_000

_PROTECTED = tuple(f"'{sign}" for sign in "=+-@\t\r'")
_NOBODY = {"unassigned", "(unassigned)", "nobody", "?"}


def read_rota(source: Source, instance: Instance) -> Plan:
    report = Report(source.warn)
    table = Table(Files(source, report).required(source.path, ROTA), ROTA, report)
    if not all([table.require("worker"), table.require("visit"), table.has_at_most(MOST_ROWS)]):
        report.stop()
    visits = {visit.id: visit for visit in instance.visits}
    visit_ids, worker_ids = Names(visits), Names(worker.id for worker in instance.workers)
    routes: dict[str, list[Stop]] = {}
    missing: Counter[str] = Counter()
    for row in table.rows:
        worker, visit = _id(row, "worker", worker_ids), _id(row, "visit", visit_ids)
        if worker not in worker_ids.exact and (means_nothing(worker) or plain(worker) in _NOBODY):
            worker = ""
        if worker and visit:
            stop = Stop(visit=visit, start=_start(row, visits.get(visit)))
            routes.setdefault(worker, []).append(stop)
        elif visit:
            missing[visit] += 1
        elif row.has("start"):
            row.fault("visit", "is empty. Name the visit, or remove the row.")
    report.finish()
    return Plan(
        instance=instance.name,
        routes=tuple(
            Route(worker=worker, visits=tuple(sorted(stops, key=lambda stop: stop.start)))
            for worker, stops in routes.items()
        ),
        unassigned=tuple(Shortfall(visit=visit, missing=n) for visit, n in missing.items()),
    )


def _id(row: Row, column: str, ids: Names) -> str:
    """The day's spelling of an id; or the rota's, if the day has no such id."""
    cell = row.cell(column)
    if isinstance(cell, str):
        protected = bool(row.table.sheet.delimiter) and cell.startswith(_PROTECTED)
        for spelling in (cell[protected:], cell, cell.removeprefix("'")):
            if spelling in ids.exact:
                return spelling
        if protected:
            return text_of(cell[1:])
    name = row.name(column) or ""
    try:
        return (name and ids.find(name)) or name
    except Unreadable as error:
        row.fault(column, str(error))
        return ""


def _start(row: Row, visit: Visit | None) -> float:
    if not row.has("start"):
        if visit and visit.latest_start is not None:
            row.fault("start", "is empty, and this visit has a window. Write when it starts.")
        return visit.start if visit else 0
    written = row.get("start", moment)
    start = written.minutes if written else 0
    return _restored(start, visit) if visit else start


def _restored(start: float, visit: Visit) -> float:
    """Undo what a cell's format drops: the days of a time past 24:00, and the seconds."""
    days = -((start + 1 - visit.start) // DAY)
    slack = 1 if visit.latest_start is None else max(NOON, visit.latest_start - visit.start)
    if days > 0 and start < DAY and start + days * DAY - visit.start < slack:
        start += days * DAY
    shown_to = 1 if start % 1 == 0 and visit.start % 1 else 1 / 60
    if abs(start - visit.start) < shown_to and (visit.latest_start is None or start < visit.start):
        return visit.start
    return start if start % 1 else int(start)
