"""Single-point crossover."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Ints


def single_point(
    first: Ints, second: Ints, rng: Generator, problem: wsrp.Problem
) -> tuple[Ints, Ints]:
    """Swaps the genes after one cut"""
    pairs, slots = first.shape
    cuts = rng.integers(1, max(2, slots), size=(pairs, 1), dtype=np.int32)
    return wsrp.exchange(first, second, np.arange(slots, dtype=np.int32) >= cuts)


@wsrp.hookimpl
def wsrp_crossovers() -> list[wsrp.Crossover]:
    return [wsrp.Crossover("1px", single_point, family="scheduling")]
