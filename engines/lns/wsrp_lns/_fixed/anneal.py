"""One step of the search: ruin, recreate, and accept or not."""

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import Stream, kernel, random_below, random_fraction
from wsrp_lns._fixed.guide import Guide, set_penalty
from wsrp_lns._fixed.routes import (
    POOLED,
    STRANDED,
    Routes,
    insert,
    insertion_cost,
    price_change,
    settle,
)
from wsrp_lns._fixed.ruin import ruin
from wsrp_lns._graph import Graph, unsigned

CURRENT, CHANGE, LEAST = range(3)
"""Places in a walk's `costs`. They are true costs, up to a constant."""


@kernel(inline=True)
def _order_pool(pool: Ints, guide: Guide, stream: Stream) -> None:
    draw = random_fraction(stream) - guide.tuning.shuffle
    backward = random_below(stream, 2) == 0
    for index in range(len(pool)):
        slot, place = pool[index], index
        if draw < 0:
            place = random_below(stream, index + 1)
            pool[index] = pool[place]
        elif draw < guide.tuning.by_penalty:
            while place and guide.penalty[pool[place - 1]] < guide.penalty[slot]:
                pool[place] = pool[place - 1]
                place -= 1
        else:
            while place and (pool[place - 1] > slot) != backward:
                pool[place] = pool[place - 1]
                place -= 1
        pool[place] = slot


@kernel
def _recreate(graph: Graph, routes: Routes, guide: Guide, stream: Stream) -> None:
    """Give each slot of the pool to the worker who adds least, if that beats its penalty."""
    pool = routes.pool[: routes.counts[POOLED]]
    _order_pool(pool, guide, stream)
    for index in range(len(pool)):
        slot = unsigned(pool[index])
        if routes.worker[slot] >= 0:
            continue
        best, least = -1, guide.penalty[slot]
        for rank in range(guide.likely[slot]):
            worker = unsigned(guide.candidates[slot, rank])
            cost = insertion_cost(graph, routes, worker, slot)
            if cost < least and random_fraction(stream) >= guide.tuning.blink:
                best, least = worker, cost
        if best >= 0:
            insert(graph, routes, best, slot)


@kernel
def propose(
    graph: Graph, routes: Routes, guide: Guide, stream: Stream, costs: Floats, temperature: float
) -> float:
    ruin(graph, routes, guide, stream, temperature)
    _recreate(graph, routes, guide, stream)
    penalised, costs[CHANGE] = price_change(graph, routes, guide.penalty)
    return -temperature * np.log(1 - random_fraction(stream)) - penalised


@kernel
def conclude(
    graph: Graph,
    routes: Routes,
    guide: Guide,
    stream: Stream,
    costs: Floats,
    temperature: float,
    keep: bool,
) -> None:
    """Settle the change. Stranded slots grow dearer, until others are stranded in their stead."""
    settle(graph, routes, keep)
    if keep:
        costs[CURRENT] += costs[CHANGE]
    tuning, slots = guide.tuning, len(graph.duration)
    for slot in routes.stranded[: routes.counts[STRANDED]]:
        penalty = guide.penalty[slot]
        if penalty < graph.unassigned[slot]:
            growth = tuning.growth * temperature
            growth += tuning.compound * (penalty - guide.base_penalty[slot])
            set_penalty(guide, slot, min(graph.unassigned[slot], penalty + growth / slots))
    slot = random_below(stream, slots)
    grown = guide.penalty[slot] - guide.base_penalty[slot]
    set_penalty(guide, slot, guide.penalty[slot] - tuning.decay * grown)


@kernel
def anneal(
    graph: Graph,
    routes: Routes,
    guide: Guide,
    stream: Stream,
    costs: Floats,
    temperature: float,
    steps: int,
    best: Ints,
) -> None:
    for _ in range(steps):
        keep = propose(graph, routes, guide, stream, costs, temperature) > 0
        conclude(graph, routes, guide, stream, costs, temperature, keep)
        if costs[CURRENT] < costs[LEAST] - 1e-7:
            costs[LEAST] = costs[CURRENT]
            for slot in range(len(best)):
                best[slot] = routes.worker[slot]
