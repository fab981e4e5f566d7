"""About what a slot would cost at one place, in constant time.

Estimates only decide the order in which places are tried, so they lean to the low side.
"""

from typing import Any, NamedTuple

import numpy as np

from wsrp import Measure
from wsrp.kernels import SLACK, kernel, sets_off, start_cost
from wsrp.unstable import window_at
from wsrp_lns._numbers import TIME_TOLERANCE
from wsrp_lns._routes.costing import find_slopes
from wsrp_lns._routes.leeway import find_leeway, overrun_cost
from wsrp_lns._routes.state import Measuring, Moving, Sliding, State
from wsrp_lns._routes.syncs import own_not_before

TIE_BREAK = 0.01
"""Without measuring, a minute of detour costs this much waiting, in case trips are free."""


class Fit(NamedTuple):
    """A slot between two nodes."""

    slot: int
    before: int
    trip_in: float
    trip_out: float


@kernel
def list_ranges(state: State, slot: int, route: int) -> int:
    """List the times between which a slot is free to start on a route, and return how many.

    If a start outside them might be worth its charge, its whole window comes last.
    """
    routing = state.routing
    visit = routing.slots[slot]
    not_early = state.lookups.facts[slot].not_early
    uses_spans = state.lookups.has_spans and visit.flexible
    count = 0
    for window in range(routing.opens.shape[1] if visit.flexible else 1):
        opens = max(visit.earliest, routing.opens[slot, window])
        previous_end = np.nan
        for span in routing.spans[route]:
            begins = span[0] if uses_spans else -np.inf
            ends = span[1] - visit.duration if uses_spans else np.inf
            first = max(opens, begins, not_early * visit.flexible)
            if first <= ends and first < np.inf and ends != previous_end:  # spans are padded
                state.ranges[count].first = first
                state.ranges[count].last = min(ends, state.lookups.due[slot, window])
                state.ranges[count].is_free = True
                count += 1
            previous_end = ends
    leaves_hours = uses_spans and routing.hours_cost < state.lookups.facts[slot].too_dear
    if leaves_hours or (visit.flexible and not_early > visit.earliest):
        state.ranges[count].first = visit.earliest
        state.ranges[count].last = state.lookups.due[slot, 0]
        state.ranges[count].is_free = False
        count += 1
    return count


@kernel(inline=True)
def _clip(value: float, least: float, most: float) -> float:
    """`least` wins if the two cross."""
    return max(least, min(value, most))


@kernel(inline=True)
def choose_start(sliding: Sliding | None, state: State, fit: Fit, index: int) -> float:
    """The best guess at a start within one of the listed ranges."""
    nodes = state.nodes
    before = nodes[fit.before]
    route = before.route
    arrival = sets_off(state.routing, route, fit.slot, before.start + before.duration) + fit.trip_in
    first = state.ranges[index].first
    facts = state.lookups.facts[fit.slot]
    if sliding is None:
        start = max(first, arrival)
        for number in range(facts.first_sync, facts.end_sync):
            sync = state.lookups.syncs[number]
            if nodes[sync.other].route >= 0:
                start = max(start, own_not_before(state, fit.slot, sync, nodes[sync.other].start))
        return start

    after = nodes[before.next]
    onward = fit.trip_out + nodes[fit.slot].duration
    soonest = sets_off(state.routing, route, fit.slot, before.soonest + before.duration)
    first = max(first, soonest + fit.trip_in)
    last = min(state.ranges[index].last, after.latest - onward)
    start = arrival
    opens_run = (
        fit.before >= state.slot_count or first - arrival > state.routing.routes[route].long_gap
    )
    if opens_run and before.next < state.slot_count:
        start = after.start - onward
    for number in range(facts.first_sync, facts.end_sync):
        sync = state.lookups.syncs[number]
        other = nodes[sync.other]
        if other.route >= 0:
            start = _clip(start, other.start + sync.behind, other.start - sync.ahead)
            first = max(first, other.soonest + sync.behind)
            last = min(last, other.latest - sync.ahead)
    return _clip(start, first, last)


@kernel(inline=True)
def cost_of_times(state: State, fit: Fit, start: float, index: int) -> float:
    """What a start costs the slot itself, and the slots that it delays."""
    nodes = state.nodes
    node = nodes[fit.slot]
    before = nodes[fit.before]
    cost = overrun_cost(state, before.next, start + node.duration + fit.trip_out)
    if not node.flexible:
        if start > node.start + TIME_TOLERANCE:
            return np.inf
    elif start > state.ranges[index].last or not state.ranges[index].is_free:
        cost += start_cost(state.routing, before.route, fit.slot, start)
    facts = state.lookups.facts[fit.slot]
    for number in range(facts.first_sync, facts.end_sync):
        sync = state.lookups.syncs[number]
        if nodes[sync.other].route >= 0:
            cost += _cost_for_other(state, fit.slot, sync, start)
    return cost


@kernel(inline=True)
def _cost_for_other(state: State, slot: int, sync: Any, start: float) -> float:
    """What it costs to delay a synchronised slot. One that must change its window is tried late."""
    if sync.same_window:
        other_window = window_at(state.routing, sync.other, state.nodes[sync.other].start)
        if window_at(state.routing, slot, start) != other_window:
            return state.tuning.costs.end_temperature
    return overrun_cost(state, sync.other, start + sync.ahead)


