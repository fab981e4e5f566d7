"""Takes strings of slots out of routes that pass near each other."""

from typing import NamedTuple

import numpy as np

from wsrp import Ints
from wsrp.kernels import Stream, kernel, random_below, random_fraction
from wsrp_lns._graph import Graph, signed
from wsrp_lns._timed.routes import Routes, link, unlink
from wsrp_lns._timed.tables import Tables


class Tuning(NamedTuple):
    """Costs are in units of the usual cost; the rest are chances, unless they say otherwise."""

    hot: float = 2.0
    cold: float = 0.08
    margin: float = 3.0  # see Breadth, as for the next two
    blink: float = 0.03
    tries: int = 8
    aim: float = 0.3  # a ruin starts at a stranded slot
    routes: int = 5  # the most that it takes strings from
    stops: int = 8  # the longest string
    tied: float = 0.7  # a slot takes its ties along
    swap: float = 0.2  # two routes swap tails
    whole: float = 0.2  # from home on
    shuffle: float = 0.5  # slots go back in random order
    tied_first: float = 0.25  # or those with ties first; else by time


@kernel(inline=True)
def _take_string(
    graph: Graph, routes: Routes, stream: Stream, pool: Ints, count: int, slot: int, length: int
) -> tuple[int, int]:
    """Returns the pool's new size, and the node before the gap."""
    slots = len(graph.duration)
    for _ in range(random_below(stream, length)):
        if routes.previous[slot] < slots:
            slot = routes.previous[slot]
    before = routes.previous[slot]
    for _ in range(length):
        if slot < slots:
            unlink(graph, routes, slot)
            pool[count], count, slot = slot, count + 1, routes.following[before]
    return count, before


@kernel
def _swap_tails(
    graph: Graph, routes: Routes, pool: Ints, count: int, cuts: tuple[int, int], spare: Ints
) -> int:
    """Swap what follows two nodes. Slots that their new worker may not make join the pool."""
    moved, slots, split = 0, len(graph.duration), 0
    for side in range(2):
        split = moved
        while routes.following[cuts[side]] < slots:
            spare[moved] = routes.following[cuts[side]]
            unlink(graph, routes, spare[moved])
            moved += 1
    for index in range(moved - 1, -1, -1):
        slot, cut = spare[index], cuts[1 if index < split else 0]
        if graph.assign[slot, routes.worker[cut]] < np.inf:
            link(graph, routes, slot, cut)
        else:
            pool[count], count = slot, count + 1
    return count


@kernel
def ruin(
    graph: Graph,
    tables: Tables,
    routes: Routes,
    stream: Stream,
    tuning: Tuning,
    seed: int,
    pool: Ints,
    spare: Ints,
) -> int:
    """Fill the pool from around one slot, and return its size."""
    slots, count, ruined = len(graph.duration), 0, 0
    wanted, longest = (
        1 + random_below(stream, tuning.routes),
        1 + random_below(stream, tuning.stops),
    )
    cuts = spare[slots:]
    for slot in tables.neighbours[seed]:
        fresh = routes.worker[slot] >= 0
        for index in range(ruined):
            fresh &= routes.worker[cuts[index]] != routes.worker[slot]
        if fresh:
            length = 1 + random_below(stream, longest)
            count, cuts[ruined] = _take_string(graph, routes, stream, pool, count, slot, length)
            ruined += 1
        if ruined == wanted:
            break
    if ruined > 1 and random_fraction(stream) < tuning.swap:
        one, other = signed(cuts[0]), signed(cuts[1 + random_below(stream, ruined - 1)])
        if random_fraction(stream) < tuning.whole:
            one, other = slots + routes.worker[one], slots + routes.worker[other]
        count = _swap_tails(graph, routes, pool, count, (one, other), spare)
    for index in range(count):
        slot = pool[index]
        for other in tables.ties.other[tables.ties.begin[slot] : tables.ties.begin[slot + 1]]:
            if routes.worker[other] >= 0 and random_fraction(stream) < tuning.tied:
                unlink(graph, routes, other)
                pool[count], count = other, count + 1
    return count
