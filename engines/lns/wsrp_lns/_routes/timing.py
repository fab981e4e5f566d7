"""Passes a new start on, along routes and across syncs, until every start fits again.

A delay that comes back to the slot where it began shows that routes wait for each other in a
circle, which no starts can satisfy. After a failure, the caller must roll back to a checkpoint.
"""

import numpy as np

from wsrp.kernels import kernel
from wsrp_lns._numbers import TIME_TOLERANCE
from wsrp_lns._routes.edits import set_start, undo_log_is_full
from wsrp_lns._routes.state import SLOT_COST, Moving, State
from wsrp_lns._routes.syncs import other_not_after, other_not_before

RETURNS_FOR_WINDOWS = 2
"""Skipping to a later window may rightly delay the first slot again, but not without end."""


@kernel(inline=True)
def ready_at(state: State, slot: int) -> float:
    """The earliest start that a slot's route allows it, as the route stands."""
    node = state.nodes[slot]
    before = state.nodes[node.previous]
    return max(node.release, before.start + before.duration + node.trip)


@kernel(inline=True)
def inside_a_window(state: State, slot: int, start: float) -> float:
    """The start itself, or the next opening if it lies between two hard windows."""
    if state.lookups.facts[slot].keeps_to_windows:
        opens = state.routing.opens[slot]
        for window in range(1, len(opens)):
            if state.lookups.due[slot, window - 1] < start < opens[window] < np.inf:
                return opens[window]
    return start


@kernel(inline=True)
def enqueue(state: State, slot: int, tail: int) -> int:
    """Returns the queue's new end."""
    if state.nodes[slot].is_queued:
        return tail
    state.nodes[slot].is_queued = True
    state.queue[tail & (len(state.queue) - 1)] = slot
    return tail + 1


@kernel(inline=True)
def dequeue(state: State, head: int) -> int:
    slot = state.queue[head & (len(state.queue) - 1)]
    state.nodes[slot].is_queued = False
    return slot


@kernel(inline=True)
def _delay(state: State, slot: int, start: float) -> bool:
    """Returns whether the slot could be moved."""
    if not state.nodes[slot].flexible or undo_log_is_full(state):
        return False
    set_start(state, slot, inside_a_window(state, slot, start))
    return True


@kernel
def push_on(state: State, origin: int, cost_limit: float) -> bool:
    """Delay whatever must follow a slot. Fails too once the cost of the slots passes a limit."""
    nodes = state.nodes
    returns_left = RETURNS_FOR_WINDOWS if state.routing.opens.shape[1] > 1 else 0
    fits = True
    head = 0
    tail = enqueue(state, origin, 0)
    while head < tail:
        slot = dequeue(state, head)
        head += 1
        fits &= returns_left >= 0 and state.totals[SLOT_COST] <= cost_limit
        if not fits:
            continue  # only to empty the queue
        node = nodes[slot]
        following = nodes[node.next]
        needed = node.start + node.duration + following.trip
        if node.next < state.slot_count and needed > following.start + TIME_TOLERANCE:
            fits &= _delay(state, node.next, needed)
            returns_left -= node.next == origin
            tail = enqueue(state, node.next, tail)
        facts = state.lookups.facts[slot]
        for index in range(facts.first_sync, facts.end_sync):
            sync = state.lookups.syncs[index]
            needed = other_not_before(state, slot, sync, node.start)
            if nodes[sync.other].route >= 0 and needed > nodes[sync.other].start + TIME_TOLERANCE:
                fits &= _delay(state, sync.other, needed)
                returns_left -= sync.other == origin
                tail = enqueue(state, sync.other, tail)
    return fits


@kernel(inline=True)
def _advance(state: State, slot: int, start: float, origin: int) -> bool:
    """Returns whether the slot could be moved."""
    node = state.nodes[slot]
    if slot == origin or not node.flexible or undo_log_is_full(state):
        return False
    if start < node.release - TIME_TOLERANCE:
        return False
    set_start(state, slot, max(start, node.release))
    return True


@kernel
def pull_back(state: State, origin: int) -> bool:
    """Bring forward whatever must come before a slot."""
    nodes = state.nodes
    fits = nodes[origin].start >= nodes[origin].release - TIME_TOLERANCE
    head = 0
    tail = enqueue(state, origin, 0)
    while head < tail:
        slot = dequeue(state, head)
        head += 1
        if not fits:
            continue  # only to empty the queue
        node = nodes[slot]
        before = nodes[node.previous]
        needed = node.start - node.trip - before.duration
        if node.previous < state.slot_count and needed < before.start - TIME_TOLERANCE:
            fits &= _advance(state, node.previous, needed, origin)
            tail = enqueue(state, node.previous, tail)
        facts = state.lookups.facts[slot]
        for index in range(facts.first_sync, facts.end_sync):
            sync = state.lookups.syncs[index]
            needed = other_not_after(state, slot, sync, node.start)
            if nodes[sync.other].route >= 0 and needed < nodes[sync.other].start - TIME_TOLERANCE:
                fits &= _advance(state, sync.other, needed, origin)
                tail = enqueue(state, sync.other, tail)
    return fits


@kernel(inline=True)
def fit_around(moving: Moving | None, state: State, slot: int, cost_limit: float) -> bool:
    """Move what has to move for a slot that has just been linked. Returns whether all fits."""
    if moving is not None:
        return push_on(state, slot, cost_limit) and pull_back(state, slot)
    return _fits_as_it_is(state, slot)


@kernel(inline=True)
def _fits_as_it_is(state: State, slot: int) -> bool:
    """Whether a slot keeps its route's order and its syncs, where no start can move."""
    nodes = state.nodes
    node = nodes[slot]
    if ready_at(state, slot) > node.start + TIME_TOLERANCE:
        return False
    if (
        node.next < state.slot_count
        and ready_at(state, node.next) > nodes[node.next].start + TIME_TOLERANCE
    ):
        return False
    facts = state.lookups.facts[slot]
    for index in range(facts.first_sync, facts.end_sync):
        sync = state.lookups.syncs[index]
        gap = nodes[sync.other].start - node.start
        if (
            nodes[sync.other].route >= 0
            and not sync.ahead - TIME_TOLERANCE <= gap <= TIME_TOLERANCE - sync.behind
        ):
            return False
    return True


@kernel(inline=True)
def catch_up(moving: Moving | None, state: State, slot: int) -> bool:
    """Delay a slot whose worker can no longer arrive in time. Returns whether that worked."""
    if moving is not None:
        return _delay(state, slot, ready_at(state, slot)) and push_on(state, slot, np.inf)
    return False


@kernel(inline=True)
def is_barred(state: State, slot: int, worker: int) -> bool:
    """Whether the worker has a slot that must have another worker than this one."""
    facts = state.lookups.facts[slot]
    for index in range(facts.first_sync, facts.end_sync):
        sync = state.lookups.syncs[index]
        route = state.nodes[sync.other].route
        if sync.apart and route >= 0 and state.routes[route].worker == worker:
            return True
    return False
