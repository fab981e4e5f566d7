"""The evaluator of the dense tables: one pass over a plan's genes, touching only its workers."""

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._cost.ramps import AT, SIDE, ramp_cost
from wsrp._cost.tables import Costs
from wsrp._jit.lazy import kernel

WORKED, LEAST, MOST, IDLE = range(4)
"""The rows of `hours`. A worker's load is free from their `LEAST` to their `MOST` minutes."""


def evaluate_fixed(plans: Ints, costs: Costs) -> Floats:
    totals = np.empty(len(plans))
    _fixed(plans, costs, *_scratch(len(costs.idle)), totals)
    return totals


def _scratch(workers: int) -> tuple[Ints, Floats]:
    return np.empty((2, workers + 1), np.int32), np.empty((4, workers))


@kernel(inline=True)
def _reset(costs: Costs, latest: Ints, hours: Floats) -> float:
    """Mark every worker as unused, and return what they all cost so."""
    all_idle = 0.0
    for worker in range(hours.shape[1]):
        least, most = -np.inf, np.inf
        for ramp in range(costs.load.shape[1]):
            if costs.load[worker, ramp, SIDE] > 0:
                most = min(most, costs.load[worker, ramp, AT])
            else:
                least = max(least, costs.load[worker, ramp, AT])
        latest[worker], hours[WORKED, worker], hours[IDLE, worker] = -1, 0.0, costs.idle[worker]
        hours[LEAST, worker], hours[MOST, worker] = least, most
        all_idle += costs.idle[worker]
    return all_idle


@kernel(inline=True)
def _close_routes(costs: Costs, latest: Ints, hours: Floats, used: Ints, count: int) -> float:
    """The cost of going home and of the minutes worked. Leaves the workers unused again."""
    total = 0.0
    for index in range(count):
        worker = np.uint32(used[index])
        minutes = hours[WORKED, worker]
        total += costs.last[np.uint32(latest[worker]), worker] - hours[IDLE, worker]
        if minutes < hours[LEAST, worker] or minutes > hours[MOST, worker]:
            total += ramp_cost(costs.load, worker, minutes)  # type: ignore[arg-type]
        latest[worker], hours[WORKED, worker] = -1, 0.0
    return total


@kernel
def _fixed(plans: Ints, costs: Costs, scratch: Ints, hours: Floats, totals: Floats) -> None:
    """Unsigned indices spare numba its test for negative ones."""
    latest, used = scratch[0], scratch[1]
    all_idle = _reset(costs, latest, hours)
    for plan in range(len(plans)):
        total, count = all_idle, 0
        for slot in range(plans.shape[1]):
            if plans[plan, slot] < 0:
                total += costs.unassigned[slot]
                continue
            worker = np.uint32(plans[plan, slot])
            if latest[worker] < 0:
                leg, used[np.uint32(count)] = costs.first[slot, worker], worker
                count += 1
            else:
                leg = costs.between[np.uint32(latest[worker]), slot]
            total += costs.assign[slot, worker] + leg
            hours[WORKED, worker] += costs.duration[slot]
            latest[worker] = slot
        totals[plan] = total + _close_routes(costs, latest, hours, used, count)
