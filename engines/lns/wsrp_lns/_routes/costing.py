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
from wsrp.unstable import separate_kernel
from wsrp_lns._routes.edits import worst_charge
from wsrp_lns._routes.spreads import soften_spreads
from wsrp_lns._routes.state import (
    FIRST_WORST,
    SLOT_COST,
    TEAM_COST,
    WORST_IS_STALE,
    Measuring,
    State,
)


@kernel(inline=True)
def total_cost(state: State) -> float:
    return cost_without_teams(state) + state.totals[TEAM_COST]


@separate_kernel
def cost_without_teams(state: State) -> float:
    """All but the tallies of slots, which are the same wherever a slot goes."""
    totals = state.totals
    if totals[WORST_IS_STALE]:
        _find_worst(state)
    if not state.step[0].defers_measuring:
        _measure_changed(state.measuring, state)
    cost = totals[SLOT_COST] + state.measured[0].measured_cost + state.measured[0].softening
    for index in range(FIRST_WORST, len(totals)):
        cost += totals[index]
    return cost


@kernel(inline=True)
def _find_worst(state: State) -> None:
    """Look through all slots for each worst ramp's largest charge."""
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
def _measure_changed(measuring: Measuring | None, state: State) -> None:
    """Measure the changed routes, and price them by the day, by the week and in spreads."""
    if measuring is not None:
        lengths, measured = state.lengths[0], state.measured[0]
        changed = measuring.changed[: lengths.changed]
        for route in changed:
            _measure(measuring, state, route)
        routing = state.routing
        if routing.rest_loads.shape[1] or routing.week_loads.shape[1]:
            for route in changed:
                if state.routes[route].is_changed:
                    _price_worker(measuring, state, state.routes[route].worker)
        for route in changed:
            state.routes[route].is_changed = False
        if len(routing.spreads) and len(changed):
            cost = spread_cost(routing, measuring.measures)
            measured.measured_cost += cost - measured.spread_cost
            measured.spread_cost = cost
            soften_spreads(measuring, state)
        lengths.changed = 0


@kernel(inline=True)
def _measure(measuring: Measuring, state: State, route: int) -> None:
    """Measure one route, and price its day."""
    length = state.routes[route].length
    node = state.nodes[state.slot_count + route].next
    for position in range(length):
        measuring.slots[position] = node
        measuring.starts[position] = state.nodes[node].start
        node = state.nodes[node].next
    routing = state.routing
    measure_route(
        routing, route, measuring.slots[:length], measuring.starts[:length], measuring.measures
    )
    cost = day_cost(routing, route, measuring.measures)
    state.measured[0].measured_cost += cost - measuring.day_costs[route]
    measuring.day_costs[route] = cost
    state.routes[route].has_slopes = False


@kernel(inline=True)
def _price_worker(measuring: Measuring, state: State, worker: int) -> None:
    """This also clears `is_changed` on the worker's routes, so that it is done once for them."""
    cost = worker_cost(state.routing, worker, measuring.measures)
    state.measured[0].measured_cost += cost - measuring.worker_costs[worker]
    measuring.worker_costs[worker] = cost
    days = state.routing.days
    for route in range(worker * days, worker * days + days):
        state.routes[route].is_changed = False
        state.routes[route].has_slopes = False


@kernel
def add_up_again(measuring: Measuring | None, state: State) -> None:
    """Drop the rounding errors that forbidding costs leave behind as they come and go."""
    if measuring is not None:
        total = state.measured[0].spread_cost
        for cost in measuring.day_costs:
            total += cost
        for cost in measuring.worker_costs:
            total += cost
        state.measured[0].measured_cost = total


@kernel(inline=True)
def _note_ramp(
    ramp: Floats, value: float, forbidden: float, slopes: Floats, headroom: Floats
) -> None:
    """Add a ramp's slope at this value, and note how far off it is if it forbids."""
    measure = np.uint32(ramp[MEASURE])
    past = ramp[SIDE] * (value - ramp[AT])
    if past > 0 or (past == 0 and ramp[SIDE] > 0):
        slopes[measure] += ramp[SIDE] * ramp[PER_MINUTE]
    if ramp[SIDE] > 0 and past <= 0 and ramp[STEP] >= forbidden:
        headroom[measure] = min(headroom[measure], -past)


@kernel
def find_slopes(measuring: Measuring, state: State, route: int) -> None:
    """How a route's cost, by the day and by the week, changes with each of its measures."""
    routing = state.routing
    slopes = measuring.slopes[route]
    headroom = measuring.headroom[route]
    day_ramps = routing.day_loads[route]
    week_ramps = routing.week_loads[state.routes[route].week]
    for ramps in (day_ramps, week_ramps):
        for index in range(len(ramps)):
            slopes[np.uint32(ramps[index, MEASURE])] = 0.0
            headroom[np.uint32(ramps[index, MEASURE])] = np.inf
    for index in range(len(day_ramps)):
        value = measuring.measures[route, np.uint32(day_ramps[index, MEASURE])]
        _note_ramp(day_ramps[index], value, routing.conflict_cost, slopes, headroom)
    day = routing.routes[route].day
    monday = route - day % 7
    days = min(7, routing.days - day + day % 7)
    for index in range(len(week_ramps)):
        value = 0.0
        for other in range(monday, monday + days):
            value += measuring.measures[np.uint32(other), np.uint32(week_ramps[index, MEASURE])]
        _note_ramp(week_ramps[index], value, routing.conflict_cost, slopes, headroom)
    state.routes[route].has_slopes = True
