"""Passes a new start on, along routes and across ties, until every start fits again.

A delay that comes back to the slot where it began shows that routes wait for each other in a
circle, which no starts can satisfy. After a failure, the caller must go back to a mark.
"""

import numpy as np

from wsrp.kernels import kernel
from wsrp_lns._routes.edits import journal_is_full, set_start
from wsrp_lns._routes.state import SLOT_COST, TOLERANCE, Queue, State

RETURNS_FOR_WINDOWS = 2
"""Skipping to a later window may rightly delay the first slot again, but not without end."""


@kernel(inline=True)
def ready_at(state: State, slot: int) -> float:
    """The earliest start that a slot's route allows it, as the route stands."""
    node = state.nodes[slot]
    before = state.nodes[node.previous]
    return max(node.floor, before.start + before.duration + node.trip)


@kernel(inline=True)
def past_any_gap(state: State, slot: int, start: float) -> float:
    """The start itself, or the next opening if it lies between two hard windows."""
    if state.tables.facts[slot].skips_gaps:
        opens = state.routing.opens[slot]
        for window in range(1, len(opens)):
            if state.tables.due[slot, window - 1] < start < opens[window] < np.inf:
                return opens[window]
    return start


@kernel(inline=True)
def enqueue(queue: Queue, state: State, slot: int, tail: int) -> int:
    """Returns the queue's new end."""
    if state.nodes[slot].is_queued:
        return tail
    state.nodes[slot].is_queued = True
    queue.ring[tail & (len(queue.ring) - 1)] = slot
    return tail + 1


@kernel(inline=True)
def dequeue(queue: Queue, state: State, head: int) -> int:
    slot = queue.ring[head & (len(queue.ring) - 1)]
    state.nodes[slot].is_queued = False
    return slot


@kernel(inline=True)
def _delay(state: State, slot: int, start: float) -> bool:
    """Returns whether the slot could be moved."""
    if not state.nodes[slot].flexible or journal_is_full(state):
        return False
    set_start(state, slot, past_any_gap(state, slot, start))
    return True


@kernel
def push_on(queue: Queue, state: State, origin: int, dearest: float) -> bool:
    """Delay whatever must follow a slot. Fails too once the cost of the slots passes `dearest`."""
    nodes = state.nodes
    returns_left = RETURNS_FOR_WINDOWS if state.routing.opens.shape[1] > 1 else 0
    fits = True
    head = 0
    tail = enqueue(queue, state, origin, 0)
    while head < tail:
        slot = dequeue(queue, state, head)
        head += 1
        fits &= returns_left >= 0 and state.totals[SLOT_COST] <= dearest
        if not fits:
            continue  # only to empty the queue
        node = nodes[slot]
        following = nodes[node.next]
        needed = node.start + node.duration + following.trip
        if node.next < state.slot_count and needed > following.start + TOLERANCE:
            fits &= _delay(state, node.next, needed)
            returns_left -= node.next == origin
            tail = enqueue(queue, state, node.next, tail)
        facts = state.tables.facts[slot]
        for index in range(facts.first_tie, facts.end_tie):
            tie = state.tables.ties[index]
            needed = node.start + tie.ahead
            if nodes[tie.other].route >= 0 and needed > nodes[tie.other].start + TOLERANCE:
                fits &= _delay(state, tie.other, needed)
                returns_left -= tie.other == origin
                tail = enqueue(queue, state, tie.other, tail)
    return fits


@kernel(inline=True)
def _advance(state: State, slot: int, start: float, origin: int) -> bool:
    """Returns whether the slot could be moved."""
    node = state.nodes[slot]
    if slot == origin or not node.flexible or journal_is_full(state):
        return False
    if start < node.floor - TOLERANCE:
        return False
    set_start(state, slot, max(start, node.floor))
    return True


@kernel
def pull_back(queue: Queue, state: State, origin: int) -> bool:
    """Bring forward whatever must come before a slot."""
    nodes = state.nodes
    fits = nodes[origin].start >= nodes[origin].floor - TOLERANCE
    head = 0
    tail = enqueue(queue, state, origin, 0)
    while head < tail:
        slot = dequeue(queue, state, head)
        head += 1
        if not fits:
            continue  # only to empty the queue
        node = nodes[slot]
        before = nodes[node.previous]
        needed = node.start - node.trip - before.duration
        if node.previous < state.slot_count and needed < before.start - TOLERANCE:
            fits &= _advance(state, node.previous, needed, origin)
            tail = enqueue(queue, state, node.previous, tail)
        facts = state.tables.facts[slot]
        for index in range(facts.first_tie, facts.end_tie):
            tie = state.tables.ties[index]
            needed = node.start - tie.behind
            if nodes[tie.other].route >= 0 and needed < nodes[tie.other].start - TOLERANCE:
                fits &= _advance(state, tie.other, needed, origin)
                tail = enqueue(queue, state, tie.other, tail)
    return fits


@kernel(inline=True)
def make_room(queue: Queue | None, state: State, slot: int, dearest: float) -> bool:
    """Move what has to move for a slot that has just been linked. Returns whether all fits."""
    if queue is not None:
        return push_on(queue, state, slot, dearest) and pull_back(queue, state, slot)
    return _fits_as_it_is(state, slot)


@kernel(inline=True)
def _fits_as_it_is(state: State, slot: int) -> bool:
    nodes = state.nodes
    node = nodes[slot]
    if ready_at(state, slot) > node.start + TOLERANCE:
        return False
    if (
        node.next < state.slot_count
        and ready_at(state, node.next) > nodes[node.next].start + TOLERANCE
    ):
        return False
    facts = state.tables.facts[slot]
    for index in range(facts.first_tie, facts.end_tie):
        tie = state.tables.ties[index]
        gap = nodes[tie.other].start - node.start
        if (
            nodes[tie.other].route >= 0
            and not tie.ahead - TOLERANCE <= gap <= TOLERANCE - tie.behind
        ):
            return False
    return True


@kernel(inline=True)
def catch_up(queue: Queue | None, state: State, slot: int) -> bool:
    """Delay a slot whose worker can no longer arrive in time. Returns whether that worked."""
    if queue is not None:
        return _delay(state, slot, ready_at(state, slot)) and push_on(queue, state, slot, np.inf)
    return False


@kernel(inline=True)
def is_barred(state: State, slot: int, worker: int) -> bool:
    """Whether the worker has a slot that must have another worker than this one."""
    facts = state.tables.facts[slot]
    for index in range(facts.first_tie, facts.end_tie):
        tie = state.tables.ties[index]
        route = state.nodes[tie.other].route
        if tie.apart and route >= 0 and state.routes[route].worker == worker:
            return True
    return False
