"""Chooses start times where the earliest may not be the cheapest.

Each rule of thumb here proposes one new start. It is passed on to whatever it displaces, on any
route, and kept only if the whole plan is then cheaper.
"""

import numpy as np

from wsrp import Measure
from wsrp.kernels import SLACK, kernel
from wsrp_lns._routes.edits import UNLINKED, go_back, journal_is_full, set_mark, set_start
from wsrp_lns._routes.pricing import cost_without_teams
from wsrp_lns._routes.rooms import find_rooms, gap_before, overrun_cost
from wsrp_lns._routes.state import LEAST_GAIN, SLIDE_MARK, Sliding, State
from wsrp_lns._routes.timing import pull_back, push_on

SMALLEST_MOVE = 1e-4


@kernel
def move_start(sliding: Sliding, state: State, slot: int, start: float) -> bool:
    """Returns whether all else could be made to fit. If not, the caller must go back."""
    node = state.nodes[slot]
    if not node.flexible or journal_is_full(state):
        return False
    is_later = start > node.start
    set_start(state, slot, max(start, node.floor))
    if is_later:
        return push_on(sliding.queue, state, slot, np.inf)
    return pull_back(sliding.queue, state, slot)


@kernel
def try_start(sliding: Sliding, state: State, slot: int, start: float) -> bool:
    """Move a slot's start if that is cheaper. Returns whether it was."""
    node = state.nodes[slot]
    if not (node.flexible and abs(max(start, node.floor) - node.start) > SMALLEST_MOVE):
        return False
    before = cost_without_teams(state)
    set_mark(state, SLIDE_MARK)
    if move_start(sliding, state, slot, start) and cost_without_teams(state) < before - LEAST_GAIN:
        return True
    go_back(state, SLIDE_MARK)
    return False


@kernel
def try_shift(sliding: Sliding, state: State, first: int, minutes: float) -> bool:
    """Move a node and all that follow it on its route by some minutes, if that is cheaper."""
    nodes = state.nodes
    before = cost_without_teams(state)
    set_mark(state, SLIDE_MARK)
    fits = first < state.slot_count
    # The slot that leads the way goes first, so that none is moved twice.
    last = nodes[state.slot_count + nodes[first].route].previous
    slot = last if minutes > 0 else first
    end = nodes[first].previous if minutes > 0 else nodes[last].next
    while fits and slot != end:
        if nodes[slot].flexible:
            fits = move_start(sliding, state, slot, nodes[slot].start + minutes)
        slot = nodes[slot].previous if minutes > 0 else nodes[slot].next
    if fits and cost_without_teams(state) < before - LEAST_GAIN:
        return True
    go_back(state, SLIDE_MARK)
    return False


@kernel(inline=True)
def _gap_worth_keeping(sliding: Sliding, state: State, route: int) -> float:
    """The length of the lunch or break that a route may need; infinite if it needs none."""
    rules = state.routing.routes[route]
    if rules.lunch_minutes > 0:
        return rules.lunch_minutes
    if sliding.measures[route, Measure.DUTY] > rules.max_stretch:
        return rules.min_break
    return np.inf


@kernel
def _close_waits(sliding: Sliding, state: State, route: int, direction: int) -> None:
    """Push the first slot of each run later (direction 1), or pull the last earlier (-1)."""
    nodes = state.nodes
    home = state.slot_count + route
    long_gap = state.routing.routes[route].long_gap
    pause = _gap_worth_keeping(sliding, state, route)
    slot = nodes[home].next if direction > 0 else nodes[home].previous
    while slot != home:
        end_slot = slot
        waits = 0.0  # between the run's end slot and the slot in hand
        room = up_to_pause = np.inf
        while True:
            node = nodes[slot]
            own_room = node.free_until - node.start if direction > 0 else node.start - node.floor
            room = min(room, waits + own_room * node.flexible)
            onward = node.next if direction > 0 else node.previous
            if onward == home:
                break
            gap = gap_before(state, onward if direction > 0 else slot)
            if gap > long_gap + SLACK and gap - (room - waits) > long_gap:
                break  # the next run is out of reach
            if gap >= pause - SLACK:
                up_to_pause = min(up_to_pause, waits + gap - pause)
            waits += gap
            slot = onward
        slot = onward
        start = nodes[end_slot].start
        move = min(room, waits)
        if not try_start(sliding, state, end_slot, start + direction * move) and up_to_pause < move:
            try_start(sliding, state, end_slot, start + direction * up_to_pause)


@kernel(inline=True)
def _mend_charged_starts(sliding: Sliding, state: State, route: int) -> None:
    """Bring late slots forward as far as their route allows, and make early ones wait."""
    nodes = state.nodes
    home = state.slot_count + route
    slot = nodes[home].next
    while slot != home:
        node = nodes[slot]
        if node.charge > 0:
            if not state.routes[route].has_rooms:
                find_rooms(state, route)
            on_time = max(node.start, state.tables.facts[slot].not_early)
            for due in state.tables.due[slot]:
                if due < node.start:
                    on_time = max(due, node.soonest)
            try_start(sliding, state, slot, on_time)
        slot = node.next


