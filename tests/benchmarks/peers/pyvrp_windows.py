"""A day of `long-routes` or `vrplib` as a PyVRP model."""

import pyvrp

from benchmarks.peers import long_routes
from benchmarks.peers.pyvrp_model import search


def solve(problem, seconds, seed):
    minutes, ticks = long_routes.minutes(problem), long_routes.ticks_a_minute(problem)
    capacity = problem.workers[0].capacity

    def load(amount):
        """In ticks too, as PyVRP's own reader has it."""
        return [] if capacity is None else [round(ticks * amount)]

    model = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in minutes],
        clients=[
            pyvrp.Client(
                client.place,
                delivery=load(visit.quantity),
                service_duration=client.duration,
                tw_early=client.opens,
                tw_late=client.closes,
            )
            for visit, client in zip(problem.slots, long_routes.clients(problem), strict=True)
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(problem.worker_count, capacity=load(capacity))],
        distance_matrices=[minutes],
        duration_matrices=[minutes],
    )
    best, figures = search(model, seconds, seed, pyvrp.SolveParams(), scale=ticks)
    routes = [[stop.idx for stop in route if stop.is_client()] for route in best.routes()]
    figures["claimed"] = best.distance() / ticks if best.is_feasible() else None
    return *long_routes.timed(problem, routes), figures
