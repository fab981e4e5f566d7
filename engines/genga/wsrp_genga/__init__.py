"""The paper's generational genetic algorithm."""

import numpy as np

import wsrp
from wsrp import Brood, Flags, Floats, Ints
from wsrp.kernels import kernel


def generational(
    search: wsrp.Search, *, population: int, crossover_rate: float, mutation_rate: float
) -> None:
    """Generational GA: children replace the population, with elitism and newcomers"""
    breeder = wsrp.Breeder(search, crossover_rate=crossover_rate, mutation_rate=mutation_rate)
    plans, costs = breeder.first_population(population)
    while search.running():
        brood = breeder.breed(plans, costs, newcomers=population // 10)
        plans, costs = _next_generation(plans, costs, brood)


@kernel(allocates=True)
def _next_generation(plans: Ints, costs: Floats, brood: Brood) -> tuple[Ints, Floats]:
    """The children, whose worst give way to the newcomers and to the best tenth so far."""
    size, children = len(plans), brood.parents.size
    elite, newcomers = max(1, size // 10), len(brood.plans) - children
    stays = _best(costs, elite)
    dropped = _best(-brood.costs[:children], children - (size - elite - newcomers))
    next_plans, next_costs, place = np.empty_like(plans), np.empty_like(costs), 0
    for row in range(size + len(brood.plans)):
        child = row - size
        if stays[row] if child < 0 else child >= children or not dropped[child]:
            genes, copy = plans[row] if child < 0 else brood.plans[child], next_plans[place]
            for slot in range(len(genes)):
                copy[slot] = genes[slot]
            next_costs[place] = costs[row] if child < 0 else brood.costs[child]
            place += 1
    return next_plans, next_costs


@kernel(allocates=True)
def _best(costs: Floats, count: int) -> Flags:
    """Marks the `count` lowest costs; the earlier wins a tie."""
    leaders, chosen = np.empty(count + 1, np.int64), np.zeros(len(costs), np.bool_)
    for row in range(len(costs)):
        rank = min(row, count)
        while rank and costs[row] < costs[leaders[rank - 1]]:
            leaders[rank] = leaders[rank - 1]
            rank -= 1
        leaders[rank] = row
    for rank in range(count):
        chosen[leaders[rank]] = True
    return chosen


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
