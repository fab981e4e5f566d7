"""What the measures of routes cost: by the day, over a worker's days, and across workers."""

import math

import numpy as np

from wsrp._arrays import Floats
from wsrp._charges.spread import ROUNDING_NOISE
from wsrp._cost.ramps import MEASURE, one_ramp_cost, ramp_cost
from wsrp._cost.routing import LARGEST, STD, Routing
from wsrp._day.shapes import Measure
from wsrp._jit.lazy import kernel
from wsrp._text import MINUTES_A_DAY


@kernel(inline=True)
def day_cost(routing: Routing, route: int, measures: Floats) -> float:
    """What `measures[route]` cost by themselves."""
    loads = routing.day_loads
    cost = 0.0
    for ramp in range(loads.shape[1]):
        value = measures[route, np.uint32(loads[route, ramp, MEASURE])]
        cost += one_ramp_cost(loads, route, ramp, value)
    return cost


@kernel
def worker_cost(routing: Routing, worker: int, measures: Floats) -> float:
    """What a worker's routes cost together: for the rest between them, and by the week."""
    first_route = worker * routing.days
    cost = 0.0
    if routing.rest_loads.shape[1]:
        rests_from = routing.routes[first_route].rests_from
        for day in range(routing.days):
            route = first_route + day
            if measures[route, Measure.DAYS]:
                midnight = day * MINUTES_A_DAY
                rest = midnight + measures[route, Measure.FIRST_START] - rests_from
                cost += ramp_cost(routing.rest_loads, route, rest)
                rests_from = midnight + measures[route, Measure.LAST_END]
    loads = routing.week_loads
    weeks = (routing.days + 6) // 7
    for week in range(weeks):
        row = worker * weeks + week
        for ramp in range(loads.shape[1]):
            measure = np.uint32(loads[row, ramp, MEASURE])
            total = 0.0
            for day in range(7 * week, min(7 * week + 7, routing.days)):
                total += measures[np.uint32(first_route + day), measure]
            cost += one_ramp_cost(loads, row, ramp, total)
    return cost


@kernel(inline=True)
def _summed(measures: Floats, first_route: int, days: int, measure: int) -> float:
    total = 0.0
    for route in range(first_route, first_route + days):
        total += measures[np.uint32(route), np.uint32(measure)]
    return total


@kernel
def spread_cost(routing: Routing, measures: Floats) -> float:
    """What the `Spread` shapes charge for all routes' measures."""
    cost = 0.0
    for index in range(len(routing.spreads)):
        spread = routing.spreads[index]
        compared = routing.compared[index]
        count = 0
        total = largest = 0.0
        for route in range(0, len(compared), spread.days):
            if compared[route]:
                value = _summed(measures, route, spread.days, spread.of)
                count += 1
                total += value
                largest = max(largest, value)
        if spread.by == LARGEST or count == 0:
            cost += spread.weight * largest
            continue
        squares = distances = 0.0
        for route in range(0, len(compared), spread.days):
            if compared[route]:
                distance = abs(_summed(measures, route, spread.days, spread.of) - total / count)
                squares += distance * distance
                distances += np.ceil(distance - ROUNDING_NOISE)
        cost += spread.weight * (math.sqrt(squares / count) if spread.by == STD else distances)
    return cost
