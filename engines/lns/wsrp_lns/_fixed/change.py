"""Prices the change in hand, and keeps it or takes it back."""

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import by_reference, kernel
from wsrp_lns._fixed.graph import Graph, load_cost
from wsrp_lns._fixed.routes import (
    CHANGED,
    POOLED,
    UNASSIGNED,
    Routes,
    add_to_pool,
    insert,
    insertion_cost,
)
from wsrp_lns._numbers import unsigned

ALREADY_LISTED = -2
"""Stands in `Routes.worker` for a moment, so that no slot is listed as unassigned twice."""


@kernel(inline=True)
def _route_cost(graph: Graph, stops: Ints, worker: int, penalty: Floats) -> tuple[float, float]:
    """A route's cost less that of leaving its slots out: at their `penalty`, and in truth."""
    cost = 0.0
    penalties = 0.0
    unassigned_costs = 0.0
    minutes = 0.0
    home = stops[0]
    position = 1
    while stops[position] != home:
        slot = unsigned(stops[position])
        cost += graph.legs[unsigned(stops[position - 1]), slot] + graph.assign[slot, worker]
        penalties += penalty[slot]
        unassigned_costs += graph.unassigned[slot]
        minutes += graph.duration[slot]
        position += 1
    cost += graph.legs[stops[position - 1], home] + load_cost(graph, worker, minutes)
    return cost - penalties, cost - unassigned_costs


@kernel(inline=True)
def cost_of_change(graph: Graph, routes: Routes, penalty: Floats) -> tuple[float, float]:
    """What the change in hand adds to the penalised cost, and to the true cost."""
    penalised = 0.0
    true = 0.0
    for index in range(routes.counts[CHANGED]):
        worker = routes.changed[index]
        new_penalised, new_true = _route_cost(graph, routes.stops[worker], worker, penalty)
        old_penalised, old_true = _route_cost(graph, routes.old_stops[worker], worker, penalty)
        penalised += new_penalised - old_penalised
        true += new_true - old_true
    return penalised, true


@kernel
def end_change(graph: Graph, routes: Routes, keep: bool) -> None:
    """Keep the change in hand, or take it back."""
    if keep:
        _list_unassigned(routes)
    else:
        # Those of them that had a worker get that worker back below.
        for index in range(routes.counts[POOLED]):
            routes.worker[routes.pool[index]] = -1
    for index in range(routes.counts[CHANGED]):
        worker = routes.changed[index]
        # A kept route is set too: adding its minutes up afresh stops rounding from drifting.
        stops = routes.stops[worker] if keep else routes.old_stops[worker]
        _set_route(graph, routes, worker, stops)
        routes.is_changed[worker] = False
    routes.counts[CHANGED] = 0
    routes.counts[POOLED] = 0


@kernel(inline=True)
def _set_route(graph: Graph, routes: Routes, worker: int, source: Ints) -> None:
    """Copy a route's stops from `source`, and work out its length and minutes again."""
    stops = routes.stops[worker]
    home = stops[0]
    minutes = 0.0
    position = 1
    while source[position] != home:
        slot = source[position]
        stops[position] = slot
        routes.worker[slot] = worker
        minutes += graph.duration[slot]
        position += 1
    stops[position] = home
    routes.length[worker] = position - 1
    routes.minutes[worker] = minutes


@kernel(inline=True)
def _list_unassigned(routes: Routes) -> None:
    """Only a slot that is in the pool, or was unassigned before, can be unassigned now."""
    for index in range(routes.counts[UNASSIGNED]):
        add_to_pool(routes, routes.unassigned[index])
    count = 0
    for index in range(routes.counts[POOLED]):
        slot = routes.pool[index]
        if routes.worker[slot] == -1:
            routes.worker[slot] = ALREADY_LISTED
            routes.unassigned[count] = slot
            count += 1
    for index in range(count):
        routes.worker[routes.unassigned[index]] = -1
    routes.counts[UNASSIGNED] = count


@kernel
def set_plan(whole_graph: Graph, all_routes: Routes, plan: Ints) -> None:
    """Make this plan the routes, less what conflicts; then give out every slot worth taking."""
    graph, routes = by_reference(whole_graph), by_reference(all_routes)
    slot_count = len(plan)
    for worker in range(len(routes.length)):
        routes.stops[worker, 1] = slot_count + worker
        routes.length[worker] = 0
        routes.minutes[worker] = 0.0
    routes.counts[UNASSIGNED] = 0
    for slot in range(slot_count):
        routes.worker[slot] = -1
        if plan[slot] >= 0 and insertion_cost(graph, routes, plan[slot], slot) < np.inf:
            insert(graph, routes, plan[slot], slot)
        else:
            add_to_pool(routes, slot)
    inserted_any = True
    while inserted_any:  # a detour through one slot may bring another within reach
        inserted_any = False
        for slot in routes.pool[: routes.counts[POOLED]]:
            if routes.worker[slot] < 0:
                worker = _cheapest_worker(graph, routes, slot)
                if worker >= 0:
                    insert(graph, routes, worker, slot)
                    inserted_any = True
    end_change(graph, routes, True)


@kernel(inline=True)
def _cheapest_worker(graph: Graph, routes: Routes, slot: int) -> int:
    """Of all workers; or -1 if leaving the slot out is cheaper."""
    cheapest = -1
    least = graph.unassigned[slot]
    for worker in range(len(routes.length)):
        if graph.assign[slot, worker] < np.inf:
            cost = insertion_cost(graph, routes, worker, slot)
            if cost < least:
                cheapest = worker
                least = cost
    return cheapest
