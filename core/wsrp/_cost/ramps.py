"""Piecewise linear costs on the measures of routes, and on start times."""

from collections.abc import Sequence

import numpy as np

from wsrp._arrays import Floats, frozen
from wsrp._charges.ramp import Ramp
from wsrp._jit.lazy import kernel

SIDE, AT, STEP, PER_MINUTE, MEASURE = range(5)
"""The numbers in a compiled ramp. It charges above AT if SIDE is 1, and below it if -1."""


Weighted = tuple[Ramp, float]
"""A `Load` or `Timing` with its weight."""


def stack(ramps: Sequence[Weighted], size: tuple[int, int], *, transposed: bool = False) -> Floats:
    """An array indexed `[row, ramp]` that holds (side, at, step, per minute, measure), weighted.

    The shapes' tables broadcast to `size`, whose cells become the rows: row by row, or if
    `transposed` column by column.
    """
    table = np.empty((*size, len(ramps), 5))
    for index, (shape, weight) in enumerate(ramps):
        table[..., index, SIDE] = shape.side
        table[..., index, AT] = shape.at
        table[..., index, STEP] = weight * shape.step
        table[..., index, PER_MINUTE] = weight * shape.per_minute
        table[..., index, MEASURE] = getattr(shape, "of", -1)
    if transposed:
        table = table.swapaxes(0, 1)
    return frozen(table.reshape(size[0] * size[1], len(ramps), 5))


@kernel(inline=True)
def one_ramp_cost(ramps: Floats, row: int, ramp: int, value: float) -> float:
    """What one ramp charges a value. NaN is free."""
    past = ramps[row, ramp, SIDE] * (value - ramps[row, ramp, AT])
    if past > 0:
        return ramps[row, ramp, STEP] + ramps[row, ramp, PER_MINUTE] * past
    return 0.0


@kernel(inline=True)
def ramp_cost(ramps: Floats, row: int, value: float) -> float:
    """A worker's cost at their minutes in `Costs.load`, or a slot's start in `Schedule.late`."""
    cost = 0.0
    for ramp in range(ramps.shape[1]):
        cost += one_ramp_cost(ramps, row, ramp, value)
    return cost
