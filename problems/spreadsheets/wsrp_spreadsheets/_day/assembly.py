"""Puts a day, or several, together from their sheets."""

from pathlib import Path
from typing import Any, NamedTuple

from wsrp import Fault, InputError, Instance, Source
from wsrp_spreadsheets._cells.style import NO_STYLE
from wsrp_spreadsheets._day.clients import Clients
from wsrp_spreadsheets._day.context import shared_context
from wsrp_spreadsheets._day.misplaced import warn_of_marks, warn_of_misplaced_facts
from wsrp_spreadsheets._day.opening import Tables, open_tables
from wsrp_spreadsheets._day.own_words import read_glossary
from wsrp_spreadsheets._day.places import Place, Places, check_points
from wsrp_spreadsheets._day.records import Record, check_active_cells
from wsrp_spreadsheets._day.settings import Settings
from wsrp_spreadsheets._day.slips import (
    warn_of_far_places,
    warn_of_idle_lunches,
    warn_of_slips,
)
from wsrp_spreadsheets._day.staff import forget_absent
from wsrp_spreadsheets._day.visits import read_visits
from wsrp_spreadsheets._day.workers import read_workers
from wsrp_spreadsheets._files.sheet import Unreadable
from wsrp_spreadsheets._tables.finding import Files
from wsrp_spreadsheets._tables.glossary import Glossary
from wsrp_spreadsheets._tables.report import Report, Spot
from wsrp_spreadsheets._travel.fitting import read_travel
from wsrp_spreadsheets._week.calendar import Calendar
from wsrp_spreadsheets._week.request import Request

_COLUMN_OF = {
    "visit": "after",
    "min_minutes": "min_hours",
    "max_minutes": "max_hours",
    "mode": "transport",
}
_FINDING_ADDRESSES = {"map", "postcodes"}


class Contents(NamedTuple):
    """What the rows of the sheets come to."""

    visits: list[Record]
    workers: list[Record]
    places: Places
    calendar: Calendar
    not_working: list[str]


def read_day(source: Source) -> Instance:
    report = Report(source.warn, source.unknown)
    files = Files(source, report)
    files.preload([source.path, *source.companions.values()])
    glossary = Glossary()
    with report.collecting():
        glossary = read_glossary(files)
    tables = open_tables(files, glossary)
    settings = Settings(tables.settings)
    places = Places(finds_addresses=bool(_FINDING_ADDRESSES & {*source.options, *settings.files}))
    contents = _read_rows(tables, places, _request(source, settings.request))
    if not (tables.visits and tables.workers):
        report.stop()
    settings.fields["travel"] |= _travel(files, glossary, contents)
    files.name_unused()
    warn_of_far_places(places.all, report)
    if report.sound:
        warn_of_slips(contents.visits, contents.workers, report)
        warn_of_misplaced_facts(contents.visits, contents.workers)
        warn_of_idle_lunches(contents.workers, settings.fields["rules"])
    data = _data(source.path, settings, contents)
    is_sound = report.sound
    try:
        # Finding addresses takes long, so it waits until the sheets have no fault.
        instance = source.instance(data, **settings.files) if is_sound else Instance.from_data(data)
    except InputError as error:
        if error.file:  # it is about another file, such as a map
            raise
        for fault in error.faults:
            if is_sound or _stands_alone(fault):
                spot = _trace(fault, settings, contents) or Spot(tables.visits.sheet)
                report.fault(spot, fault.message)
    report.finish()
    return instance


def _request(source: Source, stored: Request) -> Request:
    if "date" not in source.options:
        return stored
    try:
        return stored.asking(source.options["date"], NO_STYLE)
    except Unreadable as error:
        raise InputError(Fault(str(error), "--date")) from None


def _read_rows(tables: Tables, places: Places, request: Request) -> Contents:
    context = shared_context(tables, places)
    for table in tables.of_people:
        table.name_unused()
        warn_of_marks(table)
        check_active_cells(table)
    visits: list[Record] = []
    workers: list[Record] = []
    not_working: list[str] = []
    calendar = Calendar()
    if tables.visits:
        clients = Clients(tables.clients, context)
        visits, calendar = read_visits(tables.visits, clients, context, request)
        if tables.more_visits:
            visits += read_visits(tables.more_visits, clients, context, calendar)[0]
    # Without the visits there is no calendar, against which to check the workers' days.
    if tables.workers and (tables.visits or "weekday" not in tables.workers):
        workers, not_working = read_workers(tables.workers, context, calendar, visits)
        if tables.more_workers:
            workers += read_workers(tables.more_workers, context, calendar, visits)[0]
        forget_absent(visits, workers)
    return Contents(visits, workers, places, calendar, not_working)


def _travel(files: Files, glossary: Glossary, contents: Contents) -> dict[str, Any]:
    visits, workers, places = contents.visits, contents.workers, contents.places
    with files.report.collecting():
        if (matrices := read_travel(files, glossary, places, visits, workers)) is not None:
            return matrices
        check_points(places)
    return {}


def _data(path: Path, settings: Settings, contents: Contents) -> dict[str, Any]:
    name = path.resolve().name if path.is_dir() else path.stem
    first_date = contents.calendar.first_date
    return {
        "format": "wsrp-instance",
        "version": 1,
        "name": name.encode(errors="replace").decode(),
        **settings.fields,
        "first_date": first_date and first_date.isoformat(),
        "locations": [_location(place) for place in contents.places.all],
        "workers": [worker.fields for worker in contents.workers],
        "not_working": contents.not_working,
        "visits": [visit.fields for visit in contents.visits],
    }


def _location(place: Place) -> dict[str, Any]:
    point = dict(zip(("lat", "lon"), place.point or (), strict=False))
    return {"id": place.id, **point, "address": place.address}


def _stands_alone(fault: Fault) -> bool:
    """Whether the model's complaint is more than the echo of a cell that could not be read."""
    steps = {"after", "weights", "preset", "detour", "driving_factor", "speed_kmh", "priority"}
    return not steps.isdisjoint(fault.path)


def _trace(fault: Fault, settings: Settings, contents: Contents) -> Spot | None:
    """The cell behind a fault that the model found."""
    if row := settings.row_of(fault):
        return row.spot("value")
    records = {"visits": contents.visits, "workers": contents.workers}
    match fault.path:
        case ("locations", int(index), *_) if index < len(contents.places.all):
            return contents.places.all[index].spot
        case (str(kind), int(index), *steps) if kind in records:
            columns = [_COLUMN_OF.get(str(step), str(step)) for step in reversed(steps)]
            return records[kind][index].row.spot(*columns)
    return None
