"""Travel to places that the sheets lack, such as the home of a client who has left them.

A rota's memory holds no matrices, since they are large. It holds the trips that its routes make.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import attrs
import numpy as np

from wsrp._arrays import Floats, frozen
from wsrp._model.instance import Instance, Location, Mode, Travel
from wsrp._model.plan import Plan
from wsrp._model.schema import number, one_of, row_of, text
from wsrp._model.travel import TripMeter
from wsrp._model.validation import MODES


class Trip(NamedTuple):
    """One cell of a mode's matrices."""

    mode: str
    origin: str
    destination: str
    minutes: float
    distance: float


read_trip = row_of(Trip, one_of(MODES), text, text, number(), number())


def matrices_of(travel: Travel) -> dict[str, Travel | Mode]:
    """The modes that have matrices."""
    ways: Sequence[Travel | Mode] = travel, travel.bicycle, travel.foot
    return {mode: way for mode, way in zip(MODES, ways, strict=True) if way.minutes is not None}


def trips_made(instance: Instance, plan: Plan) -> tuple[Trip, ...]:
    """The trips of a plan's routes, as far as they come from matrices."""
    workers = {worker.id: worker for worker in instance.workers}
    place_of = {visit.id: visit.location for visit in instance.visits}
    legs: dict[tuple[str, str, str], None] = {}
    for route in plan.routes:
        worker = workers[route.worker]
        shift = worker._shift_on(route.day) or worker
        stops = [shift.home, *(place_of[stop.visit] for stop in route.visits)]
        places = filter(None, [*stops, shift.end or shift.home])
        legs |= dict.fromkeys((worker.mode, *ends) for ends in pairwise(places))
    return tuple(_looked_up(instance, legs))


def trips_touching(instance: Instance, places: Collection[str]) -> tuple[Trip, ...]:
    """Every trip from or to these places, as far as it comes from matrices."""
    pairs = {(place, other.id) for place in places for other in instance.locations}
    pairs |= {(other, place) for place, other in pairs}
    return tuple(_looked_up(instance, ((mode, *p) for mode in MODES for p in sorted(pairs))))


def _looked_up(instance: Instance, legs: Iterable[tuple[str, str, str]]) -> Iterator[Trip]:
    index = {place.id: i for i, place in enumerate(instance.locations)}
    tables = {mode: _tables(way) for mode, way in matrices_of(instance.travel).items()}
    for mode, origin, destination in legs:
        if mode in tables:
            cell = index[origin], index[destination]
            yield Trip(mode, origin, destination, *(float(table[cell]) for table in tables[mode]))


def _tables(way: Any) -> tuple[Floats, Floats]:
    return way.minutes, way.minutes if way.distance is None else way.distance


def with_places(instance: Instance, places: Sequence[Location], known: Sequence[Trip]) -> Instance:
    """The instance with further places. Their trips are the `known` ones, or else estimates."""
    if not places:
        return instance
    located = [place for place in instance.locations if place.lat is not None]
    if located:  # a mode without matrices needs coordinates, even if they are only borrowed
        point: dict[str, Any] = {"lat": located[0].lat, "lon": located[0].lon}
        places = [attrs.evolve(p, **point) if p.lat is None else p for p in places]
    wider = attrs.evolve(instance, locations=(*instance.locations, *places))
    travel = instance.travel
    for mode, way in matrices_of(travel).items():
        minutes, distance = _widened(wider, mode, [trip for trip in known if trip.mode == mode])
        matrices: dict[str, Any] = {"minutes": frozen(minutes)}
        if way.distance is not None:
            matrices["distance"] = frozen(distance)
        changes = matrices if mode == MODES[0] else {mode: attrs.evolve(way, **matrices)}
        travel = attrs.evolve(travel, **changes)
    return attrs.evolve(wider, travel=travel)


def _widened(instance: Instance, mode: str, known: Sequence[Trip]) -> Floats:
    """A mode's minutes and distances, with rows and columns for the places that they lack.

    A trip that is not known goes by way of a place to which one is.
    """
    old_tables = np.array(_tables(matrices_of(instance.travel)[mode]))
    old_count, count = old_tables.shape[1], len(instance.locations)
    tables = np.zeros((2, count, count))
    tables[:, :old_count, :old_count] = old_tables
    index = {place.id: i for i, place in enumerate(instance.locations)}
    cells = {
        (index[trip.origin], index[trip.destination]): (trip.minutes, trip.distance)
        for trip in known
        if trip.origin in index and trip.destination in index
    }
    for place in range(old_count, count):
        near = {sum(ends) - place: lengths for ends, lengths in cells.items() if max(ends) == place}
        near.pop(place, None)
        near = near or _nearest_in_a_straight_line(instance, mode, place)
        others = list(near)
        lengths = np.array(list(near.values())).T[:, :, None]
        tables[:, place, :place] = (lengths + tables[:, others, :place]).min(axis=1)
        inward = tables[:, :place, others].swapaxes(1, 2)
        tables[:, :place, place] = (lengths + inward).min(axis=1)
    for (origin, destination), stated in cells.items():
        if max(origin, destination) >= old_count:
            tables[:, origin, destination] = stated
    return tables


def _nearest_in_a_straight_line(
    instance: Instance, mode: str, place: int
) -> dict[int, tuple[float, float]]:
    """The nearest of the places before this one, with the minutes and the distance to it."""
    meter = TripMeter(attrs.evolve(instance, travel=Travel()))
    ends = np.array(place), np.arange(place), MODES.index(mode)
    minutes, distances = np.nan_to_num([meter.minutes(*ends), meter.distance(*ends)])
    nearest = int(distances.argmin())
    return {nearest: (minutes[nearest], distances[nearest])}