@kernel(inline=True)
def _open_lunch(sliding: Sliding, state: State, route: int) -> None:
    """Delay the slot before which a lunch would do the least harm."""
    nodes = state.nodes
    rules = state.routing.routes[route]
    home = state.slot_count + route
    find_rooms(state, route)
    best = -1
    best_start = least_harm = np.inf
    slot = nodes[home].next
    while slot != home:
        node = nodes[slot]
        free_from = nodes[node.previous].start + nodes[node.previous].duration
        lunch_ends = max(free_from + node.trip, rules.lunch_from) + rules.lunch_minutes
        start = lunch_ends
        if lunch_ends > rules.lunch_until and node.previous != home:
            lunch_ends = max(free_from, rules.lunch_from) + rules.lunch_minutes
            start = lunch_ends + node.trip
        harm = overrun_cost(state, slot, start) + start - node.start
        if lunch_ends <= rules.lunch_until and harm < least_harm:
            best = slot
            best_start = start
            least_harm = harm
        slot = node.next
    if best >= 0:
        try_start(sliding, state, best, best_start)


@kernel(inline=True)
def _delay_to_widen(state: State, slot: int, length: float) -> float:
    """How much a slot must be delayed for the gap before it to reach a length.

    It is delayed as far as is free, and beyond that if the slot before cannot make up the rest.
    """
    node = state.nodes[slot]
    before = state.nodes[node.previous]
    lacking = length - gap_before(state, slot)
    free_delay = min(lacking, node.latest - node.start)
    return max(0.0, free_delay, lacking - (before.start - before.soonest))


@kernel
def widen_gap(sliding: Sliding, state: State, slot: int, length: float) -> None:
    """Make the gap before a slot this long, if that is cheaper."""
    node = state.nodes[slot]
    find_rooms(state, node.route)
    lacking = length - gap_before(state, slot)
    delay = _delay_to_widen(state, slot, length)
    before = cost_without_teams(state)
    set_mark(state, SLIDE_MARK)
    fits = delay <= 0 or move_start(sliding, state, slot, node.start + delay)
    if fits and delay < lacking:
        earlier = state.nodes[node.previous].start - (lacking - delay)
        fits = move_start(sliding, state, node.previous, earlier)
    if not (fits and cost_without_teams(state) < before - LEAST_GAIN):
        go_back(state, SLIDE_MARK)
        try_shift(sliding, state, slot, lacking)  # which leaves every other gap as it is


@kernel(inline=True)
def _open_break(sliding: Sliding, state: State, route: int) -> None:
    """Before a stretch grows too long, widen the last of its gaps that is cheapest to widen."""
    nodes = state.nodes
    rules = state.routing.routes[route]
    home = state.slot_count + route
    find_rooms(state, route)
    best = -1
    least_harm = stretch_began = np.inf
    slot = nodes[home].next
    while slot != home:
        node = nodes[slot]
        if node.previous == home or gap_before(state, slot) >= rules.min_break - SLACK:
            stretch_began = node.start
            best = -1
            least_harm = np.inf
        else:
            start = node.start + _delay_to_widen(state, slot, rules.min_break)
            harm = overrun_cost(state, slot, start)
            if harm <= least_harm and harm < np.inf:
                best = slot
                least_harm = harm
        if best >= 0 and node.start + node.duration - stretch_began > rules.max_stretch:
            widen_gap(sliding, state, best, rules.min_break)
            return
        slot = node.next


@kernel
def tidy_route(sliding: Sliding | None, state: State, route: int) -> None:
    if sliding is not None:
        cost_without_teams(state)  # brings the measures up to date
        measures = sliding.measures[route]
        _mend_charged_starts(sliding, state, route)
        if measures[Measure.MISSED_LUNCH]:
            _open_lunch(sliding, state, route)
        if measures[Measure.LONG_STRETCHES]:
            _open_break(sliding, state, route)
        _close_waits(sliding, state, route, 1)
        _close_waits(sliding, state, route, -1)


@kernel
def tidy_changed_routes(sliding: Sliding | None, state: State) -> None:
    """Tidy each route that the step has changed."""
    if sliding is not None:
        count = 0
        for index in range(state.counts[0].journal):
            entry = state.journal[index]
            route = state.nodes[entry.before if entry.edit == UNLINKED else entry.slot].route
            if route >= 0 and not state.routes[route].is_listed:
                state.routes[route].is_listed = True
                sliding.routes[count] = route
                count += 1
        for route in sliding.routes[:count]:
            state.routes[route].is_listed = False
            tidy_route(sliding, state, route)
