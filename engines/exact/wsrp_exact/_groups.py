"""Charges on how many of a group's slots are staffed, such as that for half of a double-up."""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import Tallies


class Groups(NamedTuple):
    """A *member* is one slot of one group. A *level* is one number of staffed slots in a group."""

    member_slot: Ints
    member_group: Ints
    level_cost: Floats
    level_group: Ints
    first_level: Ints  # [group]: its level for no staffed slot; the others follow in order
    staffed_elsewhere: Ints  # [group]: its staffed slots that are not among the members

    def staffed(self, plan: Ints) -> Ints:
        """How many slots of each group have a worker."""
        with_worker = self.member_group[plan[self.member_slot] >= 0]
        return self.staffed_elsewhere + np.bincount(with_worker, minlength=len(self.first_level))

    def least_cost(self) -> float:
        """No plan is charged less for all the groups."""
        return float(np.minimum.reduceat(self.level_cost, self.first_level).sum())

    def among(self, slots: Ints, plan: Ints) -> "Groups":
        """The groups when only these slots, which are sorted, may differ from `plan`."""
        kept = np.isin(self.member_slot, slots)
        others = plan.copy()
        others[slots] = -1
        return self._replace(
            member_slot=np.searchsorted(slots, self.member_slot[kept]).astype(np.int32),
            member_group=self.member_group[kept],
            staffed_elsewhere=self.staffed(others),
        )


def groups_of_slots(tallies: Tallies) -> Groups:
    """Those that count workers come first in `tallies`. A run that charges for any is refused."""
    skipped = len(tallies.known)
    first_member = tallies.first_member[skipped:]
    sizes = np.diff(first_member)
    numbers = np.arange(len(sizes), dtype=np.int32)
    level_count = int((sizes + 1).sum())
    levels_skipped = len(tallies.costs) - level_count
    return Groups(
        member_slot=tallies.members[first_member[0] :],
        member_group=np.repeat(numbers, sizes),
        level_cost=tallies.costs[levels_skipped:],
        level_group=np.repeat(numbers, sizes + 1),
        first_level=tallies.first_cost[skipped:] - levels_skipped,
        staffed_elsewhere=np.zeros(len(sizes), np.int32),
    )
