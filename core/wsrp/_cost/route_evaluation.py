"""The compiled evaluator for whatever the fixed tables cannot hold: times, rules and weeks."""

from typing import NamedTuple

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._cost.loads import day_cost, spread_cost, worker_cost
from wsrp._cost.measures import measure_route, sets_off, start_cost, window_at, window_row
from wsrp._cost.ramps import one_ramp_cost
from wsrp._cost.routing import Routing
from wsrp._day.shapes import Measure
from wsrp._jit.by_reference import by_reference
from wsrp._jit.lazy import kernel


class Workspace(NamedTuple):
    """One plan's routes, as lists from the last slot backwards, and room to measure one."""

    last: Ints  # [route], or -1
    before: Ints  # [slot], or -1
    slots: Ints
    starts: Floats
    measures: Floats  # [route, measure]
    sums: Floats  # [route]: of one quantity


def new_workspace(routing: Routing) -> Workspace:
    slots, routes = len(routing.slots), len(routing.routes)
    return Workspace(
        last=np.empty(routes, np.int32),
        before=np.empty(slots, np.int32),
        slots=np.empty(slots, np.int32),
        starts=np.empty(slots),
        measures=np.empty((routes, len(Measure))),
        sums=np.empty(routes),
    )


def evaluate_routes(plans: Ints, starts: Floats, routing: Routing) -> Floats:
    """The cost of each plan, but for its tallies."""
    totals = np.empty(len(plans))
    _evaluate(plans, starts, routing, new_workspace(routing), totals)
    return totals


@kernel
def _evaluate(
    plans: Ints, starts: Floats, tables: Routing, workspace: Workspace, totals: Floats
) -> None:
    routing = by_reference(tables)
    space = by_reference(workspace)
    spans_days = routing.rest_loads.shape[1] or routing.week_loads.shape[1]
    measured = spans_days or routing.day_loads.shape[1] or len(routing.spreads)
    for plan in range(len(plans)):
        total = _cost_of_slots(routing, plans[plan], starts[plan])
        _list_routes(routing, space, plans[plan], starts[plan])
        for route in range(len(routing.routes)):
            total += _cost_of_legs(routing, space, route, starts[plan])
            if measured:
                total += _cost_of_measures(routing, space, route, starts[plan])
        if spans_days:
            for worker in range(routing.assign.shape[1]):
                total += worker_cost(routing, worker, space.measures)
        for load in range(routing.quantities.amounts.shape[1]):
            total += _cost_of_quantity(routing, space.sums, plans[plan], load)
        totals[plan] = total + spread_cost(routing, space.measures)


@kernel(inline=True)
def _cost_of_quantity(routing: Routing, sums: Floats, workers: Ints, load: int) -> float:
    quantities = routing.quantities
    for route in range(len(sums)):
        sums[route] = 0.0
    for slot in range(len(workers)):
        if workers[slot] >= 0:
            route = workers[slot] * routing.days + routing.slots[slot].day
            sums[quantities.summed_in[route, load]] += quantities.amounts[slot, load]
    cost = 0.0
    for route in range(len(sums)):
        cost += one_ramp_cost(quantities.ramps, route, load, sums[route])
    return cost


@kernel(inline=True)
def _list_routes(routing: Routing, space: Workspace, workers: Ints, starts: Floats) -> None:
    """Sort each route by start. Slots come nearly in that order, so few have to go far back."""
    last, before = space.last, space.before
    for route in range(len(last)):
        last[route] = -1
    for slot in range(len(workers)):
        if workers[slot] < 0:
            continue
        route = workers[slot] * routing.days + routing.slots[slot].day
        later = -1
        earlier = last[route]
        while earlier >= 0 and starts[earlier] > starts[slot]:
            later = earlier
            earlier = before[earlier]
        before[slot] = earlier
        if later < 0:
            last[route] = slot
        else:
            before[later] = slot


@kernel(inline=True)
def _cost_of_legs(routing: Routing, space: Workspace, route: int, starts: Floats) -> float:
    """The cost of a route's trips, and of those on which the worker arrives too late."""
    slot = space.last[route]
    if slot < 0:
        return 0.0
    facts = routing.routes[route]
    cost = routing.legs[facts.mode, routing.slots[slot].site, facts.site]
    while slot >= 0:
        visit = routing.slots[slot]
        previous = space.before[slot]
        if previous < 0:
            origin = facts.site
            free_from = facts.departure
        else:
            origin = routing.slots[previous].site
            free_from = starts[previous] + routing.slots[previous].duration
        cost += routing.legs[facts.mode, origin, visit.site]
        trip = routing.minutes[facts.mode, origin, visit.site]
        if sets_off(routing, route, slot, free_from) + trip > starts[slot] + visit.slack:
            cost += routing.conflict_cost
        slot = previous
    return cost


@kernel(inline=True)
def _cost_of_measures(routing: Routing, space: Workspace, route: int, starts: Floats) -> float:
    first = len(space.slots)
    slot = space.last[route]
    while slot >= 0:
        first -= 1
        space.slots[first] = slot
        space.starts[first] = starts[slot]
        slot = space.before[slot]
    measure_route(routing, route, space.slots[first:], space.starts[first:], space.measures)
    return day_cost(routing, route, space.measures)


@kernel(inline=True)
def _cost_of_slots(routing: Routing, workers: Ints, starts: Floats) -> float:
    """The cost of who has each slot and when, and of the links between them."""
    total = 0.0
    for slot in range(len(workers)):
        visit = routing.slots[slot]
        worker = workers[slot]
        if worker < 0:
            total += routing.unassigned[slot]
        else:
            total += routing.assign[slot, worker]
            if visit.flexible:
                route = worker * routing.days + visit.day
                total += start_cost(routing, route, slot, starts[slot])
        linked = visit.link >= 0 and visit.lead == slot
        if linked and _is_link_broken(routing, workers, starts, slot):
            total += routing.link_cost
    for ramp in range(routing.worst.shape[1]):
        worst = 0.0
        for slot in range(len(workers)):
            if workers[slot] >= 0:
                row = window_row(routing, slot, starts[slot])
                worst = max(worst, one_ramp_cost(routing.worst, row, ramp, starts[slot]))
        total += worst
    return total


@kernel(inline=True)
def is_staffed(routing: Routing, workers: Ints, lead: int) -> bool:
    """Whether any slot of a visit has a worker."""
    for slot in range(lead, lead + routing.slots[lead].workers_needed):
        if workers[slot] >= 0:
            return True
    return False


@kernel
def _is_link_broken(routing: Routing, workers: Ints, starts: Floats, lead: int) -> bool:
    visit = routing.slots[lead]
    other = visit.link
    if not (is_staffed(routing, workers, lead) and is_staffed(routing, workers, other)):
        return False
    gap = starts[lead] - starts[other]
    slack = max(visit.slack, routing.slots[other].slack)
    if gap < visit.min_gap - slack or gap > visit.max_gap + slack:
        return True
    if visit.same_window and (
        window_at(routing, lead, starts[lead]) != window_at(routing, other, starts[other])
    ):
        return True
    if visit.other_worker:
        for slot in range(lead, lead + visit.workers_needed):
            for rival in range(other, other + routing.slots[other].workers_needed):
                if workers[slot] >= 0 and workers[slot] == workers[rival]:
                    return True
    return False
