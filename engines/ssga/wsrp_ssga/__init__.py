"""The paper's steady-state genetic algorithm."""

from __future__ import annotations

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import copy_row, kernel


def steady_state(
    search: wsrp.Search, *, population: int, crossover_rate: float, mutation_rate: float
) -> None:
    """Steady-state GA: children compete for their parents' places"""
    breeder = wsrp.Breeder(search, crossover_rate=crossover_rate, mutation_rate=mutation_rate)
    plans, costs = breeder.first_population(population)
    while search.running():
        _settle(plans, costs, breeder.breed(plans, costs))
    search.show(plans, costs)


@kernel
def _settle(plans: Ints, costs: Floats, brood: wsrp.Brood) -> None:
    """Pair by pair, the best two of two children and two holders keep the parents' places.

    Letting each child displace the worse holder, if it is better, comes to just that.
    """
    for child in range(len(brood.plans)):
        one, other = brood.parents[0, child // 2], brood.parents[1, child // 2]
        place = one if costs[one] > costs[other] else other
        if brood.costs[child] < costs[place]:
            costs[place] = brood.costs[child]
            copy_row(brood.plans, child, plans, place)


@wsrp.hookimpl
def wsrp_engines() -> list[wsrp.Engine]:
    return [
        wsrp.Engine(
            "ssga",
            steady_state,
            parameters=wsrp.Breeder.PARAMETERS,
            crossover=("ox",),
            mutation=("rsm",),
            repair=("tcr", "wsr"),
        )
    ]
