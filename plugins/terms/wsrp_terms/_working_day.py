"""The shape of a working day, and the rules on it."""

from __future__ import annotations

import math

import numpy as np

import wsrp
from wsrp import Load, Measure, Tally, Term, Trips
from wsrp_terms._limits import over


def travel_time(day: wsrp.Day) -> Trips:
    """Minutes of travel between visits, not from or to home"""
    return Trips(minutes=1, home=False)


def waiting(day: wsrp.Day) -> Load:
    """Minutes of gaps inside runs"""
    return Load(of=Measure.WAITING, at=0, per_minute=1)


def runs(day: wsrp.Day) -> Load:
    """Runs of visits, which gaps over long_gap divide"""
    return Load(of=Measure.RUNS, at=0, per_minute=1)


def continuity(day: wsrp.Day) -> Tally:
    """Different pairs of a client and a worker"""
    return Tally(day.clients, known=day.replan.known_carers if day.replan else {})


def part_staffed(day: wsrp.Day) -> Tally:
    """Visits that have some of their workers, but not all"""
    teams = [visit.id if visit.workers_needed > 1 else None for visit in day.slots]
    return Tally(teams, lambda count, size: (count > 0) & (count < size), of="slots")


def missed_break(day: wsrp.Day) -> Load | None:
    """Stretches of two or more visits that last longer than max_stretch"""
    if np.isinf(day.rule("max_stretch", math.inf)).all():
        return None
    return Load(of=Measure.LONG_STRETCHES, at=0, per_minute=1)


def excess_work(day: wsrp.Day) -> Load | None:
    """Days worked for longer than max_work_minutes: 1 each, and 1 for each hour over"""
    return over(Measure.WORKED, day.rule("max_work_minutes", math.inf))


def excess_duty(day: wsrp.Day) -> Load | None:
    """Days on duty for longer than max_duty_minutes: 1 each, and 1 for each hour over"""
    return over(Measure.DUTY, day.rule("max_duty_minutes", math.inf))


TERMS = [
    *(
        Term(term.__name__, term, group=term.__name__, weight=0)
        for term in (travel_time, waiting, runs, continuity)
    ),
    Term(
        "part_staffed",
        part_staffed,
        group="part_staffed",
        weight=0,
        breach="{visit} has some of its workers, but not all.",
    ),
    *(
        Term(term.__name__, term, group="conflict", breach=breach)
        for term, breach in [
            (missed_break, "{worker} goes too long without a break."),
            (excess_work, "{worker} works {minutes} min longer than a day allows."),
            (excess_duty, "{worker} is on duty {minutes} min longer than a day allows."),
        ]
    ),
]
