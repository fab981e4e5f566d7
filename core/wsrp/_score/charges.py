"""What each term charges one plan, item by item. Plain NumPy, so nothing has to compile."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._cost import ramps
from wsrp._cost.loads import ROUNDING_NOISE
from wsrp._cost.slot_costs import start_charges, trip_charges
from wsrp._cost.tallies import Groups
from wsrp._cost.terms import Checked
from wsrp._day.day import Day
from wsrp._day.shapes import Assignment, General, Legs, Load, Rule, Spread, Timing, Trips
from wsrp._day.timetable import fits_a_span
from wsrp._score.routes import Routes


class Charges(NamedTuple):
    """Amounts, with the slot, worker, minutes and day behind each. -1 stands for none.

    A charge on a week has that week's first day.
    """

    amounts: Any
    slots: Any = -1
    workers: Any = -1
    minutes: Any = 0.0
    days: Any = -1


class Itemiser:
    """Charges shapes against one plan."""

    def __init__(self, day: Day, workers: Ints, starts: Floats) -> None:
        self._day, self._workers, self._starts = day, workers, starts
        self.routes = Routes(day, workers, starts)

    def charges(self, shape: Checked) -> Iterator[Charges]:
        routes = self.routes
        slots, owners = routes.slots, routes.workers
        match shape:
            case Assignment():
                yield Charges(shape.table[slots, owners], slots, owners)
                empty = np.flatnonzero(self._workers < 0)
                yield Charges(shape.unassigned[empty], empty)
            case Legs():
                between = shape.between[routes.previous, slots]
                there = np.where(routes.is_first, shape.first[slots, owners], between)
                yield Charges(there, slots, owners)
                yield Charges(shape.last[slots, owners] * routes.is_last, slots, owners)
            case Trips():
                there, back = routes.trips(trip_charges(self._day, shape))
                yield Charges(there * (shape.home | ~routes.is_first), slots, owners)
                yield Charges(back * shape.home, slots, owners)
            case Load():
                yield self._loads(shape)
            case Timing():
                yield self._timings(shape)
            case Groups():
                yield self._tallies(shape)
            case Spread():
                yield Charges(np.array([self._spread(shape)]))
            case General():
                plans = frozen(self._workers[None], np.int32)
                yield Charges(shape.function(plans, frozen(self._starts[None])))
            case Rule.ON_TIME:
                late = routes.arrival > routes.start + self._day._timetable.slots["slack"][slots]
                yield Charges(late, slots, owners, routes.arrival - routes.start)
            case Rule.WITHIN_HOURS:
                spans = self._day._timetable.spans[routes.route]
                inside = fits_a_span(spans, routes.start, routes.start, self._day.duration[slots])
                yield Charges(~inside, slots, owners)
            case Rule.LINKED:
                yield self._broken_links()

    def _loads(self, load: Load) -> Charges:
        values = self.routes.measures[load.of]
        days = np.arange(0, len(values), 1 if load.per == "day" else 7)
        if load.per == "week":
            values = np.add.reduceat(values, days)
        amounts, past = ramps.charges(load, values)
        return Charges(amounts, -1, np.arange(self._day.worker_count), past, days[:, None])

    def _timings(self, timing: Timing) -> Charges:
        slots = self.routes.slots
        amounts, past = (values[slots] for values in start_charges(self._day, timing, self._starts))
        if timing.worst and len(slots):
            amounts = np.maximum(amounts, 0) * (np.arange(len(slots)) == amounts.argmax())
        return Charges(amounts, slots, self.routes.workers, past)

    def _tallies(self, groups: Groups) -> Charges:
        """Each group's charge falls on its first slot."""
        numbers, first_slots = np.unique(groups.group_of, return_index=True)
        amounts = groups.costs[groups.first_cost[:-1] + groups.counts(self._workers)]
        return Charges(amounts, first_slots[numbers >= 0])

    def _spread(self, spread: Spread) -> float:
        values = self.routes.measures[spread.of]
        values = (values if spread.per == "day" else values.sum(axis=0))[spread.among != 0]
        if spread.by == "largest" or not len(values):
            return float(values.max(initial=0))
        if spread.by == "std":
            return float(values.std())
        return float(np.ceil(np.abs(values - values.mean()) - ROUNDING_NOISE).sum())

    def _broken_links(self) -> Charges:
        facts = self._day._timetable.slots
        leads = np.unique(facts["lead"][facts["link"] >= 0])
        return Charges(np.array([self._is_broken(lead) for lead in leads], dtype=bool), leads)

    def _is_broken(self, lead: int) -> bool:
        facts = self._day._timetable.slots
        visit, other = facts[lead], facts[facts[lead].link]
        ours, theirs = (
            set(self._workers[one.lead : one.lead + one["workers_needed"]].tolist()) - {-1}
            for one in (visit, other)
        )
        if not (ours and theirs):
            return False
        gap = self._starts[lead] - self._starts[other.lead]
        slack = max(visit.slack, other.slack)
        in_step = visit.min_gap - slack <= gap <= visit.max_gap + slack
        return not in_step or bool(visit.other_worker and ours & theirs)
