"""Two ways downhill. Neither makes a chromosome dearer."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from wsrp import Floats, Ints, Problem
from wsrp.kernels import Costs, Limits, Stream, kernel, ramp_cost, random_below, random_stream


class Sweep(NamedTuple):
    """Each worker's slots on either side of the one in hand, or -1."""

    latest: Ints  # [worker]
    upcoming: Ints  # [worker]
    minutes: Floats  # [worker]
    following: Ints  # [slot]: its worker's next, when the sweep began


def by_evaluation(population: Ints, rng: Generator, problem: Problem, moves: int) -> Ints:
    """Try random moves on whole plans, for costs that the tables do not hold."""
    plans, costs = population.copy(), problem.evaluate(population)
    limits, rows = problem.limits, np.arange(len(plans))
    movable = np.flatnonzero(limits.candidate_count)
    for _ in range(moves if len(movable) else 0):
        slots, moved = rng.choice(movable, len(plans)), plans.copy()
        moved[rows, slots] = limits.candidates[slots, rng.integers(limits.candidate_count[slots])]
        moved_costs = problem.evaluate(moved)
        better = moved_costs < costs
        plans[better], costs = moved[better], np.minimum(costs, moved_costs)
    return plans


def by_tables(population: Ints, rng: Generator, problem: Problem, sweeps: int, most: int) -> Ints:
    """Sweep each chromosome in start order, with incremental costs."""
    plans = population.copy()
    latest, upcoming = np.empty((2, problem.worker_count), np.int32)
    sweep = Sweep(latest, upcoming, np.empty(len(latest)), np.empty(problem.slot_count, np.int32))
    _descend(plans, problem.costs, problem.limits, sweep, random_stream(rng), sweeps, most)
    return plans


@kernel(inline=True)
def _added_cost(costs: Costs, sweep: Sweep, slot: int, worker: int) -> float:
    """What the slot adds to a route that lacks it."""
    before, after, minutes = sweep.latest[worker], sweep.upcoming[worker], sweep.minutes[worker]
    cost = costs.first[slot, worker] if before < 0 else costs.between[before, slot]
    cost += costs.last[slot, worker] if after < 0 else costs.between[slot, after]
    if before >= 0:
        cost -= costs.last[before, worker] if after < 0 else costs.between[before, after]
    elif after >= 0:
        cost -= costs.first[after, worker]
    minutes *= before >= 0 or after >= 0  # exactly 0 if idle
    cost += ramp_cost(costs.load, worker, minutes + costs.duration[slot])
    return cost + costs.assign[slot, worker] - ramp_cost(costs.load, worker, minutes)


@kernel(inline=True)
def _begin(costs: Costs, sweep: Sweep, genes: Ints) -> None:
    for worker in range(len(sweep.minutes)):
        sweep.latest[worker], sweep.upcoming[worker], sweep.minutes[worker] = -1, -1, 0.0
    for slot in range(len(genes) - 1, -1, -1):
        sweep.following[slot], sweep.upcoming[genes[slot]] = sweep.upcoming[genes[slot]], slot
        sweep.minutes[genes[slot]] += costs.duration[slot]


@kernel
def _descend(
    plans: Ints, costs: Costs, limits: Limits, sweep: Sweep, stream: Stream, sweeps: int, most: int
) -> None:
    for row in range(len(plans)):
        genes = plans[row]
        for _ in range(sweeps):
            _begin(costs, sweep, genes)
            moved = False
            for slot in range(len(genes)):
                best, count = genes[slot], limits.candidate_count[slot]
                sweep.upcoming[best] = sweep.following[slot]
                sweep.minutes[best] -= costs.duration[slot]
                least = _added_cost(costs, sweep, slot, best) - 1e-7
                for draw in range(min(count, most)):
                    rank = draw if count <= most else random_below(stream, count)
                    cost = _added_cost(costs, sweep, slot, limits.candidates[slot, rank])
                    if cost < least:
                        best, least, moved = limits.candidates[slot, rank], cost, True
                genes[slot], sweep.latest[best] = best, slot
                sweep.minutes[best] += costs.duration[slot]
            if not moved:
                break
