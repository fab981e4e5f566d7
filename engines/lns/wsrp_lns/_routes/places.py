"""Lists the places where a slot could go, each with a start and an estimate of its cost.

Each function takes `most`, the estimate from which on a place is not listed, and returns it,
lowered to the best estimate so far plus a `margin`.
"""

import numpy as np

from wsrp.kernels import kernel, random_fraction
from wsrp_lns._graph import signed
from wsrp_lns._routes.edits import cost_of_newcomer
from wsrp_lns._routes.estimates import (
    Fit,
    choose_start,
    cost_of_measures,
    cost_of_times,
    list_ranges,
    need_rooms,
)
from wsrp_lns._routes.rooms import overrun_cost
from wsrp_lns._routes.state import LEAST_GAIN, TOLERANCE, Ledger, Queue, State
from wsrp_lns._routes.timing import is_barred


@kernel(inline=True)
def _add(state: State, listed: int, before: int, start: float, estimate: float) -> bool:
    """Returns False if the place is overlooked, as a few are, so that steps differ."""
    if random_fraction(state.stream) < state.tuning.overlook:
        return False
    place = state.places[listed, state.place_counts[listed]]
    state.place_counts[listed] += 1
    place.before = before
    place.start = start
    place.estimate = estimate
    return True


@kernel(inline=True)
def _cost_of_detour(state: State, slot: int, before: int, mode: int) -> float:
    origin = state.nodes[before]
    after = state.nodes[origin.next]
    site = state.nodes[slot].site
    leg_in = state.tables.legs_to[mode, site, origin.site]
    return leg_in + state.routing.legs[mode, site, after.site] - after.leg


@kernel(inline=True)
def _fit(state: State, slot: int, before: int, mode: int) -> Fit:
    origin = state.nodes[before]
    site = state.nodes[slot].site
    trip_in = state.tables.minutes_to[mode, site, origin.site]
    trip_out = state.routing.minutes[mode, site, state.nodes[origin.next].site]
    return Fit(signed(slot), signed(before), trip_in, trip_out)


@kernel
def _estimate_times(
    state: State,
    listed: int,
    slot: int,
    before: int,
    ranges: int,
    cost: float,
    most: float,
    margin: float,
) -> float:
    """List a place once for each range of starts. `cost` is that of its worker and its detour."""
    fit = _fit(state, slot, before, state.routes[state.nodes[before].route].mode)
    for index in range(ranges):
        start = choose_start(state.sliding, state, fit, index)
        estimate = cost + cost_of_times(state, fit, start, index)
        if estimate < min(most + state.counts[0].measured_cost, np.inf):
            estimate += cost_of_measures(state.ledger, state, fit, start)
            if estimate < most and _add(state, listed, before, start, estimate):
                most = min(most, estimate + margin)
    return most


@kernel(inline=True)
def _least_lateness(state: State, slot: int, before: int) -> float:
    """What the slot's own lateness costs at least, after this node or any later one."""
    node = state.nodes[before]
    late = node.soonest + node.duration - state.tables.due[slot, state.tables.due.shape[1] - 1]
    facts = state.tables.facts[slot]
    cost = facts.late_step + facts.late_rate * late
    return cost if late > TOLERANCE else 0.0


@kernel(inline=True)
def _least_delay(state: State, slot: int, before: int) -> float:
    """What it costs at least to delay the next node, even if the trips take no time."""
    node = state.nodes[before]
    visit = state.routing.slots[slot]
    start = max(visit.earliest, node.soonest + node.duration)
    return overrun_cost(state, node.next, start + visit.duration)


@kernel(inline=True)
def _affordable(ledger: Ledger | None, state: State, route: int, room: float) -> float:
    """`room` and the most that the route's measures could save."""
    if ledger is not None:
        if state.counts[0].is_hasty:
            return room
        saved = ledger.day_costs[route] + ledger.worker_costs[state.routes[route].worker]
        return room + min(saved + state.counts[0].spread_cost, state.tuning.most_saved)
    return room


@kernel(inline=True)
def _consider(
    state: State,
    listed: int,
    slot: int,
    before: int,
    ranges: int,
    base: float,
    most: float,
    margin: float,
) -> float:
    """`base` is what the route's worker costs for the slot."""
    route = state.nodes[before].route
    affordable = _affordable(state.ledger, state, route, most - base)
    for_times = _least_delay(state, slot, before) + _least_lateness(state, slot, before)
    if for_times >= max(LEAST_GAIN, affordable):
        return most
    detour = _cost_of_detour(state, slot, before, state.routes[route].mode)
    if detour + for_times >= affordable:
        return most
    return _estimate_times(state, listed, slot, before, ranges, base + detour, most, margin)


@kernel(inline=True)
def _search_route(
    queue: Queue | None,
    state: State,
    listed: int,
    slot: int,
    route: int,
    ranges: int,
    base: float,
    most: float,
    margin: float,
) -> float:
    nodes = state.nodes
    home = state.slot_count + route
    if queue is None:
        return _search_fixed_route(state, listed, slot, route, base, most, margin)
    need_rooms(queue, state, route)
    if state.tables.has_spans:
        ranges = list_ranges(state, slot, route)
    before = home
    while True:
        most = _consider(state, listed, slot, before, ranges, base, most, margin)
        before = nodes[before].next
        affordable = max(LEAST_GAIN, _affordable(state.ledger, state, route, most - base))
        if (before == home) | (_least_lateness(state, slot, before) >= affordable):
            return most


