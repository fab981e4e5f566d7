"""Uniform crossover."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp.kernels import Stream, kernel, random_bits, random_stream


def uniform(first: Ints, second: Ints, rng: Generator, problem: wsrp.Problem) -> tuple[Ints, Ints]:
    """Swaps each gene with probability one half"""
    one, other = first.copy(), second.copy()
    _swap_on_heads(random_stream(rng), one, other)
    return one, other


@kernel
def _swap_on_heads(stream: Stream, one_batch: Ints, other_batch: Ints) -> None:
    """Each bit of a random word is one coin."""
    ones, others = one_batch.reshape(one_batch.size), other_batch.reshape(other_batch.size)
    for begin in range(0, len(ones), 32):
        coins = np.uint32(random_bits(stream))
        one, other = ones[begin : begin + 32], others[begin : begin + 32]
        for gene in range(len(one)):
            difference = (one[gene] ^ other[gene]) * ((coins >> gene) & 1)
            one[gene] ^= difference
            other[gene] ^= difference


@wsrp.hookimpl
def wsrp_crossovers() -> list[wsrp.Crossover]:
    return [wsrp.Crossover("ux", uniform, family="scheduling")]
