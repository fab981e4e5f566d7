"""Chooses the legs that a MIP may use. A leg goes from its tail to its head."""

from typing import NamedTuple

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import Costs
from wsrp_exact._paths import HOME
from wsrp_exact._relaxation import Regrets, raise_if_stopped


class LegChoice(NamedTuple):
    legs: Ints  # [leg]: (worker, tail, head), where an end is a slot or HOME
    complete_below: float  # no leg with less regret than this is missing


def promising_legs(
    search: wsrp.Search, costs: Costs, regrets: Regrets, gap: float, count: int
) -> LegChoice:
    """The legs whose regret is within `gap`, or the `count` of them with the least."""
    limit = gap
    if regrets.slots.size > count:  # each slot has a leg with the slot's own regret
        limit = min(limit, np.partition(regrets.slots, count, axis=None)[count])
    legs: list[Ints] = [np.empty((0, 3), np.int32)]
    leg_regrets: list[Floats] = [np.empty(0)]
    held = 0
    for worker in np.flatnonzero(regrets.slots.min(axis=1) <= limit).tolist():
        raise_if_stopped(search)
        own_legs, own_regrets = _legs_within(costs, regrets, worker, limit)
        legs.append(own_legs)
        leg_regrets.append(own_regrets)
        held += len(own_legs)
        if held > 2 * count:  # cutting down now and then bounds the memory
            limit = _keep_least(legs, leg_regrets, count)
            held = count
    if held > count:
        limit = _keep_least(legs, leg_regrets, count)
    return LegChoice(np.concatenate(legs), float(limit))


def _keep_least(legs: list[Ints], leg_regrets: list[Floats], count: int) -> float:
    """Cuts both lists down in place, and returns the least regret that was dropped."""
    all_legs = np.concatenate(legs)
    all_regrets = np.concatenate(leg_regrets)
    order = np.argpartition(all_regrets, count)
    legs[:] = [all_legs[order[:count]]]
    leg_regrets[:] = [all_regrets[order[:count]]]
    return all_regrets[order[count]]


def _legs_within(costs: Costs, regrets: Regrets, worker: int, limit: float) -> tuple[Ints, Floats]:
    """One worker's legs with a regret up to `limit`, and those regrets."""
    slots = np.flatnonzero(regrets.slots[worker] <= limit)
    # A table with a row for each tail and a column for each head. Home is the first tail and
    # the last head, so the legs that go forward in time are its upper triangle.
    tails = np.append(HOME, slots)
    heads = np.append(slots, HOME)
    table = np.full((len(tails), len(heads)), np.inf)
    table[0, :-1] = costs.first[slots, worker]
    table[1:, -1] = costs.last[slots, worker]
    table[1:, :-1] = costs.between[slots[:, None], slots]
    table += np.append(regrets.setting_out[worker], regrets.up_to[worker, slots])[:, None]
    table += np.append(regrets.onward[worker, slots], 0)
    rows, columns = np.nonzero(np.triu(table <= limit))
    legs = np.column_stack([np.full(len(rows), worker), tails[rows], heads[columns]])
    return legs.astype(np.int32), table[rows, columns]


def leg_costs(costs: Costs, legs: Ints) -> Floats:
    workers, tails, heads = legs.T
    from_a_slot = np.where(heads == HOME, costs.last[tails, workers], costs.between[tails, heads])
    return np.where(tails == HOME, costs.first[heads, workers], from_a_slot)


def legs_of(plan: Ints) -> Ints:
    staffed = np.flatnonzero(plan >= 0)
    slots = staffed[np.argsort(plan[staffed], kind="stable")]  # route after route
    workers = plan[slots]
    is_first = np.diff(workers, prepend=-1) != 0
    is_last = np.diff(workers, append=-1) != 0
    tails = np.where(is_first, HOME, np.roll(slots, 1))
    to_slots = np.column_stack([workers, tails, slots])
    to_home = np.column_stack([workers, slots, np.full(len(slots), HOME)])[is_last]
    return np.vstack([to_slots, to_home]).astype(np.int32)
