"""Draws places from their coordinates, in a frame of `WIDTH` by at most `WIDTH`."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import wsrp
from wsrp_report._rounds import Round

WIDTH = 600
MARGIN = 30
KM_PER_DEGREE = 111.195

Point = tuple[float, float]


class Drawn(NamedTuple):
    """A round on a map. `stops` gives the numbers of the calls at each point."""

    path: str
    home: Point | None
    stops: Mapping[Point, list[int]]


class Atlas:
    """The day's places on a plane, with x to the east and y to the south."""

    def __init__(self, instance: wsrp.Instance) -> None:
        known = {
            place.id: (place.lon, place.lat)
            for place in instance.locations
            if place.lat is not None and place.lon is not None
        }
        lons, lats = zip(*known.values() or [(0, 0)], strict=True)
        on_earth = max(map(abs, lats)) <= 90 and max(map(abs, lons)) <= 180
        squeeze = math.cos(math.radians(sum(lats) / len(lats))) if on_earth else 1
        wraps = on_earth and max(lons) - min(lons) > 180
        self._points = {
            name: (squeeze * (lon % 360 if wraps else lon), -lat)
            for name, (lon, lat) in known.items()
        }
        self._in_degrees = instance.travel.minutes is None

    def map_of(self, places: Iterable[str]) -> "Map | None":
        """A map that just holds these places; None if none of them has coordinates."""
        points = {name: self._points[name] for name in places if name in self._points}
        return Map(points, self._in_degrees) if points else None


class Map:
    """Some places, scaled to fill the frame. `scale` is a bar's length and label, if known."""

    def __init__(self, points: Mapping[str, Point], in_degrees: bool) -> None:
        xs, ys = zip(*points.values(), strict=True)
        extent = max(max(xs) - min(xs), max(ys) - min(ys))
        zoom = (WIDTH - 2 * MARGIN) / extent if extent > 1e-9 else 0
        self.width = WIDTH
        self.height = max(round(zoom * (max(ys) - min(ys))) + 2 * MARGIN, WIDTH // 3) + MARGIN
        middle_x, middle_y = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2
        self.points = {
            name: (
                round(WIDTH / 2 + zoom * (x - middle_x), 1),
                round((self.height - MARGIN) / 2 + zoom * (y - middle_y), 1),
            )
            for name, (x, y) in points.items()
        }
        self.scale = _scale_bar(zoom / KM_PER_DEGREE) if in_degrees and zoom else None

    def draw(self, round_: Round) -> Drawn:
        along = [self.points[name] for name in places_of(round_) if name in self.points]
        stops: dict[Point, list[int]] = {}
        for number, call in enumerate(round_.calls, 1):
            if point := self.points.get(call.visit.location):
                stops.setdefault(point, []).append(number)
        path = " ".join(f"{x:g},{y:g}" for x, y in along)
        return Drawn(path, self.points.get(round_.worker.home or ""), stops)


def places_of(round_: Round) -> list[str]:
    worker = round_.worker
    names = [
        worker.home,
        *(call.visit.location for call in round_.calls),
        worker.end or worker.home,
    ]
    return [name for name in names if name]


def _scale_bar(units_per_km: float) -> tuple[float, str]:
    most = WIDTH / 4 / units_per_km
    power = 10.0 ** math.floor(math.log10(most))
    km = max((step * power for step in (2, 5) if step * power <= most), default=power)
    return round(km * units_per_km, 1), f"{km:g} km"
