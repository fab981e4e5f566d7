"""Cheapest routes at given prices. Slots come in order of start, so these are paths in a DAG."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsrp import Floats, Ints
from wsrp.kernels import Costs, kernel

Slots = NDArray[np.uint32]  # unsigned, so that indexing with them needs no test for a negative

HOME = -1


class Network(NamedTuple):
    """The cost tables, with a worker's entries side by side."""

    assign: Floats  # [worker, slot]
    first: Floats  # [worker, slot]
    last: Floats  # [worker, slot]
    between: Floats  # [slot, later slot]
    duration: Floats  # [slot]
    cutoff: Floats  # [worker, slot]: at this cost so far, every later slot is cheaper from home


class Prices(NamedTuple):
    """What a worker earns for a slot, and what each worker pays for a minute of visits."""

    slots: Floats
    rates: Floats


class ChosenRoutes(NamedTuple):
    """What comes of each worker's choosing a route without regard to the others."""

    takers: Floats  # [slot]: how many chose it
    minutes: Floats  # [worker]
    cost: Floats  # [worker]: net of prices


def forwards(costs: Costs) -> Network:
    return _network(costs.assign.T, costs.first.T, costs.last.T, costs.between, costs.duration)


def backwards(costs: Costs) -> Network:
    """The same day from its end to its beginning, so that routes start with their last leg."""
    return _network(
        assign=costs.assign[::-1].T,
        first=costs.last[::-1].T,
        last=costs.first[::-1].T,
        between=costs.between[::-1, ::-1].T,
        duration=costs.duration[::-1],
    )


def _network(
    assign: Floats, first: Floats, last: Floats, between: Floats, duration: Floats
) -> Network:
    dearest_later_first = np.maximum.accumulate(first[:, ::-1], axis=1)[:, ::-1]
    cutoff = dearest_later_first - between.min()
    tables = [np.ascontiguousarray(t) for t in (assign, first, last, between, duration, cutoff)]
    for table in tables:
        table.flags.writeable = False  # so that one compiled kernel serves both directions
    return Network._make(tables)


@kernel(inline=True)
def _net_cost(network: Network, prices: Prices, worker: int, slot: int) -> float:
    paid = network.assign[worker, slot] + prices.rates[worker] * network.duration[slot]
    return paid - prices.slots[slot]


@kernel
def find_costs_up_to(network: Network, prices: Prices, begin: int, end: int, table: Floats) -> None:
    """For some workers, the least net cost from home up to and including each slot. Exact."""
    for worker in range(begin, end):
        least = table[worker]  # until a slot has had its turn, this lacks its own net cost
        for slot in range(len(least)):
            least[slot] = network.first[worker, slot]
        for slot in range(len(least)):
            so_far = least[slot] + _net_cost(network, prices, worker, slot)
            least[slot] = so_far
            if so_far < network.cutoff[worker, slot]:
                # Over slices, and without a branch, this loop does several slots at once.
                later = least[slot + 1 :]
                legs = network.between[slot, slot + 1 :]
                for index in range(len(later)):
                    through = so_far + legs[index]
                    later[index] = through if through < later[index] else later[index]


@kernel(allocates=True)
def choose_routes(
    network: Network, prices: Prices, shortlist_limits: Floats, at_home: Floats
) -> ChosenRoutes:
    """Each worker's cheapest route, unless it costs more than staying `at_home`.

    For speed, only slots whose net cost is within their limit are combined into routes, so
    this steers the prices but proves nothing.
    """
    slot_count = len(shortlist_limits)
    worker_count = len(at_home)
    chosen = ChosenRoutes(np.zeros(slot_count), np.zeros(worker_count), at_home.copy())
    shortlist = np.empty(slot_count, np.uint32)
    previous = np.empty(slot_count, np.int32)
    cost_up_to = np.empty(slot_count)
    for worker in range(worker_count):
        count = _make_shortlist(
            network, prices, shortlist_limits, worker, at_home[worker], shortlist
        )
        place, cost = _cheapest_path(
            network, prices, worker, shortlist[:count], previous, cost_up_to
        )
        if cost < at_home[worker]:
            chosen.cost[worker] = cost
            while place != HOME:
                chosen.takers[shortlist[place]] += 1
                chosen.minutes[worker] += network.duration[shortlist[place]]
                place = previous[place]
    return chosen


@kernel(inline=True)
def _make_shortlist(
    network: Network, prices: Prices, limits: Floats, worker: int, at_home: float, shortlist: Slots
) -> int:
    """Lists the slots that are worth trying, and counts them."""
    # A worker who is charged for staying at home may have to take a slot that does not pay.
    allowance = 0.0
    if at_home > 0:
        allowance = at_home
        for slot in range(len(limits)):
            travel = network.first[worker, slot] + network.last[worker, slot]
            alone = travel + _net_cost(network, prices, worker, slot)
            allowance = min(allowance, max(0.0, alone))
    count = 0
    for slot in range(len(limits)):
        shortlist[count] = slot  # overwritten unless it counts, which spares a branch
        count += _net_cost(network, prices, worker, slot) <= limits[slot] + allowance
    return count


@kernel(inline=True)
def _cheapest_path(
    network: Network, prices: Prices, worker: int, slots: Slots, previous: Ints, cost_up_to: Floats
) -> tuple[int, float]:
    """The place in `slots` at which the path ends, and its cost. `previous` leads back to home."""
    for place in range(len(slots)):
        cost_up_to[place] = network.first[worker, slots[place]]
        previous[place] = HOME
    end = HOME
    least = np.inf
    for place in range(len(slots)):
        slot = slots[place]
        so_far = cost_up_to[place] + _net_cost(network, prices, worker, slot)
        if so_far + network.last[worker, slot] < least:
            end = place
            least = so_far + network.last[worker, slot]
        legs = network.between[slot]
        later_slots = slots[place + 1 :]
        later_costs = cost_up_to[place + 1 :]
        later_previous = previous[place + 1 :]
        for later in range(len(later_slots)):
            through = so_far + legs[later_slots[later]]
            better = through < later_costs[later]
            later_previous[later] = place if better else later_previous[later]
            later_costs[later] = through if better else later_costs[later]
    return end, least
