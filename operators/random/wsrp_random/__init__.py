"""A ruin of random slots."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Floats, Ints

SIZE = wsrp.Parameter("size", 12, "The most slots that a step takes out", minimum=1, maximum=1000)


def random_slots(
    workers: Ints, starts: Floats, count: int, rng: Generator, problem: wsrp.Problem, *, size: int
) -> Ints:
    """Takes out slots that are drawn at random"""
    slots = rng.integers(problem.slot_count, size=(count, size), dtype=np.int32)
    sizes = rng.integers(1, size + 1, size=(count, 1))
    return np.where(np.arange(size) < sizes, slots, wsrp.Ruin.NOTHING)


@wsrp.hookimpl
def wsrp_ruins() -> list[wsrp.Ruin]:
    return [wsrp.Ruin("random", random_slots, parameters=(SIZE,))]
