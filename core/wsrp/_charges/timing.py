"""What a `Timing` charges."""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._charges.charge import Items, LaidOut, SlotCharge, Variants
from wsrp._charges.ramp import Ramp
from wsrp._day.day import Day
from wsrp._day.shapes import Timing


@attrs.frozen(eq=False)
class TimingCharge(Timing, Ramp, SlotCharge):
    """Its tables are `[slot, window]`, with one column unless it tells windows apart."""

    @property
    def side(self) -> float:
        return -1.0 if self.early else 1.0

    def fits_the_tables(self, day: Day) -> bool:
        return bool(self.at.shape[1] == 1)

    def of_starts(self, day: Day, slots: Ints, starts: Floats) -> tuple[Floats, Floats]:
        """What `starts[..., slot]` are charged, and by how many minutes each is past `at`."""
        window = (day._timetable.opens[slots] <= starts[..., None]).sum(axis=-1) - 1
        at = self.at[slots, np.minimum(window, self.at.shape[1] - 1)]
        return self.charges(starts, at, (slots, 0))

    def amounts(self, day: Day, slots: Ints, workers: Ints, starts: Floats) -> Floats:
        amounts = self.of_starts(day, slots, starts)[0] * (workers >= 0)
        if not (self.worst and len(slots)):
            return amounts
        is_worst = np.arange(len(slots)) == amounts.argmax(axis=-1)[..., None]
        return np.maximum(amounts, 0) * is_worst

    def involved(self, variants: Variants) -> Ints:
        """The seats; and where only the worst counts, the worst of the other slots."""
        plan, others = variants.plan, np.flatnonzero(variants.vacant >= 0).astype(np.int32)
        if not (self.worst and len(others)):
            return np.sort(variants.seats)
        amounts, _ = self.of_starts(plan.day, others, plan.starts[others])
        return np.union1d(variants.seats, others[amounts.argmax()])

    def items(self, plan: LaidOut) -> Iterator[Items]:
        routes = plan.routes
        amounts = self.amounts(plan.day, routes.slots, routes.workers, routes.start)
        _, past = self.of_starts(plan.day, routes.slots, routes.start)
        yield Items(amounts, routes.slots, routes.workers, past)
