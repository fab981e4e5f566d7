"""Days off, rest between days, and the limits on a week."""

from __future__ import annotations

import math

import numpy as np

import wsrp
from wsrp import Assignment, Load, Measure, Term
from wsrp_terms._limits import over, under


def day_off(day: wsrp.Day) -> Assignment | None:
    """Slots on a worker's day off"""
    return None if day.working.all() else Assignment(~day.working[day.day_of])


def short_rest(day: wsrp.Day) -> Load | None:
    """Rests shorter than min_rest_minutes: 1 each, and 1 for each hour short"""
    has_history = day.replan and day.replan.last_ends
    if day.day_count == 1 and not has_history:
        return None
    return under(Measure.REST, day.rule("min_rest_minutes", 0))


def excess_days(day: wsrp.Day) -> Load | None:
    """Days worked in a week beyond max_days"""
    limits = day.rule("max_days", 7)
    if (limits >= min(7, day.day_count)).all():
        return None
    return Load(of=Measure.DAYS, at=limits, per_minute=1, per="week")


def excess_week(day: wsrp.Day) -> Load | None:
    """Weeks worked for longer than max_week_minutes: 1 each, and 1 for each hour over"""
    return over(Measure.WORKED, day.rule("max_week_minutes", math.inf), per="week")


def unused_hours(day: wsrp.Day) -> Load:
    """Hours by which a week's work falls short of contract_minutes"""
    # A part of a week is due its share, and no work is due for the days of an absence.
    first_days = np.arange(0, day.day_count, 7)
    days = np.minimum(7, day.day_count - first_days)[:, None]
    working = np.add.reduceat(day.working, first_days, dtype=float)
    lost = np.add.reduceat(day.working & day.away, first_days, dtype=float)
    due = day.rule("contract_minutes", 0) * days / 7 * (1 - lost / np.maximum(working, 1))
    return Load(of=Measure.WORKED, at=due, per_minute=1 / 60, below=True, per="week")


TERMS = [
    Term("unused_hours", unused_hours, group="unused_hours", weight=0),
    *(
        Term(term.__name__, term, group="conflict", breach=breach)
        for term, breach in [
            (day_off, "{worker} has {visit} on their day off."),
            (short_rest, "{worker} has {minutes} min too little rest before their first visit."),
            (excess_days, "{worker} works more days than a week allows."),
            (excess_week, "{worker} works {minutes} min longer than a week allows."),
        ]
    ),
]
