"""Cost-based mutation: the paper's Algorithm 2."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.random import Generator

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import Stream, kernel, random_below, random_stream

if TYPE_CHECKING:
    from wsrp.kernels import Choices


def cost_based(population: Ints, rng: Generator, problem: wsrp.Problem) -> Ints:
    """Gives one visit a worker whom it prefers"""
    mutants = population.copy()
    _prefer(random_stream(rng), mutants, problem.preferred, problem.preference)
    return mutants


@kernel
def _prefer(stream: Stream, population: Ints, preferred: Choices, levels: Floats) -> None:
    for row in range(len(population)):
        slot = random_below(stream, population.shape[1])
        if preferred.count[slot] and levels[slot, population[row, slot]] == 0:
            pick = random_below(stream, preferred.count[slot])
            population[row, slot] = preferred.workers[slot, pick]


@wsrp.hookimpl
def wsrp_mutations() -> list[wsrp.Mutation]:
    return [wsrp.Mutation("cbm", cost_based, family="cost-based")]
