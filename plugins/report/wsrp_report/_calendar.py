"""Visits as iCalendar events, in local time wherever they are opened."""

import datetime as dt
import uuid
from collections.abc import Iterable, Iterator

import icalendar

import wsrp
from wsrp_report._rounds import Call, Rota
from wsrp_report._words import date_of

_VISITS = uuid.UUID("0b0c3f0e-6d0a-4c56-9a53-5f7b1c1e8a24")
"""The namespace of the events' ids."""
_FIRST_REVISION = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)


def whole_calendar(score: wsrp.Score) -> bytes:
    """One event for each visit, which names its workers."""
    rota = Rota(score)
    calls = {call.visit.id: call for call in rota.calls}
    events = []
    for call in calls.values():
        team = sorted(filter(None, [call.worker, *call.partners]))
        who = ", ".join(rota.workers[worker].label for worker in team) or "unassigned"
        events.append(_event(rota, call, f"{_title(call)} ({who})"))
    events += _cancellations(rota, None, calls.keys())
    return _calendar(rota.instance.name or "Visits", events)


def own_calendar(rota: Rota, worker: wsrp.Worker) -> bytes:
    """A worker's visits. Those that they have just lost are there as cancelled."""
    calls = [call for round_ in rota.rounds_of.get(worker.id, ()) for call in round_.calls]
    events = [_event(rota, call, _title(call)) for call in calls]
    events += _cancellations(rota, worker.id, {call.visit.id for call in calls})
    return _calendar(worker.label, events)


def _calendar(name: str, events: Iterable[icalendar.Event]) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//wsrp//rota//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", wsrp.printable(name).replace("\n", " "))
    now = dt.datetime.now(dt.UTC).replace(microsecond=0)
    for event in events:
        # A calendar takes an event again only if its sequence number has risen.
        event.add("sequence", max(int((now - _FIRST_REVISION).total_seconds()), 0))
        event.add("dtstamp", now)
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _title(call: Call) -> str:
    return ", ".join(filter(None, [call.visit.client_name or call.client, call.visit.type]))


def _event(rota: Rota, call: Call, title: str) -> icalendar.Event:
    visit = call.visit
    event = _bare_event(rota.instance, visit.id, visit.day, call.start, title)
    event.add("dtend", _moment(rota.instance, visit.day, call.end))
    event.add("location", wsrp.printable(call.address or visit.location))
    partners = ", ".join(rota.workers[worker].label for worker in call.partners)
    lines = [
        f"Visit {visit.id}.",
        partners and f"With {partners}.",
        visit.skills and f"Needs {', '.join(visit.skills)}.",
        visit.notes,
        call.note,
    ]
    event.add("description", wsrp.printable("\n".join(str(line) for line in lines if line)))
    return event


def _cancellations(
    rota: Rota, worker: str | None, kept: Iterable[str]
) -> Iterator[icalendar.Event]:
    """Importing a calendar removes nothing, so a visit that has gone needs an event too."""
    replan, seen = rota.score.problem.replan, set(kept)
    for route in replan.previous.routes if replan and replan.previous else ():
        for stop in route.visits if worker in (None, route.worker) else ():
            if stop.visit not in seen:
                seen.add(stop.visit)
                title = f"Cancelled: {stop.visit}"
                event = _bare_event(rota.instance, stop.visit, route.day, stop.start, title)
                event.add("status", "CANCELLED")
                yield event


def _bare_event(
    instance: wsrp.Instance, visit: str, day: int, start: float, title: str
) -> icalendar.Event:
    """Its id comes from the visit and its date alone, and so outlasts any planning again."""
    event = icalendar.Event()
    event.add("uid", str(uuid.uuid5(_VISITS, f"{date_of(instance, day)}/{visit}")))
    event.add("summary", wsrp.printable(title))
    event.add("dtstart", _moment(instance, day, start))
    return event


def _moment(instance: wsrp.Instance, day: int, minutes: float) -> dt.datetime:
    date = date_of(instance, day)
    assert date
    return dt.datetime.combine(date, dt.time()) + dt.timedelta(minutes=round(minutes))
