"""Forces a slot onto a route whatever it costs, and sheds the breaches that this causes."""

import numpy as np

from wsrp.kernels import kernel, random_below, random_fraction, sets_off
from wsrp_lns._routes.costing import cost_without_teams
from wsrp_lns._routes.edits import roll_back, set_checkpoint
from wsrp_lns._routes.handover import some_other_route, start_to_try
from wsrp_lns._routes.insertion import put
from wsrp_lns._routes.pool import close_holes, take_out
from wsrp_lns._routes.shaking import shake_starts
from wsrp_lns._routes.state import BEFORE_TRIAL, Measuring, State
from wsrp_lns._routes.timing import is_barred

MOST_SHED = 10


@kernel(inline=True)
def _some_node(state: State, route: int) -> int:
    """One of a route's slots, or its home."""
    node = state.slot_count + route
    for _ in range(random_below(state.stream, state.routes[route].length + 1)):
        node = state.nodes[node].next
    return node


@kernel
def squeeze_in(state: State, slot: int) -> None:
    """Put a slot at a random place, whatever that costs, in the hope that other starts mend it."""
    if state.nodes[slot].route >= 0 and not take_out(state, slot):
        return
    route = some_other_route(state, slot)
    if route < 0 or is_barred(state, slot, state.routes[route].worker):
        return
    rival = _some_node(state, route)
    if rival < state.slot_count and random_fraction(state.stream) < 0.5:
        take_out(state, rival)
    close_holes(state)
    nodes = state.nodes
    before = _some_node(state, route)
    arrival = sets_off(state.routing, route, slot, nodes[before].start + nodes[before].duration)
    arrival += state.routing.minutes[state.routes[route].mode, nodes[before].site, nodes[slot].site]
    earliest = state.routing.slots[slot].earliest
    start = start_to_try(state.left_shift, state, slot, route, arrival, earliest)
    set_checkpoint(state, BEFORE_TRIAL)
    if put(state, slot, before, start, np.inf):
        shake_starts(state, route)
    else:
        roll_back(state, BEFORE_TRIAL)


@kernel(inline=True)
def _to_shorten_day(state: State, slot: int) -> int:
    """Mostly the end of a slot's route that is further from it, since that bounds the duty."""
    nodes = state.nodes
    if random_fraction(state.stream) < 0.25:
        return _some_node(state, nodes[slot].route)
    home = nodes[state.slot_count + nodes[slot].route]
    before = nodes[slot].start - nodes[home.next].start
    return home.next if before > nodes[home.previous].start - nodes[slot].start else home.previous


@kernel(inline=True)
def _to_lighten_week(state: State, route: int) -> int:
    """A node that may spoil a rest before or after a route, or else any of its worker's."""
    days = state.routing.days
    day = route % days
    kind = random_below(state.stream, 4)
    if kind == 0 and day + 1 < days:
        return state.nodes[state.slot_count + route + 1].next
    if kind == 1 and day > 0:
        return state.nodes[state.slot_count + route - 1].previous
    return _some_node(state, route - day + random_below(state.stream, days))


@kernel
def shed_breaches(measuring: Measuring | None, state: State, slot: int) -> None:
    """Take other slots from the worker who has been given this one, until no rule is breached."""
    if measuring is not None:
        route = state.nodes[slot].route
        if route < 0:
            return
        forbidden = state.routing.conflict_cost
        for _ in range(MOST_SHED):
            cost_without_teams(state)  # brings the measures up to date
            if measuring.day_costs[route] >= forbidden:
                node = _to_shorten_day(state, slot)
            elif measuring.worker_costs[state.routes[route].worker] >= forbidden:
                node = _to_lighten_week(state, route)
            else:
                return
            if node < state.slot_count and node != slot:
                take_out(state, node)
