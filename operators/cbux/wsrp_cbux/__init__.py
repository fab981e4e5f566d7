"""Cost-based uniform crossover: the paper's Algorithm 1."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Flags, Ints
from wsrp.kernels import kernel


def cost_based_uniform(
    first: Ints, second: Ints, rng: Generator, problem: wsrp.Problem
) -> tuple[Ints, Ints]:
    """Passes on the workers who are available for the visit"""
    one, other = np.empty_like(first), np.empty_like(second)
    _keep_available(one, first, second, problem.available)
    _keep_available(other, second, first, problem.available)
    return one, other


@kernel
def _keep_available(children: Ints, parents: Ints, donors: Ints, available: Flags) -> None:
    """The algorithm's four cases come to this: keep a worker if available, or take the other."""
    for pair in range(len(children)):
        for slot in range(children.shape[1]):
            own = parents[pair, slot]
            children[pair, slot] = own if available[slot, own] else donors[pair, slot]


@wsrp.hookimpl
def wsrp_crossovers() -> list[wsrp.Crossover]:
    return [wsrp.Crossover("cbux", cost_based_uniform, family="cost-based")]
