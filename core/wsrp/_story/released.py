"""Makes a story of a plan that has no memory: another program's, or an earlier release's.

Those releases kept the rules, the news and an outline of the visits in the plan's `run`. People
edit that record, so whatever in it makes no sense is left out.
"""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import attrs

from wsrp._model.instance import Instance, Location, Visit, Worker
from wsrp._model.plan import Plan
from wsrp._model.rules import preset
from wsrp._model.schema import LARGEST_NUMBER
from wsrp._model.validation import MOST_DAYS
from wsrp._story.bookings import Booking, Bookings, bookings_in, lunches_in
from wsrp._story.event import Entry
from wsrp._story.outcome_events import Missed
from wsrp._story.parts import Earlier, Planned, Sheets
from wsrp._story.replan import Replan, replan_of
from wsrp._story.story import Story
from wsrp._story.time_events import Now

_MADE_UP_ID = re.compile(r"(.+) \d\d:\d\d\b.*")


def run_entries(story: Story) -> dict[str, Any]:
    """The entries `rules` and `replan` of a plan's `run`, for the programs that read them."""
    entries: dict[str, Any] = {"rules": story.preset} if story.preset else {}
    if story.entries or story.earlier != Earlier():
        replan = replan_of(story.standing)
        names = "missed", "made", "notes", "absent_days", "known_carers", "last_ends"
        seldom = {name: getattr(replan, name) for name in names if getattr(replan, name)}
        always = {"absent": replan.absent, "pins": replan.pins, "now": replan.now}
        entries["replan"] = _as_json(always | seldom)
    return entries


def _as_json(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _as_json(item) for name, item in value.items()}
    return list(value) if isinstance(value, tuple) else value


def released_story(plan: Plan, instance: Instance, written: Bookings) -> Story:
    """`written` has the bookings as they were before any hand edit, where that is known."""
    bookings = bookings_in(plan) | dict(written)
    bookings = {name: booking for name, booking in bookings.items() if booking.day < MOST_DAYS}
    outline = _mapping(plan.run.get("outline"))
    replan = _recorded(_mapping(plan.run.get("replan")))
    stated = {visit.id: visit for visit in instance.visits}
    for shortfall in plan.unassigned:
        if visit := stated.get(shortfall.visit):
            bookings.setdefault(visit.id, Booking(visit.day, visit.start))
    rules = plan.run.get("rules")
    if isinstance(rules, str):
        preset(rules)
    story = Story(
        sheets=_sheets(instance, bookings, outline, replan)
        if bookings
        else Sheets(instance=instance),
        planned=Planned(bookings=bookings, lunches=lunches_in(plan), is_foreign=bool(bookings)),
        earlier=Earlier(
            known_carers={client: tuple(team) for client, team in replan.known_carers.items()},
            last_ends=replan.last_ends,
        ),
        entries=tuple(_entries(replan)),
        rules=rules if isinstance(rules, str) else None,
    )
    # Only a release that wrote an outline can have sent calendars, whose ids must stay.
    origin = None if outline else instance.name or "wsrp"
    return _with_cover_marked(attrs.evolve(story, sheets=attrs.evolve(story.sheets, origin=origin)))


def _with_cover_marked(story: Story) -> Story:
    """Without the events that name nothing. What was planned around the others is cover."""
    standing = story.standing
    kept = story.entries
    entries = tuple(e for number, e in enumerate(kept, 1) if number not in standing.misfits)
    regular = {
        name: booking.with_team()
        for name, booking in standing.bookings.items()
        if name in standing.pins or any(standing.cannot_come(w, name) for w in standing.absences)
    }
    planned = attrs.evolve(story.planned, regular=regular)
    return attrs.evolve(story, planned=planned, entries=entries)


def _entries(replan: Replan) -> Iterator[Entry]:
    if replan.now is not None:
        yield Entry(event=Now(replan.now), at=replan.now, is_news=False)
    for event in replan._events():
        at = replan.missed[event.visit] if isinstance(event, Missed) else None
        yield Entry(event=event, at=at, is_news=False)


