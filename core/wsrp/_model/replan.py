"""What has to be respected when a day is planned again."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import attrs

from wsrp._errors import InputError, brief, suggest
from wsrp._model.instance import Instance, Visit
from wsrp._model.plan import Plan
from wsrp._text import clock


def _names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(given or ()))


def _pins(
    given: Mapping[str, str | Iterable[str] | None] | Iterable[str],
) -> Mapping[str, tuple[str, ...]]:
    if isinstance(given, Mapping):
        return {visit: _names(workers) for visit, workers in given.items()}
    return dict.fromkeys(_names(given), ())


@attrs.frozen(kw_only=True)
class Replan:
    """The plan so far, and what has happened since. Pass it to `Problem`.

    `previous` may be a plan for an earlier version of the day. `pins` gives the workers that a
    visit must have; a visit pinned to none keeps its workers and its start. Visits that have
    begun by the minute `now` stay as they are, even those of an `absent` worker. Each worker
    taken off a visit costs the weight of the group `change`.
    """

    previous: Plan | None = None
    absent: tuple[str, ...] = attrs.field(default=(), converter=_names)
    pins: Mapping[str, tuple[str, ...]] = attrs.field(default=(), converter=_pins)
    now: float | None = None

    @cached_property
    def _teams(self) -> Mapping[str, tuple[str, ...]]:
        """The workers of each visit that `previous` staffs."""
        teams: dict[str, tuple[str, ...]] = {}
        for route in self.previous.routes if self.previous else ():
            for stop in route.visits:
                teams[stop.visit] = _names((*teams.get(stop.visit, ()), route.worker))
        return teams

    @cached_property
    def _starts(self) -> Mapping[str, float]:
        routes = self.previous.routes if self.previous else ()
        return {stop.visit: stop.start for route in routes for stop in route.visits}

    def _planned_start(self, visit: Visit) -> float:
        """Its start in `previous`, as far as the visit still allows it."""
        if visit.latest_start is None:
            return visit.start
        return max(visit.start, self._starts.get(visit.id, visit.start))

    def _is_past(self, visit: Visit) -> bool:
        """Whether the visit has begun or was missed, so that nothing about it can change."""
        if self.now is None:
            return False
        start, team = self._planned_start(visit), self._teams.get(visit.id)
        if not team:
            return start < self.now and visit.latest_start is None
        return start < self.now or (start == self.now and set(team).isdisjoint(self.absent))

    def _timing(self, visit: Visit) -> tuple[float, bool]:
        """The visit's earliest start from now on, and whether it may start later."""
        if visit.latest_start is None or self._is_past(visit) or self.pins.get(visit.id) == ():
            return self._planned_start(visit), False
        return max(visit.start, self.now or 0), True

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
        for name in self.absent:
            if name not in workers:
                yield f"There is no worker {brief(name)} to be absent.{suggest(name, workers)}"
        for name in self.pins:
            if name not in visits:
                yield f"There is no visit {brief(name)} to pin.{suggest(name, visits)}"
            elif fault := self._pin_fault(visits[name], workers):
                yield f"Visit {brief(name)} cannot be pinned: {fault}"

    def _pin_fault(self, visit: Visit, workers: set[str]) -> str | None:
        team = self._teams.get(visit.id, ())
        wanted = self.pins[visit.id] or team[: visit.workers_needed]
        if not wanted:
            return "it has no worker so far. Name the one that it must have."
        if len(wanted) > visit.workers_needed:
            return f"it needs only {visit.workers_needed} worker(s). Name fewer."
        for name in wanted:
            if name not in workers:
                return f"there is no worker {brief(name)}.{suggest(name, workers)}"
            if self._is_past(visit) and name not in team:
                return f"its start, {clock(self._planned_start(visit))}, has passed. Drop the pin."
            if name in self.absent and not self._is_past(visit):
                return f"{brief(name)} is absent. Name another worker, or drop the pin."
        return None


def recorded_replan(
    plan: Plan, instance: Instance, also_absent: Sequence[str] = ()
) -> Replan | None:
    """The absences, pins and time under which a plan was made, as far as they still apply."""
    record = plan.run.get("replan")
    if not isinstance(record, Mapping):
        return Replan(previous=plan, absent=also_absent) if also_absent else None
    absent, pins, now = (record.get(name) for name in ("absent", "pins", "now"))
    workers = {worker.id for worker in instance.workers}
    replan = Replan(
        previous=plan,
        absent=[*(name for name in _texts(absent) if name in workers), *also_absent],
        now=now if isinstance(now, int | float) else None,
    )
    if isinstance(pins, Mapping):
        replan = attrs.evolve(replan, pins={visit: _texts(team) for visit, team in pins.items()})
    pinned = (visit for visit in instance.visits if visit.id in replan.pins)
    sound = [visit.id for visit in pinned if not replan._pin_fault(visit, workers)]
    return attrs.evolve(replan, pins={visit: replan.pins[visit] for visit in sound})


def _texts(value: object) -> list[str]:
    return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []
