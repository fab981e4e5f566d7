"""The routes under search, with the means to take back a change."""

from typing import NamedTuple

import numpy as np

from wsrp import Flags, Floats, Ints
from wsrp.kernels import kernel
from wsrp_lns._graph import Graph, extra_load_cost, load_cost, unsigned

TOUCHED, POOLED, STRANDED = range(3)


class Routes(NamedTuple):
    """A route is its worker's home, their slots in order, and home again."""

    stops: Ints  # [worker, place]
    length: Ints  # [worker]: slots in the route
    minutes: Floats  # [worker]
    worker: Ints  # [slot]
    counts: Ints  # of the three lists below
    touched: Ints  # the workers whose routes the change in hand has altered
    pool: Ints  # the slots that it has taken out, or wants to put in
    stranded: Ints  # the slots that were unassigned before it
    is_touched: Flags  # [worker]
    saved: Ints  # [worker, place]: `stops` before it
    spare: Ints  # room for one route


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
        touched=np.empty(workers + 1, np.int32),
        pool=np.empty(4 * slots + 20, np.int32),
        stranded=np.arange(slots + 1, dtype=np.int32),
        is_touched=np.zeros(workers, bool),
        saved=np.zeros(stops.shape, np.int32),
        spare=np.empty(most_stops + 2, np.int32),
    )


@kernel(inline=True)
def place_of(routes: Routes, worker: int, slot: int) -> int:
    """The first place in the route that holds this slot or a later node."""
    stops, place = routes.stops[unsigned(worker)], 1
    while stops[unsigned(place)] < slot:
        place += 1
    return place


@kernel(inline=True)
def insertion_cost(graph: Graph, routes: Routes, worker: int, slot: int) -> float:
    place = unsigned(place_of(routes, worker, slot))
    before, after = unsigned(routes.stops[worker, place - 1]), unsigned(routes.stops[worker, place])
    cost = graph.legs[before, slot] + graph.legs[slot, after]
    if cost < np.inf:
        cost += graph.assign[slot, worker] - graph.legs[before, after]
        cost += extra_load_cost(graph, worker, routes.minutes[worker], graph.duration[slot])
    return cost


@kernel(inline=True)
def touch(routes: Routes, worker: int) -> None:
    """Save a route before its first alteration."""
    if not routes.is_touched[worker]:
        routes.is_touched[worker] = True
        routes.touched[routes.counts[TOUCHED]] = worker
        routes.counts[TOUCHED] += 1
        for place in range(routes.length[worker] + 2):
            routes.saved[worker, place] = routes.stops[worker, place]


@kernel(inline=True)
def add_to_pool(routes: Routes, slot: int) -> None:
    routes.pool[routes.counts[POOLED]] = slot
    routes.counts[POOLED] += 1


@kernel(inline=True)
def insert(graph: Graph, routes: Routes, worker: int, slot: int) -> None:
    touch(routes, worker)
    stops, place = routes.stops[worker], routes.length[worker] + 1
    while place and stops[place] > slot:
        stops[place + 1] = stops[place]
        place -= 1
    stops[place + 1], routes.worker[slot] = slot, worker
    routes.length[worker] += 1
    routes.minutes[worker] += graph.duration[slot]


@kernel(inline=True)
def remove(graph: Graph, routes: Routes, worker: int, begin: int, end: int) -> None:
    """Move the places from `begin` to `end` to the pool; and more, if the gap cannot be bridged."""
    touch(routes, worker)
    stops = routes.stops[worker]
    while graph.legs[stops[begin - 1], stops[end]] == np.inf:
        end += 1
    for place in range(begin, end):
        routes.worker[stops[place]] = -1
        routes.minutes[worker] -= graph.duration[stops[place]]
        add_to_pool(routes, stops[place])
    for place in range(end, routes.length[worker] + 2):
        stops[place - (end - begin)] = stops[place]
    routes.length[worker] -= end - begin


