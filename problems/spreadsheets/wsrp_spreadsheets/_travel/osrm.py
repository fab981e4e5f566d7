"""Reads a saved answer of OSRM's table service, whose places are known only by coordinates."""

import math
from typing import Any

import numpy as np

from wsrp import Flags, Floats, InputError, Source
from wsrp_spreadsheets._cells.text import listed, quoted
from wsrp_spreadsheets._day.places import Place
from wsrp_spreadsheets._day.slips import KM_A_DEGREE

TOLERANCE_METRES = 20
USUAL_METRES_TO_A_ROAD = 200
"""How far OSRM is taken to have moved a point at most, if the table does not say."""
LARGEST_FIGURE = 1e9


def read_osrm_table(file: Source, places: list[Place], needed: Flags) -> dict[str, Floats]:
    """The matrices of an instance file. `needed` are the trips that a route can hold."""
    with file.naming():
        answer = file.json
        _check_answer(answer)
        if unlocated := [place.id for place in places if not place.point]:
            raise InputError(
                "is an OSRM table, which knows places only by their coordinates, and the sheets "
                f"give none for {listed(unlocated)}. Add their latitude and longitude, or pass "
                "the times as a sheet with the places' names."
            )
        sources = answer["sources"]
        destinations = answer.get("destinations") or sources
        trips = np.ix_(_matched(places, sources), _matched(places, destinations))
        shape = len(sources), len(destinations)
        matrices = {"minutes": _matrix(answer, "durations", shape)[trips] / 60}
        if answer.get("distances") is not None:
            matrices["distance"] = _matrix(answer, "distances", shape)[trips] / 1000
        for matrix in matrices.values():
            _check_routes(np.isnan(matrix) & needed, places)
        if answer.get("fallback_speed_cells"):
            raise InputError("has straight lines for some trips. Ask without `fallback_speed`.")
        return {name: np.nan_to_num(matrix) for name, matrix in matrices.items()}


def _check_answer(answer: Any) -> None:
    if not isinstance(answer, dict) or not answer.keys() & {"code", "durations"}:
        raise InputError("is JSON, but not an OSRM table. Pass one, or a sheet of travel times.")
    if answer.get("code", "Ok") != "Ok":
        said = quoted(f"{answer['code']}: {answer.get('message', 'no reason')}")
        raise InputError(f"holds no table, but OSRM's error {said}. Ask OSRM again.")
    if "durations" not in answer:
        raise InputError("has no durations. Ask OSRM's table for annotations=duration,distance.")
    if not answer.get("sources"):
        raise InputError("does not say where its places are. Ask OSRM without `skip_waypoints`.")


def _matched(places: list[Place], waypoints: Any) -> list[int]:
    """Each place's index among the waypoints.

    A waypoint is where OSRM moved a point onto a road, with the `distance` that it moved it.
    """
    try:
        lons, lats, moved = np.array(
            [[*point["location"], point.get("distance", math.nan)] for point in waypoints],
            dtype=float,
        ).T
    except (ValueError, TypeError, LookupError, OverflowError):
        raise InputError("has a waypoint without a sound `location`. Save it again.") from None
    allowed = np.where(np.isnan(moved), USUAL_METRES_TO_A_ROAD, TOLERANCE_METRES + moved / 100)
    indices, absent = [], []
    for place in places:
        lat, lon = place.point or (0, 0)
        metres = 1000 * KM_A_DEGREE * np.hypot(lats - lat, (lons - lon) * np.cos(np.radians(lat)))
        misfit = abs(metres - np.nan_to_num(moved))
        fitting = np.flatnonzero(misfit <= allowed)
        if len(fitting):
            indices.append(int(fitting[misfit[fitting].argmin()]))
        else:
            absent.append(place.id)
    if absent:
        raise InputError(
            f"has no point at the coordinates of {listed(absent)}. Ask OSRM again for all the "
            "places, as sources and as destinations, each with its longitude first."
        )
    return indices


def _matrix(answer: dict[str, Any], name: str, shape: tuple[int, int]) -> Floats:
    """With NaN for null, which stands for no route."""
    try:
        matrix = np.array(answer[name], dtype=float)
    except (ValueError, TypeError, OverflowError):
        matrix = np.empty(0)
    # OSRM's sums can leave a trip of next to no length a little below zero.
    if matrix.shape != shape or (matrix < -5).any() or (matrix > LARGEST_FIGURE).any():
        rows, columns = shape
        raise InputError(
            f"must have {rows} rows of {columns} {name}, none negative. Save it again."
        )
    return np.maximum(matrix, 0)


def _check_routes(is_missing: Flags, places: list[Place]) -> None:
    if len(missing := np.argwhere(is_missing)):
        origin, destination = (quoted(places[index].id) for index in missing[0])
        more = f", nor for {len(missing) - 1:,} more trips" if len(missing) > 1 else ""
        raise InputError(
            f"has no route from {origin} to {destination}{more}. "
            "Check where they lie, and that OSRM's map holds the roads between them."
        )
