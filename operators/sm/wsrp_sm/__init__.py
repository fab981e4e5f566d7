"""Scramble mutation."""

from __future__ import annotations

from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp.kernels import Stream, kernel, random_below, random_stream


def scramble(population: Ints, rng: Generator, problem: wsrp.Problem) -> Ints:
    """Shuffles a segment"""
    mutants = population.copy()
    firsts, lasts = wsrp.two_different(rng, *population.shape)
    _shuffle(random_stream(rng), mutants, firsts, lasts)
    return mutants


@kernel
def _shuffle(stream: Stream, population: Ints, firsts: Ints, lasts: Ints) -> None:
    for row in range(len(population)):
        genes = population[row]
        for slot in range(firsts[row], lasts[row]):
            pick = slot + random_below(stream, lasts[row] + 1 - slot)
            genes[slot], genes[pick] = genes[pick], genes[slot]


@wsrp.hookimpl
def wsrp_mutations() -> list[wsrp.Mutation]:
    return [wsrp.Mutation("sm", scramble, family="routing")]
