"""Converts between plans, which name visits and workers, and arrays over slots."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable
from itertools import groupby

import numpy as np

from wsrp._arrays import UNASSIGNED, Floats, Ints
from wsrp._cost.problem import Problem
from wsrp._model.plan import Plan, Route, Shortfall, Stop

LARGEST_TEAM_TRIED_IN_FULL = 4


def to_slots(problem: Problem, plan: Plan) -> tuple[Ints, Floats]:
    """The worker and start of each slot. Stops that do not fit the day are left out."""
    workers = np.full(problem.slot_count, UNASSIGNED, dtype=np.int32)
    starts = problem.start.copy()
    free = {visit: iter(slots) for visit, slots in problem.slots_of.items()}
    for route in plan.routes:
        if route.worker not in problem.worker_index:
            continue
        for stop in route.visits:
            slot = next(free.get(stop.visit, iter(())), None)
            if slot is not None:
                workers[slot] = problem.worker_index[route.worker]
                if problem.flexible[slot]:
                    starts[slot] = max(stop.start, starts[slot])
    return workers, starts[problem._timetable.slots["lead"]]


def stated_lunches(problem: Problem, plan: Plan) -> Floats | None:
    """When each route's lunch begins, or NaN where the plan does not say. None if it never does."""
    begins = np.full((problem.worker_count, problem.day_count), np.nan)
    for route in plan.routes:
        if route.visits and route.lunch is not None:
            begins[problem.worker_index[route.worker], route.day] = route.lunch
    return None if np.isnan(begins).all() else begins.ravel()


def best_seating(problem: Problem, workers: Ints) -> Ints:
    """The same plan with each visit's workers in the slots where they cost least.

    A plan does not say who has which slot of a double-up, but a term may tell them apart, as
    a pin on one of the two does. Seating them so gives every plan one cost.
    """
    seated = workers.copy()
    for slots in problem._unlike_slots:
        team = workers[slots]
        assign, unassigned = problem._slot_costs
        table = np.where(team >= 0, assign[slots, team], unassigned[slots, None])
        if (table != table[0]).any():
            seated[slots] = team[_cheapest_order(table)]
    return seated


def _cheapest_order(table: Floats) -> list[int]:
    """The column for each row. SciPy takes a third of a second to import, so few need it."""
    rows = range(len(table))
    if len(rows) <= LARGEST_TEAM_TRIED_IN_FULL:
        return list(min(itertools.permutations(rows), key=lambda order: table[rows, order].sum()))
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment(table)[1].tolist()


def to_plan(
    problem: Problem, workers: Ints, starts: Floats, routed: Ints, lunches: Floats | None
) -> Plan:
    """The plan whose staffed slots, route after route, are `routed`."""

    def stop(slot: int) -> Stop:
        start = float(starts[slot])
        return Stop(visit=problem.slots[slot].id, start=start if start % 1 else int(start))

    def worker_and_day(slot: int) -> tuple[int, int]:
        return workers[slot], problem.slots[slot].day

    def route(worker: int, day: int, slots: Iterable[int]) -> Route:
        lunch = math.nan if lunches is None else float(lunches[worker * problem.day_count + day])
        return Route(
            worker=problem.workers[worker].id,
            day=day,
            visits=tuple(map(stop, slots)),
            lunch=None if math.isnan(lunch) else lunch,
        )

    routes = tuple(
        route(worker, day, slots)
        for (worker, day), slots in groupby(routed.tolist(), key=worker_and_day)
    )
    missing = Counter(problem.slots[slot].id for slot in np.flatnonzero(workers < 0))
    shortfalls = tuple(Shortfall(visit=visit, missing=count) for visit, count in missing.items())
    return Plan(instance=problem.instance.name, routes=routes, unassigned=shortfalls)
