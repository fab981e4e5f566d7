"""`Replan`: the time, absences and pins as one flat record, which is what a `Problem` takes."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import attrs

from wsrp._arrays import plain
from wsrp._model.plan import Plan
from wsrp._story.event import RotaEvent
from wsrp._story.office_events import Note
from wsrp._story.outcome_events import Made, Missed
from wsrp._story.staffing_events import Pin
from wsrp._story.standing import Standing
from wsrp._story.time_events import Absent
from wsrp._text import MINUTES_A_DAY

if TYPE_CHECKING:
    from wsrp._story.footing import Footing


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

    It is a short way to say some of the events of a `Rota`.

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
    _footing: Footing | None = attrs.field(default=None, init=False, eq=False, repr=False)

    def _events(self, first_day: int = 0) -> Iterator[RotaEvent]:
        """All that it says but the time, for a rota in which its day 0 is the `first_day`."""
        yield from (Absent(worker) for worker in self.absent)
        for worker, days in self.absent_days.items():
            if days:
                yield Absent(worker, tuple(first_day + day for day in days))
        yield from map(Missed, self.missed)
        yield from map(Made, self.made)
        yield from (Pin(visit, team) for visit, team in self.pins.items())
        yield from (Note(visit, note) for visit, note in self.notes.items())


def replan_of(standing: Standing, previous: Plan | None = None, first_day: int = 0) -> Replan:
    """As much of what stands as a `Replan` can say, counted from the midnight of `first_day`."""
    days = range(first_day, standing.calendar.day_count)
    midnight, earlier = MINUTES_A_DAY * first_day, standing.story.earlier
    away = {
        worker: [day - first_day for day in days if standing.is_away(worker, day)]
        for worker in standing.absences
        if worker in standing.workers
    }
    due = standing.bookings
    pins = {visit: team for visit, team in standing.pins.items() if visit in due}
    for visit in standing.pinned_starts & pins.keys():
        if set(pins[visit]) == set(due[visit].team):
            pins[visit] = ()
    return Replan(
        previous=previous,
        absent=[worker for worker, own in away.items() if len(own) == len(days)],
        absent_days={worker: own for worker, own in away.items() if 0 < len(own) < len(days)},
        pins=pins,
        now=None if standing.now is None or standing.now < midnight else standing.now - midnight,
        missed={v: (e.at or 0) - midnight for v, e in standing.missed.items() if v in due},
        made=sorted(standing.made & due.keys()),
        notes={visit: note for visit, note in standing.notes.items() if visit in due},
        known_carers=earlier.known_carers,
        last_ends=earlier.last_ends,
    )
