"""At given prices for the slots, each worker's most profitable route.

A worker earns the price of each slot that they make, and ignores the other workers. Slots are
numbered in order of time, so the best route is a shortest path in a graph without cycles.
Minutes of work have a price too, in position of their load cost. Slots that do not pay for
themselves are left out, which is exact if detours never save anything.

`prices` holds a price for each slot, and then one for each worker's `usual_minutes`.
"""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import AT, kernel
from wsrp_lns._fixed.graph import Graph, load_cost
from wsrp_lns._numbers import LEAST_GAIN, unsigned

BEFORE, AFTER = range(2)
"""The last axis of `neighbours`."""


class Paths(NamedTuple):
    """The shortest paths of one worker at a time. An `index` counts along `slots`."""

    usual_minutes: float  # of a slot
    most_minutes: float  # of any route
    assign: Floats  # [worker, slot]: `Graph.assign`, transposed for speed
    slots: Ints  # [index]: the slots that pay for themselves, in order
    net_cost: Floats  # [index]: of making the slot, less its price
    from_home: Floats  # [index]: the cheapest path from home up to and including the slot
    to_home: Floats  # [index]: the cheapest path from the slot, included, back home
    previous: Ints  # [index]: the index before it on the path from home, or -1


def new_paths(graph: Graph, most_minutes: float) -> Paths:
    slot_count = len(graph.duration)
    return Paths(
        usual_minutes=float(graph.duration.mean()),
        most_minutes=most_minutes,
        assign=np.ascontiguousarray(graph.assign.T),
        slots=np.empty(slot_count, np.int32),
        net_cost=np.empty(slot_count),
        from_home=np.empty(slot_count),
        to_home=np.empty(slot_count),
        previous=np.empty(slot_count, np.int32),
    )


@kernel(inline=True)
def _cost_to_beat(graph: Graph, paths: Paths, prices: Floats, worker: int) -> float:
    """What a route must cost less than, for the worker to make it."""
    if not load_cost(graph, worker, 0.0) > 0:
        return 0.0  # the cost of staying at home
    # A worker who is owed hours must go out, so the best route of one slot has to qualify.
    home = len(graph.duration) + worker
    minute_price = prices[home] / paths.usual_minutes
    least = np.inf
    for slot in range(len(graph.duration)):
        net_cost = paths.assign[worker, slot] - prices[slot] + minute_price * graph.duration[slot]
        least = min(least, net_cost + graph.legs[home, slot] + graph.legs[slot, home])
    return least + LEAST_GAIN if least < np.inf else 0.0


@kernel
def _best_route(graph: Graph, paths: Paths, prices: Floats, worker: int) -> tuple[int, int, float]:
    """Fill `paths`, but for `to_home`.

    Returns how many slots pay, the index of the best route's last one or -1, and its net cost.
    """
    home = len(graph.duration) + worker
    assign = paths.assign[worker]
    minute_price = prices[home] / paths.usual_minutes
    least = _cost_to_beat(graph, paths, prices, worker)

    count = 0
    for slot in range(len(graph.duration)):
        net_cost = assign[slot] - prices[slot] + minute_price * graph.duration[slot]
        if net_cost < max(least, 0.0):
            paths.slots[count] = slot
            paths.net_cost[count] = net_cost
            paths.from_home[count] = graph.legs[home, slot]
            paths.previous[count] = -1
            count += 1

    last = -1
    for index in range(count):
        paths.from_home[index] += paths.net_cost[index]
        so_far = paths.from_home[index]
        legs = graph.legs[paths.slots[index]]
        if so_far + legs[home] < least:
            last = index
            least = so_far + legs[home]
        # Pricing spends its time here. Slices and no branches let the compiler vectorise it.
        later_slots = paths.slots[index + 1 : count]
        later_costs = paths.from_home[index + 1 : count]
        later_previous = paths.previous[index + 1 : count]
        for later in range(len(later_slots)):
            cost = so_far + legs[unsigned(later_slots[later])]
            is_cheaper = cost < later_costs[later]
            later_previous[later] = index if is_cheaper else later_previous[later]
            later_costs[later] = cost if is_cheaper else later_costs[later]
    return count, last, least


