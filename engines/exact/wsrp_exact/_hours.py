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

    fewest: Floats
    most: Floats
    base: Floats
    slope: Floats


def cut_into_pieces(costs: Costs) -> Pieces:
    kinds = {ramps.tobytes(): ramps for ramps in costs.load}
    span, grid = (costs.duration.min(), costs.duration.sum()), _grid(costs.duration)
    pieces = {kind: _pieces(ramps, span, grid) for kind, ramps in kinds.items()}
    table = np.zeros((len(costs.load), max(map(len, pieces.values())), 4))
    table[:, :, 2] = np.inf
    for worker, ramps in enumerate(costs.load):
        rows = pieces[ramps.tobytes()]
        table[worker, : len(rows)] = rows
    return Pieces(*np.moveaxis(table, 2, 0).copy())


def _grid(durations: Floats) -> float:
    """A number of minutes that divides every duration, or 0."""
    steps = (durations / FINEST_GRID).tolist()
    return math.gcd(*map(int, steps)) * FINEST_GRID if all(s % 1 == 0 for s in steps) else 0.0


def _pieces(ramps: Floats, span: tuple[float, float], grid: float) -> list[list[float]]:
    """Goes through the points where a ramp sets in and the open ranges between them."""
    points = sorted({*span, *(at for at in ramps[:, 1] if span[0] < at < span[1])})
    ends = [point for point in points for _ in range(2)]
    pieces: list[list[float]] = []
    for low, high in itertools.pairwise(ends):
        line = _line(ramps, (low + high) / 2)
        if grid and low < high:
            low, high = (low // grid + 1) * grid, (math.ceil(high / grid) - 1) * grid
        if low > high or (grid and low % grid):
            continue
        if pieces and pieces[-1][2:] == line:
            pieces[-1][1] = high
        else:
            pieces.append([low, high, *line])
    return pieces


def _line(ramps: Floats, minutes: float) -> list[float]:
    """The base and slope of the ramps that charge for these minutes."""
    side, at, step, per_minute = ramps[ramps[:, 0] * (minutes - ramps[:, 1]) > 0].T
    return [float((step - side * per_minute * at).sum()), float((side * per_minute).sum())]


def piece_of(costs: Costs, pieces: Pieces, worker: int, minutes: float) -> int:
    """The piece that gives the worker's true cost at these minutes."""
    base, slope = _line(costs.load[worker], minutes)
    same = (pieces.base[worker] == base) & (pieces.slope[worker] == slope)
    outside = np.maximum(pieces.fewest[worker] - minutes, minutes - pieces.most[worker])
    return int(np.lexsort((outside, ~same))[0])


def net_costs(pieces: Pieces, rates: Floats) -> Floats:
    """The least cost in each piece, if each minute earns the worker's rate."""
    slope = pieces.slope - rates[:, None]
    return pieces.base + np.minimum(slope * pieces.fewest, slope * pieces.most)


def minutes_worked(costs: Costs, plan: Ints) -> Floats:
    return np.bincount(plan[plan >= 0], costs.duration[plan >= 0], len(costs.idle)).astype(float)
