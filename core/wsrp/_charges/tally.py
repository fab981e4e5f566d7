"""What a `Tally` charges: by how many workers a client has, or how much of a team is there."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

import attrs
import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._charges.charge import Items, LaidOut, SlotCharge, Variants
from wsrp._day.day import Day
from wsrp._day.shapes import Tally


@attrs.frozen(eq=False)
class TallyCharge(SlotCharge):
    """One `Tally`, with its groups numbered and its charges worked out for every count."""

    group_of: Ints  # [slot], or -1
    of_workers: bool
    first_cost: Ints  # [group]: where its costs begin, for the count 0; then their end
    costs: Floats
    known: Flags  # [group, worker]

    @property
    def can_charge(self) -> bool:
        return bool(self.costs.any())

    @property
    def ignores_time(self) -> bool:
        return True

    def strict(self) -> TallyCharge:
        return attrs.evolve(self, costs=np.where(self.costs > 0, self.costs + 1, 0))

    def amounts(self, day: Day, slots: Ints, workers: Ints, starts: Floats) -> Floats:
        """For each group of the slots, all of which must have one."""
        groups, columns = np.unique(self.group_of[slots], return_inverse=True)
        plans, staffed = np.nonzero(workers >= 0)
        cells = plans * len(groups) + columns[staffed]
        if self.of_workers:
            makers = workers[plans, staffed]
            is_counted = ~self.known[groups[columns[staffed]], makers]
            pairs = np.unique((cells * day.worker_count + makers)[is_counted])
            cells = pairs // max(1, day.worker_count)
        counts = np.bincount(cells, minlength=len(workers) * len(groups))
        return self.costs[self.first_cost[groups] + counts.reshape(len(workers), len(groups))]

    def involved(self, variants: Variants) -> Ints:
        groups = self.group_of[[*variants.seats, *variants.hoped_for]]
        return np.flatnonzero(np.isin(self.group_of, groups[groups >= 0])).astype(np.int32)

    def added(self, variants: Variants) -> Floats:
        if self.of_workers or not variants.hoped_for:
            return super().added(variants)
        # Who fills a seat is of no account here, so the team's first member stands in for all.
        teams = np.repeat(variants.teams[:, :1], len(variants.hoped_for), axis=1)
        return super().added(variants._replace(seats=variants.hoped_for, teams=teams))

    def items(self, plan: LaidOut) -> Iterator[Items]:
        """Each group's charge falls on its first slot."""
        slots = np.flatnonzero(self.group_of >= 0).astype(np.int32)
        [amounts] = self.amounts(plan.day, slots, plan.workers[None, slots], plan.starts)
        yield Items(amounts, slots[np.unique(self.group_of[slots], return_index=True)[1]])


def tally_charge(tally: Tally, day: Day) -> TallyCharge:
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
    return TallyCharge(group_of, tally.of == "workers", frozen(first_cost, np.int32), costs, known)
