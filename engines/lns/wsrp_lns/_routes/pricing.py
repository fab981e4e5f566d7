"""What the plan costs now. Only the routes that have changed are measured again."""

import numpy as np

from wsrp import Floats
from wsrp.kernels import (
    AT,
    MEASURE,
    PER_MINUTE,
    SIDE,
    STEP,
    day_cost,
    kernel,
    measure_route,
    spread_cost,
    worker_cost,
)
from wsrp_lns._routes.edits import worst_charge
from wsrp_lns._routes.spreads import soften_spreads
from wsrp_lns._routes.state import FIRST_WORST, SLOT_COST, TEAM_COST, WORST_IS_STALE, Ledger, State


@kernel(inline=True)
def total_cost(state: State) -> float:
    return cost_without_teams(state) + state.totals[TEAM_COST]


@kernel
def cost_without_teams(state: State) -> float:
    """All but the tallies of slots, which are the same wherever a slot goes."""
    totals = state.totals
    if totals[WORST_IS_STALE]:
        _find_worst(state)
    if not state.counts[0].is_hasty:
        _measure_changed(state.ledger, state)
    cost = totals[SLOT_COST] + state.counts[0].measured_cost + state.counts[0].softening
    for index in range(FIRST_WORST, len(totals)):
        cost += totals[index]
    return cost


@kernel(inline=True)
def _find_worst(state: State) -> None:
    state.totals[WORST_IS_STALE] = False
    for ramp in range(state.routing.worst.shape[1]):
        worst = 0.0
        for slot in range(state.slot_count):
            node = state.nodes[slot]
            # A slot that any worst ramp charges has no range of free starts.
            if node.route >= 0 and node.free_from >= node.free_until:
                worst = max(worst, worst_charge(state, slot, ramp))
        state.totals[FIRST_WORST + ramp] = worst


@kernel(inline=True)
def _measure_changed(ledger: Ledger | None, state: State) -> None:
    if ledger is not None:
        counts = state.counts[0]
        changed = ledger.changed[: counts.changed]
        for route in changed:
            _measure(ledger, state, route)
        routing = state.routing
        if routing.rest_loads.shape[1] or routing.week_loads.shape[1]:
            for route in changed:
                if state.routes[route].is_changed:
                    _price_worker(ledger, state, state.routes[route].worker)
        for route in changed:
            state.routes[route].is_changed = False
        if len(routing.spreads) and len(changed):
            cost = spread_cost(routing, ledger.measures)
            counts.measured_cost += cost - counts.spread_cost
            counts.spread_cost = cost
            soften_spreads(ledger, state)
        counts.changed = 0


@kernel(inline=True)
def _measure(ledger: Ledger, state: State, route: int) -> None:
    length = state.routes[route].length
    node = state.nodes[state.slot_count + route].next
    for place in range(length):
        ledger.slots[place] = node
        ledger.starts[place] = state.nodes[node].start
        node = state.nodes[node].next
    routing = state.routing
    measure_route(routing, route, ledger.slots[:length], ledger.starts[:length], ledger.measures)
    cost = day_cost(routing, route, ledger.measures)
    state.counts[0].measured_cost += cost - ledger.day_costs[route]
    ledger.day_costs[route] = cost
    state.routes[route].has_slopes = False


@kernel(inline=True)
def _price_worker(ledger: Ledger, state: State, worker: int) -> None:
    """This also clears `is_changed` on the worker's routes, so that it is done once for them."""
    cost = worker_cost(state.routing, worker, ledger.measures)
    state.counts[0].measured_cost += cost - ledger.worker_costs[worker]
    ledger.worker_costs[worker] = cost
    days = state.routing.days
    for route in range(worker * days, worker * days + days):
        state.routes[route].is_changed = False
        state.routes[route].has_slopes = False


@kernel
def add_up_again(ledger: Ledger | None, state: State) -> None:
    """Drop the rounding errors that forbidding costs leave behind as they come and go."""
    if ledger is not None:
        total = state.counts[0].spread_cost
        for cost in ledger.day_costs:
            total += cost
        for cost in ledger.worker_costs:
            total += cost
        state.counts[0].measured_cost = total


@kernel(inline=True)
def _note_ramp(
    ramp: Floats, value: float, forbidden: float, slopes: Floats, headroom: Floats
) -> None:
    measure = np.uint32(ramp[MEASURE])
    past = ramp[SIDE] * (value - ramp[AT])
    if past > 0 or (past == 0 and ramp[SIDE] > 0):
        slopes[measure] += ramp[SIDE] * ramp[PER_MINUTE]
    if ramp[SIDE] > 0 and past <= 0 and ramp[STEP] >= forbidden:
        headroom[measure] = min(headroom[measure], -past)


@kernel
def find_slopes(ledger: Ledger, state: State, route: int) -> None:
    """How a route's cost, by the day and by the week, changes with each of its measures."""
    routing = state.routing
    slopes = ledger.slopes[route]
    headroom = ledger.headroom[route]
    day_ramps = routing.day_loads[route]
    week_ramps = routing.week_loads[state.routes[route].week]
    for ramps in (day_ramps, week_ramps):
        for index in range(len(ramps)):
            slopes[np.uint32(ramps[index, MEASURE])] = 0.0
            headroom[np.uint32(ramps[index, MEASURE])] = np.inf
    for index in range(len(day_ramps)):
        value = ledger.measures[route, np.uint32(day_ramps[index, MEASURE])]
        _note_ramp(day_ramps[index], value, routing.conflict_cost, slopes, headroom)
    day = routing.routes[route].day
    monday = route - day % 7
    days = min(7, routing.days - day + day % 7)
    for index in range(len(week_ramps)):
        value = 0.0
        for other in range(monday, monday + days):
            value += ledger.measures[np.uint32(other), np.uint32(week_ramps[index, MEASURE])]
        _note_ramp(week_ramps[index], value, routing.conflict_cost, slopes, headroom)
    state.routes[route].has_slopes = True
