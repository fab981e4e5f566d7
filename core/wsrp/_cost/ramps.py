"""Piecewise linear costs on the measures of routes, and on start times."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Floats, frozen
from wsrp._day.shapes import Load, Timing
from wsrp._jit.lazy import kernel

SIDE, AT, STEP, PER_MINUTE, MEASURE = range(5)
"""The numbers in a compiled ramp. It charges above AT if SIDE is 1, and below it if -1."""


class Ramp(NamedTuple):
    """A `Load` or `Timing` with its weight."""

    shape: Load | Timing
    weight: float


def side(shape: Load | Timing) -> float:
    """1 if values above `at` are charged, -1 if values below it are."""
    return -1.0 if (shape.below if isinstance(shape, Load) else shape.early) else 1.0


def charges(shape: Load | Timing, values: Floats) -> tuple[Floats, Floats]:
    """What these values are charged, and by how many minutes each is past `at`. NaN is free."""
    past = np.fmax(side(shape) * (values - shape.at), 0)
    return np.where(past > 0, shape.step + shape.per_minute * past, 0.0), past


def can_charge(shape: Load | Timing) -> bool:
    """False if no measure or start, none of which is negative, is ever charged."""
    reachable = shape.at < np.inf if side(shape) > 0 else shape.at > 0
    if isinstance(shape, Load) and shape.of.name == "REST":  # routes that overlap make it negative
        reachable = np.isfinite(shape.at)
    return bool((reachable & ((shape.step != 0) | (shape.per_minute != 0))).any())


def stack(ramps: Sequence[Ramp], size: tuple[int, int], *, transposed: bool = False) -> Floats:
    """An array indexed `[row, ramp]` that holds (side, at, step, per minute, measure), weighted.

    The shapes' tables broadcast to `size`, whose cells become the rows: row by row, or if
    `transposed` column by column.
    """
    table = np.empty((*size, len(ramps), 5))
    for index, (shape, weight) in enumerate(ramps):
        table[..., index, SIDE] = side(shape)
        table[..., index, AT] = shape.at
        table[..., index, STEP] = weight * shape.step
        table[..., index, PER_MINUTE] = weight * shape.per_minute
        table[..., index, MEASURE] = shape.of if isinstance(shape, Load) else -1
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
