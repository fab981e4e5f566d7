"""Chooses the legs that a MIP may use."""

from typing import NamedTuple

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import Costs
from wsrp_exact._relaxation import Regrets, carry_on

HOME = -1


class Choice(NamedTuple):
    legs: Ints  # [leg]: (worker, tail, head), where an end is a slot or HOME
    complete_below: float  # no leg with less regret than this is missing


def promising_legs(
    search: wsrp.Search, costs: Costs, regrets: Regrets, gap: float, count: int
) -> Choice:
    """The legs whose regret is within `gap`, or the `count` of them with the least."""
    limit = gap
    if regrets.slots.size > count:  # each slot has a leg with the slot's own regret
        limit = min(limit, np.partition(regrets.slots, count, axis=None)[count])
    legs, values, held = [np.empty((0, 3), np.int32)], [np.empty(0)], 0
    for worker in np.flatnonzero(regrets.slots.min(axis=1) <= limit).tolist():
        carry_on(search)
        own_legs, own_values = _legs_within(costs, regrets, worker, limit)
        legs.append(own_legs)
        values.append(own_values)
        held += len(own_values)
        if held > 2 * count:
            limit, held = _keep_least(legs, values, count), count
    if held > count:
        limit = _keep_least(legs, values, count)
    return Choice(np.concatenate(legs), float(limit))


def _keep_least(legs: list[Ints], values: list[Floats], count: int) -> float:
    """Cuts both lists down, and returns the least regret that was dropped."""
    all_legs, all_values = np.concatenate(legs), np.concatenate(values)
    order = np.argpartition(all_values, count)
    legs[:], values[:] = [all_legs[order[:count]]], [all_values[order[:count]]]
    return all_values[order[count]]


def _legs_within(costs: Costs, regrets: Regrets, worker: int, limit: float) -> tuple[Ints, Floats]:
    """Lays the regrets out in a square, with home as the first tail and the last head."""
    slots = np.flatnonzero(regrets.slots[worker] <= limit)
    table = np.full((len(slots) + 1, len(slots) + 1), np.inf)
    table[0, :-1], table[1:, -1] = costs.first[slots, worker], costs.last[slots, worker]
    table[1:, :-1] = costs.between[slots[:, None], slots]
    table += np.append(regrets.leaving[worker], regrets.reach[worker, slots])[:, None]
    table += np.append(regrets.onward[worker, slots], 0)
    rows, columns = np.nonzero(np.triu(table <= limit))
    tails, heads = np.append(HOME, slots)[rows], np.append(slots, HOME)[columns]
    legs = np.column_stack([np.full(len(rows), worker), tails, heads]).astype(np.int32)
    return legs, table[rows, columns]


def leg_costs(costs: Costs, legs: Ints) -> Floats:
    workers, tails, heads = legs.T
    onward = np.where(heads == HOME, costs.last[tails, workers], costs.between[tails, heads])
    return np.where(tails == HOME, costs.first[heads, workers], onward)


def legs_of(plan: Ints) -> Ints:
    staffed = np.flatnonzero(plan >= 0)
    slots = staffed[np.argsort(plan[staffed], kind="stable")]
    workers = plan[slots]
    opens, closes = np.diff(workers, prepend=-1) != 0, np.diff(workers, append=-1) != 0
    arrivals = np.column_stack([workers, np.where(opens, HOME, np.roll(slots, 1)), slots])
    returns = np.column_stack([workers, slots, np.full(len(slots), HOME)])[closes]
    return np.vstack([arrivals, returns]).astype(np.int32)
