"""Visits as iCalendar events, in local time wherever they are opened."""

import datetime as dt
import uuid
from collections.abc import Sequence

import icalendar

import wsrp
from wsrp.unstable import Booking, Dispatch, dispatch_of
from wsrp_report._rounds import Call, Layout
from wsrp_report._words import date_of

_VISITS = uuid.UUID("0b0c3f0e-6d0a-4c56-9a53-5f7b1c1e8a24")
"""The namespace of the events' ids."""
_FIRST_REVISION = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)


def whole_calendar(score: wsrp.Score) -> bytes:
    """One event for each visit, which names its workers."""
    layout, dispatch = Layout(score), dispatch_of(score)
    calls = {call.visit.id: call for call in layout.calls}
    events = []
    for call in calls.values():
        team = sorted(filter(None, [call.worker, *call.partners]))
        who = ", ".join(layout.workers[worker].label for worker in team) or "unassigned"
        events.append(_event(layout, dispatch, call, f"{_title(call)} ({who})"))
    for visit, booking in dispatch.lost.items():
        if visit not in calls:
            events.append(_cancellation(layout, dispatch, visit, booking, is_known=True))
    return _calendar(layout.instance.name or "Visits", events, dispatch)


def own_calendar(layout: Layout, dispatch: Dispatch, worker: wsrp.Worker) -> bytes:
    """A worker's visits. Those that they have lost are there as cancelled."""
    calls = [call for round_ in layout.rounds_of.get(worker.id, ()) for call in round_.calls]
    events = [_event(layout, dispatch, call, _title(call)) for call in calls]
    for visit, booking in dispatch.lost_by(worker.id).items():
        is_known = dispatch.was_sent(visit, worker.id)
        events.append(_cancellation(layout, dispatch, visit, booking, is_known=is_known))
    return _calendar(worker.label, events, dispatch)


def _calendar(name: str, events: Sequence[icalendar.Event], dispatch: Dispatch) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//wsrp//rota//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", wsrp.printable(name).replace("\n", " "))
    now = dt.datetime.now(dt.UTC).replace(microsecond=0)
    for event in events:
        # A calendar takes an event again only if its sequence number has risen.
        seconds = max(int((now - _FIRST_REVISION).total_seconds()), 0)
        event.add("sequence", seconds + dispatch.version)
        event.add("dtstamp", now)
        calendar.add_component(event)
    if not events:  # a calendar must hold some component
        calendar.add_component(_universal_time())
    return bytes(calendar.to_ical())


def _universal_time() -> icalendar.Timezone:
    zone, rule = icalendar.Timezone(), icalendar.TimezoneStandard()
    zone.add("tzid", "UTC")
    rule.add("dtstart", dt.datetime(1970, 1, 1))
    rule.add("tzoffsetfrom", dt.timedelta())
    rule.add("tzoffsetto", dt.timedelta())
    zone.add_component(rule)
    return zone


def _title(call: Call) -> str:
    return ", ".join(filter(None, [call.whom, call.visit.type]))


def _event(layout: Layout, dispatch: Dispatch, call: Call, title: str) -> icalendar.Event:
    visit = call.visit
    event = _bare_event(layout.instance, dispatch.key(visit.id), visit.day, call.start, title)
    event.add("dtend", _moment(layout.instance, visit.day, call.end))
    event.add("location", wsrp.printable(call.address or visit.location))
    partners = ", ".join(layout.workers[worker].label for worker in call.partners)
    lines = [
        f"Visit {visit.id}.",
        partners and f"With {partners}.",
        visit.skills and f"Needs {', '.join(visit.skills)}.",
        visit.notes,
        call.note,
    ]
    event.add("description", wsrp.printable("\n".join(str(line) for line in lines if line)))
    return event


def _cancellation(
    layout: Layout, dispatch: Dispatch, name: str, booking: Booking, *, is_known: bool
) -> icalendar.Event:
    """Importing a calendar removes nothing, so a visit that has gone needs an event too.

    It names the client only to someone who `is_known` to have had the visit.
    """
    title = f"Cancelled: {dispatch.client_of(name)}" if is_known else "Cancelled visit"
    event = _bare_event(layout.instance, dispatch.key(name), booking.day, booking.start, title)
    event.add("status", "CANCELLED")
    return event


def _bare_event(
    instance: wsrp.Instance, key: str, day: int, start: float, title: str
) -> icalendar.Event:
    event = icalendar.Event()
    event.add("uid", str(uuid.uuid5(_VISITS, key)))
    event.add("summary", wsrp.printable(title))
    event.add("dtstart", _moment(instance, day, start))
    return event


def _moment(instance: wsrp.Instance, day: int, minutes: float) -> dt.datetime:
    date = date_of(instance, day)
    assert date
    return dt.datetime.combine(date, dt.time()) + dt.timedelta(minutes=round(minutes))
