"""The dense tables that concern start times, for engines and operators that read them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen, row_blocks
from wsrp._cost.ramps import MEASURE
from wsrp._cost.slot_costs import earliest_starts, start_ramps
from wsrp._cost.terms import Part, rule_cost
from wsrp._day.day import Day
from wsrp._day.shapes import Rule
from wsrp._day.timetable import sets_off


class Schedule(NamedTuple):
    """Times, links and their weighted costs. A visit's slots are adjacent and start together."""

    earliest: Floats  # [slot]
    duration: Floats  # [slot]
    flexible: Flags  # [slot]: it may start after `earliest`
    slack: Floats  # [slot]: minutes by which an arrival may be late without a conflict
    lead: Ints  # [slot]: the first slot of its visit
    size: Ints  # [slot]: how many slots its visit has
    travel: Floats  # [slot, next slot]: minutes
    from_home: Floats  # [slot, worker]: the earliest arrival as a first visit, or -inf
    spans: Floats  # [worker, span]: (from, to), padded by repeats; (-inf, inf) if none
    link: Ints  # [slot]: the lead of the visit that its visit is after, or -1
    min_gap: Floats  # [slot]
    max_gap: Floats  # [slot]: inf if none
    other_worker: Flags  # [slot]
    late: Floats  # [slot, ramp]: costs on the start, summed over staffed slots; see ramp_cost
    worst: Floats  # [slot, ramp]: the same, but only each ramp's largest charge counts
    conflict_cost: float  # of arriving too late
    hours_cost: float  # of a slot outside its worker's spans
    link_cost: float  # of a broken link


def compile_schedule(day: Day, parts: Sequence[Part]) -> Schedule:
    slots = day._timetable.slots
    late, worst = start_ramps(day, parts, windows=1)
    travel = np.empty((day.slot_count, day.slot_count))
    for rows in row_blocks(*travel.shape):
        travel[rows] = _minutes_onward(day, rows)
    return Schedule(
        earliest=earliest_starts(day, parts),
        duration=day.duration,
        flexible=day.flexible,
        slack=frozen(slots["slack"]),
        lead=frozen(slots["lead"], np.int32),
        size=frozen(slots["workers_needed"], np.int32),
        travel=frozen(travel),
        from_home=frozen(_first_arrivals(day)),
        spans=frozen(day._timetable.open_spans[:: day.day_count]),
        link=frozen(slots["link"], np.int32),
        min_gap=frozen(slots["min_gap"]),
        max_gap=frozen(slots["max_gap"]),
        other_worker=frozen(slots["other_worker"], bool),
        late=frozen(late[:, :, :MEASURE]),
        worst=frozen(worst[:, :, :MEASURE]),
        conflict_cost=rule_cost(parts, Rule.ON_TIME),
        hours_cost=rule_cost(parts, Rule.WITHIN_HOURS),
        link_cost=rule_cost(parts, Rule.LINKED),
    )


def _minutes_onward(day: Day, rows: slice) -> Floats:
    """From the end of some slots to every slot, by the quickest mode that anyone uses.

    After a visit that has begun, this includes the time until its worker is told of the next.
    """
    places, column_of = np.unique(day.place, return_inverse=True)
    modes = np.unique(day._modes).tolist() or [0]
    by_mode = [day._travel.minutes(day.place[rows, None], places, mode) for mode in modes]
    minutes = np.min(by_mode, axis=0)[:, column_of]
    given = day.commitments
    for row in np.flatnonzero(given.past[rows] & (given.workers[rows] >= 0)):
        slot = rows.start + row
        end = day.start[slot] + day.duration[slot]
        told = sets_off(day, np.arange(day.slot_count), given.workers[slot], end)
        minutes[row] += (told - end) * (day.day_of == day.day_of[slot])
    return minutes


def _first_arrivals(day: Day) -> Floats:
    """When each worker could reach each slot from home."""
    arrivals = day._home_legs(day._travel.minutes, outward=True)
    departures = day.by_day("earliest_departure", -np.inf)
    workers = np.arange(day.worker_count)
    for rows in row_blocks(*arrivals.shape):
        slots = np.arange(day.slot_count)[rows, None]
        arrivals[rows] += sets_off(day, slots, workers, departures[day.day_of[rows]])
    return arrivals


def late_arrivals(day: Day, earliest: Floats) -> tuple[Flags, Flags]:
    """Which legs cannot be on time: `[slot, next slot]`, and `[slot, worker]` from home."""
    deadline = np.where(day.flexible, np.inf, earliest + day._timetable.slots["slack"])
    ends = earliest + day.duration
    too_late = np.empty((day.slot_count, day.slot_count), dtype=bool)
    for rows in row_blocks(*too_late.shape):
        too_late[rows] = ends[rows, None] + _minutes_onward(day, rows) > deadline
        if day.day_count > 1:
            days_ahead = day.day_of - day.day_of[rows, None]
            too_late[rows] = np.where(days_ahead == 0, too_late[rows], days_ahead < 0)
    return too_late, _first_arrivals(day) > deadline[:, None]
