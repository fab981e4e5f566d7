"""Cycle crossover, on genes labelled as `wsrp.match_genes` describes."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp.kernels import kernel


def cycle(first: Ints, second: Ints, rng: Generator, problem: wsrp.Problem) -> tuple[Ints, Ints]:
    """Takes the cycles of positions from each parent in turn"""
    in_second, in_first = wsrp.match_genes(first, second, problem.worker_count)
    cycles = np.zeros_like(first)
    _number_cycles(in_second, in_first, cycles)
    return wsrp.exchange(first, second, (cycles & 1) == 0)


@kernel
def _number_cycles(forward: Ints, backward: Ints, cycles: Ints) -> None:
    """Number them from 1. A chain that ends at an unmatched gene is one cycle, to both ends."""
    for pair in range(len(cycles)):
        number = 0
        for origin in range(cycles.shape[1]):
            if cycles[pair, origin]:
                continue
            number += 1
            slot = origin
            while slot >= 0 and not cycles[pair, slot]:
                cycles[pair, slot] = number
                slot = forward[pair, slot]
            slot = backward[pair, origin]
            while slot >= 0 and not cycles[pair, slot]:
                cycles[pair, slot] = number
                slot = backward[pair, slot]


@wsrp.hookimpl
def wsrp_crossovers() -> list[wsrp.Crossover]:
    return [wsrp.Crossover("cx", cycle, family="routing")]
