"""What every checked shape can say, and the two ways in which one charges a plan."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple, Self

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._charges.routes import Routes, stops_of
from wsrp._day.day import Day


class Items(NamedTuple):
    """Amounts, with the slot, worker, minutes and day behind each. -1 stands for none.

    A charge on a week has that week's first day.
    """

    amounts: Any
    slots: Any = -1
    workers: Any = -1
    minutes: Any = 0.0
    days: Any = -1


class LaidOut:
    """One plan, as arrays over slots and as routes."""

    def __init__(self, day: Day, workers: Ints, starts: Floats, lunches: Floats | None) -> None:
        self.day, self.workers, self.starts = day, workers, starts
        self.routes = Routes(day, stops_of(day, workers, starts), lunches)


class Variants(NamedTuple):
    """Plans that differ from one `plan` only in who has some `seats` of a visit, and when.

    A variant is a team, with a trial for each seat. In `tried`, a trial's column is its worker's
    days with the visit, and `without[trial]` is the column of their days without it.
    """

    plan: LaidOut
    visit: range  # its slots
    seats: list[int]
    hoped_for: list[int]  # seats that a count of slots takes as filled too
    teams: Ints  # [variant, seat]: a trial
    starts: Floats  # [variant]
    tried: Routes
    without: Ints
    charged: dict[Charge, Floats]  # what each column of `tried` is charged, once that is known

    @property
    def vacant(self) -> Ints:
        """The plan's workers, with the seats empty."""
        workers = self.plan.workers.copy()
        workers[self.seats] = -1
        return workers

    def over(self, slots: Ints) -> tuple[Ints, Floats]:
        """The workers and starts of some slots, in ascending order, as `[plan, slot]`.

        The first plan is the vacant one, and the variants follow.
        """
        rows = 1 + len(self.teams), 1
        workers = np.tile(self.vacant[slots], rows)
        starts = np.tile(self.plan.starts[slots], rows)
        for column, seat in enumerate(self.seats):
            workers[1:, slots == seat] = self.tried.crew[self.teams[:, column, None]]
        starts[1:, np.isin(slots, self.visit)] = self.starts[:, None]
        return workers, starts


class Charge:
    """A shape whose tables have been checked and brought to full size."""

    @property
    def can_charge(self) -> bool:
        """False if it charges no plan at all."""
        return True

    @property
    def prices_time(self) -> bool:
        """Whether it prices a measure that depends on when visits start."""
        return False

    @property
    def ignores_time(self) -> bool:
        """Whether it charges a worker for a visit even if that overlaps another."""
        return False

    @property
    def is_weekly(self) -> bool:
        return False

    def fits_the_tables(self, day: Day) -> bool:
        """Whether `Costs` and `Schedule`, which know one day and one mode of travel, hold it."""
        return False

    def strict(self) -> Self:
        """The same, but charging at least 1 for whatever it charges at all."""
        return self

    def items(self, plan: LaidOut) -> Iterator[Items]:
        """What it charges one plan."""
        raise NotImplementedError

    def added(self, variants: Variants) -> Floats:
        """What it charges each variant, less what it charges the vacant plan."""
        raise NotImplementedError


class RouteCharge(Charge):
    """Charges each worker by what their own routes hold."""

    def on_routes(self, day: Day, routes: Routes) -> Iterator[Items]:
        """An amount for each stop, unless `by_column` says otherwise."""
        raise NotImplementedError

    def by_column(self, day: Day, routes: Routes) -> Floats:
        totals = np.zeros(len(routes.crew))
        for items in self.on_routes(day, routes):
            totals += np.bincount(routes.columns, items.amounts, len(totals))
        return totals

    def items(self, plan: LaidOut) -> Iterator[Items]:
        return self.on_routes(plan.day, plan.routes)

    def added(self, variants: Variants) -> Floats:
        if self not in variants.charged:
            variants.charged[self] = self.by_column(variants.plan.day, variants.tried)
        totals = variants.charged[self]
        return (totals[variants.teams] - totals[variants.without[variants.teams]]).sum(axis=1)


class SlotCharge(Charge):
    """Charges by who has slots and when, whatever their routes are."""

    def amounts(self, day: Day, slots: Ints, workers: Ints, starts: Floats) -> Floats:
        """`[plan, item]`, for plans of which only some slots are given, as `[plan, slot]`."""
        raise NotImplementedError

    def involved(self, variants: Variants) -> Ints:
        """The slots that `amounts` needs to tell the variants apart, in ascending order."""
        raise NotImplementedError

    def added(self, variants: Variants) -> Floats:
        slots = self.involved(variants)
        totals = self.amounts(variants.plan.day, slots, *variants.over(slots)).sum(axis=1)
        return totals[1:] - totals[0]


def every_slot(day: Day) -> Ints:
    return np.arange(day.slot_count, dtype=np.int32)


def is_one_day_and_mode(day: Day) -> bool:
    return day.day_count == 1 and len(np.unique(day._modes)) <= 1
