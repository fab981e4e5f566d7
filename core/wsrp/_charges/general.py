"""What a `General` charges."""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from wsrp._arrays import Floats, Ints, frozen, row_blocks
from wsrp._charges.charge import Items, LaidOut, SlotCharge, Variants, every_slot
from wsrp._day.day import Day
from wsrp._day.shapes import General


@attrs.frozen(eq=False)
class GeneralCharge(General, SlotCharge):
    """Its `function` checks what the term's own returns."""

    def amounts(self, day: Day, slots: Ints, workers: Ints, starts: Floats) -> Floats:
        return self.function(frozen(workers, np.int32), frozen(starts))[:, None]

    def involved(self, variants: Variants) -> Ints:
        return every_slot(variants.plan.day)

    def added(self, variants: Variants) -> Floats:
        """A few variants at a time, since each is a whole plan."""
        added = np.empty(len(variants.teams))
        for rows in row_blocks(len(added), variants.plan.day.slot_count):
            some = variants._replace(teams=variants.teams[rows], starts=variants.starts[rows])
            added[rows] = super().added(some)
        return added

    def items(self, plan: LaidOut) -> Iterator[Items]:
        slots = every_slot(plan.day)
        yield Items(self.amounts(plan.day, slots, plan.workers[None], plan.starts[None])[0])
