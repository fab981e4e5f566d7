"""Distances and travel times between places."""

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._model.instance import Instance

EARTH_RADIUS_KM = 6371.0
NOWHERE = -1


def distances(instance: Instance, origins: Ints, destinations: Ints) -> Floats:
    """A table from each origin to each destination, both given as indices of locations."""
    travel = instance.travel
    matrix = travel.minutes if travel.distance is None else travel.distance
    return _table(instance, matrix, origins, destinations)


def minutes(instance: Instance, origins: Ints, destinations: Ints) -> Floats:
    """The same for travel times."""
    travel = instance.travel
    table = _table(instance, travel.minutes, origins, destinations)
    return 60 * table / travel.speed_kmh if travel.minutes is None else table


def _table(instance: Instance, matrix: Floats | None, origins: Ints, destinations: Ints) -> Floats:
    if not instance.locations:
        return np.zeros((len(origins), len(destinations)))
    rows, row_of = np.unique(origins, return_inverse=True)
    columns, column_of = np.unique(destinations, return_inverse=True)
    table = _by_road(instance, rows, columns) if matrix is None else matrix[np.ix_(rows, columns)]
    table[rows == NOWHERE, :] = 0
    table[:, columns == NOWHERE] = 0
    return table.take(row_of, axis=0).take(column_of, axis=1)


def _by_road(instance: Instance, origins: Ints, destinations: Ints) -> Floats:
    places = np.radians(np.array([(p.lat, p.lon) for p in instance.locations], dtype=float))
    from_lat, from_lon = places[origins].T[:, :, None]
    to_lat, to_lon = places[destinations].T
    haversine = np.sin((to_lat - from_lat) / 2) ** 2
    haversine += np.cos(from_lat) * np.cos(to_lat) * np.sin((to_lon - from_lon) / 2) ** 2
    angle: Floats = np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return 2 * EARTH_RADIUS_KM * angle * instance.travel.detour
