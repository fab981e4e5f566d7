"""What a day that is planned again owes to the plan before it."""

import numpy as np

from wsrp import UNASSIGNED, Assignment, Day, Term

CHANGE_COST = 20.0


def pinned(day: Day) -> Assignment | None:
    """Slots that are pinned or have begun, and do not have the worker that they must"""
    held, workers = day.commitments.held, day.commitments.workers
    if not held.any():
        return None
    others = np.arange(day.worker_count) != workers[:, None]
    return Assignment(held[:, None] & others, unassigned=held & (workers != UNASSIGNED))


def absent(day: Day) -> Assignment | None:
    """Visits given to an absent worker, unless they have begun"""
    given = day.commitments
    return Assignment(given.absent & ~given.past[:, None]) if given.absent.any() else None


def changed(day: Day) -> Assignment | None:
    """Workers taken off a visit that the previous plan gave them"""
    staffed, had = day.commitments.staffed, day.commitments.had
    return Assignment(staffed[:, None] & ~had, unassigned=staffed) if staffed.any() else None


TERMS = [
    Term("pinned", pinned, group="pinned", breach="{visit} is pinned or past, yet has {worker}."),
    Term("absent", absent, group="pinned", breach="{worker} is absent, yet has {visit}."),
    Term("changed", changed, group="change", weight=CHANGE_COST),
]
