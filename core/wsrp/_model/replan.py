"""What has to be respected when a day is planned again."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

import attrs

from wsrp._arrays import plain
from wsrp._errors import InputError, brief, suggest
from wsrp._model.instance import Instance, Visit
from wsrp._model.plan import Plan
from wsrp._text import MINUTES_A_DAY, clock

HALF_A_DAY = MINUTES_A_DAY / 2


def _names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(plain(given) or ()))


def _pins(
    given: Mapping[str, str | Iterable[str] | None] | Iterable[str],
) -> Mapping[str, tuple[str, ...]]:
    if isinstance(given, Mapping):
        return {visit: _names(workers) for visit, workers in given.items()}
    return dict.fromkeys(_names(given), ())


def _missed(given: Mapping[str, float | None] | Iterable[str]) -> Mapping[str, float | None]:
    return _numbers(given) if isinstance(given, Mapping) else dict.fromkeys(_names(given))


def _numbers(given: Mapping[str, Any]) -> Mapping[str, Any]:
    """Each name's number, or several, as Python's own."""
    return {
        name: type(value)(map(plain, value)) if type(value) in (list, tuple, set) else plain(value)
        for name, value in given.items()
    }


@attrs.frozen(kw_only=True)
class Replan:
    """The plan so far, and what has happened since. Pass it to `Problem`.

    `previous` may be a plan for an earlier version of the day. `pins` gives the workers that a
    visit must have; a visit pinned to none keeps its workers and its start. Visits that have
    begun by the minute `now` stay as they are, even those of an `absent` worker. Each worker
    taken off a visit costs the weight of the group `change`.

    `missed` visits were not made on time, and are covered late. They are given by name, or each
    with the minute at which it was reported, which is otherwise `now`. `made` are begun visits
    that their absent worker is known to have made. `notes` are the planner's, by visit.

    Among several days, `now` counts from the midnight of day 0, and `absent_days` gives the days
    of workers who are away on some. `known_carers` holds, by client, the workers who add nothing
    to `continuity`. `last_ends` holds when workers last worked before day 0: -120 is 22:00.
    """

    previous: Plan | None = None
    absent: tuple[str, ...] = attrs.field(default=(), converter=_names)
    pins: Mapping[str, tuple[str, ...]] = attrs.field(default=(), converter=_pins)
    now: float | None = attrs.field(default=None, converter=plain)
    missed: Mapping[str, float | None] = attrs.field(default=(), converter=_missed)
    made: tuple[str, ...] = attrs.field(default=(), converter=_names)
    notes: Mapping[str, str] = attrs.field(factory=dict)
    absent_days: Mapping[str, Collection[int]] = attrs.field(factory=dict, converter=_numbers)
    known_carers: Mapping[str, Collection[str]] = attrs.field(factory=dict)
    last_ends: Mapping[str, float] = attrs.field(factory=dict, converter=_numbers)

    def _is_away(self, worker: str, day: int) -> bool:
        return worker in self.absent or day in self.absent_days.get(worker, ())

    def _now_on(self, day: int) -> float:
        """The time now, counted from the midnight of a day."""
        return -math.inf if self.now is None else self.now - MINUTES_A_DAY * day

    @cached_property
    def _missed_at(self) -> Mapping[str, float]:
        """The minute at which each missed visit was reported."""
        times = {visit: self.now if at is None else at for visit, at in self.missed.items()}
        return {visit: at for visit, at in times.items() if at is not None}

    def _applied(self, instance: Instance) -> Instance:
        """The instance with a window on each missed visit, until midnight or for 12 hours."""

        def reopened(visit: Visit) -> Visit:
            if visit.id not in self._missed_at:
                return visit
            closes = [visit.latest_start or 0, *(end for _, end in visit.later_windows)]
            latest = max(MINUTES_A_DAY, visit.start + HALF_A_DAY, *closes)
            return attrs.evolve(visit, latest_start=latest, later_windows=())

        if not self.missed:
            return instance
        return attrs.evolve(instance, visits=tuple(map(reopened, instance.visits)))

    @cached_property
    def _teams(self) -> Mapping[str, tuple[str, ...]]:
        """The workers of each visit that `previous` staffs, but for those who then missed it."""
        return {
            visit: team
            for visit, team in self._previous_teams.items()
            if MINUTES_A_DAY * self._days[visit] + self._starts[visit]
            >= self._missed_at.get(visit, 0)
        }

    @cached_property
    def _previous_teams(self) -> Mapping[str, tuple[str, ...]]:
        teams: dict[str, tuple[str, ...]] = {}
        for route in self.previous.routes if self.previous else ():
            for stop in route.visits:
                teams[stop.visit] = _names((*teams.get(stop.visit, ()), route.worker))
        return teams

    @cached_property
    def _starts(self) -> Mapping[str, float]:
        routes = self.previous.routes if self.previous else ()
        return {stop.visit: stop.start for route in routes for stop in route.visits}

    @cached_property
    def _days(self) -> Mapping[str, int]:
        routes = self.previous.routes if self.previous else ()
        return {stop.visit: route.day for route in routes for stop in route.visits}

    def _planned_start(self, visit: Visit) -> float:
        """Its start in `previous`, as far as the visit still allows it."""
        if visit.latest_start is None:
            return visit.start
        return max(visit.start, self._starts.get(visit.id, visit.start))

    def _is_past(self, visit: Visit) -> bool:
        """Whether the visit has begun or its time has gone, so that nothing about it can change."""
        if self.now is None:
            return False
        now, start = self._now_on(visit.day), self._planned_start(visit)
        team = self._teams.get(visit.id)
        if not team and visit.id in self.missed:
            return now > (visit.latest_start or visit.start)
        if not team and visit.latest_start is not None:
            return now > MINUTES_A_DAY + visit.latest_start  # it cannot be made a whole day late
        if not team:
            return start < now
        all_there = not any(self._is_away(name, visit.day) for name in team)
        return start < now or (start == now and all_there)

    def _timing(self, visit: Visit) -> tuple[float, bool]:
        """The visit's earliest start from now on, and whether it may start later."""
        if visit.latest_start is None or self._is_past(visit) or self.pins.get(visit.id) == ():
            return self._planned_start(visit), False
        return max(visit.start, self._now_on(visit.day)), True

    def _check(self, instance: Instance) -> None:
        if faults := list(self._faults(instance)):
            raise InputError(*faults)

    def _faults(self, instance: Instance) -> Iterator[str]:
        visits = {visit.id: visit for visit in instance.visits}
        workers = {worker.id for worker in instance.workers}
        if self.now is not None and not 0 <= self.now < math.inf:
            yield f"The time now must be minutes after midnight, not {brief(self.now)}."
        if self.now is not None and not self.previous:
            yield "The time now needs a previous plan, to tell who has begun what."
        if self._teams and visits and not self._teams.keys() & visits.keys():
            yield "The previous plan has none of this day's visits. Name a plan for this day."
        for name in (*self.absent, *self.absent_days):
            if name not in workers and name not in instance.not_working:
                yield f"There is no worker {brief(name)} to be absent.{suggest(name, workers)}"
        for name, days in self.absent_days.items():
            if any(day not in range(instance.day_count) for day in days):
                last = instance.day_count - 1
                yield f"{brief(name)} can be absent on days 0 to {last} only, not {sorted(days)}."
        if self.missed.keys() - self._missed_at.keys():
            yield "A missed visit needs the time now, from which it can be covered. Give it."
        for state, names in ("missed", self.missed), ("made", self.made):
            for name in names:
                if name not in visits:
                    yield f"There is no visit {brief(name)} to be {state}.{suggest(name, visits)}"
        for name in self.made:
            if name in self.missed:
                yield f"Visit {brief(name)} cannot be both missed and made. Say one of the two."
        for name in self.pins:
            if name not in visits:
                yield f"There is no visit {brief(name)} to pin.{suggest(name, visits)}"
            elif fault := self._pin_fault(visits[name], workers, instance.not_working):
                yield f"Visit {brief(name)} cannot be pinned: {fault}"

    def _pin_fault(self, visit: Visit, workers: set[str], off: Collection[str] = ()) -> str | None:
        team = self._teams.get(visit.id, ())
        wanted = self.pins[visit.id] or team[: visit.workers_needed]
        if not wanted:
            return "it has no worker so far. Name the one that it must have."
        if len(wanted) > visit.workers_needed:
            return f"it needs only {visit.workers_needed} worker(s). Name fewer."
        for name in wanted:
            if name not in workers and name in off:
                return f"{brief(name)} is not working. Name another worker, or drop the pin."
            if name not in workers:
                return f"there is no worker {brief(name)}.{suggest(name, workers)}"
            if self._is_past(visit) and name not in team:
                return f"its start, {clock(self._planned_start(visit))}, has passed. Drop the pin."
            if self._is_away(name, visit.day) and not self._is_past(visit):
                return f"{brief(name)} is absent. Name another worker, or drop the pin."
        return None
