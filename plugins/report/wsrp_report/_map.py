"""Draws places and routes from their coordinates, in a frame of `WIDTH` by at most `WIDTH`."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

import wsrp
from wsrp_report._rounds import Round

WIDTH = 600
MARGIN = 30
KM_PER_DEGREE = 111.195
STREET_UNITS_PER_KM = 500
LEAST_KM_OF_STREETS = 0.5
INVISIBLE = 0.7
"""A gap of this many units of the frame is hidden by a line's own width."""

Point = tuple[float, float]
Route = tuple[str, tuple[str, ...]]
"""A mode of travel, and the places that are passed."""


class Drawn(NamedTuple):
    """A round on a map. `stops` gives the numbers of the calls at each point."""

    path: str
    home: Point | None
    stops: Mapping[Point, list[int]]


class Atlas:
    """The day's places on a plane, in km to the east and to the south of their middle.

    If a plugin knows the roads, the `rounds` follow them, and `streets` has the data of an SVG
    path for each kind of street, in `STREET_UNITS_PER_KM`.
    """

    def __init__(self, instance: wsrp.Instance, rounds: Iterable[Round] = ()) -> None:
        known = {
            place.id: (place.lat, place.lon)
            for place in instance.locations
            if place.lat is not None and place.lon is not None
        }
        degrees = np.array([*known.values()] or [(0, 0)], dtype=float)
        lats, lons = degrees.T
        on_earth = abs(lats).max() <= 90 and abs(lons).max() <= 180
        self._squeeze = math.cos(math.radians(lats.mean())) if on_earth else 1
        self._wraps = on_earth and np.ptp(lons) > 180
        self._middle = lats.mean(), (lons % 360 if self._wraps else lons).mean()
        self._points = dict(zip(known, self._flattened(degrees), strict=False))

        routes = list(dict.fromkeys(map(_route_of, rounds)))
        found = (s.function(instance, routes) for s in wsrp.registry().all(wsrp.RoadSource))
        roads = next(filter(None, found), None)
        # With a matrix and no roads, the coordinates may be in any unit.
        self._in_degrees = instance.travel.minutes is None or roads is not None
        roads = roads or wsrp.Roads(routes=[None] * len(routes))
        self._lines = {
            route: self._flattened(line)
            for route, line in zip(routes, roads.routes, strict=True)
            if line is not None
        }
        kinds = {"side-streets": roads.side_streets, "main-streets": roads.main_streets}
        self.streets = {kind: self._path_data(lines) for kind, lines in kinds.items() if lines}
        self.credit = roads.credit

    def map_of(self, places: Iterable[str], rounds: Iterable[Round] = ()) -> "Map | None":
        """A map that just holds these places and rounds; None if no place has coordinates."""
        points = {name: self._points[name] for name in places if name in self._points}
        routes = map(_route_of, rounds)
        lines = {route: self._lines[route] for route in routes if route in self._lines}
        return Map(self, points, lines, self._in_degrees) if points else None

    def _flattened(self, degrees: wsrp.Floats) -> wsrp.Floats:
        lats, lons = degrees.T
        east = (lons % 360 if self._wraps else lons) - self._middle[1]
        return KM_PER_DEGREE * np.column_stack([self._squeeze * east, self._middle[0] - lats])

    def _path_data(self, lines: Iterable[wsrp.Floats]) -> str:
        """Whole numbers and steps from point to point, which are short to write."""
        moves = []
        for line in lines:
            points = np.rint(STREET_UNITS_PER_KM * self._flattened(line)).astype(int)
            steps = [f"{x},{y}" for x, y in np.diff(points, axis=0).tolist() if x or y]
            if steps:
                moves.append(f"M{points[0, 0]},{points[0, 1]}l{' '.join(steps)}")
        return "".join(moves)


class Map:
    """Some places, scaled to fill the frame. `scale` is a bar's length and label, if known.

    `street_transform` fits the atlas's streets to the frame.
    """

    def __init__(
        self,
        atlas: Atlas,
        points: Mapping[str, wsrp.Floats],
        lines: Mapping[Route, wsrp.Floats],
        in_degrees: bool,
    ) -> None:
        shown = np.vstack([*points.values(), *lines.values()])
        low, high = shown.min(axis=0), shown.max(axis=0)
        extent = max((high - low).max(), LEAST_KM_OF_STREETS if atlas.streets else 0)
        self._zoom = float((WIDTH - 2 * MARGIN) / extent) if extent > 1e-7 else 0
        self.width = WIDTH
        self.height = max(round(self._zoom * (high - low)[1]) + 2 * MARGIN, WIDTH // 3) + MARGIN
        frame_middle = np.array([WIDTH, self.height - MARGIN]) / 2
        self._shift = frame_middle - self._zoom * (low + high) / 2
        self._lines = lines
        framed = self._framed(np.array([*points.values()]))
        self.points = dict(zip(points, framed, strict=True))
        self.scale = _scale_bar(self._zoom) if in_degrees and self._zoom else None
        self.atlas = atlas
        self.street_transform = "translate({:.1f} {:.1f}) scale({:.6g})".format(
            *self._shift, self._zoom / STREET_UNITS_PER_KM
        )

    def draw(self, round_: Round) -> Drawn:
        along = [self.points[name] for name in places_of(round_) if name in self.points]
        if (line := self._lines.get(_route_of(round_))) is not None:
            along = _thinned(self._framed(line))
        stops: dict[Point, list[int]] = {}
        for number, call in enumerate(round_.calls, 1):
            if point := self.points.get(call.visit.location):
                stops.setdefault(point, []).append(number)
        path = " ".join(f"{x:g},{y:g}" for x, y in along)
        return Drawn(path, self.points.get(round_.worker.home or ""), stops)

    def _framed(self, points: wsrp.Floats) -> list[Point]:
        return [(x, y) for x, y in (self._shift + self._zoom * points).round(1).tolist()]


def _route_of(round_: Round) -> Route:
    return round_.worker.mode, tuple(places_of(round_))


def _thinned(points: list[Point]) -> list[Point]:
    """Without the points that lie on the way between their neighbours, as far as the eye sees."""
    kept = {0, len(points) - 1}
    stretches = [(0, len(points) - 1)]
    plane = np.array([complex(*point) for point in points])
    while stretches:  # Douglas and Peucker's method
        first, last = stretches.pop()
        if last - first < 2:
            continue
        chord, offsets = plane[last] - plane[first], plane[first + 1 : last] - plane[first]
        along = np.clip((offsets / chord).real, 0, 1) if chord else 0
        gaps = abs(offsets - along * chord)
        if gaps.max() > INVISIBLE:
            farthest = first + 1 + int(gaps.argmax())
            kept.add(farthest)
            stretches += [(first, farthest), (farthest, last)]
    return [points[index] for index in sorted(kept)]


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
