"""A plan as a booking for each visit, which is the form in which events change it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from wsrp._model.instance import day_number
from wsrp._model.plan import Plan, Route, Shortfall, Stop
from wsrp._model.schema import list_of, number, row_of, text
from wsrp._text import MINUTES_A_DAY


class Booking(NamedTuple):
    """When a visit starts, and who has it. The `team` is sorted, and is empty if nobody has it."""

    day: int
    start: float
    team: tuple[str, ...] = ()

    @property
    def moment(self) -> float:
        """Its start, counted from the midnight of day 0."""
        return MINUTES_A_DAY * self.day + self.start

    def with_team(self, *workers: str) -> Booking:
        return self._replace(team=tuple(sorted(workers)))


class Lunch(NamedTuple):
    """A lunch that a plan states."""

    day: int
    start: float
    worker: str


Bookings = Mapping[str, Booking]

read_booking = row_of(Booking, day_number, number(), list_of(text))
read_lunch = row_of(Lunch, day_number, number(), text)


def bookings_in(plan: Plan) -> dict[str, Booking]:
    """The bookings of the visits that have a worker."""
    found: dict[str, Booking] = {}
    for route in plan.routes:
        for stop in route.visits:
            booking = found.get(stop.visit) or Booking(route.day, stop.start)
            found[stop.visit] = booking.with_team(*booking.team, route.worker)
    return found


def lunches_in(plan: Plan) -> tuple[Lunch, ...]:
    routes = (route for route in plan.routes if route.visits)
    return tuple(Lunch(r.day, r.lunch, r.worker) for r in routes if r.lunch is not None)


def plan_of(bookings: Bookings, lunches: tuple[Lunch, ...] = ()) -> Plan:
    """Of the visits that lack workers, the plan lists those that have none."""
    stops: dict[tuple[str, int], list[Stop]] = {}
    for visit, booking in sorted(bookings.items(), key=lambda item: item[1].start):
        for worker in booking.team:
            stops.setdefault((worker, booking.day), []).append(
                Stop(visit=visit, start=booking.start)
            )
    lunch_of = {(lunch.worker, lunch.day): lunch.start for lunch in lunches}
    routes = tuple(
        Route(worker=worker, day=day, visits=tuple(own), lunch=lunch_of.get((worker, day)))
        for (worker, day), own in sorted(stops.items())
    )
    empty = (visit for visit, booking in bookings.items() if not booking.team)
    return Plan(routes=routes, unassigned=tuple(Shortfall(visit=v, missing=1) for v in empty))
