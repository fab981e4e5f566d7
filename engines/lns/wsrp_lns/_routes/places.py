"""Chooses the routes on which to look for a slot's place, and ranks the places that are found.

`most` and `margin` are as in `route_places`.
"""

import numpy as np

from wsrp.kernels import kernel
from wsrp.unstable import separate_kernel
from wsrp_lns._numbers import signed
from wsrp_lns._routes.edits import cost_of_newcomer, cost_of_quantities
from wsrp_lns._routes.estimates import (
    list_ranges,
    need_leeway,
)
from wsrp_lns._routes.route_places import (
    consider,
    cost_of_detour,
    most_affordable,
    search_fixed_route,
    search_route,
)
from wsrp_lns._routes.state import Moving, State
from wsrp_lns._routes.timing import is_barred


@kernel(inline=True)
def _prepare(moving: Moving | None, state: State, listed: int, slot: int) -> int:
    """Empty a list, and bring up to date what estimates read. Returns the number of ranges."""
    state.place_counts[listed] = 0
    if moving is None:
        return 0
    facts = state.lookups.facts[slot]
    for index in range(facts.first_sync, facts.end_sync):
        route = state.nodes[state.lookups.syncs[index].other].route
        if route >= 0:
            need_leeway(moving, state, route)
    return list_ranges(state, slot, 0)


@separate_kernel
def list_places(state: State, listed: int, slot: int, most: float, margin: float) -> float:
    """With a finite `margin`, only the likelier workers and places are looked at."""
    ranges = _prepare(state.moving, state, listed, slot)
    first, end = _candidates_to_search(state, slot, margin)
    near_only = _searches_near_only(state, slot, margin)
    if near_only:
        most = _search_beside_neighbours(state.moving, state, listed, slot, ranges, most, margin)
    busy = state.lookups.facts[slot].busy
    last_idle = -1  # idle routes that are alike are searched once
    last_alike = state.lookups.candidates[end - 1].alike if end > first else -1
    for index in range(first, end):
        candidate = state.lookups.candidates[index]
        route = state.routes[candidate.route]
        if route.busy & busy or route.is_closed or (near_only and route.length):
            continue
        if route.length == 0:
            if candidate.alike == last_idle and near_only and candidate.alike == last_alike:
                break  # the rest are in use, or as idle as the one that has been tried
            if candidate.alike == last_idle:
                continue
            last_idle = candidate.alike
        most = _search_candidate(state, listed, slot, index, ranges, most, margin)
    return most


@kernel(inline=True)
def _candidates_to_search(state: State, slot: int, margin: float) -> tuple[int, int]:
    """Where they begin and end in `Lookups.candidates`."""
    facts = state.lookups.facts[slot]
    first, end = signed(facts.first_candidate), signed(facts.end_candidate)
    if slot == state.step[0].restricted_slot:
        for index in range(first, end):
            if state.lookups.candidates[index].route == state.step[0].only_route:
                return index, index + 1
        return first, first
    return first, min(end, first + state.tuning.most_workers) if margin < np.inf else end


@kernel(inline=True)
def _searches_near_only(state: State, slot: int, margin: float) -> bool:
    """Whether routes in use are searched only beside the slot's neighbours."""
    step = state.step[0]
    is_for_a_plugin = step.ranked > 0 or slot == step.restricted_slot
    is_held = state.lookups.facts[slot].held
    return margin < np.inf and state.tuning.neighbours > 0 and not (is_held or is_for_a_plugin)


@kernel(inline=True)
def _search_candidate(
    state: State, listed: int, slot: int, index: int, ranges: int, most: float, margin: float
) -> float:
    """Look at every place on one route that could take the slot."""
    candidate = state.lookups.candidates[index]
    route = state.routes[candidate.route]
    base = candidate.assign + _cost_of_joining(state, slot, candidate.route)
    # Only a detour that is shorter than the direct trip could make up for a dearer worker.
    may_save = state.lookups.has_shortcuts and route.length > 0
    is_too_dear = most_affordable(state.measuring, state, candidate.route, most - base) <= 0
    if (is_too_dear and not may_save) or is_barred(state, slot, route.worker):
        return most
    lowered = search_route(
        state.moving, state, listed, slot, candidate.route, ranges, base, most, margin
    )
    return _rank_worker(state, listed, route.worker, most) if state.step[0].ranked else lowered


