"""About what a slot would cost at one place, in constant time.

Estimates only decide the order in which places are tried, so they lean to the low side.
"""

from typing import NamedTuple

import numpy as np

from wsrp import Measure
from wsrp.kernels import SLACK, kernel, sets_off, start_cost
from wsrp_lns._routes.pricing import find_slopes
from wsrp_lns._routes.rooms import find_rooms, overrun_cost
from wsrp_lns._routes.state import TOLERANCE, Ledger, Queue, Sliding, State

TIE_BREAK = 0.01
"""In haste, a minute of detour costs this much waiting, so that it counts where trips are free."""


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
    not_early = state.tables.facts[slot].not_early
    uses_spans = state.tables.has_spans and visit.flexible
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
                state.ranges[count].last = min(ends, state.tables.due[slot, window])
                state.ranges[count].is_free = True
                count += 1
            previous_end = ends
    leaves_hours = uses_spans and routing.hours_cost < state.tables.facts[slot].dearest
    if leaves_hours or (visit.flexible and not_early > visit.earliest):
        state.ranges[count].first = visit.earliest
        state.ranges[count].last = state.tables.due[slot, 0]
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
    facts = state.tables.facts[fit.slot]
    if sliding is None:
        start = max(first, arrival)
        for place in range(facts.first_tie, facts.end_tie):
            tie = state.tables.ties[place]
            if nodes[tie.other].route >= 0:
                start = max(start, nodes[tie.other].start + tie.behind)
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
    for place in range(facts.first_tie, facts.end_tie):
        tie = state.tables.ties[place]
        other = nodes[tie.other]
        if other.route >= 0:
            start = _clip(start, other.start + tie.behind, other.start - tie.ahead)
            first = max(first, other.soonest + tie.behind)
            last = min(last, other.latest - tie.ahead)
    return _clip(start, first, last)


@kernel(inline=True)
def cost_of_times(state: State, fit: Fit, start: float, index: int) -> float:
    """What a start costs the slot itself, and the slots that it delays."""
    nodes = state.nodes
    node = nodes[fit.slot]
    before = nodes[fit.before]
    cost = overrun_cost(state, before.next, start + node.duration + fit.trip_out)
    if not node.flexible:
        if start > node.start + TOLERANCE:
            return np.inf
    elif start > state.ranges[index].last or not state.ranges[index].is_free:
        cost += start_cost(state.routing, before.route, fit.slot, start)
    facts = state.tables.facts[fit.slot]
    for place in range(facts.first_tie, facts.end_tie):
        tie = state.tables.ties[place]
        if nodes[tie.other].route >= 0:
            cost += overrun_cost(state, tie.other, start + tie.ahead)
    return cost


@kernel(inline=True)
def _price(ledger: Ledger, state: State, route: int, measure: int, change: float) -> float:
    if change > ledger.headroom[route, measure]:
        return np.inf
    if state.counts[0].is_hasty:
        return max(0.0, change * ledger.slopes[route, measure])
    return change * (ledger.slopes[route, measure] + ledger.spread_slopes[route, measure])


@kernel(inline=True)
def _gap_measures(long_gap: float, gap: float, trip: float) -> tuple[float, float, float]:
    """What a gap adds to the waiting, to the minutes worked and to the runs."""
    if gap > long_gap + SLACK:
        return 0.0, 0.0, 1.0
    return gap, gap + trip, 0.0


@kernel(inline=True)
def cost_of_measures(ledger: Ledger | None, state: State, fit: Fit, start: float) -> float:
    """What the slot adds to its route's measures, priced at their present slopes."""
    if ledger is None:
        return 0.0
    before = state.nodes[fit.before]
    after = state.nodes[before.next]
    route = before.route
    if not state.routes[route].has_slopes:
        find_slopes(ledger, state, route)
    rules = state.routing.routes[route]
    duration = state.nodes[fit.slot].duration
    is_first = fit.before >= state.slot_count
    is_last = before.next >= state.slot_count
    free_from = before.start + before.duration
    waits_first = not is_first or rules.leaves_at_once
    gap_in = start - fit.trip_in - free_from
    gap_out = after.start - fit.trip_out - duration - start

    waiting = runs = travelling = duty = 0.0
    worked = duration
    if waits_first:
        added = _gap_measures(rules.long_gap, max(0.0, gap_in - before.room_later), fit.trip_in)
        absorbed = min(max(0.0, -gap_in), before.waits_before)
        waiting += added[0] - absorbed
        worked += added[1] - absorbed
        runs += added[2]
    if not is_last:
        added = _gap_measures(rules.long_gap, max(0.0, gap_out - after.room_earlier), fit.trip_out)
        absorbed = min(max(0.0, -gap_out), _waits_after(state.sliding, ledger, state, before.next))
        waiting += added[0] - absorbed
        worked += added[1] - absorbed
        runs += added[2]
        travelling += fit.trip_out
    if waits_first and not is_last:
        removed = _gap_measures(rules.long_gap, after.start - after.trip - free_from, after.trip)
        waiting -= removed[0]
        worked -= removed[1]
        runs -= removed[2]
    if is_first and is_last:
        duty = duration
        runs = 1.0
    elif is_first:
        duty = after.start - after.room_earlier - start
    elif is_last:
        duty = start + duration - free_from - before.room_later
        travelling += fit.trip_in
    else:
        travelling += fit.trip_in - after.trip
    busy = duration + fit.trip_in + fit.trip_out - after.trip

    cost = 0.0
    if state.counts[0].is_hasty:
        cost = TIE_BREAK * ledger.slopes[route, Measure.WAITING] * (busy - duration)
    cost += _price(ledger, state, route, Measure.VISITING.value, duration)
    cost += _price(ledger, state, route, Measure.TRAVELLING.value, travelling)
    cost += _price(ledger, state, route, Measure.BUSY.value, busy)
    cost += _price(ledger, state, route, Measure.IDLE.value, -busy)
    cost += _price(ledger, state, route, Measure.WAITING.value, waiting)
    cost += _price(ledger, state, route, Measure.WORKED.value, worked)
    cost += _price(ledger, state, route, Measure.RUNS.value, runs)
    cost += _price(ledger, state, route, Measure.DUTY.value, duty)
    return cost + _price(ledger, state, route, Measure.DAYS.value, 1.0 * (is_first and is_last))


@kernel(inline=True)
def _waits_after(sliding: Sliding | None, ledger: Ledger, state: State, slot: int) -> float:
    """The waiting that a delay of this slot could use up; without rooms for it, the route's."""
    if sliding is not None:
        return state.nodes[slot].waits_after
    return ledger.measures[state.nodes[slot].route, Measure.WAITING]


@kernel(inline=True)
def need_rooms(queue: Queue | None, state: State, route: int) -> None:
    if queue is not None:  # noqa: SIM102 (numba drops only a branch with this test alone)
        if not state.routes[route].has_rooms:
            find_rooms(state, route)
