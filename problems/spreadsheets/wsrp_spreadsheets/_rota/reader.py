"""Reads a rota back as a plan, as it is written: whether it fits the day is for scoring to say."""

import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wsrp import Instance, Plan, Route, Shortfall, Source, Stop, Visit
from wsrp.unstable import Booking, Typed
from wsrp_spreadsheets._cells.text import Names, key, listed, means_nothing, plain, quoted, text_of
from wsrp_spreadsheets._cells.times import DAY, NOON, moment
from wsrp_spreadsheets._files.sheet import Unreadable
from wsrp_spreadsheets._rota import edits, memory
from wsrp_spreadsheets._rota.columns import ROTA
from wsrp_spreadsheets._tables.finding import Files
from wsrp_spreadsheets._tables.report import Report
from wsrp_spreadsheets._tables.table import Row, Table

MOST_ROWS = 50_000
ONE_SECOND = 1 / 60

_PROTECTED = tuple(f"'{sign}" for sign in "=+-@\t\r'")
_NOBODY = {"unassigned", "(unassigned)", "nobody", "?"}


class Entry(NamedTuple):
    """One row. Its visit and its worker may be unknown to the day, and it may have no worker."""

    row: Row
    visit: str
    worker: str
    start: float
    planned: memory.Planned | None


def read_rota(source: Source, instance: Instance) -> Plan:
    report = Report(source.warn)
    table = Table(Files(source, report).required(source.path, ROTA), ROTA, report)
    if not all([table.require("worker"), table.require("visit"), table.has_at_most(MOST_ROWS)]):
        report.stop()
    visits = {visit.id: visit for visit in instance.visits}
    records = [memory.record_of(row) for row in table.rows]
    entries = list(_entries(table.rows, list(map(memory.planned_in, records)), instance))
    slots = [
        edits.Slot(entry.row, visits[entry.visit], entry.worker, entry.start, entry.planned)
        for entry in entries
        if entry.visit in visits
    ]
    stored = memory.stored_plan(table, records)
    notes = edits.notes_by_visit((entry.visit, entry.row) for entry in entries)
    if report.sound:
        edits.warn_of_ignored_edits(slots, instance)
    report.finish()
    missing = Counter(entry.visit for entry in entries if not entry.worker)
    return Plan(
        instance=instance.name,
        routes=_routes(entries, instance),
        unassigned=tuple(Shortfall(visit=visit, missing=n) for visit, n in missing.items()),
        run=stored.run,
        memory=Typed(
            stored=stored.memory,
            written=_written(entries),
            notes=notes if "note" in table else None,
        ),
    )


def _written(entries: Sequence[Entry]) -> dict[str, Booking]:
    """The bookings before anything was typed."""
    found: dict[str, Booking] = {}
    for visit, worker, start, day, _ in filter(None, (entry.planned for entry in entries)):
        booking = found.get(visit, Booking(day, start))
        found[visit] = booking.with_team(*booking.team, *filter(None, [worker]))
    return found


def _entries(
    rows: Sequence[Row], written: Sequence[memory.Planned | None], instance: Instance
) -> Iterator[Entry]:
    visits = {visit.id: visit for visit in instance.visits}
    visit_ids = Names(visits)
    worker_ids = Names(worker.id for worker in instance.workers)
    for row, planned in zip(rows, written, strict=True):
        visit, worker = _id(row, "visit", visit_ids), _worker(row, worker_ids, instance)
        if not visit:
            if row.has("start"):
                row.fault("visit", "is empty. Name the visit, or remove the row.")
            continue
        if not worker:  # then nothing depends on the start
            yield Entry(row, visit, "", planned.start if planned else 0, planned)
            continue
        start = _start(row, visits.get(visit))
        if planned and planned.visit == visit and _shows(start, planned.start):
            # To the last digit, lest rounding make a conflict or spoil a break.
            start = planned.start
        yield Entry(row, visit, worker, start, planned)


def _routes(entries: Sequence[Entry], instance: Instance) -> tuple[Route, ...]:
    """In the order of the instance's workers, and then of days."""
    visits = {visit.id: visit for visit in instance.visits}
    # The rota's day 0 lies before the sheets' once they have dropped a day that is past.
    known = [
        (e.planned.day, visits[e.visit].day) for e in entries if e.planned and e.visit in visits
    ]
    offset = statistics.mode([max(then - now, 0) for then, now in known] or [0])
    stops: dict[tuple[str, int], list[Stop]] = {}
    for entry in sorted(entries, key=lambda entry: entry.start):
        if entry.worker:
            day = visits[entry.visit].day + offset if entry.visit in visits else _former_day(entry)
            stop = Stop(visit=entry.visit, start=entry.start)
            stops.setdefault((entry.worker, day), []).append(stop)
    place = {worker.id: index for index, worker in enumerate(instance.workers)}
    return tuple(
        Route(worker=worker, day=day, visits=tuple(stops[worker, day]))
        for worker, day in sorted(stops, key=lambda key: (place.get(key[0], len(place)), key[1]))
    )


def _former_day(entry: Entry) -> int:
    """The day of a visit that has since been cancelled."""
    return entry.planned.day if entry.planned else 0


def _worker(row: Row, ids: Names, instance: Instance) -> str:
    """The id of the worker whom the cell names, by id or by name; or '' for nobody."""
    text = _id(row, "worker", ids)
    if text in ids.exact:
        return text
    if not text or means_nothing(text) or plain(text) in _NOBODY:
        return ""
    named = [w.id for w in instance.workers if w.name and key(w.name) == key(text)]
    if len(named) > 1:
        row.fault("worker", f"{quoted(text)} could be any of {listed(named)}. Type one of those.")
    return named[0] if named else text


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


def _shows(cell: float, exact: float) -> bool:
    """Whether a cell is this start, but for the days or seconds that its format has dropped."""
    ahead = (exact - cell + NOON) % DAY - NOON
    return abs(ahead) < ONE_SECOND or (cell % 1 == 0 and -0.5 <= ahead < 1)


def _restored(start: float, visit: Visit) -> float:
    """Undo what a cell's format drops: the days of a time past 24:00, and the seconds."""
    days = -((start + 1 - visit.start) // DAY)
    slack = 1 if visit.latest_start is None else max(NOON, visit.latest_start - visit.start)
    if days > 0 and start < DAY and start + days * DAY - visit.start < slack:
        start += days * DAY
    shown_to = 1 if start % 1 == 0 and visit.start % 1 else ONE_SECOND
    if abs(start - visit.start) < shown_to and (visit.latest_start is None or start < visit.start):
        return visit.start
    return start if start % 1 else int(start)