def _sheets(
    instance: Instance, bookings: Bookings, outline: Mapping[str, Any], replan: Replan
) -> Sheets:
    """The sheets that the plan was made for, as far as it and the present ones tell."""
    first_date = _date(outline.get("first_date")) or instance.first_date
    described = dict(_descriptions(outline))
    stated = {visit.id: visit for visit in instance.visits}
    places = {place.id: place for place in instance.locations}
    visits = [
        _as_booked(visit, bookings[visit.id], is_missed=visit.id in replan.missed)
        for visit in instance.visits
        if visit.id in bookings
    ]
    if first_date != instance.first_date:
        visits = [_as_described(visit, described.get(visit.id)) for visit in visits]
    of_client: dict[str, list[Visit]] = {}
    for visit in instance.visits:
        of_client.setdefault(visit._client_id, []).append(visit)
    for name in [name for name in bookings if name not in stated]:
        booking = bookings[name]
        made_up = _MADE_UP_ID.fullmatch(name)
        client, duration = described.get(name) or (made_up and made_up[1], None)
        if client in of_client:
            model = min(of_client[client], key=lambda visit: abs(visit.start - booking.start))
            visit = attrs.evolve(model, id=name, after=None, duration=duration or model.duration)
            visits.append(_as_booked(visit, booking, is_missed=False))
        elif client and duration:
            place = _place_on_the_way(instance, bookings, name)
            places.setdefault(client, attrs.evolve(place, id=client, address=None))
            day, start, _ = booking
            visits.append(Visit(id=name, location=client, day=day, start=start, duration=duration))
    known = {worker.id for worker in instance.workers}
    strangers = sorted({name for booking in bookings.values() for name in booking.team} - known)
    is_same_calendar = first_date == instance.first_date
    old = attrs.evolve(
        instance,
        first_date=first_date,
        last_day=instance.day_count - 1 if is_same_calendar else 0,
        visits=tuple(visits),
        workers=(*instance.workers, *(Worker(id=name) for name in strangers)),
        locations=tuple(places.values()),
    )
    return Sheets(instance=old)


def _as_booked(visit: Visit, booking: Booking, *, is_missed: bool) -> Visit:
    keeps_its_start = visit.latest_start is not None or is_missed or not booking.team
    is_rounded = abs(booking.start - visit.start) < 0.01
    start = visit.start if keeps_its_start or is_rounded else booking.start
    if (booking.day, start) == (visit.day, visit.start):
        return visit
    return attrs.evolve(visit, day=booking.day, start=start)


def _as_described(visit: Visit, description: tuple[str, float] | None) -> Visit:
    if not description:
        return visit
    client, duration = description
    return attrs.evolve(visit, client=client, duration=duration)


def _place_on_the_way(instance: Instance, bookings: Bookings, name: str) -> Location:
    """A stand-in for a place that is no longer known: the nearest in time on the same route."""
    booking = bookings[name]
    others = [
        (abs(bookings[visit.id].start - booking.start), visit.location)
        for visit in instance.visits
        if visit.id in bookings
        and bookings[visit.id].day == booking.day
        and set(bookings[visit.id].team) & set(booking.team)
    ]
    homes = [worker.home for worker in instance.workers if worker.id in booking.team]
    chosen = min(others)[1] if others else next(filter(None, homes), None)
    return next((place for place in instance.locations if place.id == chosen), Location(id=name))


def _recorded(record: Mapping[str, Any]) -> Replan:
    def items(name: str) -> Iterable[tuple[str, Any]]:
        return _mapping(record.get(name)).items()

    return Replan(
        absent=_texts(record.get("absent")),
        pins={visit: _texts(team) for visit, team in items("pins")},
        now=record["now"] if _is_minute(record.get("now")) else None,
        missed={visit: minute for visit, minute in items("missed") if _is_minute(minute)},
        made=_texts(record.get("made")),
        notes={visit: note for visit, note in items("notes") if isinstance(note, str)},
        absent_days={
            worker: [day for day in range(MOST_DAYS) if day in days]
            for worker, days in items("absent_days")
            if isinstance(days, list)
        },
        known_carers={client: _texts(team) for client, team in items("known_carers")},
        last_ends={worker: end for worker, end in items("last_ends") if _is_number(end)},
    )


def _descriptions(outline: Mapping[str, Any]) -> Iterator[tuple[str, tuple[str, float]]]:
    """The client and the duration of each visit."""
    for visit, description in _mapping(outline.get("visits")).items():
        match description:
            case [str(client), int(duration) | float(duration)] if client and 0 < duration < 1e7:
                yield visit, (client, duration)


def _date(value: Any) -> str | None:
    try:
        return datetime.date.fromisoformat(value).isoformat()
    except (TypeError, ValueError):
        return None


def _mapping(value: object) -> Mapping[str, Any]:
    return value if isinstance(value, Mapping) else {}


def _texts(value: object) -> list[str]:
    items = value if isinstance(value, list) else []
    return [item for item in items if isinstance(item, str) and item]


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and abs(value) < LARGEST_NUMBER


def _is_minute(value: Any) -> bool:
    return _is_number(value) and 0 <= value <= 1e7
