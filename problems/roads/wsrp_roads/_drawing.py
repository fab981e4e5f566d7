"""Finds the lines that a page draws: the routes along the roads, and the streets around them.

A day records only keys, in its `extra`. They lead to a map in this user's cache, and to servers
that were named in this process, so that no file can make wsrp call a server.
"""

import contextlib
import re
from collections.abc import Sequence
from typing import Any

import wsrp
from wsrp_roads import _cache
from wsrp_roads._addresses.gazetteer import Gazetteer
from wsrp_roads._extract import Extract
from wsrp_roads._geometry import Box, Point, metres
from wsrp_roads._places import MODES
from wsrp_roads._routing.local import LocalRouter
from wsrp_roads._routing.router import Router, line_through
from wsrp_roads._routing.server import Server

CREDIT = "© OpenStreetMap contributors"
LEAST_MARGIN_METRES = 1500

_servers_by_key: dict[str, Server] = {}
_extracts_by_key: dict[str, Extract] = {}


def remember(extract: Extract | None, servers: dict[str, Server]) -> dict[str, Any]:
    """What a day's `extra` should hold, so that `find_roads` can draw it."""
    _servers_by_key.update({server.key: server for server in servers.values()})
    record = {mode: server.key for mode, server in servers.items()}
    if extract:
        _extracts_by_key[extract.key] = extract
        record["map"] = extract.key
    return {"credit": CREDIT, **record}


def find_roads(
    instance: wsrp.Instance, routes: Sequence[tuple[str, Sequence[str]]]
) -> wsrp.Roads | None:
    record = instance.extra["roads"]
    stated = {
        place.id: Point(place.lat, place.lon)
        for place in instance.locations
        if place.lat is not None and place.lon is not None
    }
    points = {name: point for name, point in stated.items() if point.is_on_earth}
    if not points or not isinstance(record, dict):
        return None
    keys = {name: key for name, key in record.items() if _is_key(key)}
    lines: list[wsrp.Floats | None] = [None] * len(routes)
    for mode in MODES:
        router = _router(mode, keys)
        if not router:
            continue
        # A plan must not be lost for want of a drawing: what is missing is drawn straight.
        with contextlib.closing(router), contextlib.suppress(wsrp.InputError):
            for index, (its_mode, names) in enumerate(routes):
                if its_mode == mode:
                    lines[index] = line_through(router, [points[n] for n in names if n in points])
    main, side = _streets(keys.get("map"), list(points.values()))
    return wsrp.Roads(routes=lines, main_streets=main, side_streets=side, credit=CREDIT)


def _is_key(value: object) -> bool:
    """A key becomes part of a path, and the day may be anyone's file."""
    return isinstance(value, str) and bool(re.fullmatch(f"[0-9a-f]{{{_cache.KEY_LENGTH}}}", value))


def _router(mode: str, keys: dict[str, str]) -> Router | None:
    if keys.get(mode) in _servers_by_key:
        return _servers_by_key[keys[mode]]
    if "map" in keys:
        return LocalRouter(keys["map"], mode, _extracts_by_key.get(keys["map"]))
    return None


def _streets(key: str | None, points: list[Point]) -> tuple[list[wsrp.Floats], list[wsrp.Floats]]:
    gazetteer = Gazetteer.cached(key) if key else None
    if not gazetteer:
        return [], []
    box = Box.around(points)
    # A frame is not the shape of the places in it, so the streets must reach well beyond them.
    diagonal = metres(Point(box.south, box.west), Point(box.north, box.east))
    with contextlib.closing(gazetteer):
        return gazetteer.streets_to_draw(box.widened(max(0.6 * diagonal, LEAST_MARGIN_METRES)))
