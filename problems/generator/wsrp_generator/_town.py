"""A made-up town: areas on a grid, with homes scattered around their centres."""

import math
from random import Random
from typing import NamedTuple

CENTRE_LAT, CENTRE_LON = 52.95, -1.15
KM_PER_DEGREE = 111.195
AREA_SPACING_KM = 3.0
SCATTER_KM = 0.9
MINUTES_PER_KM = 2.7
"""A little slower than an instance's default travel, to allow for the flat map used here."""


class Place(NamedTuple):
    id: str
    area: int
    east: float
    north: float

    def minutes_to(self, other: "Place") -> float:
        return MINUTES_PER_KM * math.hypot(self.east - other.east, self.north - other.north)

    def location(self) -> dict[str, object]:
        lat = CENTRE_LAT + self.north / KM_PER_DEGREE
        lon = CENTRE_LON + self.east / (KM_PER_DEGREE * math.cos(math.radians(CENTRE_LAT)))
        return {"id": self.id, "lat": round(lat, 5), "lon": round(lon, 5)}


class Town:
    def __init__(self, rng: Random, areas: int) -> None:
        self._rng, self.areas = rng, areas
        self._side = math.ceil(math.sqrt(areas))

    def place(self, name: str, area: int) -> Place:
        steps = (step - self._side / 2 for step in divmod(area, self._side))
        east, north = (self._rng.gauss(step * AREA_SPACING_KM, SCATTER_KM) for step in steps)
        return Place(name, area, east, north)

    def neighbours(self, area: int) -> list[int]:
        row, column = divmod(area, self._side)
        cells = ((row + down, column + across) for down in (-1, 0, 1) for across in (-1, 0, 1))
        near = (r * self._side + c for r, c in cells if 0 <= c < self._side)
        return [other for other in near if 0 <= other < self.areas and other != area]


def area_name(area: int) -> str:
    return f"area{area + 1}"
