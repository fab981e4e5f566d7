"""At given prices for the slots, each worker's most profitable route: a shortest path in a DAG.

A worker's minutes have a price too, in place of their load cost. Slots that do not pay for
themselves are left out, which is exact if detours never save anything.
"""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import kernel
from wsrp_lns._graph import AT, Graph, load_cost, unsigned


class Market(NamedTuple):
    usual_minutes: float  # a worker's price is for this many
    most_minutes: float  # in any route
    charges: Floats  # [worker, slot]: `Graph.assign`, transposed
    nodes: Ints  # the slots that pay, for the worker in hand
    node_cost: Floats
    reach: Floats  # the cheapest way from home through each of `nodes`
    onward: Floats  # and from there back home
    parent: Ints


def open_market(graph: Graph, most_minutes: float) -> Market:
    nodes, parent = np.empty((2, len(graph.duration)), np.int32)
    node_cost, reach, onward = np.empty((3, len(graph.duration)))
    charges = np.ascontiguousarray(graph.assign.T)
    usual = float(graph.duration.mean())
    return Market(usual, most_minutes, charges, nodes, node_cost, reach, onward, parent)


@kernel
def _cheapest_route(
    graph: Graph, market: Market, prices: Floats, worker: int
) -> tuple[int, int, float]:
    """The count of `nodes`, the index of the best route's last one or -1, and its cost."""
    slots = len(graph.duration)
    home, charges = slots + worker, market.charges[worker]
    rate, least = prices[home] / market.usual_minutes, 0.0
    if load_cost(graph, worker, 0.0) > 0:  # staying at home is no option
        least = np.inf
        for slot in range(slots):
            cost = charges[slot] - prices[slot] + rate * graph.duration[slot]
            least = min(least, cost + graph.legs[home, slot] + graph.legs[slot, home])
        least = least + 1e-6 if least < np.inf else 0.0
    count, last = 0, -1
    for slot in range(slots):
        cost = charges[slot] - prices[slot] + rate * graph.duration[slot]
        if cost < max(least, 0.0):
            market.nodes[count], market.node_cost[count] = slot, cost
            market.reach[count], market.parent[count] = graph.legs[home, slot], -1
            count += 1
    for index in range(count):
        market.reach[index] += market.node_cost[index]
        reach, legs = market.reach[index], graph.legs[market.nodes[index]]
        if reach + legs[home] < least:
            last, least = index, reach + legs[home]
        nodes, reaches = market.nodes[index + 1 : count], market.reach[index + 1 : count]
        parents = market.parent[index + 1 : count]
        for later in range(len(nodes)):
            through = reach + legs[unsigned(nodes[later])]
            better = through < reaches[later]
            parents[later] = index if better else parents[later]
            reaches[later] = through if better else reaches[later]
    return count, last, least


@kernel(inline=True)
def _cheapest_minutes(graph: Graph, worker: int, rate: float, most: float) -> tuple[float, float]:
    """The minutes at which the load cost, less their price, is least; and that cost."""
    most = max(0.0, min(most, graph.max_minutes[worker]))
    best, least = 0.0, load_cost(graph, worker, 0.0)
    for ramp in range(graph.load.shape[1] + 1):
        at = graph.load[worker, ramp, AT] if ramp < graph.load.shape[1] else most
        minutes = min(max(at, 0.0), most)
        cost = load_cost(graph, worker, minutes) - rate * minutes
        if cost < least:
            best, least = minutes, cost
    return best, least


@kernel
def take_bids(graph: Graph, market: Market, prices: Floats, slope: Floats) -> tuple[float, int]:
    """The Lagrangian dual's value, with its subgradient in `slope`; and the work done."""
    slots, work, value = len(graph.duration), 0, 0.0
    for slot in range(slots):
        slope[slot] = 1.0
        value += prices[slot]
    for worker in range(len(graph.max_minutes)):
        count, index, cost = _cheapest_route(graph, market, prices, worker)
        rate = prices[slots + worker] / market.usual_minutes
        wanted, load = _cheapest_minutes(graph, worker, rate, market.most_minutes)
        value, work, worked = value + cost + load, work + slots + count * count // 2, 0.0
        while index >= 0:
            slope[market.nodes[index]] -= 1
            worked += graph.duration[market.nodes[index]]
            index = market.parent[index]
        slope[slots + worker] = (worked - wanted) / market.usual_minutes
    return value, work


@kernel
def find_regrets(
    graph: Graph, market: Market, prices: Floats, worker: int, regrets: Floats, neighbours: Ints
) -> None:
    """How much less the worker's best route through each slot earns than their best of all.

    `neighbours[slot]` gets the slots before and after it on that route, or -1.
    """
    home = len(graph.duration) + worker
    rate = prices[home] / market.usual_minutes
    count, _, least = _cheapest_route(graph, market, prices, worker)
    for index in range(count - 1, -1, -1):
        legs = graph.legs[market.nodes[index]]
        onward = legs[home]
        for later in range(index + 1, count):
            onward = min(onward, legs[market.nodes[later]] + market.onward[later])
        market.onward[index] = onward + market.node_cost[index]
    for slot in range(len(regrets)):
        regret = market.charges[worker, slot] + rate * graph.duration[slot] - prices[slot]
        if regret < np.inf:
            before, after = graph.legs[home, slot], graph.legs[slot, home]
            for index in range(count):
                other = market.nodes[index]
                if other < slot and market.reach[index] + graph.legs[other, slot] < before:
                    before = market.reach[index] + graph.legs[other, slot]
                    neighbours[slot, 0] = other
                if other > slot and graph.legs[slot, other] + market.onward[index] < after:
                    after = graph.legs[slot, other] + market.onward[index]
                    neighbours[slot, 1] = other
            regret += before + after
        regrets[slot] = max(0.0, regret - least)
