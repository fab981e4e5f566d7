"""Fills the pool. The search's own ruin takes slots out of a few routes that could trade them."""

import numpy as np

from wsrp import Ints
from wsrp.kernels import Stream, kernel, random_below, random_fraction
from wsrp_lns._fixed.best_routes import AFTER, BEFORE
from wsrp_lns._fixed.graph import Graph
from wsrp_lns._fixed.guide import Guide
from wsrp_lns._fixed.routes import (
    CHANGED,
    POOLED,
    UNASSIGNED,
    Routes,
    add_to_pool,
    insert,
    position_of,
    remove,
    unassign,
)
from wsrp_lns._fixed.tails import swap_tails

MOST_RETRIES = 8
"""How many unassigned slots each step tries to put back."""


@kernel
def ruin(graph: Graph, routes: Routes, guide: Guide, stream: Stream, temperature: float) -> None:
    """Fill the pool from around one slot, the seed, and perhaps swap tails of the ruined routes."""
    tuning = guide.tuning
    seed = random_below(stream, len(graph.duration))
    unassigned_count = routes.counts[UNASSIGNED]
    if unassigned_count and random_fraction(stream) < tuning.unassigned_seed_chance:
        seed = routes.unassigned[random_below(stream, unassigned_count)]

    first_worker = routes.worker[seed]
    route_count = 2 + random_below(stream, tuning.max_routes - 1)
    if guide.tried_count[seed] and random_fraction(stream) < tuning.best_route_chance:
        _give_part_of_best_route(graph, routes, guide, stream, seed)
        route_count -= 2  # about as many as that has changed
    elif first_worker < 0:
        add_to_pool(routes, seed)
        first_worker = _random_candidate(guide, stream, seed)
    _remove_strings(graph, routes, guide, stream, seed, first_worker, route_count)

    if routes.counts[CHANGED] > 1 and random_fraction(stream) < tuning.swap_chance:
        _swap_some_tails(graph, routes, guide, stream, seed, temperature)


@kernel
def take_out(graph: Graph, routes: Routes, slots: Ints) -> None:
    """Put the slots that a plugin has chosen in the pool. Negative numbers are not slots."""
    for slot in slots:
        # An unassigned slot may be named any number of times, which must not overfill the pool.
        if slot >= 0 and (routes.worker[slot] >= 0 or routes.counts[POOLED] < len(routes.worker)):
            unassign(graph, routes, slot)


@kernel(inline=True)
def retry_unassigned(routes: Routes, stream: Stream) -> None:
    """Add some unassigned slots to the pool, since the ruin may have made room for them."""
    count = routes.counts[UNASSIGNED]
    first = random_below(stream, max(1, count))
    for index in range(min(count, MOST_RETRIES)):
        add_to_pool(routes, routes.unassigned[(first + index) % count])


@kernel(inline=True)
def _random_candidate(guide: Guide, stream: Stream, slot: int) -> int:
    """Or -1, if nobody may make the slot."""
    if guide.tried_count[slot] == 0:
        return -1
    return guide.candidates[slot, random_below(stream, guide.tried_count[slot])]


@kernel(inline=True)
def _remove_strings(
    graph: Graph,
    routes: Routes,
    guide: Guide,
    stream: Stream,
    slot: int,
    worker: int,
    route_count: int,
) -> None:
    """Make room for a slot in this worker's route, and then in those of its other candidates."""
    max_extra = random_below(stream, guide.tuning.max_extra_stops + 1)
    for _ in range(route_count):
        if worker >= 0 and not routes.is_changed[worker]:
            extra = random_below(stream, max_extra + 1)
            extra_before = random_below(stream, extra + 1)
            _make_room(graph, routes, worker, slot, slot, extra_before, extra - extra_before)
        # What was taken out needs a new place too, so the next string may make room for that.
        if routes.counts[POOLED] and random_fraction(stream) < guide.tuning.move_on_chance:
            slot = routes.pool[random_below(stream, routes.counts[POOLED])]
        worker = _random_candidate(guide, stream, slot)


@kernel
def _make_room(
    graph: Graph,
    routes: Routes,
    worker: int,
    first_slot: int,
    last_slot: int,
    extra_before: int,
    extra_after: int,
) -> None:
    """Take out what keeps a worker from a run of slots, and some extra stops on either side."""
    stops = routes.stops[worker]
    home_position = routes.length[worker] + 1
    begin = position_of(routes, worker, first_slot)
    while begin > 1 and graph.legs[stops[begin - 1], first_slot] == np.inf:
        begin -= 1
    end = position_of(routes, worker, last_slot)
    while end < home_position and graph.legs[last_slot, stops[end]] == np.inf:
        end += 1
    remove(
        graph, routes, worker, max(1, begin - extra_before), min(home_position, end + extra_after)
    )


@kernel
def _give_part_of_best_route(
    graph: Graph, routes: Routes, guide: Guide, stream: Stream, seed: int
) -> None:
    """Give a candidate a part of their most profitable route through a slot, whoever has it."""
    worker = _random_candidate(guide, stream, seed)
    neighbours = guide.neighbours[worker]
    longer_chance = guide.tuning.longer_part_chance
    routes.moving[0] = seed
    count = 1
    first_slot = seed
    while neighbours[first_slot, BEFORE] >= 0 and random_fraction(stream) < longer_chance:
        first_slot = neighbours[first_slot, BEFORE]
        routes.moving[count] = first_slot
        count += 1
    last_slot = seed
    while neighbours[last_slot, AFTER] >= 0 and random_fraction(stream) < longer_chance:
        last_slot = neighbours[last_slot, AFTER]
        routes.moving[count] = last_slot
        count += 1
    _make_room(graph, routes, worker, first_slot, last_slot, 0, 0)
    for slot in routes.moving[:count]:
        # It passes through the pool, which is how taking the change back finds it.
        unassign(graph, routes, slot)
        insert(graph, routes, worker, slot)


@kernel(inline=True)
def _swap_some_tails(
    graph: Graph, routes: Routes, guide: Guide, stream: Stream, seed: int, temperature: float
) -> None:
    """Let random pairs of the ruined routes swap what they do from the seed's time on."""
    workers = routes.changed[: routes.counts[CHANGED]]
    for _ in range(1 + random_below(stream, guide.tuning.max_swaps)):
        one = random_below(stream, len(workers))
        other = random_below(stream, len(workers) - 1)
        if other >= one:  # so that the two differ
            other += 1
        max_cost = temperature * guide.tuning.max_swap_cost * random_fraction(stream)
        swap_tails(graph, routes, workers[one], workers[other], seed, max_cost)
