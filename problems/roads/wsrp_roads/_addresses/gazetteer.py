"""Looks up the houses, streets and towns of a map."""

import difflib
import sqlite3
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wsrp import Floats
from wsrp_roads import _cache
from wsrp_roads._extract import Extract
from wsrp_roads._geometry import Box, Point

INDEX = "index.sqlite"
MAIN_RANKS = 3
MOST_POINTS_DRAWN = 60_000
BYTES_A_POINT = 16


class Site(NamedTuple):
    """A house, or a point on a street. What is `nearby` is its own, or else its neighbour's."""

    street: str
    number: str
    house_key: str
    postcode_key: str
    postcode: str
    town_key: str
    nearby_postcode_key: str
    nearby_town_key: str
    nearby_town: str
    point: Point


class Town(NamedTuple):
    name: str
    radius: float
    point: Point


class Gazetteer:
    """`bounds` is the box around the map's roads."""

    def __init__(self, folder: Path) -> None:
        self._database = sqlite3.connect(folder / INDEX)
        self.bounds = Box(*self._database.execute("SELECT * FROM bounds").fetchone())

    @classmethod
    def of(cls, extract: Extract) -> "Gazetteer":
        def fill(folder: Path) -> None:
            from wsrp_roads._addresses.indexing import write_index  # it alone needs pyosmium

            write_index(extract, folder / INDEX)

        doing = f"Reading the addresses in {extract.path.name}"
        return cls(_cache.prepared(f"{extract.key}-index", fill, doing))

    @classmethod
    def cached(cls, map_key: str) -> "Gazetteer | None":
        name = f"{map_key}-index"
        return cls(_cache.folder() / name) if _cache.is_finished(name) else None

    def close(self) -> None:
        self._database.close()

    def is_street(self, key: str) -> bool:
        return self._has("sites", "street_key", key)

    def is_town(self, key: str) -> bool:
        return self._has("towns", "key", key) or self.is_postal_town(key)

    def is_postal_town(self, key: str) -> bool:
        """Whether houses on the map give it as their town."""
        return self._has("sites", "town_key", key)

    def is_region(self, key: str) -> bool:
        return self._has("regions", "key", key)

    def _has(self, table: str, column: str, key: str) -> bool:
        query = f"SELECT 1 FROM {table} WHERE {column} = ? LIMIT 1"
        return bool(key and self._database.execute(query, (key,)).fetchone())

    def sites_on(self, street_key: str) -> list[Site]:
        query = f"SELECT {', '.join(Site._fields[:-1])}, lat, lon FROM sites WHERE street_key = ?"
        rows = self._database.execute(query, (street_key,))
        return [Site._make([*fields, Point(lat, lon)]) for *fields, lat, lon in rows]

    def points_in(self, postcode_key: str) -> list[Point]:
        query = "SELECT lat, lon FROM sites WHERE postcode_key = ?"
        return list(map(Point._make, self._database.execute(query, (postcode_key,))))

    def towns_called(self, key: str) -> list[Town]:
        query = "SELECT name, radius, lat, lon FROM towns WHERE key = ?"
        rows = self._database.execute(query, (key,))
        return [Town(name, radius, Point(lat, lon)) for name, radius, lat, lon in rows]

    def towns_around(self, point: Point, radius_metres: float) -> list[Town]:
        box = Box.around([point]).widened(radius_metres)
        return [town for town in self._towns if box.holds(town.point)]

    @cached_property
    def _towns(self) -> list[Town]:
        rows = self._database.execute("SELECT name, radius, lat, lon FROM towns")
        return [Town(name, radius, Point(lat, lon)) for name, radius, lat, lon in rows]

    def streets_like(self, key: str) -> list[str]:
        """The keys of the streets that someone may have meant."""
        return difflib.get_close_matches(key, self._street_keys, n=3, cutoff=0.8)

    @cached_property
    def _street_keys(self) -> list[str]:
        return [key for (key,) in self._database.execute("SELECT DISTINCT street_key FROM sites")]

    def streets_to_draw(self, box: Box) -> tuple[list[Floats], list[Floats]]:
        """The main streets and the side streets. The lesser are left out if there are too many."""
        query = """SELECT points FROM lines
                   WHERE rank = ? AND north >= ? AND east >= ? AND south <= ? AND west <= ?"""
        main: list[Floats] = []
        side: list[Floats] = []
        point_count = 0
        for rank in range(1, MAIN_RANKS + 2):
            blobs = [blob for (blob,) in self._database.execute(query, (rank, *box))]
            point_count += sum(map(len, blobs)) // BYTES_A_POINT
            if main and point_count > MOST_POINTS_DRAWN:
                break
            lines = main if rank <= MAIN_RANKS else side
            lines += [np.frombuffer(blob).reshape(-1, 2) for blob in blobs]
        return main, side
