"""What stands once a story's events have been replayed over its sheets and its plan."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import attrs

from wsrp._model.instance import Instance, Visit
from wsrp._model.plan import Plan
from wsrp._story.absences import Absence
from wsrp._story.bookings import Booking, Bookings, plan_of
from wsrp._story.event import Entry, RotaEvent, Sent
from wsrp._story.present import present_instance
from wsrp._text import MINUTES_A_DAY

if TYPE_CHECKING:
    from wsrp._story.story import Story

LONGEST_DELAY = 180
"""A visit can be made late until midnight, or for this many minutes if that is longer."""


class Standing:
    """Events change it while they are replayed, and nothing does afterwards.

    `visits` has the cancelled ones too, and `cancelled` the number of the event behind each.
    `previous` is the plan that a search should change little: it has no event's effect but the
    planner's own moves. The cached properties are for a replay that has ended.
    """

    def __init__(self, story: Story) -> None:
        sheets, planned = story.sheets, story.planned
        self.story = story
        self.calendar = sheets.instance._calendar
        self.entries: list[Entry] = []
        self.misfits: dict[int, str] = {}
        self.now: float | None = None

        self.visits = {visit.id: visit for visit in sheets.instance.visits}
        self.visits |= {v: sheets.former_visits[v] for v in sheets.kept if v in planned.bookings}
        self.workers = {worker.id: worker for worker in sheets.instance.workers}
        self.workers |= {name: sheets.former_workers[name] for name in sheets.left}
        self.places = {place.id: place for place in sheets.instance.locations}
        self.trips = sheets.trips
        self.doubts = dict(sheets.doubts)

        self.previous = dict(planned.bookings)
        self._bookings = dict(planned.bookings)
        self._once_held = dict(planned.lost)
        self.lunches = planned.lunches
        self.told = dict(planned.told)

        self.absences = {name: [Absence(since, math.inf)] for name, since in sheets.left.items()}
        self.pins: dict[str, tuple[str, ...]] = {}
        self.pinned_starts: set[str] = set()
        self.released_pins: list[str] = []
        self.kept_off: dict[str, set[str]] = {}
        self.missed: dict[str, Entry] = {}
        self.made: set[str] = set()
        self.overran: dict[str, int] = {}
        self.cancelled: dict[str, int] = {}
        self.before_retiming: dict[str, Visit] = {}
        self.clients_away_onward: set[str] = set()
        self.notes: dict[str, str] = {}
        self.handouts: list[Mapping[str, Sent]] = []

    # The replay

    def take(self, entry: Entry) -> None:
        self.entries.append(entry)
        if misfit := entry.event._misfit(self):
            self.misfits[len(self.entries)] = misfit
        else:
            entry.event._apply(self, entry)

    def finish(self) -> None:
        for worker in self.absences:
            self.release_pins_of(worker)
        # A visit of earlier sheets stays in place of its twin only for as long as it is past.
        sheets = self.story.sheets
        stated = {visit.id: visit for visit in sheets.instance.visits} if sheets.kept else {}
        for name, twins in sheets.kept.items():
            if name in self.story.planned.bookings and self.is_past(name):
                for twin in set(twins) - {name}:
                    del self.visits[twin]
            elif name in stated:
                self.visits[name] = stated[name]
            else:
                self.visits.pop(name, None)

    # What events do

    def rebook(
        self, visit: str, booking: Booking, at: float | None, *, by_hand: bool = False
    ) -> None:
        """Give a visit another booking, of which its workers learn at the minute `at`."""
        before = self.booking(visit)
        if at is not None and not before.team:
            booking = booking._replace(start=max(booking.start, at - MINUTES_A_DAY * booking.day))
        self._once_held[visit] = self._with_former_holders(visit, before)
        self._bookings[visit] = booking
        if by_hand:
            self.previous[visit] = booking
        is_earlier = booking.moment < before.moment
        informed = [name for name in booking.team if is_earlier or name not in before.team]
        self.inform(visit, informed, at)
        self.lunches = tuple(
            lunch
            for lunch in self.lunches
            if not (lunch.worker in informed and lunch.day == booking.day)
        )

    def inform(self, visit: str, workers: Iterable[str], at: float | None) -> None:
        if at is not None:
            self.told[visit] = {**self.told.get(visit, {}), **dict.fromkeys(workers, at)}

    def pin(self, visit: str, workers: Iterable[str], *, keeps_start: bool = False) -> None:
        """Replace a visit's pin. Without workers, it has none."""
        self.pins.pop(visit, None)
        self.pinned_starts.discard(visit)
        if team := tuple(dict.fromkeys(workers)):
            self.pins[visit] = team[: self.visits[visit].workers_needed]
            self.kept_off.get(visit, set()).difference_update(team)
            if keeps_start:
                self.pinned_starts.add(visit)

    def release_pins_of(self, worker: str) -> None:
        """Those that the worker can no longer keep. The rest of a team stays pinned."""
        for visit, team in list(self.pins.items()):
            if worker not in team or self.has_begun(visit):
                continue
            if self.cannot_come(worker, visit, at_its_start=visit in self.pinned_starts):
                self.pin(visit, (name for name in team if name != worker))
                message = f"{visit} is no longer pinned to {worker}, who cannot make it now."
                self.released_pins.append(message)

    def confirm(self, visit: str) -> None:
        """The visit has taken place as it is booked, so its workers got there."""
        self.made.add(visit)
        self.told.pop(visit, None)

    def cancel(self, visit: str) -> None:
        if not self.has_begun(visit):
            self.cancelled.setdefault(visit, len(self.entries))

    # Visits

    def stated_visit(self, name: str) -> Visit | None:
        """A visit that the rota has, or has had."""
        return self.visits.get(name) or self.story.sheets.former_visits.get(name)

    def as_planned(self, name: str) -> Visit:
        """A missed visit has a window in which to be covered."""
        visit = self.visits[name]
        if name not in self.missed:
            return visit
        return attrs.evolve(visit, latest_start=_last_chance(visit), later_windows=())

    def booking(self, name: str) -> Booking:
        """A visit's booking, as far as the visit and the workers still allow it."""
        visit, stored = self.visits[name], self._bookings.get(name)
        team = stored.team if stored else ()
        team = tuple(worker for worker in team if worker in self.workers)[: visit.workers_needed]
        may_move = visit.latest_start is not None or name in self.missed
        start = max(visit.start, stored.start) if stored and team and may_move else visit.start
        return Booking(visit.day, start, team)

    def end_of(self, name: str) -> float:
        """Counted from the midnight of day 0."""
        return self.booking(name).moment + self.visits[name].duration

    def has_begun(self, name: str) -> bool:
        if self.now is None and name not in self.made:
            return False
        booking = self.booking(name)
        if not booking.team or name in self.made or self.now is None:
            return bool(booking.team)
        if booking.moment != self.now:
            return booking.moment < self.now
        is_just_given = self.now in self.told.get(name, {}).values()
        is_one_away = any(self.cannot_come(w, name, at_its_start=True) for w in booking.team)
        return not (is_just_given or is_one_away)

    def is_past(self, name: str) -> bool:
        """Whether the visit has begun or its time has gone, so that nothing about it can change."""
        if self.now is None or self.booking(name).team:
            return self.has_begun(name)
        visit = self.visits[name]
        is_fixed = visit.latest_start is None and name not in self.missed
        return self.now_on(visit.day) > (visit.start if is_fixed else _last_chance(visit))

    # Time and absences

    def now_on(self, day: int) -> float:
        """The time now, counted from the midnight of a day."""
        return -math.inf if self.now is None else self.now - MINUTES_A_DAY * day

    def day_at(self, minute: float | None) -> int:
        """The planned day of a minute. Without a time it is day 0."""
        return min(int((minute or 0) // MINUTES_A_DAY), self.calendar.day_count - 1)

    def is_away(self, worker: str, day: int) -> bool:
        """Whether the worker is absent for the whole day."""
        midnight = MINUTES_A_DAY * day
        absences = self.absences.get(worker, ())
        return any(a.begin <= midnight and midnight + MINUTES_A_DAY <= a.end for a in absences)

    def cannot_come(
        self, worker: str, name: str, *, start: float | None = None, at_its_start: bool = False
    ) -> bool:
        """Whether an absence keeps a worker from a visit: at one start, or at all on time."""
        if not (absences := self.absences.get(worker)):
            return False
        visit = self.as_planned(name)
        if self.is_away(worker, visit.day):
            return True
        if at_its_start:
            start = self.booking(name).start
        midnight = MINUTES_A_DAY * visit.day
        first = midnight + (visit.start if start is None else start)
        last = midnight + _last_on_time(visit) if start is None else first
        starts = [first, *(absence.end for absence in absences if first < absence.end <= last)]
        return all(
            any(a.begin < tried + visit.duration and tried < a.end for a in absences)
            for tried in starts
        )

    def number_of_last(self, kind: type[RotaEvent]) -> int:
        return max(n for n, entry in enumerate(self.entries, 1) if isinstance(entry.event, kind))

    # Words

    def title(self, name: str) -> str:
        visit = self.stated_visit(name)
        return f"{visit.client_name} ({name})" if visit and visit.client_name else name

    def label(self, name: str) -> str:
        worker = self.workers.get(name) or self.story.sheets.former_workers.get(name)
        return worker.label if worker else name

    def client_names(self) -> set[str]:
        """Their ids too."""
        visits = self.visits.values()
        return {name for v in visits for name in (v._client_id, v.client_name) if name}

    # The outcome

    @cached_property
    def bookings(self) -> Bookings:
        """Of each visit that takes place."""
        return {name: self.booking(name) for name in self.visits if name not in self.cancelled}

    @cached_property
    def plan(self) -> Plan:
        return plan_of(self.bookings, self.lunches)

    @cached_property
    def lost(self) -> Bookings:
        """For each visit, the workers who have had it and no longer do."""
        found = {}
        for name in sorted(self._once_held.keys() | self._bookings.keys()):
            held = self._with_former_holders(name, self._bookings.get(name))
            present = self.bookings[name].team if name in self.bookings else ()
            if team := tuple(worker for worker in held.team if worker not in present):
                found[name] = held._replace(team=team)
        return {} if self.story.planned.is_seed else found

    def _with_former_holders(self, name: str, booking: Booking | None) -> Booking:
        former = self._once_held.get(name)
        if not (former and booking and booking.team):
            return former or booking or Booking(0, 0)
        return booking.with_team(*{*booking.team, *former.team})

    def unsent(self) -> dict[str, Sent]:
        """What differs from the last handout."""
        shown = self.handouts[-1] if self.handouts else {}
        planned = {name: sent._replace(team=()) for name, sent in shown.items()}
        for name, (day, start, team) in self.bookings.items():
            if team:
                planned[name] = Sent(day, start, self.visits[name].duration, team)
        return {name: sent for name, sent in planned.items() if shown.get(name) != sent}

    @cached_property
    def instance(self) -> Instance:
        """The visits that take place, as the events leave them, with their workers and places."""
        return present_instance(self)


def _last_on_time(visit: Visit) -> float:
    return max([visit.latest_start or visit.start, *(end for _, end in visit.later_windows)])


def _last_chance(visit: Visit) -> float:
    """The last minute of its day at which a visit could still start, however late."""
    return max(MINUTES_A_DAY, visit.start + LONGEST_DELAY, _last_on_time(visit))
