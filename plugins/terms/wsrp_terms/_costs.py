"""The operational cost."""

from __future__ import annotations

import numpy as np

import wsrp
from wsrp import Assignment, Term, Trips


def distance(day: wsrp.Day) -> Trips:
    """Distance from home, along the visits, to the day's end"""
    return Trips(distance=1)


def wages(day: wsrp.Day) -> Assignment:
    """Hourly cost for the time spent on visits"""
    return Assignment(np.outer(day.duration, [worker.hourly_cost for worker in day.workers]) / 60)


TERMS = [Term("distance", distance), Term("wages", wages)]
