"""Sums the weighted terms of a single day into dense tables, the fastest for kernels to read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._charges.assignment import AssignmentCharge
from wsrp._charges.load import MeasureCharge
from wsrp._charges.travel import LegsCharge, TripsCharge
from wsrp._cost import ramps
from wsrp._cost.slot_costs import SlotCosts, add_table
from wsrp._cost.terms import Part, of_kind, rule_cost
from wsrp._day.commitments import admit_pins
from wsrp._day.day import Day, choices
from wsrp._day.shapes import Measure, Rule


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


def compile_costs(
    day: Day, parts: Sequence[Part], by_slot: SlotCosts, late_arrivals: Sequence[Flags] | None
) -> Costs:
    """With `late_arrivals`, the times are fixed, and so conflicts are charged to the legs."""
    slots, workers = day.slot_count, day.worker_count
    first, last = np.zeros((2, slots, workers))
    between = np.zeros((slots, slots))
    # In the order of the terms, since the order of a sum decides its last digits.
    for part in parts:
        for legs, weight, _ in of_kind([part], LegsCharge):
            add_table(between, legs.between, weight)
            add_table(first, legs.first, weight)
            add_table(last, legs.last, weight)
        for trips, weight, _ in of_kind([part], TripsCharge) if part.weight and workers else ():
            charges = trips.measurer(day)
            for rows, block in day._blocks_between(charges, int(day._modes[0])):
                between[rows] += weight * block
            if trips.home:
                add_table(first, day._home_legs(charges, outward=True), weight)
                add_table(last, day._home_legs(charges, outward=False), weight)
    if late_arrivals:
        add_table(between, late_arrivals[0], rule_cost(parts, Rule.ON_TIME))
        add_table(first, late_arrivals[1], rule_cost(parts, Rule.ON_TIME))
    loads = [(load, weight) for load, weight, _ in of_kind(parts, MeasureCharge)]
    idle = np.zeros(workers)
    for load, weight in loads:
        add_table(idle, load.charges(0.0, load.at)[0][0], weight)
    load_ramps = ramps.stack(loads, (1, workers))[:, :, : ramps.MEASURE]
    tables = *by_slot, between, first, last, load_ramps, idle, day.duration
    return Costs._make(map(frozen, tables))


def compile_limits(day: Day, parts: Sequence[Part], late_arrivals: Sequence[Flags]) -> Limits:
    follows, opens = ~late_arrivals[0], ~late_arrivals[1]
    allowed = np.ones_like(opens)
    max_minutes = np.full((day.day_count, day.worker_count), np.inf)
    for assignment, _, hard in of_kind(parts, AssignmentCharge):
        if hard:
            allowed &= ~assignment.table.positive()[:]
    for legs, _, hard in of_kind(parts, LegsCharge):
        if hard:
            follows &= (legs.between <= 0) | (day.day_of[:, None] != day.day_of)
            opens &= legs.first <= 0
    for load, _, hard in of_kind(parts, MeasureCharge):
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
