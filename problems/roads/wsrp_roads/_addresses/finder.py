"""Finds one address: its house, or failing that its street, or failing that its postcode."""

import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

from wsrp_roads._addresses import words
from wsrp_roads._addresses.clues import Clues, Fit, Verdict
from wsrp_roads._addresses.gazetteer import Gazetteer, Site
from wsrp_roads._addresses.parsing import Address, parse
from wsrp_roads._addresses.postcode_table import PostcodeTable
from wsrp_roads._addresses.postcodes import Postcodes
from wsrp_roads._addresses.results import Found, NotFound, groups
from wsrp_roads._geometry import centre, metres, reach, spoken

ONE_HOUSE_METRES = 100
ONE_STREET_METRES = 600
"""Two stretches of one name that are farther apart than this are two streets."""
SMALL_POSTCODE_METRES = 500
MOST_CANDIDATES = 6
MOST_REMEMBERED = 500


class Candidate(NamedTuple):
    site: Site
    verdict: Verdict


class Finder:
    def __init__(self, gazetteer: Gazetteer | None, table: PostcodeTable | None) -> None:
        self._map = gazetteer
        self._postcodes = Postcodes(gazetteer, table)
        # Many addresses share a street, and many streets a postcode.
        self._clues = functools.lru_cache(MOST_REMEMBERED)(self._make_clues)
        self._candidates = functools.lru_cache(MOST_REMEMBERED)(self._judge_street)

    def is_street(self, key: str) -> bool:
        return bool(self._map and self._map.is_street(key))

    def is_town(self, key: str) -> bool:
        return bool(self._map and self._map.is_town(key))

    def is_region(self, key: str) -> bool:
        return bool(self._map and self._map.is_region(key))

    def is_postcode(self, key: str) -> bool:
        return bool(self._postcodes.points(key))

    def find(self, text: str) -> Found:
        """Raises `NotFound`, with the reason and any candidates."""
        address = parse(text, self)
        if not self._map:
            return self._postcodes.find(address)
        if not address.street:
            return self._without_street(address, self._map)
        street = self._candidates(address.street, address.postcode, tuple(address.towns))
        houses = _houses(address, street)
        if fitting := _best(houses, address):
            return self._house(address, fitting, street)
        # These agree with the postcode and not with the town, or the other way round.
        half_fitting = [house for house in houses if house.verdict.is_supported]
        if fitting := _best(street, address):
            verdict = fitting[0].verdict
            if half_fitting:
                is_convincing = min(verdict) > Fit.UNKNOWN
            else:
                is_elsewhere = any(candidate.verdict.is_contradicted for candidate in street)
                is_convincing = verdict.is_supported or not is_elsewhere
            if is_convincing:
                return self._street(address, fitting)
        if half_fitting:
            return self._house(address, half_fitting, street)
        if self._has_small_postcode(address):
            return self._postcodes.find(address)
        unknown = f" The map knows no {address.unknown[0]!r}." if address.unknown else ""
        apart = ONE_HOUSE_METRES if houses else ONE_STREET_METRES
        listed = self._listed(houses or street, apart, numbered=bool(houses))
        raise NotFound(f"is not on the map in that town or postcode.{unknown} It has {listed}.")

    def _make_clues(self, postcode: str, towns: tuple[str, ...]) -> Clues:
        assert self._map
        return Clues(postcode, towns, self._map, self._postcodes.points(postcode))

    def _judge_street(self, street: str, postcode: str, towns: tuple[str, ...]) -> list[Candidate]:
        assert self._map
        clues = self._clues(postcode, towns)
        return [Candidate(site, clues.verdict(site)) for site in self._map.sites_on(street)]

    def _house(self, address: Address, houses: list[Candidate], street: list[Candidate]) -> Found:
        # One that states the postcode itself goes before one that only its neighbours vouch for.
        stating = [h for h in houses if h.site.postcode and h.site.postcode_key == address.postcode]
        if not stating or stating[0].verdict.is_contradicted:
            stating = houses
        if len(groups([house.site.point for house in stating], ONE_HOUSE_METRES)) > 1:
            listed = self._listed(houses, ONE_HOUSE_METRES, numbered=True)
            raise NotFound(f"fits several places: {listed}.")
        site, verdict = stating[0]
        placed = f"was placed at {self._described(site, numbered=True)}"
        points = [house.site.point for house in houses]
        if len(groups(points, ONE_HOUSE_METRES)) > 1:
            away = spoken(reach(site.point, points))
            return Found(site.point, f"{placed}. The map has that number again, {away} away.")
        if verdict.is_contradicted:
            wrong = "postcode" if verdict.postcode is Fit.DIFFERS else "town"
            return Found(site.point, f"{placed}, although the map gives that another {wrong}.")
        if (address.postcode or address.towns) and not verdict.is_supported:
            return Found(site.point, f"{placed}. The map cannot confirm its town or postcode.")
        if address.unknown and verdict.postcode < Fit.NEAR:
            return Found(site.point, f"{placed}. The map knows no {address.unknown[0]!r}.")
        if not verdict.is_supported:
            points = [candidate.site.point for candidate in street]
            towns = {candidate.site.nearby_town_key for candidate in street} - {""}
            if len(towns) > 1 or len(groups(points, ONE_STREET_METRES)) > 1:
                return Found(site.point, f"{placed}. The street is in other places too.")
        return Found(site.point)

    def _street(self, address: Address, street: list[Candidate]) -> Found:
        sites = [candidate.site for candidate in street]
        points = [site.point for site in sites]
        is_confirmed = max(street[0].verdict) is Fit.AGREES
        if not is_confirmed and len(groups(points, ONE_STREET_METRES)) > 1:
            listed = self._listed(street, ONE_STREET_METRES, numbered=False)
            raise NotFound(f"has no house on the map, and fits several streets: {listed}.")
        middle = centre(points)
        site = _next_door(address.number, sites) or min(
            sites, key=lambda s: metres(s.point, middle)
        )
        if reach(site.point, points) > 5000:
            listed = self._listed(street, ONE_STREET_METRES, numbered=False)
            raise NotFound(f"has no house on the map, and its street is too long: {listed}.")
        lack = "has no house on the map" if address.number else "has no house number"
        where = self._described(site, numbered=bool(address.number))
        off = spoken(reach(site.point, points))
        return Found(site.point, f"{lack}. It was placed at {where}, and may be {off} off.")

    def _without_street(self, address: Address, gazetteer: Gazetteer) -> Found:
        if self._has_small_postcode(address) or (address.postcode and not address.unknown):
            return self._postcodes.find(address)
        similar = []
        for part in address.unknown:
            name = words.name_key(re.sub(r"\b\d\S*", "", part))
            for key in gazetteer.streets_like(name):
                street = self._candidates(key, address.postcode, tuple(address.towns))
                similar += [c for c in street if not c.verdict.is_contradicted][:1]
        if similar:
            names = dict.fromkeys(self._described(c.site, numbered=False) for c in similar)
            raise NotFound(f"is not on the map. Did you mean {' or '.join(names)}?")
        if self._postcodes.is_in_table(address.postcode):
            return self._postcodes.find(address)
        raise NotFound("is not on the map, which has no such street.")

    def _has_small_postcode(self, address: Address) -> bool:
        """Whether the postcode alone puts the address about as well as its street would."""
        is_of_small_kind = words.district(address.postcode) != address.postcode
        points = self._postcodes.points(address.postcode) if is_of_small_kind else []
        return bool(points) and reach(centre(points), points) <= SMALL_POSTCODE_METRES

    def _listed(self, candidates: Sequence[Candidate], apart: float, numbered: bool) -> str:
        found = groups([candidate.site.point for candidate in candidates], apart)
        sites = [candidates[group[0]].site for group in found[:MOST_CANDIDATES]]
        texts = [f"{self._described(site, numbered)} ({site.point})" for site in sites]
        more = [f"{len(found) - len(sites)} more"] if len(found) > len(sites) else []
        return "; ".join(texts + more)

    def _described(self, site: Site, numbered: bool) -> str:
        street = f"{site.street} {site.number}".strip() if numbered else site.street
        town = site.nearby_town
        if not town and self._map and (towns := self._map.towns_around(site.point, 5000)):
            town = f"near {min(towns, key=lambda t: metres(t.point, site.point)).name}"
        return ", ".join(filter(None, [street, f"{site.postcode} {town}".strip()]))


