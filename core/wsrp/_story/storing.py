"""A story as the JSON data of a plan's `memory`. docs/formats.md describes it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import attrs

from wsrp._errors import InputError, Path, brief
from wsrp._model import schema
from wsrp._model.instance import Mode, day_number
from wsrp._model.rules import PRESET_NAMES
from wsrp._model.schema import Faults, Parser, field, flag, list_of, map_of, number, record, text
from wsrp._model.validation import check_records
from wsrp._story.bookings import Booking, read_booking
from wsrp._story.care_events import Add, Away, Cancel, Retime
from wsrp._story.event import Entry, RotaEvent, Sent, read_sent
from wsrp._story.office_events import HandedOut, Match, Note
from wsrp._story.outcome_events import Made, Missed, RanOver
from wsrp._story.parts import Earlier, Planned, Sheets
from wsrp._story.staffing_events import Move, Pin, Unpin
from wsrp._story.time_events import Absent, Back, Now
from wsrp._story.trips import matrices_of, trips_made

if TYPE_CHECKING:
    from wsrp._story.story import Story

VERSION = 1

_EVENTS: tuple[type[RotaEvent], ...] = (
    *(Now, Absent, Back, Pin, Unpin, Move, Missed, Made, RanOver),
    *(Cancel, Away, Retime, Add, Note, HandedOut, Match),
)
KINDS = {kind._kind: kind for kind in _EVENTS}


def to_data(story: Story) -> dict[str, Any]:
    """All of it. In place of any matrices, it has the trips that its routes make."""
    sheets = story.sheets
    if matrices_of(sheets.instance.travel):
        made = trips_made(story.standing.instance, story.standing.plan)
        stated = {place.id for place in sheets.instance.locations}
        made = tuple(trip for trip in made if {trip.origin, trip.destination} <= stated)
        sheets = attrs.evolve(sheets, trips=(*sheets.trips, *made))
    return {
        **rest_to_data(story),
        "events": [entry_to_data(entry) for entry in story.entries],
        "planned": schema.to_data(story.planned),
        "sheets": sheets_to_data(sheets),
    }


def rest_to_data(story: Story) -> dict[str, Any]:
    """All but the sheets, the plan and the events."""
    rest = {
        "rules": story.rules,
        "touched": story.touched,
        "earlier": schema.to_data(story.earlier),
    }
    return {"version": VERSION} | {k: v for k, v in rest.items() if v not in (None, {})}


def sheets_to_data(sheets: Sheets) -> dict[str, Any]:
    instance, travel = sheets.instance, sheets.instance.travel
    bicycle, foot = (Mode(speed_kmh=mode.speed_kmh) for mode in (travel.bicycle, travel.foot))
    plain = attrs.evolve(travel, minutes=None, distance=None, bicycle=bicycle, foot=foot)
    instance = attrs.evolve(instance, travel=plain, warnings=(), extra={})
    data: dict[str, Any] = schema.to_data(attrs.evolve(sheets, instance=instance))
    return data


def entry_to_data(entry: Entry) -> dict[str, Any]:
    known = schema.to_data(attrs.evolve(entry, event=None))  # type: ignore[arg-type]
    return {"kind": entry.event._kind, **known, "event": schema.to_data(entry.event)}


@attrs.frozen(kw_only=True)
class _StoredEntry:
    kind: str = field(schema.one_of(tuple(KINDS)))
    event: Any = field(schema.anything, None)
    at: float | None = field(number(), None)
    entered: str = field(text, "")
    is_news: bool = field(flag, True)
    was: Booking | None = field(read_booking, None)
    start: float | None = field(number(), None)
    sent: Mapping[str, Sent] = field(map_of(read_sent), attrs.Factory(dict))


def _read_entry(value: Any, path: Path, faults: Faults) -> Entry | None:
    stored = record(_StoredEntry)(value, path, faults)
    if not (stored and stored.kind):
        return None
    fields = attrs.asdict(stored, recurse=False)
    read_event = record(KINDS[fields.pop("kind")])
    return Entry(**fields | {"event": read_event(stored.event or {}, (*path, "event"), faults)})


_PARTS: dict[str, Parser] = {
    "sheets": record(Sheets),
    "planned": record(Planned),
    "earlier": record(Earlier),
    "events": list_of(_read_entry),
    "rules": schema.one_of(PRESET_NAMES),
    "touched": day_number,
}


def parts_from_data(data: Any) -> dict[str, Any]:
    """The arguments of a `Story`. Raises `InputError` if the data are damaged."""
    version = data.get("version") if isinstance(data, Mapping) else None
    if type(version) is int and version > VERSION:
        raise InputError(
            f"has a memory of version {version}, which this wsrp cannot read. Upgrade."
        )
    faults, parts = Faults({}), {}
    if version != VERSION or "sheets" not in data:
        faults.add(("memory",), f"must hold a version and the sheets, not {brief(data)}.")
    else:
        parts = {n: read(data[n], ("memory", n), faults) for n, read in _PARTS.items() if n in data}
    try:
        faults.raise_any()
        _check_references(parts["sheets"], parts.get("events", ()))
    except InputError as error:
        fix = "Go back to an earlier copy, or keep only its routes with --forget."
        raise InputError(f"has a damaged memory. {fix} ({error.faults[0]})") from None
    parts["entries"] = parts.pop("events", ())
    return parts


def _check_references(sheets: Sheets, entries: tuple[Entry, ...]) -> None:
    """All visits, workers and places, whether present, former or added, must know each other."""
    instance = sheets.instance
    added = [entry.event for entry in entries if isinstance(entry.event, Add)]
    workers = [*instance.workers, *sheets.former_workers.values()]
    workers += [worker for event in added for worker in event.workers]
    places = [*instance.locations, *sheets.former_places.values()]
    places += [place for event in added for place in event.locations]
    others = [*sheets.former_visits.values(), *(v for event in added for v in event.visits)]
    faults = Faults({})
    for visits in instance.visits, others:
        whole = attrs.evolve(
            instance,
            visits=tuple({visit.id: visit for visit in visits}.values()),
            workers=tuple({worker.id: worker for worker in workers}.values()),
            locations=tuple({place.id: place for place in places}.values()),
        )
        check_records(whole, faults)
    stated = {visit.id for visit in instance.visits}
    is_whole = (
        sheets.kept.keys() <= sheets.former_visits.keys()
        and sheets.left.keys() <= sheets.former_workers.keys()
        and all(stated.issuperset(twins) for twins in sheets.kept.values())
    )
    if not is_whole:
        faults.add(("memory", "sheets"), "names a visit or a worker that it does not describe.")
    faults.raise_any()
