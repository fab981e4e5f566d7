"""What is asked of OSRM, whether it runs in this process or as a server."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from wsrp import Floats
from wsrp_roads._geometry import Point


class Table(NamedTuple):
    """Trips from each source to each destination, with NaN where there is no route.

    The offsets are the metres from each point to the road on which its trips begin or end.
    """

    seconds: Floats
    metres: Floats
    source_offsets: Floats
    destination_offsets: Floats

    @classmethod
    def from_answer(cls, answer: Any) -> "Table":
        def matrix(name: str) -> Floats:
            return np.array([np.fromiter(row, float) for row in answer[name]])

        def offsets(name: str) -> Floats:
            return np.array([waypoint["distance"] for waypoint in answer[name]], dtype=float)

        return cls(
            matrix("durations"), matrix("distances"), offsets("sources"), offsets("destinations")
        )


class TooManyPoints(Exception):
    """The router has lowered its `most_points`, and should be asked again."""


class Router(Protocol):
    """One mode of travel. `key` stands for its answers in the cache."""

    mode: str
    key: str
    most_points: int

    def table(self, sources: Sequence[Point], destinations: Sequence[Point]) -> Table: ...

    def route(self, points: Sequence[Point]) -> Floats: ...

    def close(self) -> None: ...


def line_from_answer(answer: Any) -> Floats:
    """GeoJSON has the longitude first."""
    pairs = answer["routes"][0]["geometry"]["coordinates"]
    return np.array([(lat, lon) for lon, lat in pairs], dtype=float).reshape(-1, 2)


def whole_table(router: Router, points: Sequence[Point]) -> Table:
    """The trips between all the points, asked for in blocks that the router takes."""
    while True:
        try:
            return _table_in_blocks(router, points)
        except TooManyPoints:
            continue


def _table_in_blocks(router: Router, points: Sequence[Point]) -> Table:
    count = len(points)
    side = router.most_points // 2
    blocks = [slice(first, first + side) for first in range(0, count, side)]
    seconds, metres = np.empty((count, count)), np.empty((count, count))
    offsets = np.zeros(count)
    for rows in blocks:
        for columns in blocks:
            block = router.table(points[rows], points[columns])
            seconds[rows, columns] = block.seconds
            metres[rows, columns] = block.metres
            # A point beside a road that is cut off may go to another road in another block.
            offsets[rows] = np.maximum(offsets[rows], block.source_offsets)
            offsets[columns] = np.maximum(offsets[columns], block.destination_offsets)
    return Table(seconds, metres, offsets, offsets)


def line_through(router: Router, points: Sequence[Point]) -> Floats | None:
    """The roads from the first point, by the others, to the last; None if there is no trip."""
    if len(set(points)) < 2:
        return None
    step = router.most_points - 1
    firsts = range(0, len(points) - 1, step)
    try:
        return np.concatenate([router.route(points[i : i + step + 1]) for i in firsts])
    except TooManyPoints:
        return line_through(router, points)