@kernel(inline=True)
def _best_minutes(
    graph: Graph, worker: int, minute_price: float, most_minutes: float
) -> tuple[float, float]:
    """The minutes at which the load cost, less their price, is least; and that net cost."""
    most_minutes = max(0.0, min(most_minutes, graph.max_minutes[worker]))
    best_minutes = 0.0
    least = load_cost(graph, worker, 0.0)
    # The cost is piecewise linear, so it is least at zero, where a ramp begins, or at the most.
    ramp_count = graph.load.shape[1]
    for ramp in range(ramp_count + 1):
        corner = graph.load[worker, ramp, AT] if ramp < ramp_count else most_minutes
        minutes = min(max(corner, 0.0), most_minutes)
        net_cost = load_cost(graph, worker, minutes) - minute_price * minutes
        if net_cost < least:
            best_minutes = minutes
            least = net_cost
    return best_minutes, least


@kernel
def dual_value(graph: Graph, paths: Paths, prices: Floats, slope: Floats) -> tuple[float, int]:
    """The value of the Lagrangian dual, and how many legs and slots it took to find.

    `slope` gets the subgradient: for a slot, 1 less the number of workers who want it.
    """
    slot_count = len(graph.duration)
    value = 0.0
    for slot in range(slot_count):
        slope[slot] = 1.0
        value += prices[slot]
    work = 0
    for worker in range(len(graph.max_minutes)):
        paying_count, index, route_cost = _best_route(graph, paths, prices, worker)
        minute_price = prices[slot_count + worker] / paths.usual_minutes
        best_minutes, minutes_cost = _best_minutes(graph, worker, minute_price, paths.most_minutes)
        value += route_cost
        value += minutes_cost
        work += slot_count + paying_count * paying_count // 2
        route_minutes = 0.0
        while index >= 0:
            slope[paths.slots[index]] -= 1
            route_minutes += graph.duration[paths.slots[index]]
            index = paths.previous[index]
        slope[slot_count + worker] = (route_minutes - best_minutes) / paths.usual_minutes
    return value, work


@kernel(inline=True)
def _fill_to_home(graph: Graph, paths: Paths, count: int, home: int) -> None:
    """Give each listed slot the least that a route from it to the worker's home costs."""
    for index in range(count - 1, -1, -1):
        legs = graph.legs[paths.slots[index]]
        least = legs[home]
        for later in range(index + 1, count):
            least = min(least, legs[paths.slots[later]] + paths.to_home[later])
        paths.to_home[index] = least + paths.net_cost[index]


@kernel
def find_reduced_costs(
    graph: Graph, paths: Paths, prices: Floats, worker: int, reduced_costs: Floats, neighbours: Ints
) -> None:
    """How much less the worker's best route through each slot earns than their best of all.

    `neighbours[slot]` gets the slots before and after it on that route. It is left alone for home.
    """
    home = len(graph.duration) + worker
    minute_price = prices[home] / paths.usual_minutes
    count, _, best_of_all = _best_route(graph, paths, prices, worker)
    _fill_to_home(graph, paths, count, home)
    for slot in range(len(reduced_costs)):
        net_cost = paths.assign[worker, slot] + minute_price * graph.duration[slot] - prices[slot]
        if net_cost < np.inf:
            cost_before = graph.legs[home, slot]
            cost_after = graph.legs[slot, home]
            for index in range(count):
                other = paths.slots[index]
                if other < slot and paths.from_home[index] + graph.legs[other, slot] < cost_before:
                    cost_before = paths.from_home[index] + graph.legs[other, slot]
                    neighbours[slot, BEFORE] = other
                if other > slot and graph.legs[slot, other] + paths.to_home[index] < cost_after:
                    cost_after = graph.legs[slot, other] + paths.to_home[index]
                    neighbours[slot, AFTER] = other
            net_cost += cost_before + cost_after
        reduced_costs[slot] = max(0.0, net_cost - best_of_all)
