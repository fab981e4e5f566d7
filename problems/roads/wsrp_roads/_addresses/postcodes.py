"""Places an address by its postcode alone, from the table or from the map's houses."""

import functools

from wsrp_roads._addresses import words
from wsrp_roads._addresses.gazetteer import Gazetteer
from wsrp_roads._addresses.parsing import Address
from wsrp_roads._addresses.postcode_table import Entry, PostcodeTable
from wsrp_roads._addresses.results import Found, NotFound, groups
from wsrp_roads._geometry import Point, centre, metres, reach, spoken

ONE_POSTCODE_METRES = 30_000
"""Entries farther apart than this are namesakes, as in a table of several countries."""
LEAST_METRES_OFF = 100


class Postcodes:
    def __init__(self, gazetteer: Gazetteer | None, table: PostcodeTable | None) -> None:
        self._map = gazetteer
        self._table = table
        self._houses = functools.cache(self._houses_in)

    def points(self, key: str) -> list[Point]:
        """All the points that are known to lie in a postcode."""
        return [*self._houses(key), *(entry.point for entry in self._entries(key))]

    def is_in_table(self, key: str) -> bool:
        return bool(self._entries(key))

    def find(self, address: Address) -> Found:
        key = address.postcode
        if not key:
            raise NotFound("has no postcode, and without --map only postcodes are found.")
        if self._entries(key):
            return self._from_table(key, address)
        if houses := self._houses(key):
            # A house rather than the centre itself, which may be in a field.
            middle = centre(houses)
            point = min(houses, key=lambda house: metres(house, middle))
            return _at_postcode(point, reach(point, houses))
        if self._entries(words.district(key)):
            found = self._from_table(words.district(key), address)
            return Found(found.point, f"has only its district in the table. It {found.doubt}")
        if not self._table:
            raise NotFound("has a postcode that is not on the map. --postcodes FILE may have it.")
        raise NotFound(f"has the postcode {key.upper()}, which the table does not place.")

    def _from_table(self, key: str, address: Address) -> Found:
        assert self._table
        entries = self._entries(key)
        stated = {*address.towns, *map(words.name_key, address.unknown)}
        entries = [entry for entry in entries if entry.town_key in stated] or entries
        points = [entry.point for entry in entries]
        if len(apart := groups(points, ONE_POSTCODE_METRES)) > 1:
            listed = "; ".join(str(points[group[0]]) for group in apart)
            raise NotFound(f"has a postcode that the table puts in several places: {listed}.")
        point = centre(points)
        off = reach(point, [*points, *self._houses(key)])
        to_next = self._table.metres_to_next(key, point)
        if to_next is None and not off:
            found = Found(point, "was placed at its postcode's centre, and may be kilometres off.")
        else:
            found = _at_postcode(point, max(off, to_next or 0))
        if all(entry.has_ended for entry in entries):
            return Found(point, f"has a postcode that is no longer in use. It {found.doubt}")
        return found

    def _entries(self, key: str) -> list[Entry]:
        return self._table.entries(key) if self._table and key else []

    def _houses_in(self, key: str) -> list[Point]:
        return self._map.points_in(key) if self._map and key else []


def _at_postcode(point: Point, off: float) -> Found:
    off = max(off, LEAST_METRES_OFF)
    return Found(point, f"was placed at its postcode's centre, and may be {spoken(off)} off.", off)
