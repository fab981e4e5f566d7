"""Chooses start times where the earliest may not be the cheapest.

Each rule of thumb here proposes one new start. It is passed on to whatever it displaces, on any
route, and kept only if the whole plan is then cheaper.
"""

import math
from typing import NamedTuple

import numpy as np

from wsrp import Measure
from wsrp.kernels import SLACK, kernel
from wsrp.unstable import separate_kernel
from wsrp_lns._numbers import LEAST_GAIN
from wsrp_lns._routes.costing import cost_without_teams
from wsrp_lns._routes.edits import (
    roll_back,
    route_of_edit,
    set_checkpoint,
    set_start,
    undo_log_is_full,
)
from wsrp_lns._routes.leeway import find_leeway, gap_before, overrun_cost
from wsrp_lns._routes.state import BEFORE_SLIDE, Sliding, State
from wsrp_lns._routes.timing import pull_back, push_on

SMALLEST_MOVE = 1e-4


class Run(NamedTuple):
    """A run of a route, as far as it has been followed from one of its ends."""

    waits: float  # between its slots
    most_move: float  # how far that end can move inwards before a slot is charged
    move_that_keeps_a_pause: float  # the same, if a gap that is a lunch or a break is to stay one
    has_ended: bool


@separate_kernel
def move_start(state: State, slot: int, start: float) -> bool:
    """Returns whether all else could be made to fit. If not, the caller must roll back."""
    node = state.nodes[slot]
    if not node.flexible or undo_log_is_full(state):
        return False
    is_later = start > node.start
    set_start(state, slot, max(start, node.release))
    return push_on(state, slot, np.inf) if is_later else pull_back(state, slot)


@separate_kernel
def try_start(state: State, slot: int, start: float) -> bool:
    """Move a slot's start if that is cheaper. Returns whether it was."""
    node = state.nodes[slot]
    if not (node.flexible and abs(max(start, node.release) - node.start) > SMALLEST_MOVE):
        return False
    before = cost_without_teams(state)
    set_checkpoint(state, BEFORE_SLIDE)
    if move_start(state, slot, start) and cost_without_teams(state) < before - LEAST_GAIN:
        return True
    roll_back(state, BEFORE_SLIDE)
    return False


@kernel
def try_shift(state: State, first: int, minutes: float) -> bool:
    """Move a node and all that follow it on its route by some minutes, if that is cheaper."""
    nodes = state.nodes
    before = cost_without_teams(state)
    set_checkpoint(state, BEFORE_SLIDE)
    fits = first < state.slot_count
    # The slot that leads the way goes first, so that none is moved twice.
    last = nodes[state.slot_count + nodes[first].route].previous
    slot = last if minutes > 0 else first
    end = nodes[first].previous if minutes > 0 else nodes[last].next
    while fits and slot != end:
        if nodes[slot].flexible:
            fits = move_start(state, slot, nodes[slot].start + minutes)
        slot = nodes[slot].previous if minutes > 0 else nodes[slot].next
    if fits and cost_without_teams(state) < before - LEAST_GAIN:
        return True
    roll_back(state, BEFORE_SLIDE)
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


@kernel(inline=True)
def _delay_firsts_of_runs(sliding: Sliding, state: State, route: int) -> None:
    """Close each run's waits by pushing its first slot later."""
    nodes = state.nodes
    home = state.slot_count + route
    pause = _gap_worth_keeping(sliding, state, route)
    slot = nodes[home].next
    while slot != home:
        first = slot
        run = Run(0.0, np.inf, np.inf, False)
        while slot != home and not run.has_ended:
            node = nodes[slot]
            slot = node.next
            gap = gap_before(state, slot) if slot != home else np.nan
            run = _extended(
                run, state, route, (node.free_until - node.start) * node.flexible, gap, pause
            )
        _close_waits(state, first, run, 1.0)


@kernel(inline=True)
def _advance_lasts_of_runs(sliding: Sliding, state: State, route: int) -> None:
    """Close each run's waits by pulling its last slot earlier."""
    nodes = state.nodes
    home = state.slot_count + route
    pause = _gap_worth_keeping(sliding, state, route)
    slot = nodes[home].previous
    while slot != home:
        last = slot
        run = Run(0.0, np.inf, np.inf, False)
        while slot != home and not run.has_ended:
            node = nodes[slot]
            gap = gap_before(state, slot) if node.previous != home else np.nan
            slot = node.previous
            run = _extended(
                run, state, route, (node.start - node.release) * node.flexible, gap, pause
            )
        _close_waits(state, last, run, -1.0)


@kernel(inline=True)
def _extended(run: Run, state: State, route: int, leeway: float, gap: float, pause: float) -> Run:
    """The run with one more slot, which can move by `leeway` and has a `gap` beyond it, or NaN."""
    long_gap = state.routing.routes[route].long_gap
    most = min(run.most_move, run.waits + leeway)
    is_next_run_out_of_reach = gap > long_gap + SLACK and gap - (most - run.waits) > long_gap
    if math.isnan(gap) or is_next_run_out_of_reach:
        return Run(run.waits, most, run.move_that_keeps_a_pause, True)
    keeping = run.move_that_keeps_a_pause
    if gap >= pause - SLACK:
        keeping = min(keeping, run.waits + gap - pause)
    return Run(run.waits + gap, most, keeping, False)


