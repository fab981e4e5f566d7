"""Sums the weighted terms of a single day into dense tables, the fastest for kernels to read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._cost import ramps
from wsrp._cost.slot_costs import SlotCosts, add_table, trip_charges
from wsrp._cost.tallies import Groups
from wsrp._cost.terms import Part, of_kind, rule_cost
from wsrp._day.commitments import admit_pins
from wsrp._day.day import Day, choices
from wsrp._day.shapes import (
    Assignment,
    General,
    Legs,
    Load,
    Measure,
    Rule,
    Spread,
    Timing,
    Trips,
)


class Costs(NamedTuple):
    """The weighted cost that does not depend on start times.

    Unless `problem.timed`, that is all of it but for `problem.general_terms`. A route costs
    `first`, `assign`, `between` and `last` along its slots, plus `load` at its visit minutes.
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


def fits_the_tables(day: Day, part: Part) -> bool:
    """Whether `Costs` and `Schedule`, which know one day and one mode of travel, can hold it."""
    one_day = day.day_count == 1
    one_mode = len(np.unique(day._modes)) <= 1
    match part.shape:
        case General() | Groups() | Spread() | Rule.PRESENT:
            return False
        case Timing(at=at):
            return bool(at.shape[1] == 1)
        case Load(of=measure):
            return one_day and measure is Measure.VISITING
        case Legs() | Rule.WITHIN_HOURS:
            return one_day
        case Trips() | Rule.ON_TIME:
            return one_day and one_mode
    return True


def compile_costs(
    day: Day, parts: Sequence[Part], by_slot: SlotCosts, late_arrivals: Sequence[Flags] | None
) -> Costs:
    """With `late_arrivals`, the times are fixed, and so conflicts are charged to the legs."""
    slots, workers = day.slot_count, day.worker_count
    first, last = np.zeros((2, slots, workers))
    between = np.zeros((slots, slots))
    for part in parts:
        if isinstance(part.shape, Legs):
            add_table(between, part.shape.between, part.weight)
            add_table(first, part.shape.first, part.weight)
            add_table(last, part.shape.last, part.weight)
        elif isinstance(part.shape, Trips) and part.weight and workers:
            charges = trip_charges(day, part.shape)
            for rows, block in day._blocks_between(charges, int(day._modes[0])):
                between[rows] += part.weight * block
            if part.shape.home:
                add_table(first, day._home_legs(charges, outward=True), part.weight)
                add_table(last, day._home_legs(charges, outward=False), part.weight)
    if late_arrivals:
        add_table(between, late_arrivals[0], rule_cost(parts, Rule.ON_TIME))
        add_table(first, late_arrivals[1], rule_cost(parts, Rule.ON_TIME))
    loads = [ramps.Ramp(load, weight) for load, weight, _ in of_kind(parts, Load)]
    idle = np.zeros(workers)
    for load, weight in loads:
        add_table(idle, ramps.charges(load, np.zeros(workers))[0][0], weight)
    load_ramps = ramps.stack(loads, (1, workers))[:, :, : ramps.MEASURE]
    tables = *by_slot, between, first, last, load_ramps, idle, day.duration
    return Costs._make(map(frozen, tables))


def compile_limits(day: Day, parts: Sequence[Part], late_arrivals: Sequence[Flags]) -> Limits:
    follows, opens = ~late_arrivals[0], ~late_arrivals[1]
    allowed = np.ones_like(opens)
    max_minutes = np.full((day.day_count, day.worker_count), np.inf)
    for assignment, _, hard in of_kind(parts, Assignment):
        if hard:
            allowed &= ~assignment.table.positive()[:]
    for legs, _, hard in of_kind(parts, Legs):
        if hard:
            follows &= (legs.between <= 0) | (day.day_of[:, None] != day.day_of)
            opens &= legs.first <= 0
    for load, _, hard in of_kind(parts, Load):
        if (
            hard
            and not load.below
            and load.of is Measure.VISITING
            and len(load.at) == day.day_count
        ):
            charged = (load.step > 0) | (load.per_minute > 0)
            max_minutes = np.minimum(max_minutes, np.where(charged, load.at, np.inf))
    for slots in day.slots_of.values():
        follows[slots.start : slots.stop, slots.start : slots.stop] = False
    facts = day._timetable.slots
    for slot in np.flatnonzero(facts["other_worker"]):
        other = facts["link"][slot]
        others = slice(other, other + facts["workers_needed"][other])
        follows[slot, others] = follows[others, slot] = False
    most_in_all = max_minutes.sum(axis=0)
    if day.replan:
        admit_pins(day, allowed, follows, opens, most_in_all)
    return Limits(
        frozen(allowed, bool),
        frozen(follows, bool),
        frozen(opens, bool),
        frozen(most_in_all),
        day.duration,
        *choices(allowed),
    )
