"""Points on the globe, and how far apart they are."""

import math
from collections.abc import Sequence
from typing import NamedTuple

METRES_A_DEGREE = 111_195


class Point(NamedTuple):
    lat: float
    lon: float

    @property
    def is_on_earth(self) -> bool:
        return abs(self.lat) <= 90 and abs(self.lon) <= 180

    def __str__(self) -> str:
        return f"{self.lat:.5f}, {self.lon:.5f}"


class Box(NamedTuple):
    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, points: Sequence[Point]) -> "Box":
        lats, lons = zip(*points, strict=True)
        return cls(min(lats), min(lons), max(lats), max(lons))

    def widened(self, margin_metres: float) -> "Box":
        up = margin_metres / METRES_A_DEGREE
        across = up / max(math.cos(math.radians(self.north)), 0.01)
        return Box(self.south - up, self.west - across, self.north + up, self.east + across)

    def holds(self, point: Point) -> bool:
        return self.south <= point.lat <= self.north and self.west <= point.lon <= self.east


def metres(one: Point, other: Point) -> float:
    """The straight distance on a flat map, which is exact enough within a region."""
    squeeze = math.cos(math.radians((one.lat + other.lat) / 2))
    return METRES_A_DEGREE * math.hypot(one.lat - other.lat, squeeze * (one.lon - other.lon))


def centre(points: Sequence[Point]) -> Point:
    lats, lons = zip(*points, strict=True)
    return Point(sum(lats) / len(lats), sum(lons) / len(lons))


def reach(origin: Point, points: Sequence[Point]) -> float:
    """The metres to the farthest of the points."""
    return max(metres(origin, point) for point in points)


def spoken(length_metres: float) -> str:
    """Such as `250 m` or `1.4 km`, rounded up."""
    if length_metres <= 950:
        return f"{50 * max(1, math.ceil(length_metres / 50))} m"
    return f"{math.ceil(length_metres / 100) / 10:,g} km"
