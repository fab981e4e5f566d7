"""What `Legs` and `Trips` charge."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from wsrp._arrays import Floats
from wsrp._charges.charge import Items, RouteCharge, is_one_day_and_mode
from wsrp._charges.routes import Routes
from wsrp._day.day import Day, Measurer
from wsrp._day.shapes import Legs, Trips


@attrs.frozen(eq=False)
class LegsCharge(Legs, RouteCharge):
    def fits_the_tables(self, day: Day) -> bool:
        return day.day_count == 1

    def strict(self) -> LegsCharge:
        tables = attrs.asdict(self, recurse=False).items()
        return LegsCharge(**{name: t if t.dtype == bool else t > 0 for name, t in tables})

    def on_routes(self, day: Day, routes: Routes) -> Iterator[Items]:
        slots, workers = routes.slots, routes.workers
        between = self.between[routes.previous, slots]
        yield Items(np.where(routes.is_first, self.first[slots, workers], between), slots, workers)
        yield Items(self.last[slots, workers] * routes.is_last, slots, workers)


@attrs.frozen(eq=False)
class TripsCharge(Trips, RouteCharge):
    def fits_the_tables(self, day: Day) -> bool:
        return is_one_day_and_mode(day)

    def measurer(self, day: Day) -> Measurer:
        """What it charges for trips from origins to destinations, by a mode."""

        def charges(origins: Any, destinations: Any, mode: int) -> Floats:
            total = np.zeros(np.broadcast_shapes(np.shape(origins), np.shape(destinations)))
            if self.distance:
                total += self.distance * day._travel.distance(origins, destinations, mode)
            if self.minutes:
                total += self.minutes * day._travel.minutes(origins, destinations, mode)
            return total

        return charges

    def on_routes(self, day: Day, routes: Routes) -> Iterator[Items]:
        there, back = routes.trips(self.measurer(day))
        yield Items(there * (self.home | ~routes.is_first), routes.slots, routes.workers)
        yield Items(back * self.home, routes.slots, routes.workers)
