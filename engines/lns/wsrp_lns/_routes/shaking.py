"""Tries start times that no rule of thumb would propose."""

import numpy as np

from wsrp.kernels import kernel, random_below, random_fraction
from wsrp.unstable import separate_kernel
from wsrp_lns._routes.leeway import gap_before
from wsrp_lns._routes.sliding import move_start, tidy_route, try_shift, try_start, widen_gap
from wsrp_lns._routes.state import Sliding, State

SHAKES = 2
STRIDES = (32.0, 16.0, 8.0, 4.0, 2.0, 1.0)

BEYOND_LONG_GAP = 1.0
"""A gap that is meant to be the worker's own time is longer than `long_gap` by this minute."""


@kernel(inline=True)
def _some_pause(state: State, route: int) -> float:
    """One of the gaps at which a rule begins or ceases to apply."""
    rules = state.routing.routes[route]
    pauses = (
        0.0,
        rules.min_break,
        rules.long_gap,
        rules.long_gap + BEYOND_LONG_GAP,
        rules.lunch_minutes,
    )
    return pauses[random_below(state.stream, len(pauses))]


@kernel(inline=True)
def _some_start(state: State, slot: int) -> float:
    """One of the starts at which a cost changes, or else one near the present start."""
    stream = state.stream
    node = state.nodes[slot]
    kind = random_below(stream, 7)
    window = random_below(stream, state.routing.opens.shape[1])
    span = state.routing.spans[node.route, random_below(stream, state.routing.spans.shape[1])]
    if kind == 0:
        return max(node.release, state.routing.opens[slot, window])
    if kind == 1:
        return state.lookups.due[slot, window]
    if kind == 2:
        return span[0] if random_fraction(stream) < 0.5 else span[1] - node.duration
    if kind == 3:
        return node.start - gap_before(state, slot) + _some_pause(state, node.route)
    if kind == 4 and node.next < state.slot_count:
        return node.start + gap_before(state, node.next) - _some_pause(state, node.route)
    return node.start + np.round((2 * random_fraction(stream) - 1) ** 3 * node.duration)


@separate_kernel
def nudge(state: State, slot: int) -> bool:
    """Move a staffed slot's start at random. Returns False if the step has failed."""
    return _nudge(state.sliding, state, slot)


@kernel(inline=True)
def _nudge(sliding: Sliding | None, state: State, slot: int) -> bool:
    if sliding is not None:
        start = _some_start(state, slot)
        if not (abs(start) < np.inf and move_start(state, slot, start)):
            return False
        if random_fraction(state.stream) < state.tuning.shake_chance:
            shake_starts(state, state.nodes[slot].route)
    return True


@separate_kernel
def shake_starts(state: State, route: int) -> None:
    """Try other starts all along a route, where the rules of thumb know no better."""
    _shake_starts(state.sliding, state, route)


@kernel(inline=True)
def _shake_starts(sliding: Sliding | None, state: State, route: int) -> None:
    if sliding is not None:
        tidy_route(state, route)
        home = state.slot_count + route
        own_time = state.routing.routes[route].long_gap + BEYOND_LONG_GAP
        for _ in range(SHAKES):
            slot = state.nodes[home].next
            while slot != home:
                node = state.nodes[slot]
                if node.previous != home and gap_before(state, slot) < own_time < np.inf:
                    widen_gap(state, slot, own_time)
                start = _some_start(state, slot)
                if abs(start) < np.inf:
                    try_start(state, slot, start)
                for minutes in STRIDES:
                    if not try_start(state, slot, node.start + minutes):
                        try_start(state, slot, node.start - minutes)
                slot = node.next
            for minutes in STRIDES:
                if not try_shift(state, state.nodes[home].next, minutes):
                    try_shift(state, state.nodes[home].next, -minutes)
