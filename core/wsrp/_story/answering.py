"""Enters a new plan in a story: who was told when, who lost what, and what is only cover."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import attrs

from wsrp._model.plan import Plan
from wsrp._story.bookings import Booking, Bookings, Lunch, bookings_in, lunches_in
from wsrp._story.event import Entry
from wsrp._story.parts import Planned
from wsrp._story.standing import Standing
from wsrp._text import MINUTES_A_DAY

if TYPE_CHECKING:
    from wsrp._story.story import Story

SHORT_NOTICE = MINUTES_A_DAY
"""With more notice than this, it cannot matter when a worker was told of a visit."""


def answered(story: Story, plan: Plan) -> Story:
    """The story once a search has answered its news with a plan."""
    standing = story.standing
    staffed = bookings_in(plan)
    bookings = {
        name: staffed.get(name) or Booking(booking.day, standing.visits[name].start)
        for name, booking in standing.bookings.items()
    }
    previous = standing.previous if any(b.team for b in standing.previous.values()) else bookings
    planned = Planned(
        bookings=bookings,
        lunches=lunches_in(plan) or _lunches_of_unchanged_routes(standing, bookings),
        told=_told(standing, bookings),
        lost=_lost(standing, bookings),
        before={name: old for name, old in previous.items() if _differ(old, bookings.get(name))},
        new=tuple(name for name in bookings if name not in previous),
        regular=_regular(standing, bookings),
        is_foreign=story.planned.is_foreign,
    )
    was_cut_short = plan.run.get("status") in ("interrupted", "failed")
    return attrs.evolve(
        story,
        planned=planned,
        entries=tuple(map(_answered_entry, standing.entries)),
        touched=story.first_day_of_news if was_cut_short else None,
    )


def revised(story: Story, plan: Plan) -> Story:
    """The story with a plan that no search made, so that its news still awaits one."""
    after = answered(story, plan)
    planned = attrs.evolve(after.planned, before={}, new=())
    return attrs.evolve(after, planned=planned, touched=story.first_day_of_news)


def with_bookings(story: Story, changed: Bookings) -> Planned:
    """The search's plan with some other bookings, of which their workers learn now."""
    standing, planned = story.standing, story.planned
    bookings = {**planned.bookings, **changed}
    told = {**planned.told, **{name: {} for name in changed}} | _told(standing, changed)
    return attrs.evolve(
        planned,
        bookings=bookings,
        told={name: times for name, times in told.items() if times},
        lost={**planned.lost, **_lost(standing, {**standing.bookings, **changed})},
    )


def _answered_entry(entry: Entry) -> Entry:
    """One that was answered before stays the same object, which a store then need not write."""
    return attrs.evolve(entry, is_news=False) if entry.is_news else entry


def _differ(old: Booking, new: Booking | None) -> bool:
    return old != new and bool(old.team or (new and new.team))


def _told(standing: Standing, bookings: Bookings) -> dict[str, Mapping[str, float]]:
    told: dict[str, Mapping[str, float]] = {}
    for name, booking in bookings.items() if standing.now is not None else ():
        assert standing.now is not None
        known = standing.bookings[name].team if name in standing.bookings else ()
        times = {w: standing.now for w in booking.team if w not in known}
        times |= {w: at for w, at in standing.told.get(name, {}).items() if w in known}
        recent = {
            worker: at
            for worker, at in times.items()
            if worker in booking.team and 0 <= booking.moment - at < SHORT_NOTICE
        }
        if recent:
            told[name] = recent
    return told


def _lost(standing: Standing, bookings: Bookings) -> dict[str, Booking]:
    if standing.story.planned.is_seed:
        return {}
    lost = {}
    for name, old in {**standing.lost, **standing.bookings}.items():
        earlier = standing.lost.get(name, old)
        team = {*earlier.team, *old.team}.difference(bookings.get(name, Booking(0, 0)).team)
        if team:
            lost[name] = (old if old.team else earlier).with_team(*team)
    return lost


def _regular(standing: Standing, bookings: Bookings) -> dict[str, Booking]:
    """Once an event has disrupted a rota, whatever a search changes in it is cover."""
    planned = standing.story.planned
    is_disrupted = any(entry.event._disrupts for entry in standing.entries)
    regular = {
        name: old
        for name, old in planned.bookings.items()
        if old.team and (is_disrupted or name not in bookings)
    }
    for name, booking in bookings.items() if is_disrupted else ():
        is_disturbed = name in standing.pins or any(
            standing.cannot_come(worker, name) for worker in standing.absences
        )
        if name not in regular and is_disturbed:
            regular[name] = booking.with_team()
    regular |= planned.regular
    return {name: old for name, old in regular.items() if old != bookings.get(name) or not old.team}


def _lunches_of_unchanged_routes(standing: Standing, bookings: Bookings) -> tuple[Lunch, ...]:
    changed = {
        (worker, booking.day)
        for name, old in standing.bookings.items()
        if old != bookings[name]
        for booking in (old, bookings[name])
        for worker in booking.team
    }
    return tuple(lunch for lunch in standing.lunches if (lunch.worker, lunch.day) not in changed)
