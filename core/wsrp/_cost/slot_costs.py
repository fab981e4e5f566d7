"""The costs that fall on single slots and trips, which both kinds of tables are built from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wsrp._arrays import Floats, frozen, row_blocks
from wsrp._charges.assignment import AssignmentCharge
from wsrp._charges.charge import every_slot
from wsrp._charges.timing import TimingCharge
from wsrp._cost import ramps
from wsrp._cost.terms import Part, of_kind, rule_cost
from wsrp._day.day import Day
from wsrp._day.shapes import Rule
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
    for assignment, weight, _ in of_kind(parts, AssignmentCharge):
        if weight and assignment.table.rows.any():
            for rows in row_blocks(*assign.shape):
                assign[rows] += weight * assignment.table[rows]
        add_table(unassigned, assignment.unassigned, weight)
    fixed = ~day.flexible[:, None] & with_fixed_starts
    for timing, weight, _ in of_kind(parts, TimingCharge):
        charged = fixed & (not timing.worst) | (timing.early and timing.waits)
        if charged.any():
            amounts, _ = timing.of_starts(day, every_slot(day), earliest_starts(day, parts))
            add_table(assign, amounts[:, None] * charged, weight)
    if fixed.any() and (weight := rule_cost(parts, Rule.WITHIN_HOURS)):
        add_table(assign, fixed & ~inside_hours(day._timetable, day.start, day.start), weight)
    return SlotCosts(frozen(assign), frozen(unassigned))


def unlike_slots(day: Day, parts: Sequence[Part]) -> list[slice]:
    """The slots of each visit for several workers whose slots some term tells apart."""
    lead = day._timetable.slots["lead"]
    others = np.flatnonzero(lead != np.arange(day.slot_count))
    differs = np.zeros(len(others), dtype=bool)
    for assignment, _, _ in of_kind(parts, AssignmentCharge):
        differs |= (assignment.table[others] != assignment.table[lead[others]]).any(axis=1)
        differs |= assignment.unassigned[others] != assignment.unassigned[lead[others]]
    leads = np.unique(lead[others[differs]]).tolist()
    return [slice(slot, slot + day.slots[slot].workers_needed) for slot in leads]


def earliest_starts(day: Day, parts: Sequence[Part]) -> Floats:
    """Each slot's `start`, or the later time until which a term makes its visit wait."""
    earliest = day.start.copy()
    for timing, _, _ in of_kind(parts, TimingCharge):
        if timing.early and timing.waits:
            earliest = np.where(day.flexible, np.maximum(earliest, timing.at[:, 0]), earliest)
    lead = day._timetable.slots["lead"]
    np.maximum.at(earliest, lead, earliest.copy())
    return frozen(earliest[lead])


def start_ramps(
    day: Day, parts: Sequence[Part], windows: int | None = None
) -> tuple[Floats, Floats]:
    """The ramps on start times, by slot and window: those that are summed, and the worst."""
    late, worst = list[ramps.Weighted](), list[ramps.Weighted]()
    for timing, weight, _ in of_kind(parts, TimingCharge):
        if not (timing.early and timing.waits):
            (worst if timing.worst else late).append((timing, weight))
    size = day.slot_count, windows or day._timetable.opens.shape[1]
    return ramps.stack(late, size), ramps.stack(worst, size)
