"""Writes a solution."""

from __future__ import annotations

import json
from itertools import pairwise
from typing import Any

import wsrp
from wsrp_hhcrsp._services import visits_by_service

Stops = list[dict[str, Any]]


def check(instance: wsrp.Instance) -> None:
    visits_by_service(instance)


def write(score: wsrp.Score) -> bytes:
    """A solution of the public home-care benchmark"""
    instance = score.problem.instance
    visits = {visit.id: visit for visit in instance.visits}
    routes: dict[str, Stops] = {worker.id: [] for worker in instance.workers}
    for route in score.plan.routes:
        routes[route.worker] = [_stop(stop, visits[stop.visit]) for stop in route.visits]
    served = _global_ordering(list(routes.values()))
    solution = {
        "routes": [{"caregiver_id": name, "locations": stops} for name, stops in routes.items()],
        "global_ordering": list(dict.fromkeys([*served, *(v.location for v in instance.visits)])),
    }
    return (json.dumps(solution, indent=1) + "\n").encode()


def _stop(stop: wsrp.Stop, visit: wsrp.Visit) -> dict[str, Any]:
    return {
        "patient": visit.location,
        "service": visit.skills[0],
        "arrival_time": stop.start,
        "departure_time": stop.start + visit.duration,
    }


def _global_ordering(routes: list[Stops]) -> list[str]:
    """The patients in an order that every route follows, and otherwise by their first start.

    Two caregivers can serve two sequential patients in opposite orders. No order suits both,
    and the earlier patient goes first.
    """
    stops = sorted((stop for route in routes for stop in route), key=lambda s: s["arrival_time"])
    before: dict[str, set[str]] = {stop["patient"]: set() for stop in stops}
    for route in routes:
        for previous, stop in pairwise(route):
            before[stop["patient"]] |= {previous["patient"]} - {stop["patient"]}
    order = []
    while before:
        ready = (name for name, others in before.items() if before.keys().isdisjoint(others))
        order.append(next(ready, next(iter(before))))
        del before[order[-1]]
    return order
