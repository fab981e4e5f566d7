"""Cheapest routes at given prices. Slots come in order of start, so these are paths in a DAG."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsrp import Floats, Ints
from wsrp.kernels import Costs, kernel

Stops = NDArray[np.uint32]  # unsigned, so that indexing with them needs no test for a negative


class Network(NamedTuple):
    """The cost tables, with a worker's entries side by side."""

    assign: Floats  # [worker, slot]
    first: Floats  # [worker, slot]
    last: Floats  # [worker, slot]
    between: Floats  # [slot, later slot]
    duration: Floats  # [slot]
    hopeless: Floats  # [worker, slot]: at this cost so far, every later slot is cheaper from home


class Prices(NamedTuple):
    """What a worker earns for a slot, and what each worker pays for a minute of visits."""

    slots: Floats
    rates: Floats


class Bids(NamedTuple):
    """The sum of the workers' favourite routes."""

    takers: Floats  # [slot]
    minutes: Floats  # [worker]
    cost: Floats  # [worker]


def forwards(costs: Costs) -> Network:
    return _network(costs.assign.T, costs.first.T, costs.last.T, costs.between, costs.duration)


def backwards(costs: Costs) -> Network:
    """The same day from its end to its beginning."""
    assign, first, last = (table[::-1].T for table in (costs.assign, costs.first, costs.last))
    return _network(assign, last, first, costs.between[::-1, ::-1].T, costs.duration[::-1])


def _network(
    assign: Floats, first: Floats, last: Floats, between: Floats, duration: Floats
) -> Network:
    dearest_later = np.maximum.accumulate(first[:, ::-1], axis=1)[:, ::-1]
    tables = assign, first, last, between, duration, dearest_later - between.min()
    arrays = [np.ascontiguousarray(table) for table in tables]
    for array in arrays:
        array.flags.writeable = False  # so that one compiled kernel serves both directions
    return Network._make(arrays)


@kernel(inline=True)
def _net_cost(network: Network, prices: Prices, worker: int, slot: int) -> float:
    paid = network.assign[worker, slot] + prices.rates[worker] * network.duration[slot]
    return paid - prices.slots[slot]


@kernel
def find_reach(network: Network, prices: Prices, begin: int, end: int, table: Floats) -> None:
    """For some workers, the least net cost from home up to and including each slot. Exact."""
    for worker in range(begin, end):
        reach = table[worker]
        for slot in range(len(reach)):
            reach[slot] = network.first[worker, slot]
        for slot in range(len(reach)):
            so_far = reach[slot] = reach[slot] + _net_cost(network, prices, worker, slot)
            if so_far < network.hopeless[worker, slot]:
                later, legs = reach[slot + 1 :], network.between[slot, slot + 1 :]
                for index in range(len(later)):
                    through = so_far + legs[index]
                    later[index] = through if through < later[index] else later[index]


@kernel(allocates=True)
def take_bids(network: Network, prices: Prices, margins: Floats, at_home: Floats) -> Bids:
    """Each worker's cheapest route, unless it costs more than staying `at_home`.

    For speed, only slots whose net cost is below their margin are combined into routes, so
    this steers the prices but proves nothing.
    """
    slots, workers = len(margins), len(at_home)
    bids = Bids(np.zeros(slots), np.zeros(workers), at_home.copy())
    stops, parent, reach = np.empty(slots, np.uint32), np.empty(slots, np.int32), np.empty(slots)
    for worker in range(workers):
        count = _shortlist(network, prices, margins, worker, at_home[worker], stops)
        index, cost = _cheapest_path(network, prices, worker, stops[:count], parent, reach)
        if cost < at_home[worker]:
            bids.cost[worker] = cost
            while index >= 0:
                bids.takers[stops[index]] += 1
                bids.minutes[worker] += network.duration[stops[index]]
                index = parent[index]
    return bids


@kernel(inline=True)
def _shortlist(
    network: Network, prices: Prices, margins: Floats, worker: int, at_home: float, stops: Stops
) -> int:
    """A worker who is charged for staying at home may have to take a slot that does not pay."""
    allowance = 0.0
    if at_home > 0:
        allowance = at_home
        for slot in range(len(margins)):
            travel = network.first[worker, slot] + network.last[worker, slot]
            allowance = min(allowance, max(0.0, travel + _net_cost(network, prices, worker, slot)))
    count = 0
    for slot in range(len(margins)):
        stops[count] = slot
        count += _net_cost(network, prices, worker, slot) <= margins[slot] + allowance
    return count


@kernel(inline=True)
def _cheapest_path(
    network: Network, prices: Prices, worker: int, stops: Stops, parent: Ints, reach: Floats
) -> tuple[int, float]:
    """The index in `stops` at which the path ends, and its cost."""
    end, least = -1, np.inf
    for index in range(len(stops)):
        reach[index], parent[index] = network.first[worker, stops[index]], -1
    for index in range(len(stops)):
        slot = stops[index]
        so_far = reach[index] + _net_cost(network, prices, worker, slot)
        if so_far + network.last[worker, slot] < least:
            end, least = index, so_far + network.last[worker, slot]
        legs, later = network.between[slot], stops[index + 1 :]
        reaches, parents = reach[index + 1 :], parent[index + 1 :]
        for other in range(len(later)):
            through = so_far + legs[later[other]]
            better = through < reaches[other]
            parents[other] = index if better else parents[other]
            reaches[other] = through if better else reaches[other]
    return end, least
