"""Changes to the care that is due, which the sheets do not have."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

import attrs

from wsrp._errors import InputError, brief, suggest
from wsrp._model.instance import Instance, Location, Visit, Worker, day_number
from wsrp._model.schema import field, flag, list_of, number, record, text
from wsrp._story.event import Entry, Refusal, RotaEvent, VisitEvent, as_tuple, minutes
from wsrp._story.present import without_strangers
from wsrp._story.trips import Trip, read_trip, trips_touching
from wsrp._text import MINUTES_A_DAY, clock, hours, listed

if TYPE_CHECKING:
    from wsrp._story.standing import Standing

MOST_NAMED = 8


@attrs.frozen
class Cancel(VisitEvent):
    """A visit does not take place, even if later sheets still have it."""

    _kind = "cancel"
    _verb = "cancel"

    def _visit_refusal(self, standing: Standing) -> Refusal:
        if standing.has_begun(self.visit):
            fix = "If it was not made, mark it as missed, and then cancel it."
            return f"{standing.title(self.visit)} has begun. {fix}"
        return None

    def _apply(self, standing: Standing, entry: Entry) -> None:
        standing.cancel(self.visit)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        sentence = f"{standing.title(self.visit)} is cancelled."
        for visit in standing.visits.values():
            if visit.after and visit.after.visit == self.visit:
                sentence += f" {visit.id} followed it, and still goes ahead."
        return sentence


@attrs.frozen
class Away(RotaEvent):
    """A `client`, given by id or by name, needs no visits on some `days`, or from now on.

    With `onward`, they stay away after those days too. Visits that have begun stay.
    """

    _kind = "away"

    client: str = field(text)
    days: tuple[int, ...] = field(list_of(day_number), (), as_tuple)
    onward: bool = field(flag, False)

    def _visits(self, standing: Standing) -> list[Visit]:
        visits = standing.visits.values()
        by_id = [visit for visit in visits if visit._client_id == self.client]
        return by_id or [visit for visit in visits if visit.client_name == self.client]

    def _misfit(self, standing: Standing) -> str | None:
        if self._visits(standing):
            return None
        advice = suggest(self.client, standing.client_names()) or " Name one who has visits."
        return f"There is no client {brief(self.client)} to be away.{advice}"

    def _refusal(self, standing: Standing) -> Refusal:
        last = standing.calendar.day_count - 1
        if len(ids := sorted({visit._client_id for visit in self._visits(standing)})) > 1:
            return f"{brief(self.client)} could be any of {listed(ids)}. Give the client's id."
        if max(self.days, default=0) > last:
            return f"{brief(self.client)} can be away on days 0 to {last} only."
        return None

    def _days(self, standing: Standing, entry: Entry) -> list[int]:
        days = sorted(set(self.days)) or [standing.day_at(entry.at)]
        if self.onward or not self.days:
            days += range(days[-1] + 1, standing.calendar.day_count)
        return days

    def _apply(self, standing: Standing, entry: Entry) -> None:
        days = self._days(standing, entry)
        if self.onward or not self.days:
            standing.clients_away_onward.add(self.client)
        for visit in self._visits(standing):
            if visit.day in days:
                standing.cancel(visit.id)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        name = next((v.client_name for v in self._visits(standing) if v.client_name), self.client)
        if standing.calendar.day_count == 1:
            return f"{name} is away."
        return f"{name} is away on {standing.calendar.days_in_words(self._days(standing, entry))}."

    def _first_day(self, standing: Standing, entry: Entry) -> int:
        return self._days(standing, entry)[0]

    def _shifted(self, days: int) -> Self:
        return attrs.evolve(self, days=tuple(day + days for day in self.days))


@attrs.frozen
class Retime(VisitEvent):
    """A visit is due at `start` exactly, or from then to `latest_start`.

    Its `duration` and its `day` stay, unless they are given.
    """

    _kind = "retime"
    _verb = "retime"
    _rebooks = True

    start: float = field(minutes)
    latest_start: float | None = field(minutes, None)
    duration: float | None = field(number(1e-6, 1e7), None)
    day: int | None = field(day_number, None)

    def _retimed(self, visit: Visit) -> Visit:
        has_window = self.latest_start is not None
        return attrs.evolve(
            visit,
            day=visit.day if self.day is None else self.day,
            start=self.start,
            latest_start=self.latest_start,
            duration=self.duration or visit.duration,
            later_windows=(),
            ends_in_window=False,
            hard_window=visit.hard_window and has_window,
        )

    def _visit_refusal(self, standing: Standing) -> Refusal:
        title, visit = standing.title(self.visit), self._retimed(standing.visits[self.visit])
        if standing.has_begun(self.visit):
            return f"{title} has begun. If it was not made, mark it as missed."
        if self.latest_start is not None and self.latest_start < self.start:
            return f"The new window of {title} ends before it starts. Make it end later."
        return _outside_the_days(standing, visit)

    def _apply(self, standing: Standing, entry: Entry) -> None:
        booking = standing.booking(self.visit)
        standing.missed.pop(self.visit, None)
        standing.before_retiming.setdefault(self.visit, standing.visits[self.visit])
        visit = standing.visits[self.visit] = self._retimed(standing.visits[self.visit])
        standing.pin(self.visit, standing.pins.get(self.visit, ()))
        if entry.is_news:
            start = max(nearest_in_window(visit, booking.start), standing.now_on(visit.day))
            standing.rebook(self.visit, booking._replace(day=visit.day, start=start), entry.at)
            standing.inform(self.visit, booking.team, entry.at)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        when = f"at {clock(self.start)}"
        if self.latest_start is not None:
            when = f"between {clock(self.start)} and {clock(self.latest_start)}"
        if self.day is not None and standing.calendar.day_count > 1:
            when += f" on {standing.calendar.day_name(self.day)}"
        length = f", for {hours(self.duration)}" if self.duration else ""
        return f"{standing.title(self.visit)} is now due {when}{length}."

    def _first_day(self, standing: Standing, entry: Entry) -> int:
        day = standing.visits[self.visit].day
        return min(day, entry.was.day) if entry.was else day

    def _shifted(self, days: int) -> Self:
        return self if self.day is None else attrs.evolve(self, day=self.day + days)


@attrs.frozen
class Add(RotaEvent):
    """There are further `visits` or `workers`, with any new `locations` that they have.

    Where travel is by matrices, the trips to a new place are estimated. `Add.between` keeps the
    real ones, in `trips`.
    """

    _kind = "add"

    visits: tuple[Visit, ...] = field(list_of(record(Visit)), (), tuple)
    workers: tuple[Worker, ...] = field(list_of(record(Worker)), (), tuple)
    locations: tuple[Location, ...] = field(list_of(record(Location)), (), tuple)
    trips: tuple[Trip, ...] = field(list_of(read_trip), (), tuple)

    @classmethod
    def between(cls, smaller: Instance, larger: Instance) -> Add:
        """The visits, workers and places that only the larger instance has."""
        new: dict[str, Any] = {}
        for name in "visits", "workers", "locations":
            known = {item.id for item in getattr(smaller, name)}
            new[name] = [item for item in getattr(larger, name) if item.id not in known]
        return cls(**new, trips=trips_touching(larger, [place.id for place in new["locations"]]))

    def _refusal(self, standing: Standing) -> Refusal:
        if not (self.visits or self.workers):
            return "There is no new visit or worker to add."
        for visit in self.visits:
            if standing.stated_visit(visit.id):
                return f"There is a visit {brief(visit.id)} already. Give the new one another id."
            if refusal := _outside_the_days(standing, visit):
                return refusal
        for worker in self.workers:
            if worker.id in standing.workers:
                return f"There is a worker {brief(worker.id)} already. Give the new one another id."
        return self._model_refusal(standing)

    def _model_refusal(self, standing: Standing) -> Refusal:
        """What the model finds wrong with them, as if they stood in the sheets."""
        places = {place.id: place for place in self.locations} | standing.places
        # Coordinates are beside the point here, and with matrices there may be none.
        anywhere = tuple(Location(id=name, lat=0, lon=0) for name in places)
        leaders = {visit.after.visit for visit in self.visits if visit.after}
        others = [standing.visits[name] for name in leaders & standing.visits.keys()]
        visits = (
            *self.visits,
            *(without_strangers(standing, attrs.evolve(v, after=None)) for v in others),
        )
        workers = *self.workers, *standing.workers.values()
        try:
            Instance(locations=anywhere, workers=workers, visits=visits)._validated()
        except InputError as error:
            return f"That cannot be added: {error.faults[0]}"
        for place in self.locations:
            if (
                place.id not in standing.places
                and None in (place.lat, place.lon)
                and not self.trips
            ):
                return f"The place {brief(place.id)} needs coordinates. Give its lat and lon."
        return None

    def _apply(self, standing: Standing, entry: Entry) -> None:
        for added, known in (
            (self.visits, standing.visits),
            (self.workers, standing.workers),
            (self.locations, standing.places),
        ):
            known.update({item.id: item for item in added if item.id not in known})  # type: ignore[misc]
        standing.trips += self.trips

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        names = [*(visit.id for visit in self.visits), *(worker.label for worker in self.workers)]
        return f"{listed(names, MOST_NAMED)} {'is' if len(names) == 1 else 'are'} added."

    def _first_day(self, standing: Standing, entry: Entry) -> int:
        shifts = (min((shift.day for shift in w.days), default=0) for w in self.workers)
        return min([*(visit.day for visit in self.visits), *shifts], default=0)

    def _renamed(self, names: Mapping[str, str]) -> Self:
        return attrs.evolve(self, visits=tuple(renamed_visit(v, names) for v in self.visits))

    def _shifted(self, days: int) -> Self:
        return attrs.evolve(
            self,
            visits=tuple(shifted_visit(visit, days) for visit in self.visits),
            workers=tuple(shifted_worker(worker, days) for worker in self.workers),
        )


def _outside_the_days(standing: Standing, visit: Visit) -> Refusal:
    calendar = standing.calendar
    if visit.day >= calendar.day_count:
        return f"{visit.id} would not be on one of the days planned. {calendar.extent}"
    last_start = MINUTES_A_DAY * visit.day + (visit.latest_start or visit.start)
    if standing.now is not None and last_start < standing.now:
        times = calendar.time_in_words(last_start), calendar.time_in_words(standing.now)
        return f"{visit.id} would be due by {times[0]}, and it is {times[1]}. Give a later time."
    return None


def nearest_in_window(visit: Visit, start: float) -> float:
    return min(max(start, visit.start), visit.latest_start or visit.start)


def renamed_visit(visit: Visit, names: Mapping[str, str]) -> Visit:
    link = visit.after
    if link and link.visit in names:
        link = attrs.evolve(link, visit=names[link.visit])
    return attrs.evolve(visit, id=names.get(visit.id, visit.id), after=link)


def shifted_visit(visit: Visit, days: int) -> Visit:
    return attrs.evolve(visit, day=visit.day + days)


def shifted_worker(worker: Worker, days: int) -> Worker:
    shifts = tuple(attrs.evolve(shift, day=shift.day + days) for shift in worker.days)
    return attrs.evolve(worker, days=shifts)
