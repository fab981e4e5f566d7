"""Finds addresses on a map, and travel times along its roads."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import wsrp

OPTIONS = (
    wsrp.ReadingOption("map", "An OpenStreetMap extract, for addresses and travel by road."),
    wsrp.ReadingOption(
        "osrm",
        "Your own OSRM server for car (the default), bicycle or foot. Repeatable.",
        metavar="[MODE=]URL",
        repeatable=True,
    ),
    wsrp.ReadingOption("postcodes", "A GeoNames or ONS table of where postcodes lie."),
)


def _complete_day(data: dict[str, Any], source: wsrp.Source) -> dict[str, Any]:
    """Coordinates for addresses and postcodes, and travel times along the roads."""
    from wsrp_roads._completion import complete_day

    return complete_day(data, source)


def _find_roads(
    instance: wsrp.Instance, routes: Sequence[tuple[str, Sequence[str]]]
) -> wsrp.Roads | None:
    """The streets and routes of the map or the servers that a day was read with."""
    if "roads" not in instance.extra:
        return None
    from wsrp_roads._drawing import find_roads

    return find_roads(instance, routes)


@wsrp.hookimpl
def wsrp_completions() -> list[wsrp.Completion]:
    return [wsrp.Completion("roads", _complete_day, options=OPTIONS)]


@wsrp.hookimpl
def wsrp_road_sources() -> list[wsrp.RoadSource]:
    return [wsrp.RoadSource("roads", _find_roads)]
