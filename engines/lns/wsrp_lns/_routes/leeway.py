"""How far the starts along a route could move, so that a place can be judged in constant time.

Syncs are left out, which makes the leeways optimistic: a place is always tried in full before it
is taken.
"""

import numpy as np

from wsrp.kernels import SLACK, kernel
from wsrp.unstable import separate_kernel
from wsrp_lns._routes.state import Sliding, State


@separate_kernel
def find_leeway(state: State, route: int) -> None:
    """Go back along a route, and give each slot the latest start that costs no more."""
    nodes = state.nodes
    home = state.slot_count + route
    following = nodes[home]
    last = nodes[following.previous]
    following.latest = max(following.free_until, last.start + last.duration + following.trip)
    slot = following.previous
    while slot != home:
        node = nodes[slot]
        by_others = following.latest - following.trip - node.duration
        facts = state.lookups.facts[slot]
        own = node.free_until
        if facts.keeps_to_windows:
            own = state.lookups.due[slot, -1]
        if own < by_others:
            node.latest = own
            node.overrun_step = facts.late_step
            node.overrun_rate = facts.late_rate
            if node.flexible and state.lookups.has_spans:
                _allow_for_hours(state, slot)
        else:
            node.latest = by_others
            node.overrun_step = following.overrun_step
            node.overrun_rate = following.overrun_rate
        node.soonest = node.start
        following = node
        slot = node.previous
    _find_sliding_leeway(state.sliding, state, route)
    state.routes[route].has_leeway = True


@kernel(inline=True)
def _allow_for_hours(state: State, slot: int) -> None:
    """If it is not the window that bounds a slot, it is the worker's hours, or nothing."""
    node = state.nodes[slot]
    if node.free_until < state.lookups.due[slot, 0]:
        node.overrun_step = state.routing.hours_cost if node.charge == 0 else 0.0
        node.overrun_rate = 0.0


@kernel(inline=True)
def gap_before(state: State, slot: int) -> float:
    """The time to spare before a slot; infinite for the first of a route, unless that is a wait."""
    node = state.nodes[slot]
    before = state.nodes[node.previous]
    if node.previous >= state.slot_count and not state.routing.routes[node.route].leaves_at_once:
        return np.inf
    return node.start - node.trip - before.duration - before.start


@kernel(inline=True)
def _find_sliding_leeway(sliding: Sliding | None, state: State, route: int) -> None:
    """Give each slot its soonest start, and how far the run around it could move."""
    if sliding is not None:
        nodes = state.nodes
        home = state.slot_count + route
        long_gap = min(state.routing.routes[route].long_gap, 1e300)
        before = nodes[home]
        slot = before.next
        while slot != home:
            node = nodes[slot]
            if node.flexible:
                node.soonest = max(node.release, before.soonest + before.duration + node.trip)
            gap = gap_before(state, slot)
            node.leeway_later = node.free_until - node.start
            node.waits_before = 0.0
            if gap <= long_gap:
                node.leeway_later = min(node.leeway_later, before.leeway_later)
                node.waits_before = before.waits_before + gap
            before = node
            slot = node.next

        slot = nodes[home].previous
        gap = np.inf
        while slot != home:
            node = nodes[slot]
            node.leeway_earlier = node.start - node.release if node.flexible else 0.0
            node.waits_after = 0.0
            if gap <= long_gap:
                node.leeway_earlier = min(node.leeway_earlier, nodes[node.next].leeway_earlier)
                node.waits_after = nodes[node.next].waits_after + gap
            gap = gap_before(state, slot)
            slot = node.previous


@kernel(inline=True)
def overrun_cost(state: State, node: int, start: float) -> float:
    """About what it costs if a node cannot start before this time."""
    delayed = state.nodes[node]
    overrun = start - delayed.latest
    return delayed.overrun_step + delayed.overrun_rate * overrun if overrun > SLACK else 0.0
