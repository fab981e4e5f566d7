"""A ruin of a slice of time."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Floats, Ints

SIZE = wsrp.Parameter("size", 16, "The most slots that a step takes out", minimum=1, maximum=1000)


def slice_of_time(
    workers: Ints, starts: Floats, count: int, rng: Generator, problem: wsrp.Problem, *, size: int
) -> Ints:
    """Takes out slots that start one after another, whoever has them"""
    in_order = np.lexsort((starts, problem.day_of))
    sizes = rng.integers(1, size + 1, size=(count, 1))
    # A slice may begin before the first slot, so that the first ones are taken as often as others.
    firsts = rng.integers(1 - sizes, problem.slot_count)
    places = firsts + np.arange(size)
    taken = (np.arange(size) < sizes) & (places >= 0) & (places < problem.slot_count)
    return np.where(taken, in_order.take(places, mode="clip"), wsrp.Ruin.NOTHING)


@wsrp.hookimpl
def wsrp_ruins() -> list[wsrp.Ruin]:
    return [wsrp.Ruin("slice", slice_of_time, parameters=(SIZE,))]
