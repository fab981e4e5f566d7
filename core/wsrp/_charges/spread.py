"""What a `Spread` charges."""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from wsrp._arrays import Floats
from wsrp._charges.charge import Charge, Items, LaidOut, Variants
from wsrp._charges.load import TIMELESS
from wsrp._day.shapes import Spread

ROUNDING_NOISE = 1e-9


@attrs.frozen(eq=False)
class SpreadCharge(Spread, Charge):
    @property
    def prices_time(self) -> bool:
        return self.of not in TIMELESS

    def of_measure(self, measure: Floats) -> float:
        """`measure` is a table `[day, worker]`."""
        values = (measure if self.per == "day" else measure.sum(axis=0))[self.among != 0]
        if self.by == "largest" or not len(values):
            return float(values.max(initial=0))
        if self.by == "std":
            return float(values.std())
        return float(np.ceil(np.abs(values - values.mean()) - ROUNDING_NOISE).sum())

    def items(self, plan: LaidOut) -> Iterator[Items]:
        yield Items(np.array([self.of_measure(plan.routes.measures[self.of])]))

    def added(self, variants: Variants) -> Floats:
        tried, crew = variants.tried.measures[self.of], variants.tried.crew
        vacant = variants.plan.routes.measures[self.of].copy()
        without = variants.without
        has_left = ~np.isin(crew[without], variants.vacant[variants.visit])
        vacant[:, crew[without[has_left]]] = tried[:, without[has_left]]
        totals = np.empty(len(variants.teams))
        for index, team in enumerate(variants.teams):
            changed = vacant.copy()
            changed[:, crew[team]] = tried[:, team]
            totals[index] = self.of_measure(changed)
        return totals - self.of_measure(vacant)
