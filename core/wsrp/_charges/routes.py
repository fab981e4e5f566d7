"""One plan laid out as routes, and measured. Plain NumPy, so nothing has to compile.

This is the twin of the kernels in `_cost/measures.py`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wsrp._arrays import SLACK, Flags, Floats, Ints, Records
from wsrp._day.day import Day
from wsrp._day.shapes import Measure
from wsrp._day.timetable import sets_off
from wsrp._text import MINUTES_A_DAY


class Lunches(NamedTuple):
    """For each route, when and where lunch is taken."""

    begin: Floats  # NaN if there is none
    at: Ints  # the stop at whose place it is taken
    before: Ints  # the stop whose gap or wait it shortens, or -1 if it follows the last


class Stops(NamedTuple):
    """Staffed slots, route after route. A column is all the days of one worker.

    A plan has one column for each worker. To try changes, a worker may have many.
    """

    slots: Ints
    starts: Floats
    columns: Ints
    crew: Ints  # [column]: its worker

    def in_start_order(self, day: Day) -> Stops:
        routes = self.columns * day.day_count + day.day_of[self.slots]
        order = np.lexsort((self.slots, self.starts, routes))
        return Stops(self.slots[order], self.starts[order], self.columns[order], self.crew)


def stops_of(day: Day, workers: Ints, starts: Floats) -> Stops:
    staffed = np.flatnonzero(workers >= 0).astype(np.int32)
    everyone = np.arange(day.worker_count, dtype=np.int32)
    return Stops(staffed, starts[staffed], workers[staffed], everyone).in_start_order(day)


class Routes:
    """The arrays here have an entry for each stop, but `stated_lunches` has one for each route."""

    def __init__(
        self,
        day: Day,
        stops: Stops,
        stated_lunches: Floats | None = None,
        facts: Records | None = None,
    ) -> None:
        """`facts` stand in for the timetable's routes, to measure them under other rules."""
        self._day = day
        facts = day._timetable.routes if facts is None else facts
        by_worker = facts.reshape(day.worker_count, day.day_count)
        self._route_facts = by_worker[stops.crew].ravel()
        if stated_lunches is not None:
            _narrow_lunch_windows(self._route_facts, stated_lunches)
        self.crew = stops.crew
        self.slots = stops.slots
        self.columns = stops.columns
        self.route: Ints = stops.columns * day.day_count + day.day_of[stops.slots]
        self.workers: Ints = stops.crew[stops.columns]
        self.facts = self._route_facts[self.route]
        self.is_first: Flags = np.diff(self.route, prepend=-1) != 0
        self.is_last: Flags = np.diff(self.route, append=-1) != 0
        self.previous: Ints = np.roll(self.slots, 1)
        self.start = stops.starts
        self.end: Floats = self.start + day.duration[self.slots]
        self.free_from: Floats = np.where(self.is_first, self.facts["departure"], _before(self.end))
        self.trip, self.trip_back = self.trips(day._travel.minutes)
        self.gap: Floats = np.where(self.is_first, 0.0, self.start - self.free_from - self.trip)

    def trips(self, measure: Callable[[Any, Any, int], Floats]) -> tuple[Floats, Floats]:
        """The trip to each stop, and from each last stop to the day's end, by some measure."""
        places = self._day.place[self.slots]
        origins = np.where(self.is_first, self.facts["home"], _before(places))
        there, back = np.zeros((2, len(places)))
        for mode in np.unique(self.facts["mode"]).tolist():
            stops = self.facts["mode"] == mode
            there[stops] = measure(origins[stops], places[stops], mode)
            stops &= self.is_last
            back[stops] = measure(places[stops], self.facts["end"][stops], mode)
        return there, back

    @cached_property
    def arrival(self) -> Floats:
        return sets_off(self._day, self.slots, self.workers, self.free_from) + self.trip

    @cached_property
    def measures(self) -> Floats:
        """A table `[measure, day, column]`."""
        day, facts = self._day, self._route_facts
        table = np.zeros((len(Measure), len(facts)))
        inner = ~self.is_first
        own_time = inner & (self.gap > self.facts["long_gap"] + SLACK)
        lunch = np.where(np.isnan(self.lunches.begin), 0.0, facts["lunch_minutes"])
        waits = np.where(self.facts["leaves_at_once"], self.start - self.trip - self.free_from, 0)
        waits = np.where(inner, self.gap * ~own_time, waits)
        lunches_first = self.lunches.before[self.route] == np.arange(len(self.slots))
        waits = np.maximum(waits - lunch[self.route] * lunches_first, 0)
        table[Measure.VISITING] = self._summed(day.duration[self.slots])
        table[Measure.TRAVELLING] = self._summed(self.trip * inner)
        table[Measure.BUSY] = table[Measure.VISITING] + self._summed(self.trip + self.trip_back)
        table[Measure.WAITING] = self._summed(waits)
        table[Measure.WORKED] = table[Measure.VISITING] + table[Measure.WAITING]
        table[Measure.WORKED] += self._summed(self.trip * (inner & ~own_time))
        table[Measure.RUNS] = self._summed(self.is_first | own_time)
        table[Measure.LONG_STRETCHES] = self._long_stretches()
        np.maximum.at(table[Measure.LONGEST_WAIT], self.route, waits)
        table[Measure.DAYS] = self._summed(self.is_first)
        table[Measure.FIRST_START] = self._by_route(self.start, self.is_first)
        table[Measure.LAST_END] = self._by_route(self.end, self.is_last)
        table[Measure.DUTY] = np.nan_to_num(table[Measure.LAST_END] - table[Measure.FIRST_START])
        table[Measure.REST] = self._rests()
        lunch_due = (facts["lunch_minutes"] > 0) & (
            facts["lunch_on_route"] | (table[Measure.DAYS] > 0)
        )
        table[Measure.MISSED_LUNCH] = lunch_due & np.isnan(self.lunches.begin)
        table[Measure.OVERTIME] = np.fmax(self.returns - facts["latest_return"], 0)
        shift = np.fmax(self.returns, facts["latest_return"]) - facts["departure"]
        idle = np.maximum(shift - table[Measure.BUSY] - lunch, 0)
        table[Measure.IDLE] = np.where(np.isfinite(shift), idle, 0)
        return table.reshape(len(Measure), len(self.crew), day.day_count).swapaxes(1, 2)

    @cached_property
    def returns(self) -> Floats:
        """When each route is at its end; NaN if it has no stop."""
        facts = self._route_facts
        lunches_last = ~np.isnan(self.lunches.begin) & (self.lunches.before < 0)
        delay = facts["lunch_minutes"] * (lunches_last & facts["lunch_on_route"])
        return self._by_route(self.end + self.trip_back, self.is_last) + delay

    @cached_property
    def lunches(self) -> Lunches:
        """Lunch takes the first gap that fits; else it comes before the route, or after it."""
        count = len(self._route_facts)
        found = Lunches(np.full(count, np.nan), *np.full((2, count), -1, np.int32))
        length, opens = self.facts["lunch_minutes"], self.facts["lunch_from"]
        if not length.any():
            return found
        stops, inner = np.arange(len(self.slots)), ~self.is_first

        def take(begin: Floats, limit: Any, may: Flags, at: Any, before: Any) -> None:
            fits = begin + length <= np.minimum(limit, self.facts["lunch_until"]) + SLACK
            fits &= may & (length > 0) & np.isnan(found.begin[self.route])
            routes, first_fit = np.unique(self.route[fits], return_index=True)
            columns: tuple[Any, ...] = found
            for column, values in zip(columns, (begin, at, before), strict=True):
                column[routes] = np.broadcast_to(values, stops.shape)[fits][first_fit]

        before_trip = np.maximum(self.free_from, opens)
        after_trip = np.maximum(self.free_from + self.trip, opens)
        leaves = self.start - self.trip
        lunch_first = before_trip + length <= np.minimum(leaves, self.facts["lunch_until"]) + SLACK
        lunch_first &= ~self.facts["lunch_before_visit"]
        take(
            np.where(lunch_first, before_trip, after_trip),
            self.start,
            inner,
            stops - lunch_first,
            stops,
        )
        on_route = self.facts["lunch_on_route"]
        take(after_trip, self.start, self.is_first & on_route, stops, stops)
        take(before_trip, leaves, self.is_first & ~on_route, stops, stops)
        may_follow = self.is_last & ((opens <= self.end + SLACK) | ~on_route)
        may_follow &= ~self.facts["lunch_before_visit"]
        take(np.maximum(self.end, opens), np.inf, may_follow, stops, -1)
        return found

    def sums_of(self, by_slot: Floats) -> Floats:
        """The sum of a quantity over each route, as `[day, column]`."""
        return self._summed(by_slot[self.slots]).reshape(len(self.crew), self._day.day_count).T

    def _long_stretches(self) -> Floats:
        begins = self.is_first | (self.gap >= self.facts["min_break"] - SLACK)
        firsts, lasts = np.flatnonzero(begins), np.flatnonzero(np.roll(begins, -1))
        too_long = self.end[lasts] - self.start[firsts] > self.facts["max_stretch"][firsts] + SLACK
        counted = np.zeros(len(begins))
        counted[firsts] = too_long & (lasts > firsts)
        return self._summed(counted)

    def _rests(self) -> Floats:
        midnight = MINUTES_A_DAY * self.facts["day"]
        opens_week = np.diff(self.columns, prepend=-1) != 0
        rests_from = np.where(opens_week, self.facts["rests_from"], _before(midnight + self.end))
        return self._by_route(midnight + self.start - rests_from, self.is_first)

    def _summed(self, values: Any) -> Floats:
        return np.bincount(self.route, values, len(self._route_facts)).astype(float)

    def _by_route(self, values: Floats, chosen: Flags) -> Floats:
        """The value of each route's chosen stop; NaN if it has no stop."""
        table = np.full(len(self._route_facts), np.nan)
        table[self.route[chosen]] = values[chosen]
        return table


def _narrow_lunch_windows(facts: Any, begins: Floats) -> None:
    """A lunch that a plan states is taken then or not at all. NaN leaves the window as it is."""
    facts["lunch_from"] = np.fmax(facts["lunch_from"], begins)
    facts["lunch_until"] = np.fmin(facts["lunch_until"], begins + facts["lunch_minutes"])


def _before(values: Any) -> Any:
    """For each stop, the value of the stop before it."""
    return np.roll(values, 1)
