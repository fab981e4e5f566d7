"""Takes strings of slots out of routes that pass near each other in space and time."""

import numpy as np

from wsrp.kernels import kernel, random_below, random_fraction
from wsrp_lns._routes.handover import days_to_change, swap_parts
from wsrp_lns._routes.pool import take_out
from wsrp_lns._routes.state import State


@kernel(inline=True)
def _take_string(state: State, slot: int, length: int) -> tuple[float, float]:
    """Take out up to `length` slots in a row, this one among them. Returns when they started."""
    nodes = state.nodes
    spared = 0  # slots in the middle of the string, which stay
    if length > 1 and random_fraction(state.stream) < state.tuning.split_chance:
        spared = 1 + random_below(state.stream, length)
    first_spared = 1 + random_below(state.stream, length - 1)
    for _ in range(random_below(state.stream, length + spared)):
        if nodes[slot].previous < state.slot_count:
            slot = nodes[slot].previous
    first = last = nodes[slot].start
    for position in range(length + spared):
        if slot < state.slot_count:
            last = nodes[slot].start
            following = nodes[slot].next
            if not first_spared <= position < first_spared + spared:
                take_out(state, slot)
            slot = following
    return first, last


@kernel(inline=True)
def _take_between(state: State, route: int, first: float, last: float) -> None:
    """Take out a route's slots that start from `first` to `last`."""
    home = state.slot_count + route
    slot = state.nodes[home].next
    while slot != home and state.nodes[slot].start <= last:
        following = state.nodes[slot].next
        if state.nodes[slot].start >= first:
            take_out(state, slot)
        slot = following


@kernel
def take_strings(state: State, seed: int) -> None:
    """Ruin a few routes around a slot, and perhaps let two of them swap their tails."""
    stream = state.stream
    tuning = state.tuning
    wanted = 1 + random_below(stream, tuning.most_routes)
    longest = 1 + random_below(stream, tuning.longest_string)
    today = state.routing.slots[seed].day
    first_day, end_day = days_to_change(state, today)
    cuts = state.set_aside[state.slot_count :]
    count = 0
    for slot in state.lookups.neighbours[seed]:
        route = state.nodes[slot].route if slot >= 0 else -1
        if route < 0 or state.routes[route].is_listed or state.routes[route].is_closed:
            continue
        state.routes[route].is_listed = True
        first, last = _take_string(state, slot, 1 + random_below(stream, longest))
        for day in range(first_day, end_day):
            if day != today:
                _take_between(state, route + day - today, first, last)
        cuts[count].route = route
        cuts[count].start = first
        count += 1
        if count == wanted:
            break
    for index in range(count):
        state.routes[cuts[index].route].is_listed = False

    if count > 1 and random_fraction(stream) < tuning.swap_tails_chance:
        one = cuts[0]
        other = cuts[1 + random_below(stream, count - 1)]
        firsts = one.start, other.start
        if random_fraction(stream) < tuning.from_home_chance:
            firsts = -np.inf, -np.inf
        for day in range(first_day, end_day):
            swap_parts(state, one.route + day - today, other.route + day - today, firsts, np.inf)
