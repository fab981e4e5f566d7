"""Windows and links. A day without them has none of these terms."""

import math

from wsrp import Day, Rule, Term, Timing


def _late_minutes(day: Day, worst: bool) -> Timing | None:
    latest = [math.inf if v.latest_start is None else v.latest_start for v in day.slots]
    windows = any(map(math.isfinite, latest))
    return Timing(at=latest, per_minute=1, worst=worst) if windows else None


def lateness(day: Day) -> Timing | None:
    """Minutes past the latest start, summed over slots"""
    return _late_minutes(day, worst=False)


def worst_lateness(day: Day) -> Timing | None:
    """The most minutes by which any visit is late"""
    return _late_minutes(day, worst=True)


def broken_link(day: Day) -> Rule | None:
    """Linked visits that are out of step, or that share a worker when they must not"""
    return Rule.LINKED if any(visit.after for visit in day.slots) else None


TERMS = [
    Term(
        "lateness", lateness, group="lateness", breach="{worker} starts {visit} {minutes} min late."
    ),
    Term("worst_lateness", worst_lateness, group="lateness"),
    Term(
        "broken_link",
        broken_link,
        group="conflict",
        breach="{visit} breaks its link to the visit that it is after.",
    ),
]
