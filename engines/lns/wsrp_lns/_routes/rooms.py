"""How far the starts along a route could move, so that a place can be judged in constant time.

Ties are left out, which makes the rooms optimistic: a place is always tried in full before it
is taken.
"""

import numpy as np

from wsrp.kernels import kernel
from wsrp_lns._routes.state import Sliding, State


@kernel
def find_rooms(state: State, route: int) -> None:
    nodes = state.nodes
    home = state.slot_count + route
    following = nodes[home]
    last = nodes[following.previous]
    following.latest = max(following.free_until, last.start + last.duration + following.trip)
    slot = following.previous
    while slot != home:
        node = nodes[slot]
        by_others = following.latest - following.trip - node.duration
        facts = state.tables.facts[slot]
        own = node.free_until
        if facts.skips_gaps:
            own = state.tables.due[slot, -1]
        if own < by_others:
            node.latest = own
            node.overrun_step = facts.late_step
            node.overrun_rate = facts.late_rate
            if node.flexible and state.tables.has_spans:
                _allow_for_hours(state, slot)
        else:
            node.latest = by_others
            node.overrun_step = following.overrun_step
            node.overrun_rate = following.overrun_rate
        node.soonest = node.start
        following = node
        slot = node.previous
    _find_sliding_rooms(state.sliding, state, route)
    state.routes[route].has_rooms = True


@kernel(inline=True)
def _allow_for_hours(state: State, slot: int) -> None:
    """If it is not the window that bounds a slot, it is the worker's hours, or nothing."""
    node = state.nodes[slot]
    if node.free_until < state.tables.due[slot, 0]:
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
def _find_sliding_rooms(sliding: Sliding | None, state: State, route: int) -> None:
    if sliding is not None:
        nodes = state.nodes
        home = state.slot_count + route
        long_gap = min(state.routing.routes[route].long_gap, 1e300)
        before = nodes[home]
        slot = before.next
        while slot != home:
            node = nodes[slot]
            if node.flexible:
                node.soonest = max(node.floor, before.soonest + before.duration + node.trip)
            gap = gap_before(state, slot)
            node.room_later = node.free_until - node.start
            node.waits_before = 0.0
            if gap <= long_gap:
                node.room_later = min(node.room_later, before.room_later)
                node.waits_before = before.waits_before + gap
            before = node
            slot = node.next

        slot = nodes[home].previous
        gap = np.inf
        while slot != home:
            node = nodes[slot]
            node.room_earlier = node.start - node.floor if node.flexible else 0.0
            node.waits_after = 0.0
            if gap <= long_gap:
                node.room_earlier = min(node.room_earlier, nodes[node.next].room_earlier)
                node.waits_after = nodes[node.next].waits_after + gap
            gap = gap_before(state, slot)
            slot = node.previous


@kernel(inline=True)
def overrun_cost(state: State, node: int, start: float) -> float:
    """About what it costs if a node cannot start before this time."""
    room = state.nodes[node]
    overrun = start - room.latest
    return room.overrun_step + room.overrun_rate * overrun if overrun > 1e-6 else 0.0
