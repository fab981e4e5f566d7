"""Puts a day together from its sheets."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from wsrp import Fault, InputError, Instance, Source
from wsrp_spreadsheets._day import visits as _visits
from wsrp_spreadsheets._day import workers as _workers
from wsrp_spreadsheets._day.places import Place, Places, check_points
from wsrp_spreadsheets._day.records import Record, shared_context
from wsrp_spreadsheets._day.settings import Settings
from wsrp_spreadsheets._day.slips import warn_of_far_places, warn_of_slips
from wsrp_spreadsheets._tables.columns import Layout
from wsrp_spreadsheets._tables.finding import Files
from wsrp_spreadsheets._tables.layouts import SETTINGS, VISITS, WORKERS
from wsrp_spreadsheets._tables.report import Report, Spot
from wsrp_spreadsheets._tables.table import Table
from wsrp_spreadsheets._travel.fitting import read_travel

_COLUMN_OF = {"visit": "after", "min_minutes": "min_hours", "max_minutes": "max_hours"}


def read_day(source: Source) -> Instance:
    report = Report(source.warn)
    files = Files(source, report)
    visit_table, worker_table = _tables(files)
    context = shared_context(visit_table, worker_table)
    visits = _visits.read_visits(visit_table, context) if visit_table else []
    workers = _workers.read_workers(worker_table, context) if worker_table else []
    settings = _settings(files)
    if not (visit_table and worker_table):
        report.stop()
    if visits and not workers:
        report.fault(Spot(worker_table.sheet), "has no workers. Add a row for each.")
    if not visits:
        report.warn(Spot(visit_table.sheet), "has no visits below its headings.")
    settings.fields["travel"] |= _travel(files, context.places, visits, workers)
    files.name_unused()
    warn_of_far_places(context.places.all, report)
    if report.sound:
        warn_of_slips(visits, workers, report)
    data = _data(source.path, settings, context.places.all, visits, workers)
    try:
        instance = Instance.from_data(data)
    except InputError as error:
        explained = not report.sound
        for fault in error.faults:
            if not explained or _stands_alone(fault):
                spot = _trace(fault, settings, {"visits": visits, "workers": workers})
                report.fault(spot or Spot(visit_table.sheet), fault.message)
    report.finish()
    return instance


def _tables(files: Files) -> tuple[Table | None, Table | None]:
    main, companions = files.main.path, files.main.companions
    files.preload([main, *companions.values()])
    visits = _table(files, main, VISITS, _visits.is_usable)
    if not visits and "workers" not in companions:
        files.report.stop()
    advice = "" if "workers" in companions else "pass --workers FILE"
    return visits, _table(
        files, companions.get("workers", main), WORKERS, _workers.is_usable, advice
    )


def _table(
    files: Files, path: Path, layout: Layout, is_usable: Callable[[Table], bool], advice: str = ""
) -> Table | None:
    with files.report.collecting():
        table = Table(files.required(path, layout, advice), layout, files.report)
        if is_usable(table):
            table.name_unused()
            return table
    return None


def _settings(files: Files) -> Settings:
    with files.report.collecting():
        if sheet := files.optional(files.main.path, SETTINGS, SETTINGS.recognises):
            return Settings(Table(sheet, SETTINGS, files.report))
    return Settings(None)


def _travel(
    files: Files, places: Places, visits: list[Record], workers: list[Record]
) -> dict[str, Any]:
    with files.report.collecting():
        if (matrices := read_travel(files, places, visits, workers)) is not None:
            return matrices
        check_points(places.all)
    return {}


def _data(
    path: Path, settings: Settings, places: list[Place], visits: list[Record], workers: list[Record]
) -> dict[str, Any]:
    name = path.resolve().name if path.is_dir() else path.stem
    return {
        "format": "wsrp-instance",
        "version": 1,
        "name": name.encode(errors="replace").decode(),
        **settings.fields,
        "locations": [
            {"id": place.id, **dict(zip(("lat", "lon"), place.point or (), strict=False))}
            for place in places
        ],
        "workers": [worker.fields for worker in workers],
        "visits": [visit.fields for visit in visits],
    }


def _stands_alone(fault: Fault) -> bool:
    """Whether the model's complaint is more than the echo of a cell that could not be read."""
    return "after" in fault.path or fault.path[:1] == ("weights",) or "detour" in fault.path


def _trace(fault: Fault, settings: Settings, records: dict[str, list[Record]]) -> Spot | None:
    """The cell behind a fault that the model found."""
    if row := settings.row_of(fault):
        return row.spot("value")
    match fault.path:
        case (str(kind), int(index), *steps) if kind in records:
            columns = [_COLUMN_OF.get(str(step), str(step)) for step in reversed(steps)]
            return records[kind][index].row.spot(*columns)
    return None
