"""Moves slots back to their earliest starts, after what held them up has gone.

Tied slots hold each other up, so none of them can go first. Instead, all the slots that may have
been held up drop to their floors together, and are then raised as far as they must be.
"""

import math

from wsrp import Ints
from wsrp.kernels import kernel
from wsrp_lns._routes.edits import first_of_range, journal_is_full, set_start
from wsrp_lns._routes.state import TOLERANCE, Lowering, State
from wsrp_lns._routes.timing import dequeue, enqueue, past_any_gap


@kernel
def lower_starts(lowering: Lowering | None, state: State, freed: Ints) -> None:
    """Lower the starts of the `freed` nodes, and of those that they hold up."""
    if lowering is not None:
        count = _list_held_up(lowering, state, freed)
        _raise_as_needed(lowering, state, count)
        has_room = not journal_is_full(state)
        for slot in lowering.slots[:count]:
            if has_room and lowering.starts[slot] < state.nodes[slot].start - TOLERANCE:
                set_start(state, slot, lowering.starts[slot])
            lowering.starts[slot] = math.nan


@kernel(inline=True)
def _drop(lowering: Lowering, state: State, slot: int, count: int) -> int:
    """List a node if it could start earlier, and return the list's new length."""
    node = state.nodes[slot]
    if not (node.flexible and node.route >= 0 and math.isnan(lowering.starts[slot])):
        return count
    lowest = node.floor
    if node.start > lowest and not state.tables.facts[slot].skips_gaps:
        # A start in an earlier window or span may be charged, so the slot keeps to its own.
        is_free = node.free_from < node.free_until
        lowest = max(lowest, node.free_from if is_free else first_of_range(state, slot))
    elif node.start > lowest and state.tables.has_spans:
        lowest = max(lowest, first_of_range(state, slot))
    if node.start <= lowest + TOLERANCE:
        return count
    lowering.starts[slot] = lowest
    lowering.slots[count] = slot
    return count + 1


@kernel(inline=True)
def _list_held_up(lowering: Lowering, state: State, freed: Ints) -> int:
    nodes = state.nodes
    count = 0
    done = 0
    for first in freed:
        count = _drop(lowering, state, first, count)
        while done < count:
            slot = lowering.slots[done]
            done += 1
            node = nodes[slot]
            following = nodes[node.next]
            if node.next < state.slot_count:
                arrival = node.start + node.duration + following.trip
                if past_any_gap(state, node.next, arrival) >= following.start - TOLERANCE:
                    count = _drop(lowering, state, node.next, count)
            facts = state.tables.facts[slot]
            for index in range(facts.first_tie, facts.end_tie):
                tie = state.tables.ties[index]
                if node.start + tie.ahead >= nodes[tie.other].start - TOLERANCE:
                    count = _drop(lowering, state, tie.other, count)
    return count


@kernel(inline=True)
def _start_so_far(lowering: Lowering, state: State, node: int) -> float:
    start = lowering.starts[node]
    return state.nodes[node].start if math.isnan(start) else start


@kernel(inline=True)
def _raise_as_needed(lowering: Lowering, state: State, count: int) -> None:
    nodes = state.nodes
    head = tail = 0
    for slot in lowering.slots[:count]:
        tail = enqueue(lowering.queue, state, slot, tail)
    while head < tail:
        slot = dequeue(lowering.queue, state, head)
        head += 1
        node = nodes[slot]
        facts = state.tables.facts[slot]
        needed = _start_so_far(lowering, state, node.previous)
        needed += nodes[node.previous].duration + node.trip
        for index in range(facts.first_tie, facts.end_tie):
            tie = state.tables.ties[index]
            if nodes[tie.other].route >= 0:
                needed = max(needed, _start_so_far(lowering, state, tie.other) + tie.behind)
        needed = max(needed, lowering.starts[slot])
        needed = min(past_any_gap(state, slot, needed), node.start)
        if needed <= lowering.starts[slot]:
            continue
        lowering.starts[slot] = needed
        if not math.isnan(lowering.starts[node.next]):
            tail = enqueue(lowering.queue, state, node.next, tail)
        for index in range(facts.first_tie, facts.end_tie):
            other = state.tables.ties[index].other
            if not math.isnan(lowering.starts[other]):
                tail = enqueue(lowering.queue, state, other, tail)
