"""A day of `long-routes` as a PyVRP model."""

import pyvrp

from benchmarks.peers import long_routes
from benchmarks.peers.pyvrp_model import search


def solve(problem, seconds, seed):
    minutes = long_routes.minutes(problem)
    model = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in minutes],
        clients=[
            pyvrp.Client(place, service_duration=duration, tw_early=opens, tw_late=closes)
            for place, opens, closes, duration in long_routes.clients(problem)
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(problem.worker_count)],
        distance_matrices=[minutes],
        duration_matrices=[minutes],
    )
    best, figures = search(model, seconds, seed, pyvrp.SolveParams(), scale=1)
    routes = [[stop.idx for stop in route if stop.is_client()] for route in best.routes()]
    figures["claimed"] = best.distance() if best.is_feasible() else None
    return *long_routes.timed(problem, routes), figures
