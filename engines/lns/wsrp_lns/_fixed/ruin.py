"""Takes slots out of a few routes that could trade them."""

import numpy as np

from wsrp.kernels import Stream, kernel, random_below, random_fraction
from wsrp_lns._fixed.guide import Guide
from wsrp_lns._fixed.routes import (
    POOLED,
    STRANDED,
    TOUCHED,
    Routes,
    add_to_pool,
    insert,
    place_of,
    remove,
)
from wsrp_lns._graph import Graph

MOST_RETRIES = 8
"""How many stranded slots each step tries to put back."""


@kernel(inline=True)
def _some_candidate(guide: Guide, stream: Stream, slot: int) -> int:
    if guide.likely[slot] == 0:
        return -1
    return guide.candidates[slot, random_below(stream, guide.likely[slot])]


@kernel
def _clear_way(
    graph: Graph, routes: Routes, worker: int, first: int, last: int, earlier: int, later: int
) -> None:
    """Take out what keeps a worker from the slots `first` to `last`, and some stops around."""
    stops, home = routes.stops[worker], routes.length[worker] + 1
    begin, end = place_of(routes, worker, first), place_of(routes, worker, last)
    while begin > 1 and graph.legs[stops[begin - 1], first] == np.inf:
        begin -= 1
    while end < home and graph.legs[last, stops[end]] == np.inf:
        end += 1
    remove(graph, routes, worker, max(1, begin - earlier), min(home, end + later))


@kernel
def _graft(graph: Graph, routes: Routes, guide: Guide, stream: Stream, seed: int) -> None:
    """Give a worker a stretch of their most profitable route through a slot, whoever has it."""
    worker = _some_candidate(guide, stream, seed)
    neighbours, first, last, count = guide.neighbours[worker], seed, seed, 1
    routes.spare[0] = seed
    while neighbours[first, 0] >= 0 and random_fraction(stream) < guide.tuning.graft_on:
        first = routes.spare[count] = neighbours[first, 0]
        count += 1
    while neighbours[last, 1] >= 0 and random_fraction(stream) < guide.tuning.graft_on:
        last = routes.spare[count] = neighbours[last, 1]
        count += 1
    _clear_way(graph, routes, worker, first, last, 0, 0)
    for slot in routes.spare[:count]:
        owner = routes.worker[slot]
        if owner >= 0:
            place = place_of(routes, owner, slot)
            remove(graph, routes, owner, place, place + 1)
        else:
            add_to_pool(routes, slot)
        insert(graph, routes, worker, slot)


@kernel(inline=True)
def _cost_of_tail(graph: Graph, routes: Routes, giver: int, cut: int, taker: int, at: int) -> float:
    """What is added if the taker goes on, from before place `at`, with the giver's tail."""
    stops, end = routes.stops[giver], routes.length[giver] + 1
    previous, added = routes.stops[taker, at - 1], -graph.legs[stops[cut - 1], stops[cut]]
    if cut < end:
        added += graph.legs[previous, stops[cut]] - graph.legs[stops[end - 1], stops[0]]
        previous = stops[end - 1]
    for place in range(cut, end if added < np.inf else cut):
        added += graph.assign[stops[place], taker] - graph.assign[stops[place], giver]
    return added + graph.legs[previous, routes.stops[taker, 0]]


@kernel
def _swap_tails(graph: Graph, routes: Routes, one: int, other: int, slot: int, most: float) -> None:
    """Swap what two touched workers do from this slot on, unless that adds more than `most`."""
    workers, cuts = (one, other), (place_of(routes, one, slot), place_of(routes, other, slot))
    added = 0.0
    for side in range(2):
        added += _cost_of_tail(
            graph, routes, workers[side], cuts[side], workers[1 - side], cuts[1 - side]
        )
        if not added < np.inf:
            return
    if added >= most:
        return
    count = routes.length[one] + 1 - cuts[0]
    for index in range(count):
        routes.spare[index] = routes.stops[one, cuts[0] + index]
    tails = routes.spare[:count], routes.stops[other, cuts[1] : routes.length[other] + 1]
    for side in range(2):
        worker, giver, place = workers[side], workers[1 - side], cuts[side]
        for moved in tails[1 - side]:
            routes.stops[worker, place], routes.worker[moved] = moved, worker
            routes.minutes[worker] += graph.duration[moved]
            routes.minutes[giver] -= graph.duration[moved]
            place += 1
        routes.stops[worker, place], routes.length[worker] = routes.stops[worker, 0], place - 1


@kernel
def ruin(graph: Graph, routes: Routes, guide: Guide, stream: Stream, temperature: float) -> None:
    """Fill the pool from around one slot, and perhaps swap the tails of the ruined routes."""
    tuning, stranded = guide.tuning, routes.counts[STRANDED]
    seed = random_below(stream, len(graph.duration))
    if stranded and random_fraction(stream) < tuning.aim:
        seed = routes.stranded[random_below(stream, stranded)]
    focus, worker, count = seed, routes.worker[seed], 2 + random_below(stream, tuning.routes)
    if guide.likely[seed] and random_fraction(stream) < tuning.graft:
        _graft(graph, routes, guide, stream, seed)
        count -= 2
    elif worker < 0:
        add_to_pool(routes, seed)
        worker = _some_candidate(guide, stream, seed)
    most = random_below(stream, tuning.stops + 1)
    for _ in range(count):
        if worker >= 0 and not routes.is_touched[worker]:
            extra = random_below(stream, most + 1)
            earlier = random_below(stream, extra + 1)
            _clear_way(graph, routes, worker, focus, focus, earlier, extra - earlier)
        if routes.counts[POOLED] and random_fraction(stream) < tuning.drift:
            focus = routes.pool[random_below(stream, routes.counts[POOLED])]
        worker = _some_candidate(guide, stream, focus)
    touched = routes.touched[: routes.counts[TOUCHED]]
    if len(touched) > 1 and random_fraction(stream) < tuning.swap:
        for _ in range(1 + random_below(stream, tuning.swaps)):
            one, other = random_below(stream, len(touched)), random_below(stream, len(touched) - 1)
            limit = temperature * tuning.swap_limit * random_fraction(stream)
            _swap_tails(graph, routes, touched[one], touched[other + (other >= one)], seed, limit)
    first = random_below(stream, max(1, stranded))
    for index in range(min(stranded, MOST_RETRIES)):
        add_to_pool(routes, routes.stranded[(first + index) % stranded])