def _houses(address: Address, street: list[Candidate]) -> list[Candidate]:
    """Those with exactly that number come before those that have it among others."""
    if not address.number:
        return [c for c in street if c.site.house_key and c.site.house_key in address.house_names]
    # Of `12/3`, either half may be the flat; of `12-14`, the first is a door.
    wanted = {address.number, address.number.partition("-")[0]}
    houses = [c for c in street if c.site.number and wanted & words.house_numbers(c.site.number)]
    return sorted(houses, key=lambda c: words.plain(c.site.number) != address.number)


def _best(candidates: list[Candidate], address: Address) -> list[Candidate]:
    """The candidates that fit best, of those that nothing speaks against.

    A word that the map does not know may be a town beyond it, so something must then speak for one.
    """
    possible = [
        candidate
        for candidate in candidates
        if not candidate.verdict.is_contradicted
        and (candidate.verdict.is_supported or not address.unknown)
    ]
    best = max((candidate.verdict for candidate in possible), default=None)
    return [candidate for candidate in possible if candidate.verdict == best]


def _next_door(number: str, sites: list[Site]) -> Site | None:
    """The house with the nearest number, on the same side of the street if that is near enough."""
    wanted = words.leading_number(number)
    numbered = [(words.leading_number(site.number), site) for site in sites]
    gaps = [(abs(n - wanted), site) for n, site in numbered if n is not None and wanted is not None]
    if not gaps:
        return None
    return min(gaps, key=lambda gap: (gap[0] + 4 * (gap[0] % 2), len(gap[1].number)))[1]
