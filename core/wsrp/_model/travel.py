"""Distances and travel times between places, for each mode of travel."""

from typing import Any

import numpy as np

from wsrp._arrays import Floats
from wsrp._model.instance import Instance, Mode, Travel
from wsrp._model.validation import MODES

EARTH_RADIUS_KM = 6371.0
USUAL_SPEED_KMH = {"bicycle": 15.0, "foot": 4.5}

CAR = 0
NOWHERE = -1
"""The place of a worker who has no home. Trips from and to it are free."""


class TripMeter:
    """Measures trips. Origins and destinations are indices of locations, and broadcast."""

    def __init__(self, instance: Instance) -> None:
        self._travel = instance.travel
        # One row more than there are locations, for NOWHERE to index.
        degrees = [(place.lat, place.lon) for place in instance.locations] + [(0, 0)]
        self._latitude, self._longitude = np.radians(np.array(degrees, dtype=float)).T

    def distance(self, origins: Any, destinations: Any, mode: int) -> Floats:
        way = self._way(mode)
        matrix = way.minutes if way.distance is None else way.distance
        return self._look_up(matrix, origins, destinations)

    def minutes(self, origins: Any, destinations: Any, mode: int) -> Floats:
        way, travel = self._way(mode), self._travel
        minutes = self._look_up(way.minutes, origins, destinations)
        if way.minutes is None:
            minutes = 60 * minutes / (way.speed_kmh or USUAL_SPEED_KMH[MODES[mode]])
        if mode == CAR and (travel.driving_factor != 1 or travel.parking_minutes):
            drives = (origins != destinations) & (origins != NOWHERE) & (destinations != NOWHERE)
            by_car = travel.driving_factor * minutes + travel.parking_minutes
            minutes = np.where(drives, by_car, minutes)
        return minutes

    def _way(self, mode: int) -> Travel | Mode:
        return self._travel if mode == CAR else getattr(self._travel, MODES[mode])

    def _look_up(self, matrix: Floats | None, origins: Any, destinations: Any) -> Floats:
        if matrix is None or not matrix.size:
            lengths = self._along_great_circle(origins, destinations)
        else:
            lengths = matrix[origins, destinations]
        return np.where((origins == NOWHERE) | (destinations == NOWHERE), 0.0, lengths)

    def _along_great_circle(self, origins: Any, destinations: Any) -> Floats:
        from_lat, to_lat = self._latitude[origins], self._latitude[destinations]
        east = self._longitude[destinations] - self._longitude[origins]
        haversine = np.sin((to_lat - from_lat) / 2) ** 2
        haversine += np.cos(from_lat) * np.cos(to_lat) * np.sin(east / 2) ** 2
        angle: Floats = np.arcsin(np.sqrt(np.minimum(haversine, 1)))
        return 2 * EARTH_RADIUS_KM * angle * self._travel.detour
