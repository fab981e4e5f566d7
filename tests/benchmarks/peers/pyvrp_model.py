"""A fixed-time day as a PyVRP model."""

import itertools
import math
import warnings
from importlib.metadata import version

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import wsrp

SCALE = 100
"""PyVRP works in integers: hundredths of a minute, and of a unit of cost."""


def solve(problem, seconds, seed):
    with warnings.catch_warnings(action="ignore", category=pyvrp.exceptions.PenaltyBoundWarning):
        result = pyvrp.solve(_model(problem), MaxRuntime(seconds), seed=seed)
    workers = np.full(problem.slot_count, wsrp.UNASSIGNED)
    for route in result.best.routes():
        workers[[stop.idx for stop in route if stop.is_client()]] = route.vehicle_type()
    return workers, {
        "claimed": None,  # its own cost is rounded
        "seconds": result.runtime,
        "evaluations": result.num_iterations,
        "trace": _trace(result.stats),
        "version": version("pyvrp"),
    }


def _model(problem):
    """One depot stands for every home, since each worker's profile holds the legs to their own.

    A location for each home would multiply the matrices' size by tens on days with many workers.
    """
    durations = np.zeros((problem.slot_count + 1,) * 2, dtype=np.int64)
    durations[1:, 1:] = np.ceil(problem.travel_minutes.between * SCALE - 1e-4)
    np.fill_diagonal(durations, 0)
    most = np.minimum(problem.limits.max_minutes, problem.duration.sum())
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in durations],
        clients=[_client(problem, slot) for slot in range(problem.slot_count)],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[
            pyvrp.VehicleType(capacity=[math.floor(minutes * SCALE)], profile=worker)
            for worker, minutes in enumerate(most)
        ],
        distance_matrices=[_profile(problem, worker) for worker in range(problem.worker_count)],
        duration_matrices=[durations] * problem.worker_count,
    )


def _client(problem, slot):
    start, duration = round(problem.start[slot] * SCALE), round(problem.duration[slot] * SCALE)
    return pyvrp.Client(
        slot + 1,
        delivery=[duration],
        service_duration=duration,
        tw_early=start,
        tw_late=start,
        prize=round(problem.costs.unassigned[slot] * SCALE),
        required=False,
    )


def _profile(problem, worker):
    """Each leg costs its distance, and this worker's charges for the slot at which it ends."""
    legs, matrix = problem.distance, np.zeros((problem.slot_count + 1,) * 2)
    matrix[0, 1:], matrix[1:, 0] = legs.first[:, worker], legs.last[:, worker]
    matrix[1:, 1:] = legs.between
    matrix *= problem.weights["cost"]
    matrix[:, 1:] += problem.costs.assign[:, worker]
    np.fill_diagonal(matrix, 0)
    return np.rint(matrix * SCALE).astype(np.int64)


def _trace(statistics):
    trace = []
    for seconds, step in zip(itertools.accumulate(statistics.runtimes), statistics, strict=True):
        if step.best_feas and (not trace or step.best_cost / SCALE < trace[-1][1]):
            trace.append((seconds, step.best_cost / SCALE))
    return trace