@kernel(inline=True)
def _cost_of_joining(state: State, slot: int, route: int) -> float:
    """What tallies and loads on quantities add, wherever on a route the slot goes."""
    added = cost_of_newcomer(state, slot, state.routes[route].worker)
    return added + cost_of_quantities(state, slot, route, 1.0)


@kernel
def _rank_worker(state: State, listed: int, worker: int, most: float) -> float:
    """Move the place that was listed last, if any, into the ranking that a plugin is shown.

    Returns what the next worker's best place must cost less than, to be ranked.
    """
    if state.place_counts[listed] == 0:
        return most
    place = state.places[listed, state.place_counts[listed] - 1]
    state.place_counts[listed] = 0
    shown = state.shown.places
    rank = last = state.step[0].ranked - 1
    while rank > 0 and shown.costs[rank - 1] > place.estimate:
        shown.costs[rank] = shown.costs[rank - 1]
        shown.workers[rank] = shown.workers[rank - 1]
        shown.starts[rank] = shown.starts[rank - 1]
        rank -= 1
    shown.costs[rank] = place.estimate
    shown.workers[rank] = worker
    shown.starts[rank] = place.start
    return shown.costs[last]


@kernel(inline=True)
def _search_at(
    moving: Moving | None,
    state: State,
    listed: int,
    slot: int,
    before: int,
    ranges: int,
    most: float,
    margin: float,
) -> float:
    """Look at one place on any route."""
    route = state.nodes[before].route
    worker = state.routes[route].worker
    base = state.routing.assign[slot, worker]
    facts = state.lookups.facts[slot]
    if (base >= facts.too_dear and not facts.held) or is_barred(state, slot, worker):
        return most
    base += _cost_of_joining(state, slot, route)
    if moving is None:
        return search_fixed_route(state, listed, slot, route, base, most, margin)
    need_leeway(moving, state, route)
    if state.lookups.has_spans:
        ranges = list_ranges(state, slot, route)
    return consider(state, listed, slot, before, ranges, base, most, margin)


@kernel(inline=True)
def _search_beside_neighbours(
    moving: Moving | None,
    state: State,
    listed: int,
    slot: int,
    ranges: int,
    most: float,
    margin: float,
) -> float:
    """Look just before and just after each of the slot's nearest staffed slots."""
    if moving is None:
        return most
    nodes = state.nodes
    cheapest = state.lookups.facts[slot].cheapest
    for other in state.lookups.neighbours[slot, 1 : 1 + state.tuning.neighbours]:
        if other < 0 or nodes[other].route < 0 or nodes[other].is_closed:
            continue
        route = nodes[other].route
        for before in (signed(other), signed(nodes[other].previous)):
            # Most places fail this test, which reads far less than the full one.
            detour = cost_of_detour(state, slot, before, state.routes[route].mode)
            if detour < most_affordable(state.measuring, state, route, most - cheapest):
                most = _search_at(moving, state, listed, slot, before, ranges, most, margin)
    return most


@separate_kernel
def revise_places(
    state: State, source: int, listed: int, slot: int, partner: int, most: float
) -> None:
    """List anew the places in `source`, now that a slot's partner has been put in."""
    ranges = _prepare(state.moving, state, listed, slot)
    previous = -1
    for rank in range(min(state.place_counts[source], 2 * state.tuning.most_tries)):
        before = state.places[source, rank].before
        if before == previous:
            continue
        previous = before
        while True:  # the partner may have split the place in two
            _search_at(state.moving, state, listed, slot, before, ranges, most, np.inf)
            before = state.nodes[before].next
            if before != partner:
                break


@kernel(inline=True)
def rank_next(state: State, listed: int, rank: int) -> float:
    """Move the cheapest place from this rank on to it, and return its estimate."""
    places = state.places[listed]
    count = state.place_counts[listed]
    if rank >= count:
        return np.inf
    best = rank
    for index in range(rank + 1, count):
        if places[index].estimate < places[best].estimate:
            best = index
    places[count] = places[best]  # the list always has room for one more
    places[best] = places[rank]
    places[rank] = places[count]
    return places[rank].estimate
