"""Finds the cheapest place for a slot, or for two tied slots together.

A quick scan gives each place a cost that leaves out most knock-on delays. Places are then
tried in full, in that order, until no other can be cheaper.
"""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import Stream, kernel, random_fraction
from wsrp_lns._graph import Graph, extra_load_cost, signed, unsigned
from wsrp_lns._timed.routes import Routes
from wsrp_lns._timed.tables import Tables
from wsrp_lns._timed.timing import (
    LOGGED,
    TOLERANCE,
    Ripple,
    hours_cost,
    in_shift,
    is_barred,
    late_cost,
    place,
    take_back,
    tied_start,
)

LISTED, RANKED = range(2)


class Places(NamedTuple):
    """Where one slot could go. The first `counts[RANKED]` are the cheapest, in order."""

    counts: Ints
    before: Ints  # the node that it would follow
    estimate: Floats


class Breadth(NamedTuple):
    """How thoroughly to look."""

    margin: float  # places estimated this much above the best are not listed at first
    blink: float  # the chance that a place is overlooked
    tries: int  # the most places tried for each of two slots


def new_places(graph: Graph) -> Places:
    nodes = len(graph.legs)
    return Places(np.zeros(2, np.int32), np.empty(nodes, np.int32), np.empty(nodes))


@kernel
def _scan(
    graph: Graph,
    tables: Tables,
    routes: Routes,
    places: Places,
    slot: int,
    most: float,
    margin: float,
) -> float:
    """List the places for a slot. Returns an estimate below which none is missing."""
    slot, slots, count = unsigned(slot), len(graph.duration), 0
    soonest, due = tied_start(tables, routes, slot), tables.due[slot]
    latest = np.inf if tables.flexible[slot] else tables.earliest[slot] + TOLERANCE
    for rank in range(len(routes.minutes)):
        worker = unsigned(tables.candidates[slot, rank])
        base = graph.assign[slot, worker]
        if base == np.inf or (base >= most and not tables.rewards_minutes):
            break
        base += extra_load_cost(graph, worker, routes.minutes[worker], graph.duration[slot])
        if base >= most or is_barred(tables, routes, slot, worker):
            continue
        after = home = unsigned(slots + worker)
        while True:
            before, after = after, unsigned(routes.following[after])
            start = max(soonest, routes.times[before] + tables.gaps[before, slot])
            late = late_cost(tables, slot, start) if start > due else 0.0
            if before != home and routes.times[before] > due and base + late >= most:
                break
            if before != home and routes.times[before] > latest:
                break
            cost = base + late + graph.legs[before, slot] + graph.legs[slot, after]
            cost -= graph.legs[before, after]
            if cost < most and start <= latest:
                if tables.has_spans:
                    start = in_shift(graph, tables, slot, worker, start)
                    cost += hours_cost(graph, tables, slot, worker, start)
                    cost += late_cost(tables, slot, start) - late
                onward = start + tables.gaps[slot, after]
                if after != home and onward > routes.times[after] + TOLERANCE:
                    cost += late_cost(tables, after, onward) if tables.flexible[after] else np.inf
                    cost -= late_cost(tables, after, routes.times[after])
                if cost < most:
                    places.before[count], places.estimate[count] = before, cost
                    most, count = min(most, cost + margin), count + 1
            if after == home:
                break
    places.counts[LISTED], places.counts[RANKED] = count, 0
    return most


@kernel(inline=True)
def _estimate(places: Places, rank: int) -> float:
    """That of the place with this rank, which is at most one past those asked for before."""
    if rank >= places.counts[LISTED]:
        return np.inf
    if rank == places.counts[RANKED]:
        best, least = rank, places.estimate[rank]
        for index in range(rank + 1, places.counts[LISTED]):
            if places.estimate[unsigned(index)] < least:
                best, least = index, places.estimate[unsigned(index)]
        places.estimate[best], places.estimate[rank] = places.estimate[rank], least
        places.before[best], places.before[rank] = places.before[rank], places.before[best]
        places.counts[RANKED] += 1
    return places.estimate[rank]


@kernel
def insert_one(
    graph: Graph,
    tables: Tables,
    routes: Routes,
    ripple: Ripple,
    places: Places,
    stream: Stream,
    breadth: Breadth,
    slot: int,
) -> float:
    """Staff a slot if that is cheaper than not to, and return the change in cost."""
    best, least, margin, tried = -1, graph.unassigned[slot], breadth.margin, -np.inf
    while tried < least:
        listed, rank = _scan(graph, tables, routes, places, slot, least, margin), 0
        while _estimate(places, rank) < min(least, listed):
            if places.estimate[rank] >= tried and random_fraction(stream) >= breadth.blink:
                cost = place(graph, tables, routes, ripple, slot, places.before[rank], least)
                take_back(graph, routes, ripple, slot, 0)
                if cost < least:
                    best, least = places.before[rank], cost
            rank += 1
        tried, margin = listed, np.inf
    if best < 0:
        return 0.0
    place(graph, tables, routes, ripple, slot, best, np.inf)
    ripple.counts[LOGGED] = 0
    return least - graph.unassigned[slot]


@kernel
def insert_two(
    graph: Graph,
    tables: Tables,
    routes: Routes,
    ripple: Ripple,
    places: tuple[Places, Places],
    stream: Stream,
    breadth: Breadth,
    slots: tuple[int, int],
) -> float:
    """Staff both slots or neither, and return the change in cost."""
    (one, other), (ours, theirs) = slots, places
    for side in range(2):
        most = graph.unassigned[slots[side]]
        _scan(graph, tables, routes, places[side], slots[side], most, 2 * breadth.margin)
    best, neither = (-1, -1), graph.unassigned[one] + graph.unassigned[other]
    least, floor = neither, _estimate(theirs, 0)
    for rank in range(breadth.tries):
        if _estimate(ours, rank) + floor >= least:
            break
        if random_fraction(stream) < breadth.blink:
            continue
        first = place(graph, tables, routes, ripple, one, ours.before[rank], least - floor)
        logged = ripple.counts[LOGGED]
        for second_rank in range(breadth.tries):
            if first + _estimate(theirs, second_rank) >= least:
                break
            before = theirs.before[second_rank]
            if before == ours.before[rank] and tables.earliest[one] <= tables.earliest[other]:
                before = one
            cost = first + place(graph, tables, routes, ripple, other, before, least - first)
            take_back(graph, routes, ripple, other, logged)
            if cost < least:
                best, least = (signed(ours.before[rank]), signed(before)), cost
        take_back(graph, routes, ripple, one, 0)
    if best[0] < 0:
        return 0.0
    for side in range(2):
        place(graph, tables, routes, ripple, slots[side], best[side], np.inf)
        ripple.counts[LOGGED] = 0
    return least - neither
