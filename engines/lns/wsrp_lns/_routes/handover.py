"""Changes that choose the workers themselves: a trade between two, or a take-over by one.

Insertion one slot at a time cannot find these, since the first slot pays for a new run or a new
carer, and only the later ones gain from it. Whatever is in the way goes to the pool.
"""

import numpy as np

from wsrp.kernels import kernel, random_below, random_fraction, sets_off, start_cost
from wsrp.unstable import separate_kernel
from wsrp_lns._numbers import TIME_TOLERANCE, signed
from wsrp_lns._routes.edits import roll_back, set_checkpoint
from wsrp_lns._routes.estimates import list_ranges
from wsrp_lns._routes.insertion import put
from wsrp_lns._routes.pool import add_to_pool, take_out
from wsrp_lns._routes.state import BEFORE_TRIAL, LeftShift, State
from wsrp_lns._routes.timing import is_barred

SAME_TIME_OF_DAY = 90
"""A client's visits within this many minutes of each other count as the same call, by the day."""


@kernel(inline=True)
def start_to_try(
    left_shift: LeftShift | None,
    state: State,
    slot: int,
    route: int,
    arrival: float,
    old_start: float,
) -> float:
    """The old start; or where the earliest is cheapest, the first of the cheapest range."""
    if not state.nodes[slot].flexible:
        return state.nodes[slot].start
    best = max(arrival, old_start)
    if left_shift is not None:
        least = np.inf
        for index in range(list_ranges(state, slot, route)):
            start = max(arrival, state.ranges[index].first)
            cost = start_cost(state.routing, route, slot, start)
            if cost < least:
                best = start
                least = cost
    return best


@separate_kernel
def _force(state: State, slot: int, route: int, old_start: float) -> None:
    """Put an unstaffed slot on a route at about its old time, if it can be made to fit."""
    nodes = state.nodes
    routing = state.routing
    worker = state.routes[route].worker
    facts = state.lookups.facts[slot]
    if (
        facts.held
        or routing.assign[slot, worker] >= facts.too_dear
        or is_barred(state, slot, worker)
    ):
        return
    node = nodes[slot]
    minutes = routing.minutes[state.routes[route].mode]
    home = state.slot_count + route
    before = signed(nodes[home].previous)
    while before != home and nodes[before].start > old_start:
        before = nodes[before].previous

    latest = max(old_start, state.lookups.due[slot, 0])
    while before != home:
        other = nodes[before]
        soonest = other.release if other.flexible else other.start
        if soonest + other.duration + minutes[other.site, node.site] <= latest + TIME_TOLERANCE:
            break
        if not take_out(state, before):
            return
        before = other.previous
    arrival = sets_off(routing, route, slot, nodes[before].start + nodes[before].duration)
    arrival += minutes[nodes[before].site, node.site]
    start = start_to_try(state.left_shift, state, slot, route, arrival, old_start)
    while nodes[before].next != home:
        other = nodes[nodes[before].next]
        if (
            start + node.duration + minutes[node.site, other.site]
            <= other.free_until + TIME_TOLERANCE
        ):
            break
        if not take_out(state, nodes[before].next):
            return
    set_checkpoint(state, BEFORE_TRIAL)
    # Much lateness is no better than the pool, but a dear trip may become cheap with the next slot.
    trips = routing.legs[state.routes[route].mode]
    most = trips[nodes[before].site, node.site] + trips[node.site, nodes[nodes[before].next].site]
    most += routing.assign[slot, worker] + routing.unassigned[slot] / 2
    for group in routing.tallies.groups[slot]:
        most += state.tuning.costs.margin * (group >= 0)
    if not put(state, slot, before, start, most):
        roll_back(state, BEFORE_TRIAL)


@kernel(inline=True)
def _set_aside(state: State, slot: int, route: int, count: int) -> int:
    """Take a slot out, and list it for a route. Returns the list's new length."""
    if state.lookups.facts[slot].held or state.nodes[slot].is_closed:
        return count
    take_out(state, slot)
    add_to_pool(state, slot)
    entry = state.set_aside[count]
    entry.slot = slot
    entry.route = route
    entry.start = state.nodes[slot].start
    return count + 1


