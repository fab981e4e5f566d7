"""Two-point crossover."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Ints


def two_point(
    first: Ints, second: Ints, rng: Generator, problem: wsrp.Problem
) -> tuple[Ints, Ints]:
    """Swaps the genes between two cuts"""
    pairs, slots = first.shape
    begins, ends = wsrp.two_different(rng, pairs, slots + 1)
    positions = np.arange(slots, dtype=np.int32)
    between = (positions >= begins[:, None]) & (positions < ends[:, None])
    return wsrp.exchange(first, second, between)


@wsrp.hookimpl
def wsrp_crossovers() -> list[wsrp.Crossover]:
    return [wsrp.Crossover("2px", two_point, family="scheduling")]
