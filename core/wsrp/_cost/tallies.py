"""Costs on groups of slots: how many workers a client has, or how much of a team is there."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import attrs
import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._day.day import Day
from wsrp._day.shapes import Tally
from wsrp._jit.lazy import kernel


@attrs.frozen(eq=False)
class Groups:
    """One `Tally`, with its groups numbered and its charges worked out for every count."""

    group_of: Ints  # [slot], or -1
    of_workers: bool
    first_cost: Ints  # [group]: where its costs begin, for the count 0; then their end
    costs: Floats
    known: Flags  # [group, worker]

    def counts(self, workers: Ints, only: int | None = None) -> Ints:
        """Each group's count in one plan. With `only`, that group alone is counted."""
        is_counted = self.group_of >= 0 if only is None else self.group_of == only
        staffed = is_counted & (workers >= 0)
        groups = self.group_of[staffed]
        if self.of_workers:
            width = self.known.shape[1]
            pairs = np.unique(groups.astype(np.int64) * width + workers[staffed])
            groups = pairs[~self.known.ravel()[pairs]] // max(1, width)
        return np.bincount(groups, minlength=len(self.known)).astype(np.int32)


def grouped(tally: Tally, day: Day) -> Groups:
    if len(tally.groups) != day.slot_count:
        raise ValueError(f"its `groups` has {len(tally.groups)} labels for {day.slot_count} slots")
    numbers: dict[Hashable, int] = {}
    for label in tally.groups:
        if label is not None:
            numbers.setdefault(label, len(numbers))
    group_of = np.array([numbers.get(label, -1) for label in tally.groups], dtype=np.int32)
    sizes = np.bincount(group_of[group_of >= 0], minlength=len(numbers))
    first_cost = np.concatenate([[0], np.cumsum(sizes + 1)])
    counts = np.arange(first_cost[-1]) - np.repeat(first_cost[:-1], sizes + 1)
    charged = tally.cost(counts, np.repeat(sizes, sizes + 1)) if tally.cost else counts
    costs = np.asarray(charged, dtype=float)
    if costs.shape != counts.shape or not np.isfinite(costs).all():
        raise ValueError("its `cost` must give one finite charge for each count")
    known = np.zeros((len(numbers), day.worker_count), dtype=bool)
    for label in numbers.keys() & tally.known.keys():
        names = day.worker_index.keys() & set(tally.known[label])
        known[numbers[label], [day.worker_index[name] for name in names]] = True
    return Groups(group_of, tally.of == "workers", frozen(first_cost, np.int32), costs, known)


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


def compile_tallies(day: Day, weighted: Sequence[tuple[Groups, float]]) -> Tallies:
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
