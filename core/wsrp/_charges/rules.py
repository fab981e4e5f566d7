"""What each `Rule` charges."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints
from wsrp._charges.charge import (
    Charge,
    Items,
    LaidOut,
    RouteCharge,
    SlotCharge,
    Variants,
    every_slot,
    is_one_day_and_mode,
)
from wsrp._charges.routes import Routes
from wsrp._day.day import Day
from wsrp._day.shapes import Rule
from wsrp._day.timetable import fits_a_span, meets_an_absence


class OnTime(RouteCharge):
    def fits_the_tables(self, day: Day) -> bool:
        return is_one_day_and_mode(day)

    def on_routes(self, day: Day, routes: Routes) -> Iterator[Items]:
        is_late = routes.arrival > routes.start + day._timetable.slots["slack"][routes.slots]
        yield Items(is_late, routes.slots, routes.workers, routes.arrival - routes.start)


class WithinHours(RouteCharge):
    def fits_the_tables(self, day: Day) -> bool:
        return day.day_count == 1

    def on_routes(self, day: Day, routes: Routes) -> Iterator[Items]:
        timetable, slots, rows = day._timetable, routes.slots, _timetable_rows(day, routes)
        times = routes.start, routes.start, day.duration[slots]
        is_inside = fits_a_span(timetable.spans[rows], *times)
        if timetable.absences.size:
            is_inside &= ~day.flexible[slots] | fits_a_span(timetable.open_spans[rows], *times)
        yield Items(~is_inside, slots, routes.workers)


class Present(RouteCharge):
    def on_routes(self, day: Day, routes: Routes) -> Iterator[Items]:
        absences = day._timetable.absences[_timetable_rows(day, routes)]
        overlaps = meets_an_absence(absences, routes.start, day.duration[routes.slots])
        yield Items(overlaps & day.flexible[routes.slots], routes.slots, routes.workers)


def _timetable_rows(day: Day, routes: Routes) -> Ints:
    return routes.workers * day.day_count + day.day_of[routes.slots]


class Linked(SlotCharge):
    def fits_the_tables(self, day: Day) -> bool:
        return True

    def amounts(self, day: Day, slots: Ints, workers: Ints, starts: Floats) -> Floats:
        """For each visit that follows another, if the slots of both are given."""
        facts = day._timetable.slots
        followers = _followers(day, slots)
        broken = np.zeros((len(workers), len(followers)))
        for column, lead in enumerate(followers):
            visit, other = facts[lead], facts[facts[lead].link]
            own, others = (
                np.searchsorted(slots, one.lead) + np.arange(one.workers_needed)
                for one in (visit, other)
            )
            ours, theirs = workers[:, own, None], workers[:, None, others]
            are_staffed = (ours >= 0) & (theirs >= 0)
            shares_a_worker = (are_staffed & (ours == theirs)).any(axis=(1, 2))
            pair = Start(lead, starts[:, own[0]]), Start(visit.link, starts[:, others[0]])
            is_broken = breaks_link(day, *pair, shares_a_worker)
            broken[:, column] = is_broken & are_staffed.any(axis=(1, 2))
        return broken

    def involved(self, variants: Variants) -> Ints:
        facts, lead = variants.plan.day._timetable.slots, variants.visit.start
        is_involved = np.isin(facts["lead"], [lead, facts[lead].link]) | (facts["link"] == lead)
        return np.flatnonzero(is_involved).astype(np.int32)

    def items(self, plan: LaidOut) -> Iterator[Items]:
        slots = every_slot(plan.day)
        [broken] = self.amounts(plan.day, slots, plan.workers[None], plan.starts[None])
        yield Items(broken, _followers(plan.day, slots))


def _followers(day: Day, slots: Ints) -> Ints:
    """The first slot of each of these visits that follows another of them."""
    facts = day._timetable.slots[slots]
    return np.unique(facts["lead"][np.isin(facts["link"], slots)])


class Start(NamedTuple):
    """One start of a slot, or an array of them."""

    slot: int
    time: Any

    def window(self, day: Day) -> Any:
        """The last of the slot's windows that has opened."""
        return np.searchsorted(day._timetable.opens[self.slot], self.time, "right") - 1


def breaks_link(day: Day, follower: Start, leader: Start, shares_a_worker: Any) -> Flags:
    """For two visits that are both staffed."""
    visit, other = day._timetable.slots[[follower.slot, leader.slot]]
    gap, slack = follower.time - leader.time, max(visit.slack, other.slack)
    in_step = (visit.min_gap - slack <= gap) & (gap <= visit.max_gap + slack)
    if visit.same_window:
        in_step &= follower.window(day) == leader.window(day)
    return ~in_step | (visit.other_worker & shares_a_worker)


RULES: dict[Rule, Charge] = {
    Rule.ON_TIME: OnTime(),
    Rule.WITHIN_HOURS: WithinHours(),
    Rule.PRESENT: Present(),
    Rule.LINKED: Linked(),
}