@kernel(inline=True)
def _price(measuring: Measuring, state: State, route: int, measure: int, change: float) -> float:
    if change > measuring.headroom[route, measure]:
        return np.inf
    if state.step[0].defers_measuring:
        return max(0.0, change * measuring.slopes[route, measure])
    return change * (measuring.slopes[route, measure] + measuring.spread_slopes[route, measure])


@kernel(inline=True)
def _gap_measures(long_gap: float, gap: float, trip: float) -> tuple[float, float, float]:
    """What a gap adds to the waiting, to the minutes worked and to the runs."""
    if gap > long_gap + SLACK:
        return 0.0, 0.0, 1.0
    return gap, gap + trip, 0.0


@kernel(inline=True)
def cost_of_measures(measuring: Measuring | None, state: State, fit: Fit, start: float) -> float:
    """What the slot adds to its route's measures, priced at their present slopes."""
    if measuring is None:
        return 0.0
    route = state.nodes[fit.before].route
    if not state.routes[route].has_slopes:
        find_slopes(measuring, state, route)
    after = state.nodes[state.nodes[fit.before].next]
    duration = state.nodes[fit.slot].duration
    busy = duration + fit.trip_in + fit.trip_out - after.trip
    opens_day = state.routes[route].length == 0
    waiting, worked, runs = _added_in_gaps(measuring, state, fit, start)
    travelling, duty = _added_at_the_ends(state, fit, start)

    cost = 0.0
    if state.step[0].defers_measuring:
        cost = TIE_BREAK * measuring.slopes[route, Measure.WAITING] * (busy - duration)
    cost += _price(measuring, state, route, Measure.VISITING.value, duration)
    cost += _price(measuring, state, route, Measure.TRAVELLING.value, travelling)
    cost += _price(measuring, state, route, Measure.BUSY.value, busy)
    cost += _price(measuring, state, route, Measure.IDLE.value, -busy)
    cost += _price(measuring, state, route, Measure.WAITING.value, waiting)
    cost += _price(measuring, state, route, Measure.WORKED.value, worked)
    cost += _price(measuring, state, route, Measure.RUNS.value, 1.0 if opens_day else runs)
    cost += _price(measuring, state, route, Measure.DUTY.value, duty)
    return cost + _price(measuring, state, route, Measure.DAYS.value, 1.0 * opens_day)


@kernel(inline=True)
def _added_in_gaps(
    measuring: Measuring, state: State, fit: Fit, start: float
) -> tuple[float, float, float]:
    """The waiting, the minutes worked and the runs that are added when the slot splits a gap."""
    before = state.nodes[fit.before]
    after = state.nodes[before.next]
    rules = state.routing.routes[before.route]
    duration = state.nodes[fit.slot].duration
    free_from = before.start + before.duration
    has_gap_before = fit.before < state.slot_count or rules.leaves_at_once
    has_gap_after = before.next < state.slot_count
    waiting = runs = 0.0
    worked = duration
    if has_gap_before:
        gap = start - fit.trip_in - free_from
        added = _gap_measures(rules.long_gap, max(0.0, gap - before.leeway_later), fit.trip_in)
        absorbed = min(max(0.0, -gap), before.waits_before)
        waiting += added[0] - absorbed
        worked += added[1] - absorbed
        runs += added[2]
    if has_gap_after:
        gap = after.start - fit.trip_out - duration - start
        added = _gap_measures(rules.long_gap, max(0.0, gap - after.leeway_earlier), fit.trip_out)
        absorbed = min(max(0.0, -gap), _waits_after(state.sliding, measuring, state, before.next))
        waiting += added[0] - absorbed
        worked += added[1] - absorbed
        runs += added[2]
    if has_gap_before and has_gap_after:
        removed = _gap_measures(rules.long_gap, after.start - after.trip - free_from, after.trip)
        waiting -= removed[0]
        worked -= removed[1]
        runs -= removed[2]
    return waiting, worked, runs


@kernel(inline=True)
def _added_at_the_ends(state: State, fit: Fit, start: float) -> tuple[float, float]:
    """The travel between visits, and the duty, that the slot adds. Both leave out trips home."""
    before = state.nodes[fit.before]
    after = state.nodes[before.next]
    duration = state.nodes[fit.slot].duration
    is_first = fit.before >= state.slot_count
    is_last = before.next >= state.slot_count
    if is_first and is_last:
        return 0.0, duration
    if is_first:
        return fit.trip_out, after.start - after.leeway_earlier - start
    if is_last:
        free_from = before.start + before.duration
        return fit.trip_in, start + duration - free_from - before.leeway_later
    return fit.trip_out + (fit.trip_in - after.trip), 0.0


@kernel(inline=True)
def _waits_after(sliding: Sliding | None, measuring: Measuring, state: State, slot: int) -> float:
    """The waiting that a delay of this slot could use up; without leeways for it, the route's."""
    if sliding is not None:
        return state.nodes[slot].waits_after
    return measuring.measures[state.nodes[slot].route, Measure.WAITING]


@kernel(inline=True)
def need_leeway(moving: Moving | None, state: State, route: int) -> None:
    if moving is not None:  # noqa: SIM102 (numba drops only a branch with this test alone)
        if not state.routes[route].has_leeway:
            find_leeway(state, route)
