"""Takes the best of two plans, part by part.

Workers who have traded slots between the plans form a group. Each group makes the same
slots in both plans, unassigned ones aside, so its cheaper routes can be chosen on their own.
"""

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import kernel
from wsrp_lns._fixed.graph import Graph, load_cost
from wsrp_lns._numbers import LEAST_GAIN


def merge(graph: Graph, ours: Ints, theirs: Ints) -> Ints | None:
    """Our plan with each part of theirs that is cheaper, or None if no part is."""
    savings = _route_costs(graph, ours) - _route_costs(graph, theirs)
    group_of_worker = np.arange(len(savings), dtype=np.int32)
    find_groups(ours, theirs, group_of_worker)
    group_savings = np.bincount(group_of_worker, weights=savings)
    # A slot's workers in the two plans are in one group. This is -1 only if it has neither.
    worker = np.maximum(ours, theirs)
    take_theirs = (worker >= 0) & (group_savings[group_of_worker[worker]] > LEAST_GAIN)
    return np.where(take_theirs, theirs, ours) if take_theirs.any() else None


def _route_costs(graph: Graph, plan: Ints) -> Floats:
    """Each route's cost, less that of leaving its slots out."""
    slots, workers = graph.assign.shape
    last_node = np.arange(slots, slots + workers, dtype=np.int32)  # all are at home
    minutes = np.zeros(workers)
    costs = np.zeros(workers)
    follow_routes(graph, plan, last_node, minutes, costs)
    return costs


@kernel
def follow_routes(
    graph: Graph, plan: Ints, last_node: Ints, minutes: Floats, costs: Floats
) -> None:
    """Add to `costs` what each worker's route costs, less what leaving its slots out would."""
    slot_count = len(plan)
    for slot in range(slot_count):
        worker = plan[slot]
        if worker >= 0:
            costs[worker] += graph.legs[last_node[worker], slot] + graph.assign[slot, worker]
            costs[worker] -= graph.unassigned[slot]
            minutes[worker] += graph.duration[slot]
            last_node[worker] = slot
    for worker in range(len(costs)):
        costs[worker] += graph.legs[last_node[worker], slot_count + worker]
        costs[worker] += load_cost(graph, worker, minutes[worker])


@kernel
def find_groups(ours: Ints, theirs: Ints, parent: Ints) -> None:
    """Union-find. Each worker begins as their own parent, and ends with their group's root."""
    for slot in range(len(ours)):
        if ours[slot] >= 0 and theirs[slot] >= 0:
            parent[_root(parent, ours[slot])] = _root(parent, theirs[slot])
    for worker in range(len(parent)):
        parent[worker] = _root(parent, worker)


@kernel(inline=True)
def _root(parent: Ints, worker: int) -> int:
    while parent[worker] != worker:
        parent[worker] = parent[parent[worker]]  # shortens the way for later calls
        worker = parent[worker]
    return worker
