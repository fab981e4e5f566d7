"""The routes under search, and the insertions and removals that change them."""

from typing import NamedTuple

import numpy as np

from wsrp import Flags, Floats, Ints
from wsrp.kernels import kernel
from wsrp_lns._fixed.graph import Graph, extra_load_cost
from wsrp_lns._numbers import unsigned

CHANGED, POOLED, UNASSIGNED = range(3)
"""Indices of `Routes.counts`."""


class Routes(NamedTuple):
    """A route is its worker's home at position 0, their slots, and home again.

    Slots are numbered in order of time, and homes after all slots. So the nodes of a route rise
    from position 1 on, and a slot has just one position at which it can join a route.
    """

    stops: Ints  # [worker, position]
    length: Ints  # [worker]: slots in the route
    minutes: Floats  # [worker]
    worker: Ints  # [slot]: or -1

    # The change in hand
    counts: Ints  # the lengths of the next three lists
    changed: Ints  # the workers whose routes it has altered
    pool: Ints  # the slots that it has taken out or wants to put in; one may be listed twice
    unassigned: Ints  # the slots that had no worker before it
    is_changed: Flags  # [worker]
    old_stops: Ints  # [worker, position]: a changed route as it was before
    moving: Ints  # slots on their way from one route to another


def empty_routes(graph: Graph, most_stops: int) -> Routes:
    slots, workers = graph.assign.shape
    stops = np.zeros((workers, most_stops + 2), np.int32)
    stops[:, :2] = slots + np.arange(workers)[:, None]
    return Routes(
        stops=stops,
        length=np.zeros(workers, np.int32),
        minutes=np.zeros(workers),
        worker=np.full(slots, -1, np.int32),
        counts=np.array([0, 0, slots], np.int32),
        changed=np.empty(workers + 1, np.int32),
        pool=np.empty(4 * slots + 20, np.int32),  # no change lists a slot more than four times
        unassigned=np.arange(slots + 1, dtype=np.int32),
        is_changed=np.zeros(workers, bool),
        old_stops=np.zeros(stops.shape, np.int32),
        moving=np.empty(most_stops + 2, np.int32),
    )


@kernel(inline=True)
def position_of(routes: Routes, worker: int, slot: int) -> int:
    """The first position in the route that holds this slot or a later node."""
    stops = routes.stops[unsigned(worker)]
    position = 1
    while stops[unsigned(position)] < slot:
        position += 1
    return position


@kernel(inline=True)
def insertion_cost(graph: Graph, routes: Routes, worker: int, slot: int) -> float:
    """Infinite if the slot does not fit the worker's route."""
    position = unsigned(position_of(routes, worker, slot))
    before = unsigned(routes.stops[worker, position - 1])
    after = unsigned(routes.stops[worker, position])
    cost = graph.legs[before, slot] + graph.legs[slot, after]
    if cost < np.inf:
        cost += graph.assign[slot, worker] - graph.legs[before, after]
        cost += extra_load_cost(graph, worker, routes.minutes[worker], graph.duration[slot])
    return cost


@kernel(inline=True)
def _save_route(routes: Routes, worker: int) -> None:
    """Save a route before its first alteration, so that the change can be taken back."""
    if not routes.is_changed[worker]:
        routes.is_changed[worker] = True
        routes.changed[routes.counts[CHANGED]] = worker
        routes.counts[CHANGED] += 1
        for position in range(routes.length[worker] + 2):
            routes.old_stops[worker, position] = routes.stops[worker, position]


@kernel(inline=True)
def add_to_pool(routes: Routes, slot: int) -> None:
    routes.pool[routes.counts[POOLED]] = slot
    routes.counts[POOLED] += 1


@kernel(inline=True)
def insert(graph: Graph, routes: Routes, worker: int, slot: int) -> None:
    """Put a slot at its place in a worker's route. The caller has checked that it fits."""
    _save_route(routes, worker)
    stops = routes.stops[worker]
    position = routes.length[worker] + 1
    while position and stops[position] > slot:
        stops[position + 1] = stops[position]
        position -= 1
    stops[position + 1] = slot
    routes.worker[slot] = worker
    routes.length[worker] += 1
    routes.minutes[worker] += graph.duration[slot]


@kernel(inline=True)
def remove(graph: Graph, routes: Routes, worker: int, begin: int, end: int) -> None:
    """Move the slots from position `begin` up to position `end` to the pool."""
    _save_route(routes, worker)
    stops = routes.stops[worker]
    # A direct trip may be slower than a detour, so more may have to go. Home is always in reach.
    while graph.legs[stops[begin - 1], stops[end]] == np.inf:
        end += 1
    for position in range(begin, end):
        routes.worker[stops[position]] = -1
        routes.minutes[worker] -= graph.duration[stops[position]]
        add_to_pool(routes, stops[position])
    for position in range(end, routes.length[worker] + 2):
        stops[position - (end - begin)] = stops[position]
    routes.length[worker] -= end - begin


@kernel(inline=True)
def unassign(graph: Graph, routes: Routes, slot: int) -> None:
    """Put a slot in the pool, taking it from its worker if it has one."""
    worker = routes.worker[slot]
    if worker >= 0:
        position = position_of(routes, worker, slot)
        remove(graph, routes, worker, position, position + 1)
    else:
        add_to_pool(routes, slot)
