"""Turns chromosomes into start times.

Visits are taken in one order that is fixed for the day, and each starts as early as its
workers and its link allow. Visits that must start close together form a unit and are timed
together, so that the first can wait for the second.
"""

from typing import NamedTuple

import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._cost.evaluation import is_staffed, within_hours
from wsrp._cost.ramps import ramp_cost
from wsrp._cost.schedule import Schedule
from wsrp._jit.lazy import kernel
from wsrp._model.links import parents_first

LONGEST_UNIT_GAP = 120
"""A longer `min_gap` makes no unit, since the second worker would stand idle all that time."""

MOST_ROUNDS = 8


class Order(NamedTuple):
    leads: Ints  # each visit's first slot, in decoding order
    unit_ends: Ints  # where each unit ends in `leads`
    unit: Ints  # [slot]: the lead of its unit's first visit
    not_before: Floats  # [slot]: the earliest start, given the windows of linked visits


def decoding_order(schedule: Schedule) -> Order:
    link, slots = schedule.link, np.arange(len(schedule.link))
    leads = [lead for lead in parents_first(link.tolist()) if schedule.lead[lead] == lead]
    linked = [lead for lead in leads if link[lead] >= 0]
    soonest, unit, depth = schedule.earliest.copy(), slots.copy(), np.zeros_like(slots)
    for lead in reversed(linked):
        soonest[link[lead]] = max(soonest[link[lead]], soonest[lead] - schedule.max_gap[lead])
    not_before = np.where(schedule.flexible, soonest, schedule.earliest)
    for lead in linked:
        soonest[lead] = max(soonest[lead], soonest[link[lead]] + schedule.min_gap[lead])
        depth[lead] = depth[link[lead]] + 1
        if schedule.max_gap[lead] < np.inf and schedule.min_gap[lead] <= LONGEST_UNIT_GAP:
            unit[lead] = unit[link[lead]]
    leads.sort(key=lambda s: (soonest[unit[s]], depth[unit[s]], unit[s], soonest[s], depth[s]))
    ends = np.flatnonzero(np.diff(unit[leads], append=-1)) + 1
    return Order(
        frozen(leads, np.int32),
        frozen(ends, np.int32),
        frozen(unit[schedule.lead], np.int32),
        frozen(not_before[schedule.lead]),
    )


def decode(plans: Ints, schedule: Schedule, order: Order) -> Floats:
    starts = np.empty(plans.shape)
    latest = np.full(len(schedule.spans), -1, dtype=np.int32)
    _decode(plans, schedule, order, latest, np.empty(plans.shape[1], dtype=np.int32), starts)
    return frozen(starts)


@kernel(inline=True)
def _wait_for_shift(schedule: Schedule, slot: int, worker: int, start: float) -> float:
    """The start of the worker's next span, if waiting for it costs less than being outside."""
    duration = schedule.duration[slot]
    if not within_hours(schedule.spans, worker, start, duration):
        for span in range(schedule.spans.shape[1]):
            begin, end = schedule.spans[worker, span, 0], schedule.spans[worker, span, 1]
            if begin > start and begin + duration <= end:
                late = schedule.late
                delay = ramp_cost(late, slot, begin) - ramp_cost(late, slot, start)
                return begin if delay < schedule.hours_cost else start
    return start


@kernel(inline=True)
def _time_visit(schedule: Schedule, workers: Ints, before: Ints, starts: Floats, lead: int) -> None:
    start, other, end = starts[lead], schedule.link[lead], lead + schedule.size[lead]
    if other >= 0 and is_staffed(schedule, workers, other):
        start = max(start, starts[other] + schedule.min_gap[lead])
    for slot in range(lead, end):
        previous = before[slot]
        if workers[slot] >= 0 and previous < 0:
            start = max(start, schedule.from_home[slot, workers[slot]])
        elif workers[slot] >= 0 and schedule.lead[previous] != lead:
            free = starts[previous] + schedule.duration[previous]
            start = max(start, free + schedule.travel[previous, slot])
    for slot in range(lead, end):
        if workers[slot] >= 0:
            start = _wait_for_shift(schedule, slot, workers[slot], start)
    for slot in range(lead, end):
        starts[slot] = start


@kernel(inline=True)
def _delay_parents(
    schedule: Schedule, order: Order, workers: Ints, starts: Floats, unit: Ints
) -> bool:
    """Make visits wait for the later ones of their unit. Returns whether any had to."""
    delayed = False
    for index in range(len(unit) - 1, 0, -1):
        lead = unit[index]
        other, needed = schedule.link[lead], starts[lead] - schedule.max_gap[lead]
        movable = schedule.flexible[other] and order.unit[other] == order.unit[lead]
        if movable and needed > starts[other] + 1e-9 and is_staffed(schedule, workers, lead):
            starts[other] = needed
            delayed = True
    return delayed


@kernel
def _decode(
    plans: Ints, schedule: Schedule, order: Order, latest: Ints, before: Ints, all_starts: Floats
) -> None:
    for plan in range(len(plans)):
        workers, starts = plans[plan], all_starts[plan]
        for lead in order.leads:
            for slot in range(lead, lead + schedule.size[lead]):
                starts[slot] = order.not_before[slot]
                if workers[slot] >= 0:
                    before[slot] = latest[workers[slot]]
                    latest[workers[slot]] = slot
        begin = 0
        for end in order.unit_ends:
            unit = order.leads[begin:end]
            for remaining in range(min(len(unit), MOST_ROUNDS), -1, -1):
                for lead in unit:
                    if schedule.flexible[lead]:
                        _time_visit(schedule, workers, before, starts, lead)
                if remaining == 0 or not _delay_parents(schedule, order, workers, starts, unit):
                    break
            begin = end
        for worker in workers:
            if worker >= 0:
                latest[worker] = -1
