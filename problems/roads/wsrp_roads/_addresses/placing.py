"""Gives coordinates to every place that lacks them."""

import functools

import wsrp
from wsrp_roads._addresses.finder import Finder
from wsrp_roads._addresses.gazetteer import Gazetteer
from wsrp_roads._addresses.postcode_table import PostcodeTable
from wsrp_roads._addresses.results import Found, NotFound
from wsrp_roads._geometry import Point, spoken
from wsrp_roads._places import Place

MOST_FAULTS = 200
MOST_POSTCODE_WARNINGS = 5


def place_addresses(
    places: list[Place],
    gazetteer: Gazetteer | None,
    table: PostcodeTable | None,
    are_all_needed: bool,
) -> list[str]:
    """Sets each place's `point`, and returns the warnings. Raises `InputError` with every fault."""
    find = functools.cache(Finder(gazetteer, table).find)
    faults: list[wsrp.Fault] = []
    doubtful: dict[Place, Found] = {}
    for place in places:
        if len(faults) >= MOST_FAULTS:
            break
        if not place.point and place.address and (gazetteer or table):
            try:
                found = find(place.address)
            except NotFound as error:
                advice = "Correct the address, or give coordinates."
                faults.append(place.fault("address", f"{place} {error} {advice}"))
                continue
            place.point = Point(round(found.point.lat, 6), round(found.point.lon, 6))
            if found.doubt:
                doubtful[place] = found
        elif are_all_needed and (fault := _fault_of_point(place)):
            faults.append(fault)
    if faults:
        raise wsrp.InputError(*faults)
    return _warnings(doubtful, has_map=gazetteer is not None)


def _fault_of_point(place: Place) -> wsrp.Fault | None:
    if not place.point and place.address:
        advice = "A server finds no addresses: add --map FILE or --postcodes FILE."
        return place.fault("address", f"{place} has no coordinates. {advice}")
    if not place.point:
        return place.fault("address", f"{place} has neither an address nor coordinates. Add one.")
    if place.point.is_on_earth:
        return None
    may_be_swapped = Point(place.point.lon, place.point.lat).is_on_earth
    advice = "Its latitude and longitude may be swapped." if may_be_swapped else "Correct it."
    return place.fault("lat", f"{place} ({place.point}) is not on the globe. {advice}")


def _warnings(doubtful: dict[Place, Found], has_map: bool) -> list[str]:
    """Without a map every place stands at its postcode, and one warning does for them all."""
    offs = {place: found.postcode_metres for place, found in doubtful.items()}
    at_postcodes = {place: off for place, off in offs.items() if off is not None}
    if has_map or len(at_postcodes) <= MOST_POSTCODE_WARNINGS:
        return [f"{place} {found.doubt}" for place, found in doubtful.items()]
    ranked = sorted(at_postcodes, key=at_postcodes.__getitem__)
    usual, worst = ranked[len(ranked) // 2], ranked[-1]
    summary = (
        f"{len(ranked):,} places were placed at their postcodes' centres. Half may be "
        f"{spoken(at_postcodes[usual])} off, and {worst} {spoken(at_postcodes[worst])}."
    )
    others = [f"{place} {found.doubt}" for place, found in doubtful.items() if not offs[place]]
    return [summary, *others]
