"""The weighted tallies, as kernels read them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._charges.tally import TallyCharge
from wsrp._day.day import Day
from wsrp._jit.lazy import kernel


class Tallies(NamedTuple):
    """The weighted `Tally` shapes, with their groups numbered through.

    A group with the count n costs `costs[first_cost[group] + n]`. Those that count workers
    have the lowest numbers, and a row each in `known`.
    """

    groups: Ints  # [slot, tally]: its group, or -1
    first_cost: Ints  # [group]
    costs: Floats
    known: Flags  # [group, worker]: a worker who is not counted
    members: Ints  # the slots of each group in turn
    first_member: Ints  # [group]: where its slots begin in `members`; then their end


def compile_tallies(day: Day, weighted: Sequence[tuple[TallyCharge, float]]) -> Tallies:
    weighted = sorted(weighted, key=lambda pair: not pair[0].of_workers)
    groups = np.full((day.slot_count, len(weighted)), -1)
    first_cost: list[int] = []
    costs: list[float] = []
    for index, (tally, weight) in enumerate(weighted):
        groups[:, index] = np.where(tally.group_of >= 0, tally.group_of + len(first_cost), -1)
        first_cost += (tally.first_cost[:-1] + len(costs)).tolist()
        costs += (weight * tally.costs).tolist()
    known = [tally.known for tally, _ in weighted if tally.of_workers]
    slots, tallies = np.nonzero(groups >= 0)
    order = np.argsort(groups[slots, tallies], kind="stable")
    first_member = np.searchsorted(groups[slots, tallies][order], np.arange(len(first_cost) + 1))
    return Tallies(
        groups=frozen(groups, np.int32),
        first_cost=frozen(first_cost, np.int32),
        costs=frozen(costs),
        known=frozen(np.vstack([np.empty((0, day.worker_count), bool), *known]), bool),
        members=frozen(slots[order], np.int32),
        first_member=frozen(first_member, np.int32),
    )


def evaluate_tallies(plans: Ints, tallies: Tallies) -> Floats:
    totals = np.empty(len(plans))
    _add_up(plans, tallies, np.zeros(tallies.known.shape[1], np.int64), totals)
    return totals


@kernel
def _add_up(plans: Ints, tallies: Tallies, seen_in: Ints, totals: Floats) -> None:
    """`seen_in[worker]` is the last turn, one for each plan and group, that counted them."""
    turn = 0
    for plan in range(len(plans)):
        totals[plan] = 0.0
        for group in range(len(tallies.first_cost)):
            turn += 1
            count = 0
            for member in range(tallies.first_member[group], tallies.first_member[group + 1]):
                worker = plans[plan, tallies.members[member]]
                if worker < 0:
                    continue
                if group >= len(tallies.known):
                    count += 1
                elif seen_in[worker] != turn and not tallies.known[group, worker]:
                    seen_in[worker] = turn
                    count += 1
            totals[plan] += tallies.costs[tallies.first_cost[group] + count]
