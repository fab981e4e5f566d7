"""A day of `long-routes` as a VROOM model. VROOM takes no seed."""

import datetime
import time
from importlib.metadata import version

import numpy as np
import vroom

from benchmarks.peers import long_routes

EXPLORATION = 0
"""Higher levels make more searches, of which one core can finish none in a short time."""


def solve(problem, seconds, seed):
    model = vroom.Input()
    model.set_durations_matrix("car", long_routes.minutes(problem).astype(np.uint32))
    model.add_vehicle([vroom.Vehicle(w, start=0, end=0) for w in range(problem.worker_count)])
    for slot, (place, opens, closes, duration) in enumerate(long_routes.clients(problem)):
        window = vroom.TimeWindow(opens, closes)
        model.add_job(vroom.Job(slot, place, default_service=duration, time_windows=[window]))
    began = time.perf_counter()
    solution = model.solve(EXPLORATION, nb_threads=1, timeout=datetime.timedelta(seconds=seconds))
    took = time.perf_counter() - began
    jobs = solution.routes.query("type == 'job'")
    routes = [list(map(int, stops["id"])) for _, stops in jobs.groupby("vehicle_id")]
    claimed = None if solution.unassigned else solution.summary.cost
    figures = {"claimed": claimed, "took": took, "trace": [], "version": version("pyvroom")}
    return *long_routes.timed(problem, routes), figures
