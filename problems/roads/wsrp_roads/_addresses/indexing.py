"""Reads the houses, streets and towns of an extract into a database."""

import contextlib
import itertools
import re
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import attrs
import numpy as np
import osmium

from wsrp_roads._addresses import words
from wsrp_roads._extract import FETCH_AGAIN, Extract
from wsrp_roads._geometry import METRES_A_DEGREE, Box, Point, centre, metres

NEIGHBOURHOOD_METRES = 400
STREET_STEP_METRES = 80
TOWN_RADIUS_METRES = {
    "city": 15_000,
    "borough": 5000,
    "town": 4000,
    "village": 2000,
    "suburb": 2000,
    **dict.fromkeys(("quarter", "neighbourhood", "hamlet", "locality"), 1000),
}
STREET_RANKS = {
    **dict.fromkeys(("motorway", "trunk", "primary"), 1),
    "secondary": 2,
    "tertiary": 3,
    **dict.fromkeys(("unclassified", "residential", "living_street"), 4),
}
WANTED_TAGS = (
    "addr:housenumber",
    "addr:housename",
    "addr:postcode",
    "highway",
    "place",
    "boundary",
)

SCHEMA = """
CREATE TABLE sites (street_key, street, number, house_key, postcode_key, postcode, town_key, town,
                    nearby_postcode_key, nearby_town_key, nearby_town, lat, lon);
CREATE TABLE towns (key, name, radius, lat, lon);
CREATE TABLE regions (key PRIMARY KEY);
CREATE TABLE lines (rank, south, west, north, east, points);
CREATE TABLE bounds (south, west, north, east);
"""
INDEXES = """
CREATE INDEX sites_by_street ON sites (street_key);
CREATE INDEX sites_by_postcode ON sites (postcode_key);
CREATE INDEX sites_by_town ON sites (town_key);
CREATE INDEX towns_by_key ON towns (key);
"""


@attrs.frozen
class _Site:
    """A house, or a point on a street."""

    point: Point
    street: str
    number: str = ""
    house: str = ""
    postcode: str = ""
    town: str = ""


def write_index(extract: Extract, path: Path) -> None:
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(SCHEMA)
        indexer = _Indexer(database)
        try:
            for thing in _things(extract):
                indexer.add(thing)
        except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
            raise extract.fault(f"is damaged: {error}. {FETCH_AGAIN}") from None
        if not indexer.corners:
            raise extract.fault("holds no roads. Download an extract with all of the map's data.")
        indexer.finish()
        database.executescript(INDEXES)


def _things(extract: Extract) -> Iterator[Any]:
    processor = osmium.FileProcessor(osmium.io.File(str(extract.path.resolve()), extract.format))
    processor.with_areas(osmium.filter.KeyFilter("addr:housenumber", "addr:housename"))
    return iter(processor.with_filter(osmium.filter.KeyFilter(*WANTED_TAGS)))


