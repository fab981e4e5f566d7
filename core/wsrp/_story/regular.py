"""The regular plan: who usually makes each visit, and when. Cover is no part of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence

from wsrp._model.instance import Visit
from wsrp._story.bookings import Booking
from wsrp._story.standing import Standing

FEWEST_FOR_A_HABIT = 3
"""Beside so many visits by one team, a single one by another team looks like cover."""


def series_of(visit: Visit) -> Hashable:
    """Without a label, the recurrences of a call are those with its client, type and time."""
    return visit.series or (visit._client_id, visit.type, visit.start)


def stated_visits(standing: Standing) -> dict[str, Visit]:
    """Every visit that the sheets have had or that was added, as it was before any event."""
    sheets = standing.story.sheets
    present = {visit.id: visit for visit in sheets.instance.visits}
    return {**sheets.former_visits, **standing.visits, **standing.before_retiming, **present}


def regular_bookings(standing: Standing) -> dict[str, Booking]:
    """Of each visit that has a regular team, even if it was cancelled this time."""
    planned, visits = standing.story.planned, stated_visits(standing)
    regular, disturbed = {}, set()
    for name in visits:
        recorded, last = planned.regular.get(name), planned.bookings.get(name)
        if recorded and not recorded.team:
            disturbed.add(name)
        if booking := next((b for b in (recorded, last) if b and b.team), recorded or last):
            regular[name] = booking
    series: dict[Hashable, list[str]] = {}
    for name in regular:
        series.setdefault(series_of(visits[name]), []).append(name)
    for names in series.values():
        sure = [regular[name] for name in names if name not in disturbed and regular[name].team]
        for name in names:
            if name in disturbed or not regular[name].team:
                usual = _covered_for(standing, name, regular[name], sure)
            elif planned.is_foreign:
                usual = _habit_broken_by(standing, name, regular[name], sure)
            else:
                continue
            if usual:
                regular[name] = usual._replace(day=regular[name].day)
    return {name: booking for name, booking in regular.items() if booking.team}


def most_usual(bookings: Sequence[Booking]) -> Booking | None:
    """One with the commonest team, and of those with the commonest start."""
    teams = Counter(booking.team for booking in bookings)
    both = Counter(booking[1:] for booking in bookings)
    return max(bookings, key=lambda b: (teams[b.team], both[b[1:]]), default=None)


def _covered_for(
    standing: Standing, name: str, booking: Booking, others: Sequence[Booking]
) -> Booking | None:
    """The usual booking of a visit that has only ever been planned around an absence or a pin."""
    if name in standing.pins or not booking.team:
        return most_usual(others)
    if name not in standing.visits:
        return None
    kept_away = [b for b in others if any(standing.cannot_come(w, name) for w in b.team)]
    usual = most_usual(kept_away)
    teams = Counter(other.team for other in others)
    return usual if usual and teams[usual.team] >= teams[booking.team] else None


def _habit_broken_by(
    standing: Standing, name: str, booking: Booking, series: Sequence[Booking]
) -> Booking | None:
    """In a plan that does not say what was cover: the odd one out, if the usual team was free."""
    others = [other for other in series if other.team != booking.team]
    usual = most_usual(others)
    is_habit = len({other.team for other in others}) == 1 and len(others) >= FEWEST_FOR_A_HABIT
    if not (usual and is_habit and len(series) == len(others) + 1 and name in standing.visits):
        return None
    return usual if all(_was_idle(standing, w, booking.day) for w in usual.team) else None


def _was_idle(standing: Standing, worker: str, day: int) -> bool:
    """Whether a worker had no visit at all on one of their working days, as when they are ill."""
    bookings: Mapping[str, Booking] = standing.bookings
    if worker not in standing.workers or not standing.workers[worker]._shift_on(day):
        return False
    return not any(booking.day == day and worker in booking.team for booking in bookings.values())
