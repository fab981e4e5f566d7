"""The paper's generational genetic algorithm."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import copy_row, kernel

Ranking = NDArray[np.intp]


def generational(
    search: wsrp.Search, *, population: int, crossover_rate: float, mutation_rate: float
) -> None:
    """Generational GA: children replace the population, with elitism and newcomers"""
    breeder = wsrp.Breeder(search, crossover_rate=crossover_rate, mutation_rate=mutation_rate)
    plans, costs = breeder.first_population(population)
    while search.running():
        brood = breeder.breed(plans, costs, newcomers=population // 10)
        plans, costs = _next_generation(plans, costs, brood)
    search.show(plans, costs)


def _next_generation(plans: Ints, costs: Floats, brood: wsrp.Brood) -> tuple[Ints, Floats]:
    """The children, whose worst give way to the newcomers and to the best tenth so far."""
    ranking = costs.argsort(kind="stable")
    child_ranking = brood.costs[: brood.parents.size].argsort(kind="stable")
    following = np.empty(plans.shape, np.int32), np.empty(len(costs))
    _gather(plans, costs, ranking, brood.plans, brood.costs, child_ranking, *following)
    return following


@kernel
def _gather(
    plans: Ints,
    costs: Floats,
    ranking: Ranking,
    brood_plans: Ints,
    brood_costs: Floats,
    child_ranking: Ranking,
    next_plans: Ints,
    next_costs: Floats,
) -> None:
    """The elite come first, then the best children, then the newcomers, who end the brood."""
    size = len(plans)
    elite = max(1, size // 10)
    first_newcomer = size - (len(brood_plans) - len(child_ranking))
    for place in range(elite):
        copy_row(plans, ranking[place], next_plans, place)
        next_costs[place] = costs[ranking[place]]
    for place in range(elite, size):
        is_child = place < first_newcomer
        row = child_ranking[place - elite] if is_child else len(brood_plans) - (size - place)
        copy_row(brood_plans, row, next_plans, place)
        next_costs[place] = brood_costs[row]


@wsrp.hookimpl
def wsrp_engines() -> list[wsrp.Engine]:
    return [
        wsrp.Engine(
            "genga",
            generational,
            parameters=wsrp.Breeder.PARAMETERS,
            crossover=("ux",),
            mutation=("rsm",),
            repair=("tcr", "wsr"),
        )
    ]