@kernel(inline=True)
def _search_fixed_route(
    state: State, listed: int, slot: int, route: int, base: float, most: float, margin: float
) -> float:
    """Where nothing moves, a route has one place for a slot, and slots go in order of number."""
    nodes = state.nodes
    before = state.slot_count + route
    while nodes[before].next < slot:
        before = nodes[before].next
    node = nodes[slot]
    origin = nodes[before]
    mode = state.routes[route].mode
    fit = _fit(state, slot, before, mode)
    if origin.start + origin.duration + fit.trip_in > node.start + TOLERANCE:
        return most
    is_last = origin.next >= state.slot_count
    if (
        not is_last
        and node.start + node.duration + fit.trip_out > nodes[origin.next].start + TOLERANCE
    ):
        return most
    estimate = base + _cost_of_detour(state, slot, before, mode)
    estimate += cost_of_measures(state.ledger, state, fit, node.start)
    if estimate < most and _add(state, listed, before, node.start, estimate):
        return min(most, estimate + margin)
    return most


@kernel(inline=True)
def _prepare(queue: Queue | None, state: State, listed: int, slot: int) -> int:
    """Empty a list, and bring up to date what estimates read. Returns the number of ranges."""
    state.place_counts[listed] = 0
    if queue is None:
        return 0
    facts = state.tables.facts[slot]
    for index in range(facts.first_tie, facts.end_tie):
        route = state.nodes[state.tables.ties[index].other].route
        if route >= 0:
            need_rooms(queue, state, route)
    return list_ranges(state, slot, 0)


@kernel
def list_places(state: State, listed: int, slot: int, most: float, margin: float) -> float:
    """With a finite `margin`, only the likelier workers and places are looked at."""
    ranges = _prepare(state.queue, state, listed, slot)
    facts = state.tables.facts[slot]
    end = facts.end_candidate
    near_only = False
    if margin < np.inf:
        end = min(end, facts.first_candidate + state.tuning.workers)
        near_only = state.tuning.neighbours > 0 and not facts.held
    if near_only:
        most = _search_beside_neighbours(state.queue, state, listed, slot, ranges, most, margin)
    last_idle = -1
    last_alike = state.tables.candidates[end - 1].alike if end > facts.first_candidate else -1
    for index in range(facts.first_candidate, end):
        candidate = state.tables.candidates[index]
        route = state.routes[candidate.route]
        if route.busy & facts.busy or route.is_closed:
            continue
        if route.length == 0:
            if candidate.alike == last_idle and near_only and candidate.alike == last_alike:
                break  # the rest are in use, or as idle as the one that has been tried
            if candidate.alike == last_idle:
                continue
            last_idle = candidate.alike
        elif near_only:
            continue
        base = candidate.assign + cost_of_newcomer(state, slot, route.worker)
        # Only a detour that is shorter than the direct trip could make up for a dearer worker.
        may_save = state.tables.has_shortcuts and route.length > 0
        if _affordable(state.ledger, state, candidate.route, most - base) <= 0 and not may_save:
            continue
        if not is_barred(state, slot, route.worker):
            most = _search_route(
                state.queue, state, listed, slot, candidate.route, ranges, base, most, margin
            )
    return most


@kernel(inline=True)
def _search_at(
    queue: Queue | None,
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
    facts = state.tables.facts[slot]
    if (base >= facts.dearest and not facts.held) or is_barred(state, slot, worker):
        return most
    base += cost_of_newcomer(state, slot, worker)
    if queue is None:
        return _search_fixed_route(state, listed, slot, route, base, most, margin)
    need_rooms(queue, state, route)
    if state.tables.has_spans:
        ranges = list_ranges(state, slot, route)
    return _consider(state, listed, slot, before, ranges, base, most, margin)


@kernel(inline=True)
def _search_beside_neighbours(
    queue: Queue | None,
    state: State,
    listed: int,
    slot: int,
    ranges: int,
    most: float,
    margin: float,
) -> float:
    if queue is None:
        return most
    nodes = state.nodes
    cheapest = state.tables.facts[slot].cheapest
    for other in state.tables.neighbours[slot, 1 : 1 + state.tuning.neighbours]:
        if other < 0 or nodes[other].route < 0 or nodes[other].is_closed:
            continue
        route = nodes[other].route
        for before in (signed(other), signed(nodes[other].previous)):
            # Most places fail this test, which reads far less than the full one.
            detour = _cost_of_detour(state, slot, before, state.routes[route].mode)
            if detour < _affordable(state.ledger, state, route, most - cheapest):
                most = _search_at(queue, state, listed, slot, before, ranges, most, margin)
    return most


@kernel
def revise_places(
    state: State, source: int, listed: int, slot: int, partner: int, most: float
) -> None:
    """List anew the places in `source`, now that a slot's partner has been put in."""
    ranges = _prepare(state.queue, state, listed, slot)
    previous = -1
    for rank in range(min(state.place_counts[source], 2 * state.tuning.tries)):
        before = state.places[source, rank].before
        if before == previous:
            continue
        previous = before
        while True:  # the partner may have split the place in two
            _search_at(state.queue, state, listed, slot, before, ranges, most, np.inf)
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
