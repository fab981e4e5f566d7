"""The compiled evaluators: one pass over each plan's genes, touching only the workers used."""

import numpy as np
from numpy.typing import NDArray

from wsrp._arrays import Floats, Ints
from wsrp._cost.ramps import AT, SIDE, one_ramp_cost, ramp_cost
from wsrp._cost.schedule import Schedule
from wsrp._cost.tables import Costs
from wsrp._jit.lazy import kernel

WORKED, LEAST, MOST, IDLE = range(4)
"""The rows of `hours`. A worker's load is free from their `LEAST` to their `MOST` minutes."""


def evaluate_fixed(plans: Ints, costs: Costs) -> Floats:
    totals = np.empty(len(plans))
    _fixed(plans, costs, *_scratch(len(costs.idle)), totals)
    return totals


def evaluate_timed(plans: Ints, starts: Floats, costs: Costs, schedule: Schedule) -> Floats:
    totals = np.empty(len(plans))
    orders = np.argsort(starts, axis=1, kind="stable")
    _timed(plans, starts, orders, costs, schedule, *_scratch(len(costs.idle)), totals)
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


@kernel(inline=True)
def within_hours(spans: Floats, worker: int, start: float, duration: float) -> bool:
    """Whether a visit lies inside one of a worker's `Schedule.spans`."""
    for span in range(spans.shape[1]):
        if spans[worker, span, 0] <= start and start + duration <= spans[worker, span, 1]:
            return True
    return False


@kernel(inline=True)
def is_staffed(schedule: Schedule, workers: Ints, lead: int) -> bool:
    for slot in range(lead, lead + schedule.size[lead]):  # noqa: SIM110
        if workers[slot] >= 0:
            return True
    return False


@kernel(inline=True)
def _is_link_broken(schedule: Schedule, workers: Ints, starts: Floats, lead: int) -> bool:
    other = schedule.link[lead]
    if not (is_staffed(schedule, workers, lead) and is_staffed(schedule, workers, other)):
        return False
    gap, slack = starts[lead] - starts[other], max(schedule.slack[lead], schedule.slack[other])
    if gap < schedule.min_gap[lead] - slack or gap > schedule.max_gap[lead] + slack:
        return True
    if schedule.other_worker[lead]:
        for slot in range(lead, lead + schedule.size[lead]):
            for rival in range(other, other + schedule.size[other]):
                if workers[slot] >= 0 and workers[slot] == workers[rival]:
                    return True
    return False


@kernel(inline=True)
def _cost_of_starts(schedule: Schedule, workers: Ints, starts: Floats) -> float:
    total = 0.0
    for slot in range(len(workers)):
        if workers[slot] >= 0:
            total += ramp_cost(schedule.late, slot, starts[slot])
            if not within_hours(
                schedule.spans, workers[slot], starts[slot], schedule.duration[slot]
            ):
                total += schedule.hours_cost
        linked = schedule.link[slot] >= 0 and schedule.lead[slot] == slot
        if linked and _is_link_broken(schedule, workers, starts, slot):
            total += schedule.link_cost
    for ramp in range(schedule.worst.shape[1]):
        worst = 0.0
        for slot in range(len(workers)):
            if workers[slot] >= 0:
                worst = max(worst, one_ramp_cost(schedule.worst, slot, ramp, starts[slot]))
        total += worst
    return total


@kernel
def _timed(
    plans: Ints,
    all_starts: Floats,
    orders: NDArray[np.intp],
    costs: Costs,
    schedule: Schedule,
    scratch: Ints,
    hours: Floats,
    totals: Floats,
) -> None:
    latest, used = scratch[0], scratch[1]
    all_idle = _reset(costs, latest, hours)
    for plan in range(len(plans)):
        workers, starts = plans[plan], all_starts[plan]
        total, count = all_idle + _cost_of_starts(schedule, workers, starts), 0
        for slot in orders[plan]:
            worker = workers[slot]
            if worker < 0:
                total += costs.unassigned[slot]
                continue
            previous = latest[worker]
            if previous < 0:
                total += costs.first[slot, worker]
                arrival = schedule.from_home[slot, worker]
                used[count] = worker
                count += 1
            else:
                total += costs.between[previous, slot]
                arrival = starts[previous] + costs.duration[previous]
                arrival += schedule.travel[previous, slot]
            if arrival > starts[slot] + schedule.slack[slot]:
                total += schedule.conflict_cost
            total += costs.assign[slot, worker]
            hours[WORKED, worker] += costs.duration[slot]
            latest[worker] = slot
        totals[plan] = total + _close_routes(costs, latest, hours, used, count)
