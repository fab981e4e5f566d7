"""Puts the slots of the pool back into routes."""

from wsrp import Floats, Ints
from wsrp.kernels import Stream, kernel, random_below, random_fraction
from wsrp_lns._fixed.graph import Graph
from wsrp_lns._fixed.guide import Guide
from wsrp_lns._fixed.routes import POOLED, Routes, insert, insertion_cost
from wsrp_lns._numbers import unsigned


@kernel
def recreate(graph: Graph, routes: Routes, guide: Guide, stream: Stream) -> None:
    """Give each slot to the candidate who adds least, if that is less than its penalty."""
    pool = routes.pool[: routes.counts[POOLED]]
    _order(pool, guide, stream)
    for index in range(len(pool)):
        slot = unsigned(pool[index])
        if routes.worker[slot] >= 0:  # it is listed twice, or the ruin has placed it
            continue
        cheapest = -1
        least = guide.penalty[slot]
        for rank in range(guide.tried_count[slot]):
            worker = unsigned(guide.candidates[slot, rank])
            cost = insertion_cost(graph, routes, worker, slot)
            if cost < least and random_fraction(stream) >= guide.tuning.blink_chance:
                cheapest = worker
                least = cost
        if cheapest >= 0:
            insert(graph, routes, cheapest, slot)


@kernel(inline=True)
def _order(pool: Ints, guide: Guide, stream: Stream) -> None:
    """Put the pool in one of three orders. It is short, so the sorts are insertion sorts."""
    draw = random_fraction(stream)
    latest_first = random_below(stream, 2) == 0
    if draw < guide.tuning.random_order_chance:
        _shuffle(pool, stream)
    elif draw - guide.tuning.random_order_chance < guide.tuning.penalty_order_chance:
        _sort_by_falling_penalty(pool, guide.penalty)
    else:
        _sort_by_time(pool, latest_first)


@kernel(inline=True)
def _shuffle(pool: Ints, stream: Stream) -> None:
    for index in range(len(pool)):
        other = random_below(stream, index + 1)
        pool[index], pool[other] = pool[other], pool[index]


@kernel(inline=True)
def _sort_by_falling_penalty(pool: Ints, penalty: Floats) -> None:
    for index in range(len(pool)):
        slot = pool[index]
        position = index
        while position and penalty[pool[position - 1]] < penalty[slot]:
            pool[position] = pool[position - 1]
            position -= 1
        pool[position] = slot


@kernel(inline=True)
def _sort_by_time(pool: Ints, latest_first: bool) -> None:
    for index in range(len(pool)):
        slot = pool[index]
        position = index
        while position and (pool[position - 1] > slot) != latest_first:
            pool[position] = pool[position - 1]
            position -= 1
        pool[position] = slot
