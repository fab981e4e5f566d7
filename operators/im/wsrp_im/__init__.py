"""Inversion mutation."""

from __future__ import annotations

from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp.kernels import kernel


def inversion(population: Ints, rng: Generator, problem: wsrp.Problem) -> Ints:
    """Reverses a segment"""
    mutants = population.copy()
    _reverse(mutants, *wsrp.two_different(rng, *population.shape))
    return mutants


@kernel
def _reverse(population: Ints, firsts: Ints, lasts: Ints) -> None:
    for row in range(len(population)):
        genes, left, right = population[row], firsts[row], lasts[row]
        while left < right:
            genes[left], genes[right] = genes[right], genes[left]
            left, right = left + 1, right - 1


@wsrp.hookimpl
def wsrp_mutations() -> list[wsrp.Mutation]:
    return [wsrp.Mutation("im", inversion, family="routing")]
