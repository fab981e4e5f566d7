"""Moves slots back to their earliest starts, after what held them up has gone.

Synchronised slots hold each other up, so none of them can go first. Instead, all the slots that
may have been held up drop to their release times together, and are then raised as needed.
"""

import math

from wsrp import Ints
from wsrp.kernels import kernel
from wsrp_lns._numbers import TIME_TOLERANCE
from wsrp_lns._routes.edits import first_of_range, set_start, undo_log_is_full
from wsrp_lns._routes.state import LeftShift, State
from wsrp_lns._routes.syncs import other_not_before, own_not_before
from wsrp_lns._routes.timing import dequeue, enqueue, inside_a_window


@kernel
def shift_left(left_shift: LeftShift | None, state: State, freed: Ints) -> None:
    """Lower the starts of the `freed` nodes, and of those that they hold up."""
    if left_shift is not None:
        count = _list_held_up(left_shift, state, freed)
        _raise_as_needed(left_shift, state, count)
        has_room = not undo_log_is_full(state)
        for slot in left_shift.slots[:count]:
            if has_room and left_shift.starts[slot] < state.nodes[slot].start - TIME_TOLERANCE:
                set_start(state, slot, left_shift.starts[slot])
            left_shift.starts[slot] = math.nan


@kernel(inline=True)
def _drop(left_shift: LeftShift, state: State, slot: int, count: int) -> int:
    """List a node if it could start earlier, and return the list's new length."""
    node = state.nodes[slot]
    if not (node.flexible and node.route >= 0 and math.isnan(left_shift.starts[slot])):
        return count
    lowest = node.release
    if node.start > lowest and not state.lookups.facts[slot].keeps_to_windows:
        # A start in an earlier window or span may be charged, so the slot keeps to its own.
        is_free = node.free_from < node.free_until
        lowest = max(lowest, node.free_from if is_free else first_of_range(state, slot))
    elif node.start > lowest and state.lookups.has_spans:
        lowest = max(lowest, first_of_range(state, slot))
    if node.start <= lowest + TIME_TOLERANCE:
        return count
    left_shift.starts[slot] = lowest
    left_shift.slots[count] = slot
    return count + 1


@kernel(inline=True)
def _list_held_up(left_shift: LeftShift, state: State, freed: Ints) -> int:
    """Drop the freed nodes, and in turn all that they hold up. Returns how many those are."""
    nodes = state.nodes
    count = 0
    done = 0
    for first in freed:
        count = _drop(left_shift, state, first, count)
        while done < count:
            slot = left_shift.slots[done]
            done += 1
            node = nodes[slot]
            following = nodes[node.next]
            if node.next < state.slot_count:
                arrival = node.start + node.duration + following.trip
                if inside_a_window(state, node.next, arrival) >= following.start - TIME_TOLERANCE:
                    count = _drop(left_shift, state, node.next, count)
            facts = state.lookups.facts[slot]
            for index in range(facts.first_sync, facts.end_sync):
                sync = state.lookups.syncs[index]
                needed = other_not_before(state, slot, sync, node.start)
                if needed >= nodes[sync.other].start - TIME_TOLERANCE:
                    count = _drop(left_shift, state, sync.other, count)
    return count


@kernel(inline=True)
def _start_so_far(left_shift: LeftShift, state: State, node: int) -> float:
    start = left_shift.starts[node]
    return state.nodes[node].start if math.isnan(start) else start


@kernel(inline=True)
def _raise_as_needed(left_shift: LeftShift, state: State, count: int) -> None:
    """Raise each dropped start until it keeps its route's order and its syncs again."""
    nodes = state.nodes
    head = tail = 0
    for slot in left_shift.slots[:count]:
        tail = enqueue(state, slot, tail)
    while head < tail:
        slot = dequeue(state, head)
        head += 1
        node = nodes[slot]
        facts = state.lookups.facts[slot]
        needed = _start_so_far(left_shift, state, node.previous)
        needed += nodes[node.previous].duration + node.trip
        for index in range(facts.first_sync, facts.end_sync):
            sync = state.lookups.syncs[index]
            if nodes[sync.other].route >= 0:
                other_start = _start_so_far(left_shift, state, sync.other)
                needed = max(needed, own_not_before(state, slot, sync, other_start))
        needed = max(needed, left_shift.starts[slot])
        needed = min(inside_a_window(state, slot, needed), node.start)
        if needed <= left_shift.starts[slot]:
            continue
        left_shift.starts[slot] = needed
        if not math.isnan(left_shift.starts[node.next]):
            tail = enqueue(state, node.next, tail)
        for index in range(facts.first_sync, facts.end_sync):
            other = state.lookups.syncs[index].other
            if not math.isnan(left_shift.starts[other]):
                tail = enqueue(state, other, tail)