@kernel(inline=True)
def _hand_over(state: State, count: int) -> None:
    for index in range(count):
        entry = state.set_aside[index]
        _force(state, entry.slot, entry.route, entry.start)


@kernel
def _set_aside_part(
    state: State, giver: int, taker: int, first: float, last: float, count: int
) -> int:
    """Set aside the giver's slots that start from `first` to `last`."""
    home = state.slot_count + giver
    slot = state.nodes[home].next
    while slot != home and state.nodes[slot].start <= last:
        following = state.nodes[slot].next
        if state.nodes[slot].start >= first:
            count = _set_aside(state, slot, taker, count)
        slot = following
    return count


@kernel
def swap_parts(
    state: State, one: int, other: int, firsts: tuple[float, float], last: float
) -> None:
    """Swap what two routes of a day have from their `firsts` on, up to the start `last`."""
    count = _set_aside_part(state, one, other, firsts[0], last, 0)
    count = _set_aside_part(state, other, one, firsts[1], last, count)
    _hand_over(state, count)


@kernel(inline=True)
def some_other_route(state: State, slot: int) -> int:
    """A route that could take a slot, more often a likely one; or -1."""
    facts = state.lookups.facts[slot]
    count = min(facts.end_candidate - facts.first_candidate, state.tuning.most_workers)
    if count == 0:
        return -1
    rank = int(count * random_fraction(state.stream) ** 2)
    route = state.lookups.candidates[facts.first_candidate + rank].route
    return -1 if route == state.nodes[slot].route or state.routes[route].is_closed else route


@kernel(inline=True)
def days_to_change(state: State, day: int) -> tuple[int, int]:
    """The first day of a change, and the day after its last."""
    days = state.routing.days
    if days > 1 and random_fraction(state.stream) < state.tuning.every_day_chance:
        return 0, days
    return day, day + 1


@kernel
def open_route(state: State, slot: int) -> None:
    """Give an unstaffed slot to an idle worker, whose trips from home one slot cannot repay."""
    route = some_other_route(state, slot)
    if route >= 0 and state.routes[route].length == 0 and state.nodes[slot].route < 0:
        _force(state, slot, route, state.nodes[slot].start)


@kernel
def trade(state: State, seed: int) -> None:
    """Let a staffed slot's worker trade a part of the day around it with another worker."""
    other = some_other_route(state, seed)
    if other < 0:
        return
    nodes = state.nodes
    stream = state.stream
    one = nodes[seed].route
    first_slot = last_slot = seed
    for _ in range(random_below(stream, state.tuning.longest_string)):
        if nodes[first_slot].previous < state.slot_count:
            first_slot = nodes[first_slot].previous
    for _ in range(random_below(stream, state.tuning.longest_string)):
        if nodes[last_slot].next < state.slot_count:
            last_slot = nodes[last_slot].next
    first = nodes[first_slot].start - nodes[first_slot].duration
    last = nodes[last_slot].start + nodes[last_slot].duration
    if random_fraction(stream) < 0.4:
        first = -np.inf
    if random_fraction(stream) < 0.4:
        last = np.inf
    today = state.routing.slots[seed].day
    first_day, end_day = days_to_change(state, today)
    for day in range(first_day, end_day):
        swap_parts(state, one + day - today, other + day - today, (first, first), last)


@kernel
def take_over(state: State, seed: int) -> None:
    """Give another worker a slot, and perhaps more of what its worker does for that client."""
    taker = some_other_route(state, seed)
    if taker < 0:
        return
    nodes = state.nodes
    slots = state.routing.slots
    today = slots[seed].day
    first_day, end_day = days_to_change(state, today)
    reach = SAME_TIME_OF_DAY if random_fraction(state.stream) < 0.5 else np.inf
    giver = nodes[seed].route // state.routing.days  # a worker, or -1
    facts = state.lookups.facts[seed]
    count = 0
    for slot in state.lookups.clients[facts.first_of_client : facts.end_of_client]:
        visit = slots[slot]
        is_alike = first_day <= visit.day < end_day
        is_alike &= abs(visit.earliest - slots[seed].earliest) <= reach
        is_alike &= nodes[slot].route // state.routing.days == giver
        if slot == seed or (is_alike and visit.lead != slots[seed].lead):
            count = _set_aside(state, slot, taker + visit.day - today, count)
    _hand_over(state, count)
