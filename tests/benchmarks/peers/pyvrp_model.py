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
    model = _model(problem)
    # PyVRP's advice is to scale the data, or to raise `max_penalty`. With this one, the least
    # lateness can cost as much as leaving a visit out.
    largest_prize = max(client.prize for client in model.clients())
    parameters = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(max_penalty=largest_prize))
    best, figures = search(model, seconds, seed, parameters, SCALE)
    workers = np.full(problem.slot_count, wsrp.UNASSIGNED)
    for route in best.routes():
        workers[[stop.idx for stop in route if stop.is_client()]] = route.vehicle_type()
    return workers, None, figures | {"claimed": None}  # its own cost is rounded


def search(model, seconds, seed, parameters, scale):
    """The best solution, and the figures, among which is a count of PyVRP's warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = pyvrp.solve(model, MaxRuntime(seconds), seed=seed, params=parameters)
    for message in {" ".join(str(warning.message).split()) for warning in caught}:
        print(f"PyVRP warns: {message}")
    return result.best, {
        "took": result.runtime,
        "evaluations": result.num_iterations,
        "trace": _trace(result.stats, scale),
        "warnings": len(caught),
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
    # A forbidden slot need only cost more than it could win, and large costs spoil the scaling.
    matrix[:, 1:] += np.minimum(problem.costs.assign[:, worker], 2 * problem.costs.unassigned)
    np.fill_diagonal(matrix, 0)
    return np.rint(matrix * SCALE).astype(np.int64)


def _trace(statistics, scale):
    trace = []
    for seconds, step in zip(itertools.accumulate(statistics.runtimes), statistics, strict=True):
        if step.best_feas and (not trace or step.best_cost / scale < trace[-1][1]):
            trace.append((seconds, step.best_cost / scale))
    return trace
