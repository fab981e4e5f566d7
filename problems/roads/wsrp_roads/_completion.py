"""Adds coordinates and travel times to a day, as `--map`, `--osrm` and `--postcodes` ask."""

import contextlib
from typing import Any

import wsrp
from wsrp_roads import _drawing
from wsrp_roads._addresses.gazetteer import Gazetteer
from wsrp_roads._addresses.placing import place_addresses
from wsrp_roads._addresses.postcode_table import PostcodeTable
from wsrp_roads._extract import Extract
from wsrp_roads._places import MANNER, Place, places_by_mode, read_places
from wsrp_roads._routing.local import LocalRouter, check_installed
from wsrp_roads._routing.router import Router
from wsrp_roads._routing.server import Server, read_servers
from wsrp_roads._routing.travel import find_travel


def complete_day(data: dict[str, Any], source: wsrp.Source) -> dict[str, Any]:
    options = source.options
    servers = read_servers(options.get("osrm", []))
    extract = Extract(options["map"]) if "map" in options else None
    places = read_places(data)
    if places is None or not _has_sound_form(data):
        return data
    travel = dict(data.get("travel") or {})
    wanted = places_by_mode(data, places) if extract or servers else {}
    given = [mode for mode in wanted if _fields_of(travel, mode).get("minutes") is not None]
    routers = {mode: _router(mode, servers, extract) for mode in wanted if mode not in given}

    with contextlib.ExitStack() as stack:
        gazetteer = table = None
        if extract:
            gazetteer = stack.enter_context(contextlib.closing(Gazetteer.of(extract)))
        if "postcodes" in options:
            table = stack.enter_context(contextlib.closing(PostcodeTable(options["postcodes"])))
        warnings = place_addresses(places, gazetteer, table, are_all_needed=bool(routers))
        bounds = gazetteer.bounds if gazetteer else None

    for mode, router in routers.items():
        with contextlib.closing(router):
            matrices = find_travel(router, places, wanted[mode], bounds, warnings)
        travel |= matrices if mode == "car" else {mode: _fields_of(travel, mode) | matrices}
    extra = data.get("extra") or {}
    if given and "roads" not in extra:
        manners = " and ".join(MANNER[mode] for mode in given)
        warnings.append(f"The day has its own travel times {manners}, which were kept.")
    if extract or servers:
        extra = extra | {"roads": _drawing.remember(extract, servers)}
    for warning in warnings:
        source.warn(warning)
    return data | {
        "locations": list(map(_located, data["locations"], places)),
        "travel": travel,
        "extra": extra,
    }


def _has_sound_form(data: dict[str, Any]) -> bool:
    """Whether the fields that are added to can be added to. If not, validation will say so."""
    travel = data.get("travel") or {}
    return (
        isinstance(travel, dict)
        and all(isinstance(travel.get(mode) or {}, dict) for mode in MANNER)
        and isinstance(data.get("extra") or {}, dict)
    )


def _fields_of(travel: dict[str, Any], mode: str) -> dict[str, Any]:
    return travel if mode == "car" else travel.get(mode) or {}


def _router(mode: str, servers: dict[str, Server], extract: Extract | None) -> Router:
    if mode in servers:
        return servers[mode]
    if extract:
        check_installed(extract)
        return LocalRouter(extract.key, mode, extract)
    raise wsrp.InputError(
        f"has workers who travel {MANNER[mode]}, and one OSRM server knows one mode. "
        f"Add --osrm {mode}=URL, or --map FILE."
    )


def _located(location: dict[str, Any], place: Place) -> dict[str, Any]:
    return location | place.point._asdict() if place.point else location
