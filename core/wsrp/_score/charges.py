"""What each term charges one plan, item by item. Plain NumPy, so nothing has to compile."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import attrs
import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._cost import ramps
from wsrp._cost.loads import ROUNDING_NOISE
from wsrp._cost.slot_costs import start_charges, trip_charges
from wsrp._cost.tallies import Groups
from wsrp._cost.terms import Checked
from wsrp._day.day import Day
from wsrp._day.shapes import Assignment, General, Legs, Load, Rule, Spread, Timing, Trips
from wsrp._day.timetable import fits_a_span, meets_an_absence
from wsrp._score.routes import Routes, stops_of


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

    def __init__(self, day: Day, workers: Ints, starts: Floats, lunches: Floats | None) -> None:
        self._day, self._workers, self._starts = day, workers, starts
        self.routes = Routes(day, stops_of(day, workers, starts), lunches)

    def charges(self, shape: Checked) -> Iterator[Charges]:
        routes = self.routes
        match shape:
            case Assignment():
                slots, owners = routes.slots, routes.workers
                yield Charges(shape.table[slots, owners], slots, owners)
                empty = np.flatnonzero(self._workers < 0)
                yield Charges(shape.unassigned[empty], empty)
            case Load():
                yield load_charges(routes, shape)
            case Timing(worst=True) if len(routes.slots):
                [each] = stop_charges(self._day, routes, shape)
                is_worst = np.arange(len(routes.slots)) == each.amounts.argmax()
                yield each._replace(amounts=np.maximum(each.amounts, 0) * is_worst)
            case Groups():
                yield self._tallies(shape)
            case Spread():
                yield Charges(np.array([spread_charge(shape, routes.measures[shape.of])]))
            case General():
                plans = frozen(self._workers[None], np.int32)
                yield Charges(shape.function(plans, frozen(self._starts[None])))
            case Rule.LINKED:
                yield self._broken_links()
            case _:
                yield from stop_charges(self._day, routes, shape)

    def _tallies(self, groups: Groups) -> Charges:
        """Each group's charge falls on its first slot."""
        numbers, first_slots = np.unique(groups.group_of, return_index=True)
        amounts = groups.costs[groups.first_cost[:-1] + groups.counts(self._workers)]
        return Charges(amounts, first_slots[numbers >= 0])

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
        return bool(breaks_link(visit, other, gap, bool(ours & theirs)))


def stop_charges(day: Day, routes: Routes, shape: Checked) -> Iterator[Charges]:
    """For the shapes that charge each stop by what its own route holds."""
    slots, owners = routes.slots, routes.workers
    match shape:
        case Legs():
            between = shape.between[routes.previous, slots]
            there = np.where(routes.is_first, shape.first[slots, owners], between)
            yield Charges(there, slots, owners)
            yield Charges(shape.last[slots, owners] * routes.is_last, slots, owners)
        case Trips():
            there, back = routes.trips(trip_charges(day, shape))
            yield Charges(there * (shape.home | ~routes.is_first), slots, owners)
            yield Charges(back * shape.home, slots, owners)
        case Timing():
            amounts, past = start_charges(day, shape, routes.start, slots)
            yield Charges(amounts, slots, owners, past)
        case Rule.ON_TIME:
            late = routes.arrival > routes.start + day._timetable.slots["slack"][slots]
            yield Charges(late, slots, owners, routes.arrival - routes.start)
        case Rule.WITHIN_HOURS:
            timetable, rows = day._timetable, owners * day.day_count + day.day_of[slots]
            times = routes.start, routes.start, day.duration[slots]
            inside = fits_a_span(timetable.spans[rows], *times)
            if timetable.absences.size:
                inside &= ~day.flexible[slots] | fits_a_span(timetable.open_spans[rows], *times)
            yield Charges(~inside, slots, owners)
        case Rule.PRESENT:
            absences = day._timetable.absences[owners * day.day_count + day.day_of[slots]]
            overlaps = meets_an_absence(absences, routes.start, day.duration[slots])
            yield Charges(overlaps & day.flexible[slots], slots, owners)


def load_values(routes: Routes, load: Load, columns: Any = slice(None)) -> Floats:
    """The measure by `[day or week, column]`."""
    values = routes.measures[load.of][:, columns]
    return values if load.per == "day" else np.add.reduceat(values, np.arange(0, len(values), 7))


def load_charges(routes: Routes, load: Load) -> Charges:
    values = load_values(routes, load)
    days = np.arange(len(values)) * (1 if load.per == "day" else 7)
    crew = routes.crew
    own = attrs.evolve(
        load, at=load.at[:, crew], step=load.step[:, crew], per_minute=load.per_minute[:, crew]
    )
    amounts, past = ramps.charges(own, values)
    return Charges(amounts, -1, crew, past, days[:, None])


def spread_charge(spread: Spread, measure: Floats) -> float:
    """`measure` is a table `[day, worker]`."""
    values = (measure if spread.per == "day" else measure.sum(axis=0))[spread.among != 0]
    if spread.by == "largest" or not len(values):
        return float(values.max(initial=0))
    if spread.by == "std":
        return float(values.std())
    return float(np.ceil(np.abs(values - values.mean()) - ROUNDING_NOISE).sum())


def breaks_link(visit: Any, other: Any, gap: Any, shares_a_worker: Any) -> Flags:
    """For the timetable's records of two staffed visits, if `visit` starts `gap` after `other`."""
    slack = max(visit.slack, other.slack)
    in_step = (visit.min_gap - slack <= gap) & (gap <= visit.max_gap + slack)
    return ~in_step | (visit.other_worker & shares_a_worker)