@kernel(inline=True)
def _route_cost(graph: Graph, stops: Ints, worker: int, penalty: Floats) -> tuple[float, float]:
    """A route's cost less that of leaving its slots out: at their `penalty`, and in truth."""
    cost = penalties = unassigned = minutes = 0.0
    place, home = 1, stops[0]
    while stops[place] != home:
        slot = unsigned(stops[place])
        cost += graph.legs[unsigned(stops[place - 1]), slot] + graph.assign[slot, worker]
        penalties += penalty[slot]
        unassigned += graph.unassigned[slot]
        minutes += graph.duration[slot]
        place += 1
    cost += graph.legs[stops[place - 1], home] + load_cost(graph, worker, minutes)
    return cost - penalties, cost - unassigned


@kernel(inline=True)
def price_change(graph: Graph, routes: Routes, penalty: Floats) -> tuple[float, float]:
    """What the change in hand adds to the penalised cost, and to the true cost."""
    penalised = true = 0.0
    for index in range(routes.counts[TOUCHED]):
        worker = routes.touched[index]
        new = _route_cost(graph, routes.stops[worker], worker, penalty)
        old = _route_cost(graph, routes.saved[worker], worker, penalty)
        penalised, true = penalised + (new[0] - old[0]), true + (new[1] - old[1])
    return penalised, true


@kernel
def settle(graph: Graph, routes: Routes, keep: bool) -> None:
    """Keep the change in hand, or take it back."""
    if keep:
        _list_stranded(routes)
    else:
        for index in range(routes.counts[POOLED]):
            routes.worker[routes.pool[index]] = -1
    for index in range(routes.counts[TOUCHED]):
        worker = routes.touched[index]
        stops, home = routes.stops[worker], routes.stops[worker, 0]
        source = stops if keep else routes.saved[worker]
        place, minutes = 1, 0.0
        while source[place] != home:
            stops[place], routes.worker[source[place]] = source[place], worker
            minutes += graph.duration[source[place]]
            place += 1
        stops[place], routes.length[worker], routes.minutes[worker] = home, place - 1, minutes
        routes.is_touched[worker] = False
    routes.counts[TOUCHED] = routes.counts[POOLED] = 0


@kernel(inline=True)
def _list_stranded(routes: Routes) -> None:
    for index in range(routes.counts[STRANDED]):
        add_to_pool(routes, routes.stranded[index])
    count = 0
    for index in range(routes.counts[POOLED]):
        if routes.worker[routes.pool[index]] == -1:
            routes.worker[routes.pool[index]] = -2  # listed
            routes.stranded[count] = routes.pool[index]
            count += 1
    for index in range(count):
        routes.worker[routes.stranded[index]] = -1
    routes.counts[STRANDED] = count


@kernel
def adopt(graph: Graph, routes: Routes, workers: Ints) -> None:
    """Make these the routes, less what conflicts; then give out every slot that can be taken."""
    slots = len(workers)
    for worker in range(len(routes.length)):
        routes.stops[worker, 1] = slots + worker
        routes.length[worker], routes.minutes[worker] = 0, 0.0
    routes.counts[STRANDED] = 0
    for slot in range(slots):
        routes.worker[slot] = -1
        if workers[slot] >= 0 and insertion_cost(graph, routes, workers[slot], slot) < np.inf:
            insert(graph, routes, workers[slot], slot)
        else:
            add_to_pool(routes, slot)
    placed = True
    while placed:  # a detour through one slot may bring another within reach
        placed = False
        for slot in routes.pool[: routes.counts[POOLED]]:
            best, least = -1, graph.unassigned[slot]
            for worker in range(len(routes.length) if routes.worker[slot] < 0 else 0):
                if graph.assign[slot, worker] < np.inf:
                    cost = insertion_cost(graph, routes, worker, slot)
                    if cost < least:
                        best, least = worker, cost
            if best >= 0:
                insert(graph, routes, best, slot)
                placed = True
    settle(graph, routes, True)
