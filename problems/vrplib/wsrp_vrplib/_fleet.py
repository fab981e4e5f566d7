"""What both formats state."""

from typing import NamedTuple

import numpy as np

from wsrp import Floats
from wsrp_vrplib._lines import Line

MOST_NODES = 5000


class Node(NamedTuple):
    demand: float
    opens: float
    closes: float
    service: float
    line: Line  # the one that states its window


class Fleet(NamedTuple):
    """The depot is the first node."""

    vehicles: int
    capacity: float
    nodes: list[Node]
    trips: Floats


def straight_trips(points: list[list[float]]) -> Floats:
    """Cut down to a tenth, as in the published solutions."""
    across, up = (np.subtract.outer(column, column) for column in np.array(points).T)
    return np.floor(10 * np.sqrt(across**2 + up**2)) / 10


def require_few_enough(count: int, what: str, line: Line) -> int:
    if not 1 <= count <= MOST_NODES:
        raise line.error(f"there are {count:,} {what}, and wsrp reads from 1 to {MOST_NODES:,}.")
    return count
