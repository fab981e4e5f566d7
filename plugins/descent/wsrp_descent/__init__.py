"""A local-descent repair, which makes a GA memetic."""

from __future__ import annotations

from numpy.random import Generator

import wsrp
from wsrp import Ints


def descend(
    population: Ints, rng: Generator, problem: wsrp.Problem, *, sweeps: int, workers: int
) -> Ints:
    """Moves each slot to the worker who makes the plan cheapest"""
    from wsrp_descent._sweeps import by_evaluation, by_tables

    # A chromosome has no empty slot, so no move changes what a tally of slots charges.
    if problem.timed or problem.general_terms != problem.slot_tally_terms:
        return by_evaluation(population, rng, problem, sweeps * workers)
    return by_tables(population, rng, problem, sweeps, workers)


@wsrp.hookimpl
def wsrp_repairs() -> list[wsrp.Repair]:
    parameters = (
        wsrp.Parameter("sweeps", 2, "The most passes over a chromosome", minimum=1),
        wsrp.Parameter("workers", 32, "The most workers tried for a slot in a pass", minimum=1),
    )
    return [wsrp.Repair("descent", descend, parameters=parameters)]
