"""Whether a worker who cannot come in time from home could do so on any plan."""

from __future__ import annotations

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._charges.assignment import AssignmentCharge
from wsrp._charges.routes import Routes, Stops
from wsrp._cost.problem import Problem
from wsrp._day.timetable import sets_off


def can_reach(problem: Problem, slot: int, worker: int, by: float) -> bool:
    """By any chain of visits, since a matrix may make the way round quicker than the direct one."""
    on_the_way = _possible_stops(problem, slot, worker, by)
    if not len(on_the_way):
        return False
    slots = np.append(on_the_way, np.int32(slot))
    slack = problem._timetable.slots["slack"][slots]
    arrivals = _arrivals(problem, worker, slots[:, None], problem.start[slots, None])
    while arrivals[-1] > by + slack[-1]:
        # Try one more leg, from each stop that has been reached in time to every other.
        waited_for = np.where(problem.flexible[slots], arrivals, -np.inf)
        starts = np.maximum(problem.start[slots], waited_for)
        reached = np.flatnonzero((arrivals <= starts + slack)[:-1])
        if not len(reached):
            return False
        pairs = np.stack(np.meshgrid(reached, np.arange(len(slots)), indexing="ij"), axis=2)
        pairs = pairs.reshape(-1, 2)
        through = _arrivals(problem, worker, slots[pairs], starts[pairs])
        sooner = np.minimum(arrivals, through.reshape(len(reached), -1).min(axis=0))
        if (sooner == arrivals).all():
            return False
        arrivals = sooner
    return True


def _possible_stops(problem: Problem, slot: int, worker: int, by: float) -> Ints:
    """The slots that the worker may take, and could end in time if travel took none."""
    day = problem.day_of[slot]
    departure = problem._timetable.routes["departure"][worker * problem.day_count + day]
    slots = np.flatnonzero(problem.day_of == day).astype(np.int32)
    slack = problem._timetable.slots["slack"]
    leaves = sets_off(problem, slots, worker, departure)
    can_be_there = problem.flexible[slots] | (leaves <= problem.start[slots] + slack[slots])
    ends = np.maximum(problem.start[slots], leaves) + problem.duration[slots]
    slots = slots[can_be_there & (ends <= by + slack[slot]) & (slots != slot)]
    for part in problem._parts:
        if len(slots) and part.forbids and isinstance(part.shape, AssignmentCharge):
            slots = slots[part.shape.table[slots, worker] <= 0]
    return slots


def _arrivals(problem: Problem, worker: int, routes: Ints, starts: Floats) -> Floats:
    """When the worker would reach the last stop of each row of slots."""
    count, length = routes.shape
    columns = np.repeat(np.arange(count, dtype=np.int32), length)
    stops = Stops(routes.ravel(), starts.ravel(), columns, np.full(count, worker, np.int32))
    return Routes(problem, stops).arrival[length - 1 :: length]
