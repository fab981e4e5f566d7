"""Makes one mode's matrices, and refuses places and trips that the roads do not serve."""

import contextlib
import io
import time
import zipfile
from pathlib import Path

import numpy as np

import wsrp
from wsrp import Floats
from wsrp_roads import _cache
from wsrp_roads._geometry import Box, Point, spoken
from wsrp_roads._places import MANNER, Place
from wsrp_roads._routing.router import Router, Table, whole_table

MOST_PLACES = 5000
NEAR_A_ROAD_METRES = 250
MOST_METRES_FROM_A_ROAD = 1000
MOST_FAULTS = 50
KEPT_SECONDS = 24 * 3600
"""A server's map may change, so its answers are asked for again each day."""
USUAL_KMH = {"car": (7, 200), "bicycle": (6, 30), "foot": (0, 8)}


def find_travel(
    router: Router,
    places: list[Place],
    needed: list[Place],
    bounds: Box | None,
    warnings: list[str],
) -> dict[str, Floats]:
    """Minutes and km between all the places. The roads must serve those that are `needed`."""
    if len(places) > MOST_PLACES:
        limit = f"travel by road is found for at most {MOST_PLACES:,}"
        raise wsrp.InputError(f"has {len(places):,} places, and {limit}. Split it by region.")
    if not needed:
        return {}
    own_points = [place.point for place in places if place.point]
    points = sorted(set(own_points))
    numbers = {point: number for number, point in enumerate(points)}
    rows = np.array([numbers[point] for point in own_points])
    needed_rows = rows[[place.index for place in needed]]

    path = _cache.folder() / f"table-{_cache.key_of(router.key, points)}.npz"
    kept = _kept_table(path)
    table = kept or whole_table(router, points)
    is_missing = np.isnan(table.seconds + table.metres)
    _check_offsets(router, needed, table.source_offsets[needed_rows], bounds, warnings)
    _check_routes(router.mode, needed, is_missing[np.ix_(needed_rows, needed_rows)])
    _check_speed(router.mode, table, warnings)
    if not kept:
        _keep_table(table, path)

    # What is still missing is a trip that nobody makes in this mode. It gets the longest's figure.
    is_far = table.source_offsets > MOST_METRES_FROM_A_ROAD
    is_missing |= is_far | is_far[:, None]
    matrices = {
        "minutes": np.round(table.seconds / 60, 2),
        "distance": np.round(table.metres / 1000, 3),
    }
    for matrix in matrices.values():
        matrix[is_missing] = matrix[~is_missing].max()
        np.fill_diagonal(matrix, 0)
        # OSRM's sums can leave a trip of next to no length a little below zero.
        np.maximum(matrix, 0, out=matrix)
    return {name: matrix[np.ix_(rows, rows)] for name, matrix in matrices.items()}


def _kept_table(path: Path) -> Table | None:
    for old in _cache.folder().glob("table-*.npz"):
        with contextlib.suppress(OSError):  # another process may be at the same task
            if time.time() - old.stat().st_mtime > KEPT_SECONDS:
                old.unlink()
    unusable = OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile
    with contextlib.suppress(*unusable), path.open("rb") as file:
        arrays = np.load(file)
        return Table(*(arrays[name] for name in Table._fields))
    return None


def _keep_table(table: Table, path: Path) -> None:
    content = io.BytesIO()
    np.savez(content, **table._asdict())
    with contextlib.suppress(wsrp.InputError):  # a full cache only costs time
        wsrp.write_file(path, content.getvalue())


def _check_offsets(
    router: Router, places: list[Place], offsets: Floats, bounds: Box | None, warnings: list[str]
) -> None:
    """OSRM moves a point to the nearest road, however far away that is."""
    faults: list[wsrp.Fault] = []
    for place, offset in zip(places, offsets, strict=True):
        if offset <= NEAR_A_ROAD_METRES or not place.point or len(faults) > MOST_FAULTS:
            continue
        far = f"{spoken(offset)} from the nearest road for travel {MANNER[router.mode]}"
        is_outside = bounds is not None and not bounds.holds(place.point)
        if offset <= MOST_METRES_FROM_A_ROAD and not is_outside:
            warnings.append(f"{place} is {far}. The time for that stretch is not counted.")
            continue
        if _is_swapped(router, place.point):
            advice = "Its latitude and longitude seem to be swapped. Swap them back."
        elif is_outside:
            advice = "It is outside the map. Correct it, or use a map that covers it."
        else:
            advice = "Correct it, or give the coordinates at which the road is left."
        faults.append(place.fault("lat", f"{place} ({place.point}) is {far}. {advice}"))
    if faults:
        raise wsrp.InputError(*faults)


def _is_swapped(router: Router, point: Point) -> bool:
    swapped = Point(point.lon, point.lat)
    if not swapped.is_on_earth:
        return False
    return bool(router.table([swapped], [swapped]).source_offsets[0] <= MOST_METRES_FROM_A_ROAD)


def _check_routes(mode: str, places: list[Place], is_missing: wsrp.Flags) -> None:
    """Blames first the place that lacks most trips, so that one island makes one fault."""
    faults: list[wsrp.Fault] = []
    while is_missing.any() and len(faults) <= MOST_FAULTS:
        worst = int((is_missing.sum(axis=0) + is_missing.sum(axis=1)).argmax())
        others = np.flatnonzero(is_missing[worst] | is_missing[:, worst])
        place, other = places[worst], places[others[0]]
        origin, destination = (place, other) if is_missing[worst, others[0]] else (other, place)
        more = f", nor between it and {len(others) - 1:,} more places" if len(others) > 1 else ""
        message = f"there is no route {MANNER[mode]} from {origin} to {destination}{more}."
        advice = "Check where it lies, and that the map holds the roads that lead there."
        faults.append(place.fault("lat", f"{place.id!r} is cut off: {message} {advice}"))
        is_missing[worst, :] = False
        is_missing[:, worst] = False
    if faults:
        raise wsrp.InputError(*faults)


def _check_speed(mode: str, table: Table, warnings: list[str]) -> None:
    """A server does not say which mode it was prepared for."""
    is_long = (table.metres > 500) & (table.seconds > 0)
    if is_long.any():
        kmh = 3.6 * table.metres[is_long].sum() / table.seconds[is_long].sum()
        slowest, fastest = USUAL_KMH[mode]
        if not slowest <= kmh <= fastest:
            warnings.append(
                f"Travel {MANNER[mode]} averages {kmh:.0f} km/h. "
                "Check that the server for it was prepared with that mode's profile."
            )
