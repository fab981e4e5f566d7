"""Piecewise linear costs on minutes worked and on start times."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Floats, frozen
from wsrp._day.shapes import Load, Timing
from wsrp._jit.lazy import kernel

SIDE, AT, STEP, PER_MINUTE = range(4)


class Ramp(NamedTuple):
    """A `Load` or `Timing` with its weight."""

    shape: Load | Timing
    weight: float


def side(shape: Load | Timing) -> float:
    """1 if values above `at` are charged, -1 if values below it are."""
    return -1.0 if (shape.below if isinstance(shape, Load) else shape.early) else 1.0


def charges(shape: Load | Timing, values: Floats) -> tuple[Floats, Floats]:
    """What each row is charged at these values, and by how many minutes it is past `at`."""
    past = np.maximum(side(shape) * (values - shape.at), 0)
    return np.where(past > 0, shape.step + shape.per_minute * past, 0.0), past


def stack(ramps: Sequence[Ramp], rows: int) -> Floats:
    """An array indexed `[row, ramp]` that holds (side, at, step, per minute), weighted."""
    table = np.empty((rows, len(ramps), 4))
    for index, (shape, weight) in enumerate(ramps):
        table[:, index, SIDE] = side(shape)
        table[:, index, AT] = shape.at
        table[:, index, STEP] = weight * shape.step
        table[:, index, PER_MINUTE] = weight * shape.per_minute
    return frozen(table)


@kernel(inline=True)
def one_ramp_cost(ramps: Floats, row: int, ramp: int, value: float) -> float:
    past = ramps[row, ramp, SIDE] * (value - ramps[row, ramp, AT])
    return ramps[row, ramp, STEP] * (past > 0) + ramps[row, ramp, PER_MINUTE] * max(past, 0.0)


@kernel(inline=True)
def ramp_cost(ramps: Floats, row: int, value: float) -> float:
    """A worker's cost at their minutes in `Costs.load`, or a slot's start in `Schedule.late`."""
    cost = 0.0
    for ramp in range(ramps.shape[1]):
        cost += one_ramp_cost(ramps, row, ramp, value)
    return cost
