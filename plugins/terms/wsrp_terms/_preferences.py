"""The three preferences. An empty slot meets none of them, unless its visit is optional."""

from __future__ import annotations

import numpy as np

import wsrp
from wsrp import Assignment, Term


def _required(day: wsrp.Day) -> list[bool]:
    return [not visit.optional for visit in day.slots]


def preferred_worker(day: wsrp.Day) -> Assignment:
    """How far the worker is from the one whom the visit likes best"""
    # Reading `day.preference` would keep a second table of this size for as long as the day.
    table = np.zeros((day.slot_count, day.worker_count))
    for slot, visit in enumerate(day.slots):
        table[slot] = bool(visit.preferred_workers)
        for name, level in visit.preferred_workers.items():
            table[slot, day.worker_index[name]] = 1 - level
    return Assignment(table, unassigned=_required(day))


def preferred_area(day: wsrp.Day) -> Assignment:
    """How far the visit's area is from the one that the worker likes best"""
    wishes = [worker.preferred_areas for worker in day.workers]
    rows = {
        area: np.array([1 - liked.get(area, 0) if liked and area else 0 for liked in wishes])
        for area in {visit.area for visit in day.slots}
    }
    table = np.array([rows[visit.area] for visit in day.slots])
    return Assignment(table.reshape(day.slot_count, day.worker_count), unassigned=_required(day))


def preferred_skill(day: wsrp.Day) -> Assignment:
    """The share of the visit's preferred skills that the worker lacks"""
    wanted = [set(visit.preferred_skills) for visit in day.slots]
    counts = np.array([max(1, len(skills)) for skills in wanted])
    return Assignment(day.skills_lacked(wanted) / counts[:, None], unassigned=_required(day))


TERMS = [
    Term(term.__name__, term, group="preference")
    for term in (preferred_worker, preferred_area, preferred_skill)
]
