"""What a day that is planned again owes to the plan before it."""

from __future__ import annotations

import numpy as np

import wsrp
from wsrp import UNASSIGNED, Assignment, Rule, Term, Timing

CHANGE_COST = 20.0
MINUTES_MOVED_IN_A_CHANGE = 300
DELAY_COST = 2.0
"""Low enough that a missed visit is covered however late, and high enough that it is soon."""


def pinned(day: wsrp.Day) -> Assignment | None:
    """Slots without the worker who is pinned to them or has begun them, or with one taken off"""
    held, workers = day.commitments.held, day.commitments.workers
    if not (held.any() or day.kept_off.any()):
        return None
    others = np.arange(day.worker_count) != workers[:, None]
    wrong = np.where(held[:, None], others, day.kept_off)
    return Assignment(wrong, unassigned=held & (workers != UNASSIGNED))


def absent(day: wsrp.Day) -> list[Assignment | Rule]:
    """Visits given to an absent worker, unless they have begun"""
    shapes: list[Assignment | Rule] = [Rule.PRESENT] if day.has_short_absences else []
    if day.away.any() or day.absent_for.any():
        shapes.append(Assignment(day.absent_for & ~day.commitments.past[:, None]))
    return shapes


def changed(day: wsrp.Day) -> Assignment | None:
    """Workers taken off a visit that the previous plan gave them"""
    staffed, had = day.commitments.staffed, day.commitments.had
    return Assignment(staffed[:, None] & ~had, unassigned=staffed) if staffed.any() else None


def moved(day: wsrp.Day) -> list[Timing] | None:
    """Slots that start at another time than in the previous plan: 1 for each five hours"""
    routes = day.replan.previous.routes if day.replan and day.replan.previous else ()
    starts = {stop.visit: stop.start for route in routes for stop in route.visits}
    movable = day.flexible & day.commitments.staffed
    if not movable.any():
        return None
    planned = np.maximum(day.start, [starts.get(visit.id, 0) for visit in day.slots])
    rate = 1 / MINUTES_MOVED_IN_A_CHANGE
    return [
        Timing(at=np.where(movable, planned, np.inf), per_minute=rate),
        Timing(at=np.where(movable, planned, 0), per_minute=rate, early=True, waits=False),
    ]


def delayed(day: wsrp.Day) -> Timing | None:
    """Minutes from when missed visits were due until they are covered"""
    if not day.replan or not day.replan.missed:
        return None
    due = [visit.start if visit.id in day.replan.missed else np.inf for visit in day.slots]
    return Timing(at=due, per_minute=1)


TERMS = [
    Term("pinned", pinned, group="pinned", breach="{visit} is pinned or past, yet has {worker}."),
    Term("absent", absent, group="pinned", breach="{worker} is absent, yet has {visit}."),
    Term("changed", changed, group="change", weight=CHANGE_COST),
    Term("moved", moved, group="change", weight=CHANGE_COST),
    Term("delayed", delayed, group="delayed", weight=DELAY_COST),
]
