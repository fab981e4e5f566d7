"""The costs that fall on single slots and trips, which both kinds of tables are built from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from wsrp._arrays import Floats, frozen, row_blocks
from wsrp._cost import ramps
from wsrp._cost.terms import Part, of_kind, rule_cost
from wsrp._day.day import Day
from wsrp._day.shapes import Assignment, Rule, Timing, Trips
from wsrp._day.timetable import inside_hours


class SlotCosts(NamedTuple):
    assign: Floats  # [slot, worker]
    unassigned: Floats  # [slot]


def add_table(total: Floats, table: Any, weight: float) -> None:
    """Add a weighted table, unless it is only a broadcast zero."""
    if weight and table.size and (any(table.strides) or table.flat[0]):
        table = np.broadcast_to(table, total.shape)
        for rows in row_blocks(len(total), total[0].size):
            total[rows] += weight * table[rows]


def slot_costs(day: Day, parts: Sequence[Part], *, with_fixed_starts: bool) -> SlotCosts:
    """`with_fixed_starts` adds what a slot that cannot move is charged for its start."""
    assign, unassigned = np.zeros((day.slot_count, day.worker_count)), np.zeros(day.slot_count)
    for assignment, weight, _ in of_kind(parts, Assignment):
        if weight and assignment.table.rows.any():
            for rows in row_blocks(*assign.shape):
                assign[rows] += weight * assignment.table[rows]
        add_table(unassigned, assignment.unassigned, weight)
    fixed = ~day.flexible[:, None] & with_fixed_starts
    for timing, weight, _ in of_kind(parts, Timing):
        charged = fixed & (not timing.worst) | (timing.early and timing.waits)
        if charged.any():
            amounts, _ = start_charges(day, timing, earliest_starts(day, parts))
            add_table(assign, amounts[:, None] * charged, weight)
    if fixed.any() and (weight := rule_cost(parts, Rule.WITHIN_HOURS)):
        add_table(assign, fixed & ~inside_hours(day._timetable, day.start, day.start), weight)
    return SlotCosts(frozen(assign), frozen(unassigned))


def unlike_slots(day: Day, parts: Sequence[Part]) -> list[slice]:
    """The slots of each visit for several workers whose slots some term tells apart."""
    lead = day._timetable.slots["lead"]
    others = np.flatnonzero(lead != np.arange(day.slot_count))
    differs = np.zeros(len(others), dtype=bool)
    for assignment, _, _ in of_kind(parts, Assignment):
        differs |= (assignment.table[others] != assignment.table[lead[others]]).any(axis=1)
        differs |= assignment.unassigned[others] != assignment.unassigned[lead[others]]
    leads = np.unique(lead[others[differs]]).tolist()
    return [slice(slot, slot + day.slots[slot].workers_needed) for slot in leads]


def earliest_starts(day: Day, parts: Sequence[Part]) -> Floats:
    """Each slot's `start`, or the later time until which a term makes its visit wait."""
    earliest = day.start.copy()
    for timing, _, _ in of_kind(parts, Timing):
        if timing.early and timing.waits:
            earliest = np.where(day.flexible, np.maximum(earliest, timing.at[:, 0]), earliest)
    lead = day._timetable.slots["lead"]
    np.maximum.at(earliest, lead, earliest.copy())
    return frozen(earliest[lead])


def start_charges(
    day: Day, timing: Timing, starts: Floats, slots: Any = slice(None)
) -> tuple[Floats, Floats]:
    """What some slots are charged for their starts, and by how many minutes each is past `at`."""
    opens = day._timetable.opens[slots]
    window = (opens <= starts[:, None]).sum(axis=1, keepdims=True) - 1
    at = np.take_along_axis(np.broadcast_to(timing.at[slots], opens.shape), window, axis=1)
    own = attrs.evolve(timing, at=at, step=timing.step[slots], per_minute=timing.per_minute[slots])
    amounts, past = ramps.charges(own, starts[:, None])
    return amounts[:, 0], past[:, 0]


def start_ramps(
    day: Day, parts: Sequence[Part], windows: int | None = None
) -> tuple[Floats, Floats]:
    """The ramps on start times, by slot and window: those that are summed, and the worst."""
    late, worst = list[ramps.Ramp](), list[ramps.Ramp]()
    for timing, weight, _ in of_kind(parts, Timing):
        if not (timing.early and timing.waits):
            (worst if timing.worst else late).append(ramps.Ramp(timing, weight))
    size = day.slot_count, windows or day._timetable.opens.shape[1]
    return ramps.stack(late, size), ramps.stack(worst, size)


def trip_charges(day: Day, trips: Trips) -> Callable[[Any, Any, int], Floats]:
    """A function of origins, destinations and a mode that gives what `trips` charges."""

    def charges(origins: Any, destinations: Any, mode: int) -> Floats:
        total = np.zeros(np.broadcast_shapes(np.shape(origins), np.shape(destinations)))
        if trips.distance:
            total += trips.distance * day._travel.distance(origins, destinations, mode)
        if trips.minutes:
            total += trips.minutes * day._travel.minutes(origins, destinations, mode)
        return total

    return charges
