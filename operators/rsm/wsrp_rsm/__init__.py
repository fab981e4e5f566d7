"""Random swap mutation."""

from __future__ import annotations

from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp.kernels import Stream, kernel, random_below, random_stream


def random_swap(population: Ints, rng: Generator, problem: wsrp.Problem) -> Ints:
    """Swaps two different positions"""
    mutants = population.copy()
    if population.shape[1] > 1:
        _swap(random_stream(rng), mutants)
    return mutants


@kernel
def _swap(stream: Stream, population: Ints) -> None:
    for row in range(len(population)):
        genes = population[row]
        here, there = random_below(stream, len(genes)), random_below(stream, len(genes) - 1)
        there += there >= here
        genes[here], genes[there] = genes[there], genes[here]


@wsrp.hookimpl
def wsrp_mutations() -> list[wsrp.Mutation]:
    return [wsrp.Mutation("rsm", random_swap, family="scheduling")]
