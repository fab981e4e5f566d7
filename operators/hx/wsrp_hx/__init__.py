"""Half-uniform crossover."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp.kernels import Stream, kernel, random_below, random_stream


def half_uniform(
    first: Ints, second: Ints, rng: Generator, problem: wsrp.Problem
) -> tuple[Ints, Ints]:
    """Swaps exactly half of the genes in which the parents differ"""
    one, other = first.copy(), second.copy()
    _swap_half(random_stream(rng), one, other, np.empty(first.shape[1], dtype=np.int32))
    return one, other


@kernel
def _swap_half(stream: Stream, ones: Ints, others: Ints, differing: Ints) -> None:
    for pair in range(len(ones)):
        one, other, count = ones[pair], others[pair], 0
        for slot in range(len(one)):
            differing[count] = slot
            count += one[slot] != other[slot]
        for drawn in range(count // 2):
            pick = drawn + random_below(stream, count - drawn)
            slot, differing[pick] = differing[pick], differing[drawn]
            one[slot], other[slot] = other[slot], one[slot]


@wsrp.hookimpl
def wsrp_crossovers() -> list[wsrp.Crossover]:
    return [wsrp.Crossover("hx", half_uniform, family="scheduling")]