class _Indexer:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._sites: list[_Site] = []
        self.corners: list[Point] = []

    def add(self, thing: Any) -> None:
        tags = thing.tags
        if thing.is_area() and thing.from_way():  # it has come as a way already
            return
        if tags.get("boundary") in ("administrative", "ceremonial") or "place" in tags:
            self._add_name(thing)
        points = _points(thing)
        if points and "highway" in tags and thing.is_way():
            self._add_street(tags, points)
        elif points and any(tag in tags for tag in WANTED_TAGS[:3]):
            site = _Site(
                centre(list(set(points))),
                street=tags.get("addr:street") or tags.get("addr:place", ""),
                number=tags.get("addr:housenumber", ""),
                house=tags.get("addr:housename") or tags.get("name", ""),
                postcode=tags.get("addr:postcode", ""),
                town=_post_town(tags.get("addr:city", "")),
            )
            self._sites.append(site)

    def _add_name(self, thing: Any) -> None:
        radius = TOWN_RADIUS_METRES.get(thing.tags.get("place"))
        points = _points(thing)
        for name in _names(thing.tags):
            key = words.name_key(name)
            if radius and points:
                row = (key, name, radius, *centre(points))
                self._database.execute("INSERT INTO towns VALUES (?, ?, ?, ?, ?)", row)
            elif _is_region(thing.tags):
                self._database.execute("INSERT OR IGNORE INTO regions VALUES (?)", (key,))

    def _add_street(self, tags: Any, points: list[Point]) -> None:
        box = Box.around(points)
        whole = Box.around([*self.corners, Point(box.south, box.west), Point(box.north, box.east)])
        self.corners = [Point(whole.south, whole.west), Point(whole.north, whole.east)]
        if rank := STREET_RANKS.get(tags["highway"].removesuffix("_link")):
            row = (rank, *box, np.array(points).tobytes())
            self._database.execute("INSERT INTO lines VALUES (?, ?, ?, ?, ?, ?)", row)
        if names := _names(tags):
            self._sites += [_Site(point, name) for point in _spaced(points) for name in names]

    def finish(self) -> None:
        self._database.execute("INSERT INTO bounds VALUES (?, ?, ?, ?)", Box.around(self.corners))
        self._database.executemany(f"INSERT INTO sites VALUES ({','.join('?' * 13)})", self._rows())
        self._database.commit()

    def _rows(self) -> Iterator[tuple[Any, ...]]:
        sites = self._sites
        postcodes = _from_neighbours(sites, [site.postcode for site in sites])
        towns = _from_neighbours(sites, [site.town for site in sites])
        texts = {text for site in sites for text in (site.street, site.house, site.town)}
        key = {text: words.name_key(text) for text in texts}
        code = {text: words.postcode_key(text) for text in {"", *postcodes}}
        for site, nearby_postcode, nearby_town in zip(sites, postcodes, towns, strict=True):
            yield (
                *(key[site.street], site.street, site.number, key[site.house]),
                *(code[site.postcode], site.postcode, key[site.town], site.town),
                *(code[nearby_postcode], key.get(nearby_town, ""), nearby_town, *site.point),
            )


def _post_town(city: str) -> str:
    """`Farringdon, London` is London, and `Balzers (FL)` is Balzers."""
    return re.sub(r"\(.*?\)", "", city).rpartition(",")[2].strip()


def _is_region(tags: Any) -> bool:
    """A county or something larger, which says nothing about where in it a house lies."""
    return (
        tags.get("place") in ("country", "state", "province", "region", "county")
        or tags.get("boundary") == "ceremonial"
        or tags.get("admin_level") in ("2", "3", "4", "5", "6")
    )


def _names(tags: Any) -> list[str]:
    """With each half of a name in two languages."""
    texts = [tags.get(tag, "") for tag in ("name", "alt_name", "official_name", "name:en")]
    halves = [half for text in texts for half in re.split(r";| / | - ", text)]
    return [name for name in dict.fromkeys([texts[0], *halves]) if name.strip()]


def _points(thing: Any) -> list[Point]:
    """Those of its points that the extract holds."""
    if thing.is_node():
        nodes = [thing]
    elif thing.is_way():
        nodes = thing.nodes
    elif thing.is_area():
        nodes = [node for ring in thing.outer_rings() for node in ring]
    else:
        return []
    locations = (node.location for node in nodes)
    return [Point(location.lat, location.lon) for location in locations if location.valid()]


def _spaced(points: list[Point]) -> list[Point]:
    """Points at even steps along a street, and its ends."""
    lengths = [0.0, *itertools.accumulate(map(metres, points, points[1:]))]
    steps = np.linspace(0, lengths[-1], 2 + int(lengths[-1] / STREET_STEP_METRES))
    lats, lons = (np.interp(steps, lengths, axis).tolist() for axis in zip(*points, strict=True))
    return list(map(Point, lats, lons))


def _from_neighbours(sites: list[_Site], values: list[str]) -> list[str]:
    """Each site's own value, or else that of the nearest site around it that has one."""
    from scipy.spatial import KDTree

    stated = [index for index, value in enumerate(values) if value]
    if not stated:
        return values
    plane = METRES_A_DEGREE * np.array([site.point for site in sites])
    plane[:, 1] *= np.cos(np.radians(plane[:, 0].mean() / METRES_A_DEGREE))
    _, nearest = KDTree(plane[stated]).query(plane, distance_upper_bound=NEIGHBOURHOOD_METRES)
    choices = [*(values[index] for index in stated), ""]  # the tree's "none" is one past the end
    return [own or choices[index] for own, index in zip(values, nearest, strict=True)]
