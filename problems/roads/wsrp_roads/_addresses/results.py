"""What a search for an address comes to."""

from collections.abc import Sequence
from typing import NamedTuple

from wsrp_roads._geometry import Point, metres


class Found(NamedTuple):
    """`doubt` ends a sentence that begins with the place; it is empty if there is none.

    `postcode_metres` is how far off the place may be if it stands at its postcode's centre.
    """

    point: Point
    doubt: str = ""
    postcode_metres: float | None = None


class NotFound(Exception):
    """The message ends a sentence that begins with the place."""


def groups(points: Sequence[Point], apart_metres: float) -> list[list[int]]:
    """The points' indices, in groups that no step of at most `apart_metres` joins."""
    left = list(range(len(points)))
    found = []
    while left:
        group = [left.pop(0)]
        for member in group:  # the group grows as it is gone through
            near = {i for i in left if metres(points[member], points[i]) <= apart_metres}
            group += sorted(near)
            left = [index for index in left if index not in near]
        found.append(group)
    return found
