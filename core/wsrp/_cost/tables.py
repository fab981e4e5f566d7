"""Sums the weighted terms into the tables that kernels read."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._cost import ramps
from wsrp._cost.schedule import Schedule, late_arrivals, rule_cost
from wsrp._cost.terms import Part, of_kind
from wsrp._day.commitments import admit_pins
from wsrp._day.day import Day, choices
from wsrp._day.shapes import Assignment, Legs, Load, Rule, Timing


class Costs(NamedTuple):
    """The weighted cost that does not depend on start times.

    Unless `problem.timed`, that is all of it but for general terms. A route costs `first`,
    `assign`, `between` and `last` along its slots, plus `load` at its visit minutes.
    """

    assign: Floats  # [slot, worker]
    unassigned: Floats  # [slot]
    between: Floats  # [slot, next slot]
    first: Floats  # [slot, worker]
    last: Floats  # [slot, worker]
    load: Floats  # [worker, ramp]: (side, at, step, per minute); see ramp_cost
    idle: Floats  # [worker]: the load cost of no visits
    duration: Floats  # [slot]


class Limits(NamedTuple):
    """What the terms of the groups `conflict` and `pinned` rule out, whatever their weights.

    If `problem.timed`, `follows` and `opens` only rule out what no start times can mend.
    """

    allowed: Flags  # [slot, worker]
    follows: Flags  # [slot, next slot]
    opens: Flags  # [slot, worker]: it may be the worker's first
    max_minutes: Floats  # [worker]
    duration: Floats  # [slot]
    candidates: Ints  # [slot, :candidate_count[slot]]: the allowed workers
    candidate_count: Ints  # [slot]


def _add(total: Floats, table: Any, weight: float) -> None:
    if table.size and (any(table.strides) or table.flat[0]):
        total += weight * table


def compile_costs(day: Day, parts: Sequence[Part], schedule: Schedule, timed: bool) -> Costs:
    slots, workers = day.slot_count, day.worker_count
    assign, first, last = np.zeros((3, slots, workers))
    unassigned, between = np.zeros(slots), np.zeros((slots, slots))
    for assignment, weight, _ in of_kind(parts, Assignment):
        _add(assign, assignment.table, weight)
        _add(unassigned, assignment.unassigned, weight)
    for legs, weight, _ in of_kind(parts, Legs):
        _add(between, legs.between, weight)
        _add(first, legs.first, weight)
        _add(last, legs.last, weight)
    for timing, weight, _ in of_kind(parts, Timing):
        if timing.early or not timed:
            _add(assign, ramps.charges(timing, schedule.earliest)[0][:, None], weight)
    if not timed:
        too_late, too_far = late_arrivals(schedule)
        _add(between, too_late, rule_cost(parts, Rule.ON_TIME))
        _add(first, too_far, rule_cost(parts, Rule.ON_TIME))
        _add(assign, ~day.inside_hours, rule_cost(parts, Rule.WITHIN_HOURS))
    loads = [ramps.Ramp(load, weight) for load, weight, _ in of_kind(parts, Load)]
    idle = np.zeros(workers)
    for load, weight in loads:
        _add(idle, ramps.charges(load, np.zeros(workers))[0], weight)
    tables = assign, unassigned, between, first, last, ramps.stack(loads, workers), idle
    return Costs._make([*map(frozen, tables), day.duration])


def compile_limits(day: Day, parts: Sequence[Part], schedule: Schedule) -> Limits:
    too_late, too_far = late_arrivals(schedule)
    allowed, follows, opens = np.ones_like(too_far), ~too_late, ~too_far
    max_minutes = np.full(day.worker_count, np.inf)
    for assignment, _, hard in of_kind(parts, Assignment):
        if hard:
            allowed &= assignment.table <= 0
    for legs, _, hard in of_kind(parts, Legs):
        if hard:
            follows &= legs.between <= 0
            opens &= legs.first <= 0
    for load, _, hard in of_kind(parts, Load):
        if hard and not load.below:
            charged = (load.step > 0) | (load.per_minute > 0)
            max_minutes = np.minimum(max_minutes, np.where(charged, load.at, np.inf))
    for slots in day.slots_of.values():
        follows[slots.start : slots.stop, slots.start : slots.stop] = False
    for slot in np.flatnonzero(schedule.other_worker):
        others = slice(
            schedule.link[slot], schedule.link[slot] + schedule.size[schedule.link[slot]]
        )
        follows[slot, others] = follows[others, slot] = False
    if day.replan:
        admit_pins(day, allowed, follows, opens, max_minutes)
    return Limits(
        frozen(allowed, bool),
        frozen(follows, bool),
        frozen(opens, bool),
        frozen(max_minutes),
        day.duration,
        *choices(allowed),
    )
