"""When workers are there: their absences, and when they learnt of each visit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wsrp._arrays import Flags, Floats, frozen
from wsrp._day.timetable import meets_an_absence
from wsrp._text import MINUTES_A_DAY

if TYPE_CHECKING:
    from wsrp._day.day import Day


def away(day: Day) -> Flags:
    """Who is absent all day, by `[day, worker]`."""
    table = np.zeros((day.day_count, day.worker_count), dtype=bool)
    for name in day._standing.absences.keys() & day.worker_index.keys():
        days = [day._standing.is_away(name, today) for today in range(day.day_count)]
        table[:, day.worker_index[name]] = days
    return frozen(table, bool)


def absent_for(day: Day) -> Flags:
    table = day.away[day.day_of]
    absences = day._timetable.absences
    for route in np.flatnonzero(absences.any(axis=(1, 2))).tolist():
        worker, today = divmod(route, day.day_count)
        slots = np.flatnonzero((day.day_of == today) & ~day.flexible)
        table[slots, worker] = meets_an_absence(
            absences[route], day.start[slots], day.duration[slots]
        )
    return frozen(table, bool)


def told(day: Day) -> Floats:
    """The time before which a worker cannot have set off for a slot, by `[slot, worker]`.

    For a visit that is not theirs, that is now. The table is empty if the time is not known.
    """
    standing = day._standing
    if standing.now is None:
        return frozen(np.empty((0, 0)))
    now = standing.now - MINUTES_A_DAY * day.day_of
    table = np.repeat(np.where(day.commitments.past, -np.inf, now)[:, None], day.worker_count, 1)
    departures = _planned_departures(day)
    for name, booking in standing.bookings.items():
        slots, midnight = day.slots_of[name], MINUTES_A_DAY * booking.day
        for worker in booking.team:
            given_at = standing.told.get(name, {}).get(worker, -np.inf) - midnight
            # Whoever has not had to leave yet cannot be there sooner than if they left now.
            soonest = max(given_at, departures.get((name, worker), -np.inf))
            column = day.worker_index[worker]
            table[slots.start : slots.stop, column] = min(soonest, now[slots.start])
    return frozen(table)


def _planned_departures(day: Day) -> dict[tuple[str, str], float]:
    """When workers set off for those of today's visits that a search could bring forward."""
    departures = {}
    for route in day._standing.plan.routes:
        if day._standing.now_on(route.day) < 0:
            continue
        slots = [day.slots_of[stop.visit].start for stop in route.visits]
        if not day.flexible[slots].any():
            continue
        worker = day.worker_index[route.worker]
        facts = day._timetable.routes[worker * day.day_count + route.day]
        places = day.place[slots]
        trips = day._travel.minutes(np.append(facts.home, places[:-1]), places, int(facts.mode))
        for stop, slot, trip in zip(route.visits, slots, trips.tolist(), strict=True):
            if day.flexible[slot]:
                departures[stop.visit, route.worker] = stop.start - trip
    return departures
