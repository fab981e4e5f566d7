"""Availability, and the paper's hard constraints."""

from __future__ import annotations

import math

import wsrp
from wsrp import Assignment, Load, Rule, Tally, Term
from wsrp.kernels import SLACK


def outside_area(day: wsrp.Day) -> Assignment:
    """Visits outside the worker's areas"""
    return Assignment(~day.inside_area)


def outside_hours(day: wsrp.Day) -> Rule:
    """Visits outside the worker's available spans"""
    return Rule.WITHIN_HOURS


def unassigned(day: wsrp.Day) -> Assignment:
    """Slots without a worker, each times its visit's priority"""
    return Assignment(unassigned=[visit.priority * (not visit.optional) for visit in day.slots])


def skipped(day: wsrp.Day) -> Assignment | None:
    """Slots of optional visits without a worker, each times its visit's priority"""
    amounts = [visit.priority * visit.optional for visit in day.slots]
    return Assignment(unassigned=amounts) if any(amounts) else None


def not_together(day: wsrp.Day) -> Tally | None:
    """Sets of visits that go together, of which some are made and some not"""
    labels = [visit.together for visit in day.slots]
    if not any(labels):
        return None
    return Tally(labels, lambda count, size: (count > 0) & (count < size), of="slots")


def short_hours(day: wsrp.Day) -> Load:
    """Workers below their minimum, unless absent: 1 each, and 1 for each hour short"""
    due = day.by_day("min_minutes", 0) * (day.working & ~day.away)
    return Load(at=due, step=1, per_minute=1 / 60, below=True)


def time_conflict(day: wsrp.Day) -> Rule:
    """Visits that the worker cannot reach on time"""
    return Rule.ON_TIME


def unqualified(day: wsrp.Day) -> Assignment:
    """Visits by a worker who lacks a required skill, or is excluded"""
    return Assignment(~day.qualified)


def excess_hours(day: wsrp.Day) -> Load:
    """Workers above their maximum: 1 each, and 1 for each hour over"""
    return Load(at=day.by_day("max_minutes", math.inf), step=1, per_minute=1 / 60)


def over_capacity(day: wsrp.Day) -> Load | None:
    """Routes whose quantities exceed the capacity: 1 each, and 1 for each unit over"""
    capacities = day.by_day("capacity", math.inf)
    if not (capacities < math.inf).any():
        return None
    quantities = [visit.quantity for visit in day.slots]
    return Load(quantity=quantities, at=capacities + SLACK, step=1 + SLACK, per_minute=1)


TERMS = [
    Term(term.__name__, term, group=group, breach=breach)
    for term, group, breach in [
        (outside_area, "availability", "{visit} is outside the areas of {worker}."),
        (outside_hours, "availability", "{visit} is outside the hours of {worker}."),
        (unassigned, "unassigned", "{visit} lacks a worker."),
        (short_hours, "unassigned", "{worker} is {minutes} min short of their minimum hours."),
        (time_conflict, "conflict", "{worker} would reach {visit} {minutes} min after its start."),
        (unqualified, "conflict", "{worker} lacks a skill for {visit}, or is excluded from it."),
        (excess_hours, "conflict", "{worker} is {minutes} min over their maximum hours."),
        (over_capacity, "conflict", "{worker} has a load over their capacity."),
        (not_together, "conflict", "{visit} and the visits that go with it are made only in part."),
    ]
]
TERMS.append(
    Term(
        "skipped",
        skipped,
        group="skipped",
        weight=1000,
        breach="{visit} is optional, and left out.",
    )
)
