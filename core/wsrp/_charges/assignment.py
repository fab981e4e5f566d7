"""What an `Assignment` charges."""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._charges.charge import Items, LaidOut, SlotCharge, Variants, every_slot
from wsrp._day.day import Day
from wsrp._day.shapes import Assignment
from wsrp._defaults import FORBIDDING_FACTOR


@attrs.frozen(eq=False)
class AssignmentCharge(Assignment, SlotCharge):
    """Its `table` is a `SharedRows`."""

    def fits_the_tables(self, day: Day) -> bool:
        return True

    def strict(self) -> AssignmentCharge:
        # A pinned slot must be staffed even if that breaches rules.
        unassigned = FORBIDDING_FACTOR * (self.unassigned > 0)
        return AssignmentCharge(self.table.positive(), unassigned=unassigned)

    def amounts(self, day: Day, slots: Ints, workers: Ints, starts: Floats) -> Floats:
        staffed = self.table[slots, workers] if day.worker_count else 0.0
        return np.where(workers >= 0, staffed, self.unassigned[slots]).astype(float)

    def involved(self, variants: Variants) -> Ints:
        return np.sort(variants.seats)

    def items(self, plan: LaidOut) -> Iterator[Items]:
        amounts = self.amounts(plan.day, every_slot(plan.day), plan.workers, plan.starts)
        for slots in plan.routes.slots, np.flatnonzero(plan.workers < 0):
            yield Items(amounts[slots], slots, plan.workers[slots])
