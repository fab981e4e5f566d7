"""Windows and links. A day without them has none of these terms."""

from __future__ import annotations

import numpy as np

import wsrp
from wsrp import Floats, Rule, Term, Timing
from wsrp.kernels import SLACK


def _deadlines(day: wsrp.Day, hard: bool) -> Floats | None:
    """The latest starts of the hard windows, or of the others; None if there are none."""
    chosen = np.array([visit.hard_window == hard for visit in day.slots], dtype=bool)
    latest = np.where(chosen[:, None], day.latest_on_time, np.inf)
    return latest if np.isfinite(latest).any() else None


def _late_minutes(day: wsrp.Day, worst: bool) -> Timing | None:
    latest = _deadlines(day, hard=False)
    return None if latest is None else Timing(at=latest, per_minute=1, worst=worst)


def missed_window(day: wsrp.Day) -> Timing | None:
    """Slots outside a hard window: 1 each, and 1 for each hour late"""
    latest = _deadlines(day, hard=True)
    return None if latest is None else Timing(at=latest + SLACK, step=1, per_minute=1 / 60)


def lateness(day: wsrp.Day) -> Timing | None:
    """Minutes past the latest start, summed over slots"""
    return _late_minutes(day, worst=False)


def worst_lateness(day: wsrp.Day) -> Timing | None:
    """The most minutes by which any visit is late"""
    return _late_minutes(day, worst=True)


def broken_link(day: wsrp.Day) -> Rule | None:
    """Linked visits that are out of step, or that share a worker when they must not"""
    return Rule.LINKED if any(visit.after for visit in day.slots) else None


TERMS = [
    Term(
        "lateness", lateness, group="lateness", breach="{worker} starts {visit} {minutes} min late."
    ),
    Term("worst_lateness", worst_lateness, group="lateness"),
    Term(
        "missed_window",
        missed_window,
        group="conflict",
        breach="{worker} is {minutes} min too late for the window of {visit}.",
    ),
    Term(
        "broken_link",
        broken_link,
        group="conflict",
        breach="{visit} breaks its link to the visit that it is after.",
    ),
]
