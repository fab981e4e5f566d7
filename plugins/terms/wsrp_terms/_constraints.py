"""Availability, and the paper's hard constraints."""

import math

from wsrp import Assignment, Day, Load, Rule, Term


def outside_area(day: Day) -> Assignment:
    """Visits outside the worker's areas"""
    return Assignment(~day.inside_area)


def outside_hours(day: Day) -> Rule:
    """Visits outside the worker's available spans"""
    return Rule.WITHIN_HOURS


def unassigned(day: Day) -> Assignment:
    """Slots without a worker"""
    return Assignment(unassigned=1)


def short_hours(day: Day) -> Load:
    """Workers below their minimum, unless absent: 1 each, and 1 for each hour short"""
    due = ~day.commitments.absent * [worker.min_minutes for worker in day.workers]
    return Load(at=due, step=1, per_minute=1 / 60, below=True)


def time_conflict(day: Day) -> Rule:
    """Visits that the worker cannot reach on time"""
    return Rule.ON_TIME


def unqualified(day: Day) -> Assignment:
    """Visits by a worker who lacks a required skill, or is excluded"""
    return Assignment(~day.qualified)


def excess_hours(day: Day) -> Load:
    """Workers above their maximum: 1 each, and 1 for each hour over"""
    limits = [math.inf if w.max_minutes is None else w.max_minutes for w in day.workers]
    return Load(at=limits, step=1, per_minute=1 / 60)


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
    ]
]
