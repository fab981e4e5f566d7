"""Each worker's load cost, cut into the ranges of minutes on which it is linear."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import Costs

FINEST_GRID = 1 / 64
"""Sums of multiples of this are exact in floating point."""


class Pieces(NamedTuple):
    """A worker with a visit pays `base + slope × minutes` in one piece, indexed `[worker, piece]`.

    A piece may include an end that belongs to its neighbour, which can only lower a bound.
    The `base` of a piece that only pads the table is infinite.
    """

    fewest: Floats  # minutes
    most: Floats  # minutes
    base: Floats
    slope: Floats


class _Piece(NamedTuple):
    fewest: float
    most: float
    base: float
    slope: float


_PADDING = _Piece(0, 0, np.inf, 0)


def cut_into_pieces(costs: Costs) -> Pieces:
    shortest_route = costs.duration.min()
    longest_route = costs.duration.sum()
    grid = _grid(costs.duration)
    # Many workers have the same contract, whose pieces are worked out once.
    contracts = {ramps.tobytes(): ramps for ramps in costs.load}
    pieces = {
        key: _pieces(ramps, shortest_route, longest_route, grid) for key, ramps in contracts.items()
    }
    table = np.tile(_PADDING, (len(costs.load), max(map(len, pieces.values())), 1))
    for worker, ramps in enumerate(costs.load):
        own = pieces[ramps.tobytes()]
        table[worker, : len(own)] = own
    return Pieces(*np.moveaxis(table, 2, 0).copy())


def _grid(durations: Floats) -> float:
    """A number of minutes that divides every duration, or 0."""
    steps = (durations / FINEST_GRID).tolist()
    if any(step % 1 for step in steps):
        return 0.0
    return math.gcd(*map(int, steps)) * FINEST_GRID


def _pieces(ramps: Floats, shortest: float, longest: float, grid: float) -> list[_Piece]:
    """Goes through the points where a ramp sets in, and the open ranges between them."""
    _, sets_in_at, _, _ = ramps.T
    points = sorted({shortest, longest, *(at for at in sets_in_at if shortest < at < longest)})
    # With each point twice, neighbours are in turn one point and the range up to the next.
    ends = [point for point in points for _ in range(2)]
    pieces: list[_Piece] = []
    for low, high in itertools.pairwise(ends):
        base, slope = _line(ramps, (low + high) / 2)
        if grid and low < high:  # a route's minutes lie on the grid, so the range can be closed
            low = (low // grid + 1) * grid
            high = (math.ceil(high / grid) - 1) * grid
        is_off_the_grid = grid and low % grid
        if low > high or is_off_the_grid:
            continue
        if pieces and (pieces[-1].base, pieces[-1].slope) == (base, slope):
            pieces[-1] = pieces[-1]._replace(most=high)
        else:
            pieces.append(_Piece(low, high, base, slope))
    return pieces


def _line(ramps: Floats, minutes: float) -> tuple[float, float]:
    """The base and slope of the ramps that charge for these minutes."""
    side, at, step, per_minute = ramps.T
    charging = side * (minutes - at) > 0
    slopes = (side * per_minute)[charging]
    bases = step[charging] - slopes * at[charging]
    return float(bases.sum()), float(slopes.sum())


def piece_of(costs: Costs, pieces: Pieces, worker: int, minutes: float) -> int:
    """The piece that gives the worker's true cost at these minutes."""
    base, slope = _line(costs.load[worker], minutes)
    is_other_line = (pieces.base[worker] != base) | (pieces.slope[worker] != slope)
    minutes_outside = np.maximum(pieces.fewest[worker] - minutes, minutes - pieces.most[worker])
    # Among the pieces on the right line, the nearest. The last key sorts first.
    return int(np.lexsort((minutes_outside, is_other_line))[0])


def net_costs(pieces: Pieces, rates: Floats) -> Floats:
    """The least cost in each piece, if each minute earns the worker's rate."""
    slope = pieces.slope - rates[:, None]
    return pieces.base + np.minimum(slope * pieces.fewest, slope * pieces.most)


def minutes_worked(costs: Costs, plan: Ints) -> Floats:
    staffed = plan >= 0
    worker_count = len(costs.idle)
    return np.bincount(plan[staffed], costs.duration[staffed], worker_count).astype(float)
