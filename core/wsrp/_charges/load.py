"""What a `Load` charges, on a measure of routes or on a quantity of their slots."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from wsrp._arrays import Floats
from wsrp._charges.charge import Items, RouteCharge
from wsrp._charges.ramp import Ramp
from wsrp._charges.routes import Routes
from wsrp._day.day import Day
from wsrp._day.shapes import Load, Measure
from wsrp._text import DAYS_A_WEEK

MOMENTS = (Measure.FIRST_START, Measure.LAST_END, Measure.REST)
"""The measures that cannot be summed over days."""

TIMELESS = (Measure.VISITING, Measure.TRAVELLING, Measure.BUSY, Measure.DAYS)
"""The measures that do not depend on start times."""


@attrs.frozen(eq=False)
class LoadCharge(Load, Ramp, RouteCharge):
    """Its tables are `[day or week, worker]`."""

    @property
    def side(self) -> float:
        return -1.0 if self.below else 1.0

    @property
    def is_weekly(self) -> bool:
        return self.per == "week"

    def by_day(self, routes: Routes) -> Floats:
        """What it sums, by `[day, column]`."""
        raise NotImplementedError

    def values(self, routes: Routes, columns: Any = slice(None)) -> Floats:
        """By `[day or week, column]`."""
        values = self.by_day(routes)[:, columns]
        if self.per == "day":
            return values
        return np.add.reduceat(values, np.arange(0, len(values), DAYS_A_WEEK))

    def on_routes(self, day: Day, routes: Routes) -> Iterator[Items]:
        values, cells = self.values(routes), (slice(None), routes.crew)
        amounts, past = self.charges(values, self.at[cells], cells)
        first_days = np.arange(len(values)) * (DAYS_A_WEEK if self.is_weekly else 1)
        yield Items(amounts, -1, routes.crew, past, first_days[:, None])

    def by_column(self, day: Day, routes: Routes) -> Floats:
        [items] = self.on_routes(day, routes)
        return items.amounts.sum(axis=0)


@attrs.frozen(eq=False)
class MeasureCharge(LoadCharge):
    @property
    def _is_reachable(self) -> Any:
        if self.of is Measure.REST:  # routes that overlap make it negative
            return np.isfinite(self.at)
        return super()._is_reachable

    @property
    def prices_time(self) -> bool:
        return self.of not in TIMELESS

    @property
    def ignores_time(self) -> bool:
        return self.of in (Measure.VISITING, Measure.DAYS)

    def fits_the_tables(self, day: Day) -> bool:
        return day.day_count == 1 and self.of is Measure.VISITING

    def by_day(self, routes: Routes) -> Floats:
        return routes.measures[self.of]


@attrs.frozen(eq=False)
class QuantityCharge(LoadCharge):
    """Its `quantity` is `[slot]`."""

    @property
    def ignores_time(self) -> bool:
        return True

    def by_day(self, routes: Routes) -> Floats:
        return routes.sums_of(self.quantity)
