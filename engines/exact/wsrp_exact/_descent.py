"""A quick plan to start from: each slot in turn moves to the worker with whom it costs least."""

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import Costs, kernel, ramp_cost

MOST_SWEEPS = 20


def descend(search: wsrp.Search, start: Ints) -> None:
    """Offer the plan that this leads to from `start`."""
    problem, plan = search.problem, start.astype(np.int32)
    around, minutes = np.empty((2, problem.worker_count), np.int32), np.empty(problem.worker_count)
    for _ in range(MOST_SWEEPS):
        if not (_sweep(problem.costs, plan, around, minutes) and search.running()):
            break
    search.offer(plan)


@kernel
def _sweep(costs: Costs, plan: Ints, around: Ints, minutes: Floats) -> bool:
    moved = False
    for slot in range(len(plan)):
        _survey(costs, plan, slot, around, minutes)
        best, least = -1, costs.unassigned[slot]
        for worker in range(len(minutes)):
            cost = costs.assign[slot, worker] + _detour(costs, slot, worker, around)
            cost += ramp_cost(costs.load, worker, minutes[worker] + costs.duration[slot])
            cost -= ramp_cost(costs.load, worker, minutes[worker])
            if cost < least:
                best, least = worker, cost
        moved |= best != plan[slot]
        plan[slot] = best
    return moved


@kernel(inline=True)
def _survey(costs: Costs, plan: Ints, slot: int, around: Ints, minutes: Floats) -> None:
    """Each worker's slots just before and after this one, or -1, and their minutes without it."""
    for worker in range(len(minutes)):
        around[0, worker], around[1, worker], minutes[worker] = -1, -1, 0.0
    for other in range(len(plan)):
        worker = plan[other]
        if worker >= 0 and other != slot:
            minutes[worker] += costs.duration[other]
            if other < slot:
                around[0, worker] = other
            elif around[1, worker] < 0:
                around[1, worker] = other


@kernel(inline=True)
def _detour(costs: Costs, slot: int, worker: int, around: Ints) -> float:
    before, after = around[0, worker], around[1, worker]
    added = costs.first[slot, worker] if before < 0 else costs.between[before, slot]
    added += costs.last[slot, worker] if after < 0 else costs.between[slot, after]
    if before < 0:
        return added if after < 0 else added - costs.first[after, worker]
    return added - (costs.last[before, worker] if after < 0 else costs.between[before, after])
