"""Lists the places on one route where a slot could go, each with a start and an estimated cost.

Each function takes `most`, the estimate from which on a place is not listed, and returns it,
lowered to the best estimate so far plus a `margin`.
"""

import numpy as np

from wsrp.kernels import kernel, random_fraction
from wsrp.unstable import separate_kernel
from wsrp_lns._numbers import LEAST_GAIN, TIME_TOLERANCE, signed
from wsrp_lns._routes.estimates import (
    Fit,
    choose_start,
    cost_of_measures,
    cost_of_times,
    list_ranges,
    need_leeway,
)
from wsrp_lns._routes.leeway import overrun_cost
from wsrp_lns._routes.state import Measuring, Moving, State


@kernel(inline=True)
def _add(state: State, listed: int, before: int, start: float, estimate: float) -> bool:
    """Returns False if the place is skipped, as a few are, so that steps differ."""
    if random_fraction(state.stream) < state.tuning.blink_chance:
        return False
    place = state.places[listed, state.place_counts[listed]]
    state.place_counts[listed] += 1
    place.before = before
    place.start = start
    place.estimate = estimate
    return True


@kernel(inline=True)
def cost_of_detour(state: State, slot: int, before: int, mode: int) -> float:
    origin = state.nodes[before]
    after = state.nodes[origin.next]
    site = state.nodes[slot].site
    leg_in = state.lookups.legs_to[mode, site, origin.site]
    return leg_in + state.routing.legs[mode, site, after.site] - after.leg


@kernel(inline=True)
def _fit(state: State, slot: int, before: int, mode: int) -> Fit:
    origin = state.nodes[before]
    site = state.nodes[slot].site
    trip_in = state.lookups.minutes_to[mode, site, origin.site]
    trip_out = state.routing.minutes[mode, site, state.nodes[origin.next].site]
    return Fit(signed(slot), signed(before), trip_in, trip_out)


@separate_kernel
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
        if estimate < min(most + state.measured[0].measured_cost, np.inf):
            estimate += cost_of_measures(state.measuring, state, fit, start)
            if estimate < most and _add(state, listed, before, start, estimate):
                most = min(most, estimate + margin)
    return most


@kernel(inline=True)
def _least_lateness(state: State, slot: int, before: int) -> float:
    """What the slot's own lateness costs at least, after this node or any later one."""
    node = state.nodes[before]
    late = node.soonest + node.duration - state.lookups.due[slot, state.lookups.due.shape[1] - 1]
    facts = state.lookups.facts[slot]
    cost = facts.late_step + facts.late_rate * late
    return cost if late > TIME_TOLERANCE else 0.0


@kernel(inline=True)
def _least_delay(state: State, slot: int, before: int) -> float:
    """What it costs at least to delay the next node, even if the trips take no time."""
    node = state.nodes[before]
    visit = state.routing.slots[slot]
    start = max(visit.earliest, node.soonest + node.duration)
    return overrun_cost(state, node.next, start + visit.duration)


@kernel(inline=True)
def most_affordable(measuring: Measuring | None, state: State, route: int, budget: float) -> float:
    """What a place may cost before its measures: `budget`, and the most that those could save."""
    if measuring is not None:
        if state.step[0].defers_measuring:
            return budget
        saved = measuring.day_costs[route] + measuring.worker_costs[state.routes[route].worker]
        return budget + min(saved + state.measured[0].spread_cost, state.tuning.costs.most_saved)
    return budget


@kernel(inline=True)
def consider(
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
    affordable = most_affordable(state.measuring, state, route, most - base)
    for_times = _least_delay(state, slot, before) + _least_lateness(state, slot, before)
    if for_times >= max(LEAST_GAIN, affordable):
        return most
    detour = cost_of_detour(state, slot, before, state.routes[route].mode)
    if detour + for_times >= affordable:
        return most
    return _estimate_times(state, listed, slot, before, ranges, base + detour, most, margin)


@kernel(inline=True)
def search_route(
    moving: Moving | None,
    state: State,
    listed: int,
    slot: int,
    route: int,
    ranges: int,
    base: float,
    most: float,
    margin: float,
) -> float:
    """Consider each place in turn, until the slot would be too late at any further one."""
    nodes = state.nodes
    home = state.slot_count + route
    if moving is None:
        return search_fixed_route(state, listed, slot, route, base, most, margin)
    need_leeway(moving, state, route)
    if state.lookups.has_spans:
        ranges = list_ranges(state, slot, route)
    before = home
    while True:
        most = consider(state, listed, slot, before, ranges, base, most, margin)
        before = nodes[before].next
        affordable = max(LEAST_GAIN, most_affordable(state.measuring, state, route, most - base))
        if (before == home) | (_least_lateness(state, slot, before) >= affordable):
            return most


@kernel(inline=True)
def search_fixed_route(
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
    if origin.start + origin.duration + fit.trip_in > node.start + TIME_TOLERANCE:
        return most
    is_last = origin.next >= state.slot_count
    if (
        not is_last
        and node.start + node.duration + fit.trip_out > nodes[origin.next].start + TIME_TOLERANCE
    ):
        return most
    estimate = base + cost_of_detour(state, slot, before, mode)
    estimate += cost_of_measures(state.measuring, state, fit, node.start)
    if estimate < most and _add(state, listed, before, node.start, estimate):
        return min(most, estimate + margin)
    return most
