"""Begins a rota from the one before it: its regular plan, its carers, and the rest that is due."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping

import attrs

from wsrp._errors import InputError
from wsrp._model.instance import Instance, Visit
from wsrp._story.allocations import with_allocations
from wsrp._story.bookings import Booking, Bookings
from wsrp._story.care_events import nearest_in_window
from wsrp._story.matching import match
from wsrp._story.parts import Earlier, Planned
from wsrp._story.regular import most_usual, regular_bookings, series_of, stated_visits
from wsrp._story.standing import Standing
from wsrp._story.story import Story
from wsrp._story.update import Update
from wsrp._text import DAYS_A_WEEK, MINUTES_A_DAY, listed

LONGEST_REST = 3 * MINUTES_A_DAY
"""Work that ended longer ago than this has no bearing on the next rota."""


def followed(last: Story, instance: Instance) -> tuple[Story, Update]:
    """A new story whose plan so far is the regular one. No event carries over."""
    story, standing = Story.of(instance), last.standing
    instance = story.sheets.instance
    days_ago = _days_ago(standing, instance)
    regular, visits = regular_bookings(standing), stated_visits(standing)
    twins = _twins({name: visits[name] for name in regular}, standing, instance, days_ago)
    usual = _usual_by_series(regular, visits)
    workers = {worker.id for worker in instance.workers}
    bookings = {}
    for visit in instance.visits:
        twin = twins.get(visit.id)
        booking = regular[twin] if twin else usual.get(series_of(visit))
        if booking:
            start = _usual_start(visit, booking, visits[twin] if twin else None)
            team = tuple(worker for worker in booking.team if worker in workers)
            bookings[visit.id] = Booking(visit.day, start, team[: visit.workers_needed])
    story = attrs.evolve(
        story,
        planned=Planned(bookings=bookings, is_seed=True),
        earlier=_earlier(standing, regular, instance, days_ago),
        rules=story.rules or last.rules,
        touched=0,
    )
    allocated = {name: visits[twin].allocated for name, twin in twins.items()}
    story, refused = with_allocations(story, allocated)
    return story, _report(standing, story, refused)


def earlier_of(last: Story, instance: Instance) -> Earlier:
    """What a rota leaves to the days of an instance, without its plan."""
    standing = last.standing
    return _earlier(standing, regular_bookings(standing), instance, _days_ago(standing, instance))


def _days_ago(last: Standing, instance: Instance) -> int:
    """From the last day 0 to the new one. Without dates, it is the day or the weeks before."""
    then, now = last.calendar.first_date, instance._calendar.first_date
    if not (then and now):
        return _period(last)
    length = 1 + max((booking.day for booking in last.bookings.values() if booking.team), default=0)
    if (now - then).days < length:
        message = f"is a plan from {then}, and does not end before {now}."
        raise InputError(f"{message} Name an earlier plan, or plan again with --from.")
    return (now - then).days


def _period(last: Standing) -> int:
    """The days after which a rota's pattern comes again."""
    days = last.calendar.day_count
    return 1 if days == 1 else DAYS_A_WEEK * math.ceil(days / DAYS_A_WEEK)


def _twins(
    old: Mapping[str, Visit], last: Standing, instance: Instance, days_ago: int
) -> dict[str, str]:
    """For each new visit, the old one that has its place in the pattern."""
    period = _period(last)
    twins: dict[str, str] = {}
    # The visits of the last sheets come first, so that they are preferred to former ones.
    names = sorted(old, key=lambda name: name not in last.visits)
    for first in range(0, instance.day_count, period):
        again = {
            name: attrs.evolve(old[name], day=first + (old[name].day - days_ago) % period)
            for name in names
        }
        visits = [visit for visit in instance.visits if first <= visit.day < first + period]
        for table in match(again, visits, lacks_id=lambda visit: True, trusts_ids=False):
            twins |= {visit.id: name for name, visit in table.items()}
    return twins


def _usual_by_series(
    regular: Bookings, visits: Mapping[str, Visit]
) -> dict[Hashable, Booking | None]:
    series: dict[Hashable, list[Booking]] = {}
    for name, booking in regular.items():
        series.setdefault(series_of(visits[name]), []).append(booking)
    return {label: most_usual(bookings) for label, bookings in series.items()}


def _usual_start(visit: Visit, booking: Booking, twin: Visit | None) -> float:
    """The regular start, or the nearest one in the visit's window if that has changed."""
    if twin and (twin.start, twin.latest_start) == (visit.start, visit.latest_start):
        return booking.start
    return nearest_in_window(visit, booking.start)


def _earlier(last: Standing, regular: Bookings, instance: Instance, days_ago: int) -> Earlier:
    clients = {visit._client_id for visit in instance.visits}
    workers = {worker.id for worker in instance.workers}
    visits = stated_visits(last)
    carers: dict[str, set[str]] = {}
    for name, booking in regular.items():
        if visits[name]._client_id in clients and (team := workers.intersection(booking.team)):
            carers.setdefault(visits[name]._client_id, set()).update(team)
    ends: dict[str, float] = {}
    days_worked: dict[str, set[int]] = {}
    for name, booking in last.bookings.items():
        end = last.end_of(name) - MINUTES_A_DAY * days_ago
        for worker in workers.intersection(booking.team):
            days_worked.setdefault(worker, set()).add(booking.day)
            if end > ends.get(worker, -LONGEST_REST):
                ends[worker] = end
    streaks = {
        w: _days_in_a_row(last, w, days, days_ago) for w, days in sorted(days_worked.items())
    }
    return Earlier(
        known_carers={client: tuple(sorted(team)) for client, team in carers.items()},
        last_ends=dict(sorted(ends.items())),
        days_in_a_row={worker: count for worker, count in streaks.items() if count},
    )


def _days_in_a_row(last: Standing, worker: str, worked: set[int], days_ago: int) -> int:
    count = 0
    while days_ago - 1 - count in worked:
        count += 1
    if count == days_ago:  # they began before that rota did
        count += last.story.earlier.days_in_a_row.get(worker, 0)
    return count


def _report(last: Standing, story: Story, refused: list[str]) -> Update:
    instance = story.sheets.instance
    old, new = ({w.id for w in each.workers} for each in (last.story.sheets.instance, instance))
    return Update(
        added=tuple(v.id for v in instance.visits if v.id not in story.planned.bookings),
        came=tuple(sorted(new - old)),
        went=tuple(sorted(old - new)),
        remarks=(*_remarks(last, story), *refused),
    )


def _remarks(last: Standing, story: Story) -> Iterator[str]:
    yield "This rota follows an earlier one, and starts from its regular plan."
    if not story.earlier.known_carers:
        yield "No client has a carer from that rota. Are their ids the same as then?"
    present = {worker.id for worker in story.sheets.instance.workers}
    still_away = [
        last.label(worker)
        for worker, absences in last.absences.items()
        if worker in present and any(absence.end == math.inf for absence in absences)
    ]
    if still_away:
        yield f"It ended with {listed(still_away)} absent. Say so again if that still holds."
    if still_gone := last.clients_away_onward:
        yield f"It ended with {listed(sorted(still_gone))} away. Say so again if that still holds."
