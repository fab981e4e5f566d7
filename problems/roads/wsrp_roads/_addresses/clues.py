"""Judges a site on the map by the postcode and the towns that an address gives."""

import enum
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp_roads._addresses import words
from wsrp_roads._addresses.gazetteer import Gazetteer, Site
from wsrp_roads._geometry import METRES_A_DEGREE, Point, metres

BORDER_METRES = 150
"""This near to a point in a postcode, a house that states none may well be in it too."""
FAR_FROM_POSTCODE_METRES = {True: 1000, False: 10_000}
"""By whether the postcode is one of the small kind, which has a district."""


class Fit(enum.IntEnum):
    DIFFERS = -1
    UNKNOWN = 0
    NEAR = 1
    AGREES = 2


class Verdict(NamedTuple):
    """Sorts from worst to best. A postcode says more than a town."""

    postcode: Fit
    town: Fit

    @property
    def is_contradicted(self) -> bool:
        return Fit.DIFFERS in self

    @property
    def is_supported(self) -> bool:
        return max(self) > Fit.UNKNOWN


class Clues:
    """`postcode_points` are the points known to lie in the postcode."""

    def __init__(
        self,
        postcode: str,
        towns: Sequence[str],
        gazetteer: Gazetteer,
        postcode_points: list[Point],
    ) -> None:
        self._postcode = postcode
        self._district = words.district(postcode)
        self._postcode_points = np.array(postcode_points).reshape(-1, 2)
        self._towns = {key: gazetteer.towns_called(key) for key in towns}
        self._postal_towns = set(filter(gazetteer.is_postal_town, towns))

    def verdict(self, site: Site) -> Verdict:
        fits = [self._town_fit(site, key) for key in self._towns]
        # A village in a town's district is often written with both, and the map gives only one.
        town = min(fits, default=Fit.UNKNOWN)
        if Fit.AGREES in fits and town > Fit.DIFFERS:
            town = Fit.AGREES
        return Verdict(self._postcode_fit(site), town)

    def _postcode_fit(self, site: Site) -> Fit:
        if not self._postcode:
            return Fit.UNKNOWN
        if site.nearby_postcode_key == self._postcode:
            return Fit.AGREES
        is_small = self._district != self._postcode
        away = self._metres_to_postcode(site.point)
        if away is not None and away > FAR_FROM_POSTCODE_METRES[is_small]:
            return Fit.DIFFERS
        is_beside = away is not None and away <= BORDER_METRES
        if is_small and is_beside:
            return Fit.AGREES
        if words.district(site.nearby_postcode_key) == self._district:
            return Fit.NEAR
        if not site.nearby_postcode_key:
            return Fit.NEAR if away is not None and away <= 1000 else Fit.UNKNOWN
        return Fit.UNKNOWN if is_beside and not site.postcode_key else Fit.DIFFERS

    def _metres_to_postcode(self, point: Point) -> float | None:
        if not len(self._postcode_points):
            return None
        north, east = (self._postcode_points - point).T
        return METRES_A_DEGREE * np.hypot(north, east * np.cos(np.radians(point.lat))).min()

    def _town_fit(self, site: Site, key: str) -> Fit:
        if site.nearby_town_key == key:
            return Fit.AGREES
        # Each is the distance from a town of that name, as a share of the town's size.
        shares = [metres(site.point, town.point) / town.radius for town in self._towns[key]]
        share = min(shares, default=np.inf)
        if key in self._postal_towns and site.nearby_town_key:
            return Fit.UNKNOWN if share <= 0.5 and not site.town_key else Fit.DIFFERS
        if share <= 0.5:
            return Fit.NEAR
        return Fit.UNKNOWN if share <= 1.5 or not shares else Fit.DIFFERS
