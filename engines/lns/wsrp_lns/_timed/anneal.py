"""One step of the timed search: ruin, retime, recreate, and accept or not."""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import Stream, kernel, random_below, random_fraction
from wsrp_lns._graph import Graph, signed
from wsrp_lns._timed.insertion import Breadth, Places, insert_one, insert_two
from wsrp_lns._timed.routes import Routes, copy_routes
from wsrp_lns._timed.ruin import Tuning, ruin
from wsrp_lns._timed.tables import Tables
from wsrp_lns._timed.timing import LOGGED, Ripple, place, retime, take_back

PROPOSED, CURRENT, LEAST = range(3)
"""Places in `Chain.costs`."""

MOST_RETRIES = 4
"""How many stranded slots each step tries to put back."""


class Chain(NamedTuple):
    """All that one walk changes."""

    routes: Routes  # as proposed
    current: Routes
    best: Routes
    costs: Floats
    ripple: Ripple
    places: tuple[Places, Places]
    pool: Ints
    stranded: Ints
    spare: Ints
    stream: Stream
    tuning: Tuning
    breadth: Breadth


@kernel(inline=True)
def _order_pool(tables: Tables, chain: Chain, pool: Ints) -> None:
    draw = random_fraction(chain.stream) - chain.tuning.shuffle
    backward, begin = random_below(chain.stream, 2) == 0, tables.ties.begin
    for index in range(len(pool)):
        slot, place = pool[index], index
        if draw < chain.tuning.tied_first:
            place = random_below(chain.stream, index + 1)
            pool[index] = pool[place]
        else:
            while place and (pool[place - 1] > slot) != backward:
                pool[place] = pool[place - 1]
                place -= 1
        pool[place] = slot
    front = 0
    for index in range(len(pool) if 0 <= draw < chain.tuning.tied_first else 0):
        if begin[pool[index]] < begin[pool[index] + 1]:
            pool[front], pool[index], front = pool[index], pool[front], front + 1


@kernel
def recreate(graph: Graph, tables: Tables, chain: Chain, pool: Ints, most: float) -> float:
    """Staff the pool's slots, and return the change in cost.

    Gives up, with infinity, once the change is unlikely to end below `most`.
    """
    routes, ripple, stream, breadth = chain.routes, chain.ripple, chain.stream, chain.breadth
    change = 0.0
    for index in range(len(pool)):
        slot = signed(pool[index])
        for other in tables.ties.other[tables.ties.begin[slot] : tables.ties.begin[slot + 1]]:
            if routes.worker[slot] < 0 and routes.worker[other] < 0:
                both = slot, signed(other)
                change += insert_two(
                    graph, tables, routes, ripple, chain.places, stream, breadth, both
                )
                break
        if routes.worker[slot] < 0:
            change += insert_one(
                graph, tables, routes, ripple, chain.places[0], stream, breadth, slot
            )
        hope = 0.0
        for later in pool[index + 1 :]:
            hope += tables.gain[later] * (routes.worker[later] < 0)
        if change - hope >= most:
            return np.inf
    return change


@kernel
def propose(graph: Graph, tables: Tables, chain: Chain, temperature: float, slack: float) -> float:
    """`slack` is how far beyond acceptance a change may go before it is given up."""
    routes, stream, slots, stranded = chain.routes, chain.stream, len(graph.duration), 0
    limit = chain.costs[CURRENT] - temperature * np.log(1 - random_fraction(stream))
    for slot in range(slots):
        if routes.worker[slot] < 0:
            chain.stranded[stranded], stranded = slot, stranded + 1
    seed, first = random_below(stream, slots), random_below(stream, max(1, stranded))
    if stranded and random_fraction(stream) < chain.tuning.aim:
        seed = chain.stranded[first]
    count = ruin(graph, tables, routes, stream, chain.tuning, seed, chain.pool, chain.spare)
    for index in range(min(stranded, MOST_RETRIES)):
        chain.pool[count], count = chain.stranded[(first + index) % stranded], count + 1
    cost = retime(graph, tables, routes, chain.ripple)
    if cost < np.inf:
        _order_pool(tables, chain, chain.pool[:count])
        cost += recreate(graph, tables, chain, chain.pool[:count], limit + slack - cost)
    chain.costs[PROPOSED] = cost
    return limit - cost


@kernel
def conclude(chain: Chain, keep: bool) -> None:
    if keep:
        chain.costs[CURRENT] = chain.costs[PROPOSED]
        copy_routes(chain.routes, chain.current)
    else:
        copy_routes(chain.current, chain.routes)


@kernel
def anneal(graph: Graph, tables: Tables, chain: Chain, temperature: float, steps: int) -> None:
    for _ in range(steps):
        conclude(chain, propose(graph, tables, chain, temperature, 0.0) > 0)
        if chain.costs[CURRENT] < chain.costs[LEAST] - 1e-7:
            chain.costs[LEAST] = chain.costs[CURRENT]
            copy_routes(chain.current, chain.best)


@kernel
def adopt(graph: Graph, tables: Tables, chain: Chain, workers: Ints, order: Ints) -> None:
    """Add slots to empty routes in this order, less what conflicts; then all that can be taken."""
    routes, ripple, slots = chain.routes, chain.ripple, len(workers)
    for slot in order:
        if workers[slot] >= 0:
            last = routes.previous[slots + workers[slot]]
            if place(graph, tables, routes, ripple, slot, last, np.inf) == np.inf:
                take_back(graph, routes, ripple, slot, 0)
            ripple.counts[LOGGED] = 0
    change = -1.0
    while change < 0:
        change = 0.0
        for index in range(slots):
            change += recreate(graph, tables, chain, order[index : index + 1], np.inf)
    chain.costs[PROPOSED] = retime(graph, tables, routes, ripple)
    conclude(chain, True)
