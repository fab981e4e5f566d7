"""The paper's generational genetic algorithm."""

import numpy as np

import wsrp
from wsrp import Brood, Floats, Ints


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


def _next_generation(plans: Ints, costs: Floats, brood: Brood) -> tuple[Ints, Floats]:
    """The children, whose worst give way to the newcomers and to the best tenth so far."""
    size, children = len(plans), brood.parents.size
    elite = costs.argsort(kind="stable")[: max(1, size // 10)]
    room = size - len(elite) - len(brood.plans[children:])
    kept = brood.costs[:children].argsort(kind="stable")[:room]
    return (
        np.concatenate((plans.take(elite, 0), brood.plans.take(kept, 0), brood.plans[children:])),
        np.concatenate((costs[elite], brood.costs[kept], brood.costs[children:])),
    )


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
