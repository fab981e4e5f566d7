"""Two ways to choose which individuals of a GA breed."""

from __future__ import annotations

import numpy as np

import wsrp
from wsrp import Floats, Ints, Parameter

SIZE = Parameter("size", 3, "Entrants in each tournament", minimum=1, maximum=1000)
PRESSURE = Parameter(
    "pressure", 1.8, "The best individual's chance over the average", minimum=1, maximum=2
)


def tournament(
    population: Ints,
    costs: Floats,
    count: int,
    rng: np.random.Generator,
    problem: wsrp.Problem,
    *,
    size: int,
) -> Ints:
    """Each parent is the cheapest of a few individuals drawn at random"""
    return wsrp.tournament_winners(costs, count, rng, size)


def rank(
    population: Ints,
    costs: Floats,
    count: int,
    rng: np.random.Generator,
    problem: wsrp.Problem,
    *,
    pressure: float,
) -> Ints:
    """The chance to breed falls in a straight line from the best individual to the worst"""
    ordered = np.sort(costs)
    # Individuals of equal cost share the mean of their ranks.
    ranks = (ordered.searchsorted(costs, "left") + ordered.searchsorted(costs, "right") - 1) / 2
    chances = pressure - 2 * (pressure - 1) * ranks / max(1, len(costs) - 1)
    return rng.choice(len(costs), count, p=chances / chances.sum()).astype(np.int32)


@wsrp.hookimpl
def wsrp_parents() -> list[wsrp.Parents]:
    return [
        wsrp.Parents("tournament", tournament, parameters=(SIZE,)),
        wsrp.Parents("rank", rank, parameters=(PRESSURE,)),
    ]
