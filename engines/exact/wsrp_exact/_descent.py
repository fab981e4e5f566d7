"""A quick plan to start from: each slot in turn moves to the worker with whom it costs least."""

from typing import NamedTuple

import numpy as np

import wsrp
from wsrp import UNASSIGNED, Flags, Floats, Ints
from wsrp.kernels import Costs, kernel, ramp_cost
from wsrp_exact._groups import groups_of_slots

MOST_SWEEPS = 20
NO_SLOT = -1


class Routes(NamedTuple):
    """Each worker's route, as seen from one slot and without it."""

    before: Ints  # [worker]: their slot just before it, or NO_SLOT
    after: Ints  # [worker]: their slot just after it, or NO_SLOT
    minutes: Floats  # [worker]


def descend(search: wsrp.Search, start: Ints) -> None:
    """Offer the plans that this leads to from `start`."""
    plan = start.astype(np.int32)
    groups = groups_of_slots(search.problem.tallies)
    given_up = np.zeros(len(plan), dtype=bool)
    while True:
        _settle(search, plan, given_up)
        search.offer(plan)
        # A move of one slot cannot weigh a group's charge, so try doing without a dear group.
        # Only one at a time, since the workers that it frees may complete another.
        cost_now = groups.level_cost[groups.first_level + groups.staffed(plan)]
        savings = cost_now - groups.level_cost[groups.first_level]
        if not (savings > 0).any():
            return
        dear = [savings.argmax()] if search.running() else np.flatnonzero(savings > 0)
        given_up[groups.member_slot[np.isin(groups.member_group, dear)]] = True
        plan[given_up] = UNASSIGNED


def _settle(search: wsrp.Search, plan: Ints, given_up: Flags) -> None:
    workers = search.problem.worker_count
    routes = Routes(np.empty(workers, np.int32), np.empty(workers, np.int32), np.empty(workers))
    for _ in range(MOST_SWEEPS):
        moved = _sweep(search.problem.costs, plan, given_up, routes)
        if not (moved and search.running()):
            return


@kernel
def _sweep(costs: Costs, plan: Ints, given_up: Flags, routes: Routes) -> bool:
    """Returns whether any slot has moved."""
    moved = False
    for slot in range(len(plan)):
        if given_up[slot]:
            continue
        _find_routes(costs, plan, slot, routes)
        best_worker = UNASSIGNED
        least = costs.unassigned[slot]
        for worker in range(len(routes.minutes)):
            minutes = routes.minutes[worker]
            cost = costs.assign[slot, worker] + _detour(costs, slot, worker, routes)
            cost += ramp_cost(costs.load, worker, minutes + costs.duration[slot])
            cost -= ramp_cost(costs.load, worker, minutes)
            if cost < least:
                best_worker = worker
                least = cost
        moved |= best_worker != plan[slot]
        plan[slot] = best_worker
    return moved


@kernel(inline=True)
def _find_routes(costs: Costs, plan: Ints, slot: int, routes: Routes) -> None:
    for worker in range(len(routes.minutes)):
        routes.before[worker] = NO_SLOT
        routes.after[worker] = NO_SLOT
        routes.minutes[worker] = 0.0
    for other in range(len(plan)):
        worker = plan[other]
        if worker == UNASSIGNED or other == slot:
            continue
        routes.minutes[worker] += costs.duration[other]
        if other < slot:
            routes.before[worker] = other
        elif routes.after[worker] == NO_SLOT:
            routes.after[worker] = other


@kernel(inline=True)
def _detour(costs: Costs, slot: int, worker: int, routes: Routes) -> float:
    """The legs to and from the slot, less the one that they replace."""
    before = routes.before[worker]
    after = routes.after[worker]
    there = _leg(costs, worker, before, slot)
    onward = _leg(costs, worker, slot, after)
    return there + onward - _leg(costs, worker, before, after)


@kernel(inline=True)
def _leg(costs: Costs, worker: int, tail: int, head: int) -> float:
    """`NO_SLOT` at either end is the worker's home."""
    if tail == NO_SLOT:
        return 0.0 if head == NO_SLOT else costs.first[head, worker]
    return costs.last[tail, worker] if head == NO_SLOT else costs.between[tail, head]
