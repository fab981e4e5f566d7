"""Shifts from home to home, lunches, and fair workloads."""

from __future__ import annotations

import math

import numpy as np

import wsrp
from wsrp import Load, Measure, Spread, Term
from wsrp_terms._limits import over


def _has_returns(day: wsrp.Day) -> bool:
    return bool(np.isfinite(day.by_day("latest_return", math.inf)).any())


def overtime(day: wsrp.Day) -> Load | None:
    """Minutes by which workers are home after their latest_return"""
    return Load(of=Measure.OVERTIME, at=0, per_minute=1) if _has_returns(day) else None


def excess_overtime(day: wsrp.Day) -> Load | None:
    """Days with more overtime than max_overtime: 1 each, and 1 for each hour over"""
    return over(Measure.OVERTIME, day.rule("max_overtime", math.inf)) if _has_returns(day) else None


def missed_lunch(day: wsrp.Day) -> Load | None:
    """Days that leave no room for lunch in its window"""
    if not day.rule("lunch_minutes", 0).any():
        return None
    return Load(of=Measure.MISSED_LUNCH, at=0, per_minute=1)


def busy_time(day: wsrp.Day) -> Load:
    """Minutes of visits and of all travel"""
    return Load(of=Measure.BUSY, at=0, per_minute=1)


def worst_idle(day: wsrp.Day) -> Spread:
    """The most minutes of any shift that are spent neither busy nor at lunch"""
    return Spread(Measure.IDLE, by="largest", per="day", among=day.working & ~day.away)


def worst_wait(day: wsrp.Day) -> Spread:
    """The longest single wait inside a run"""
    return Spread(Measure.LONGEST_WAIT, by="largest", per="day")


def imbalance(day: wsrp.Day) -> Spread:
    """Whole minutes by which the workers' busy time differs from its mean"""
    return Spread(Measure.BUSY, by="deviation", among=(day.working & ~day.away).any(axis=0))


TERMS = [
    *(
        Term(term.__name__, term, group=term.__name__, weight=0)
        for term in (busy_time, worst_idle, worst_wait, imbalance)
    ),
    Term(
        "overtime",
        overtime,
        group="overtime",
        weight=10,
        breach="{worker} is home {minutes} min after the end of their shift.",
    ),
    Term(
        "excess_overtime",
        excess_overtime,
        group="conflict",
        breach="{worker} has {minutes} min more overtime than is allowed.",
    ),
    Term(
        "missed_lunch",
        missed_lunch,
        group="missed_lunch",
        weight=1000,
        breach="{worker} has no time for lunch.",
    ),
]
