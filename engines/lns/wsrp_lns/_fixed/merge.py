"""Takes the best of two plans, part by part.

Workers who have traded slots between the plans form a group. Each group makes the same
slots in both plans, unassigned ones aside, so its cheaper routes can be chosen on their own.
"""

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import kernel
from wsrp_lns._graph import Graph, load_cost


@kernel(inline=True)
def _group_of(groups: Ints, worker: int) -> int:
    while groups[worker] != worker:
        groups[worker] = groups[groups[worker]]
        worker = groups[worker]
    return worker


@kernel
def _route_costs(graph: Graph, workers: Ints, latest: Ints, minutes: Floats, costs: Floats) -> None:
    """Each route's cost, less that of leaving its slots out."""
    slots = len(workers)
    for worker in range(len(costs)):
        latest[worker], minutes[worker], costs[worker] = slots + worker, 0.0, 0.0
    for slot in range(slots):
        worker = workers[slot]
        if worker >= 0:
            costs[worker] += graph.legs[latest[worker], slot] + graph.assign[slot, worker]
            costs[worker] -= graph.unassigned[slot]
            minutes[worker] += graph.duration[slot]
            latest[worker] = slot
    for worker in range(len(costs)):
        costs[worker] += graph.legs[latest[worker], slots + worker]
        costs[worker] += load_cost(graph, worker, minutes[worker])


@kernel
def _merge(graph: Graph, ours: Ints, theirs: Ints, groups: Ints, scratch: Floats) -> bool:
    our_costs, their_costs, savings = scratch[0], scratch[1], scratch[2]
    _route_costs(graph, ours, groups, savings, our_costs)
    _route_costs(graph, theirs, groups, savings, their_costs)
    for worker in range(len(groups)):
        groups[worker], savings[worker] = worker, 0.0
    for slot in range(len(ours)):
        if ours[slot] >= 0 and theirs[slot] >= 0:
            groups[_group_of(groups, ours[slot])] = _group_of(groups, theirs[slot])
    for worker in range(len(groups)):
        savings[_group_of(groups, worker)] += our_costs[worker] - their_costs[worker]
    improved = False
    for slot in range(len(ours)):
        worker = max(ours[slot], theirs[slot])
        if worker >= 0 and savings[_group_of(groups, worker)] > 1e-7:
            ours[slot], improved = theirs[slot], True
    return improved


def merge(graph: Graph, ours: Ints, theirs: Ints) -> bool:
    """Improve `ours` in place. Returns whether it changed."""
    workers = len(graph.max_minutes)
    return _merge(graph, ours, theirs, np.empty(workers, np.int32), np.empty((3, workers)))