@kernel
def _close_waits(state: State, slot: int, run: Run, direction: float) -> None:
    """Move a run's end inwards as far as it can go, or else as far as leaves a lunch or break."""
    start = state.nodes[slot].start
    move = min(run.most_move, run.waits)
    keeping = run.move_that_keeps_a_pause
    if not try_start(state, slot, start + direction * move) and keeping < move:
        try_start(state, slot, start + direction * keeping)


@kernel(inline=True)
def _mend_charged_starts(sliding: Sliding, state: State, route: int) -> None:
    """Bring late slots forward as far as their route allows, and make early ones wait."""
    nodes = state.nodes
    home = state.slot_count + route
    slot = nodes[home].next
    while slot != home:
        node = nodes[slot]
        if node.charge > 0:
            if not state.routes[route].has_leeway:
                find_leeway(state, route)
            on_time = max(node.start, state.lookups.facts[slot].not_early)
            for due in state.lookups.due[slot]:
                if due < node.start:
                    on_time = max(due, node.soonest)
            try_start(state, slot, on_time)
        slot = node.next


@kernel(inline=True)
def _open_lunch(sliding: Sliding, state: State, route: int) -> None:
    """Delay the slot before which a lunch would do the least harm."""
    nodes = state.nodes
    rules = state.routing.routes[route]
    home = state.slot_count + route
    find_leeway(state, route)
    best = -1
    best_start = least_harm = np.inf
    slot = nodes[home].next
    while slot != home:
        node = nodes[slot]
        free_from = nodes[node.previous].start + nodes[node.previous].duration
        lunch_ends = max(free_from + node.trip, rules.lunch_from) + rules.lunch_minutes
        start = lunch_ends
        may_come_first = node.previous != home and not rules.lunch_before_visit
        if lunch_ends > rules.lunch_until and may_come_first:
            lunch_ends = max(free_from, rules.lunch_from) + rules.lunch_minutes
            start = lunch_ends + node.trip
        harm = overrun_cost(state, slot, start) + start - node.start
        if lunch_ends <= rules.lunch_until and harm < least_harm:
            best = slot
            best_start = start
            least_harm = harm
        slot = node.next
    if best >= 0:
        try_start(state, best, best_start)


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
def widen_gap(state: State, slot: int, length: float) -> None:
    """Make the gap before a slot this long, if that is cheaper."""
    node = state.nodes[slot]
    find_leeway(state, node.route)
    lacking = length - gap_before(state, slot)
    delay = _delay_to_widen(state, slot, length)
    before = cost_without_teams(state)
    set_checkpoint(state, BEFORE_SLIDE)
    fits = delay <= 0 or move_start(state, slot, node.start + delay)
    if fits and delay < lacking:
        earlier = state.nodes[node.previous].start - (lacking - delay)
        fits = move_start(state, node.previous, earlier)
    if not (fits and cost_without_teams(state) < before - LEAST_GAIN):
        roll_back(state, BEFORE_SLIDE)
        try_shift(state, slot, lacking)  # which leaves every other gap as it is


@kernel(inline=True)
def _open_break(sliding: Sliding, state: State, route: int) -> None:
    """Before a stretch grows too long, widen the last of its gaps that is cheapest to widen."""
    nodes = state.nodes
    rules = state.routing.routes[route]
    home = state.slot_count + route
    find_leeway(state, route)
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
            widen_gap(state, best, rules.min_break)
            return
        slot = node.next


@separate_kernel
def tidy_route(state: State, route: int) -> None:
    """Try each rule of thumb on a route: for late and early starts, lunch, breaks and waits."""
    _tidy_route(state.sliding, state, route)


@kernel(inline=True)
def _tidy_route(sliding: Sliding | None, state: State, route: int) -> None:
    if sliding is not None:
        cost_without_teams(state)  # brings the measures up to date
        measures = sliding.measures[route]
        _mend_charged_starts(sliding, state, route)
        if measures[Measure.MISSED_LUNCH]:
            _open_lunch(sliding, state, route)
        if measures[Measure.LONG_STRETCHES]:
            _open_break(sliding, state, route)
        _delay_firsts_of_runs(sliding, state, route)
        _advance_lasts_of_runs(sliding, state, route)


@kernel
def tidy_changed_routes(sliding: Sliding | None, state: State) -> None:
    """Tidy each route that the step has changed."""
    if sliding is not None:
        count = 0
        for index in range(state.lengths[0].undo_log):
            route = route_of_edit(state, index)
            if route >= 0 and not state.routes[route].is_listed:
                state.routes[route].is_listed = True
                sliding.routes[count] = route
                count += 1
        for route in sliding.routes[:count]:
            state.routes[route].is_listed = False
            tidy_route(state, route)
