"""The generational GA in DEAP."""

import random
from importlib.metadata import version

from deap import base, creator, tools

from benchmarks.peers.plain import MUTATION_RATE, POPULATION, TENTH, TOURNAMENT, Log, Model

creator.create("Cost", base.Fitness, weights=(-1.0,))
creator.create("Individual", list, fitness=creator.Cost)


def solve(problem, seconds, seed):
    random.seed(seed)
    model = Model(problem)
    log = Log(seconds, version("deap"))

    def newcomers(count):
        return [creator.Individual(model.random_genes()) for _ in range(count)]

    def evaluate(individuals):
        for individual in individuals:
            individual.fitness.values = (model.cost(model.wsr(individual)),)
        best = max(individuals, key=lambda individual: individual.fitness)
        log.note(best, best.fitness.values[0], len(individuals))
        return individuals

    population = evaluate([model.tcr(individual) for individual in newcomers(POPULATION)])
    while log.running():
        children = tools.selBest(evaluate(_breed(population)), POPULATION - 2 * TENTH)
        population = tools.selBest(population, TENTH) + children + evaluate(newcomers(TENTH))
    return log.result()


def _breed(population):
    parents = tools.selTournament(population, POPULATION, TOURNAMENT)
    children = list(map(creator.Individual, parents))  # DEAP's own clone is a slow deep copy
    for one, other in zip(children[::2], children[1::2], strict=True):
        tools.cxUniform(one, other, 0.5)
    for child in children:
        if random.random() < MUTATION_RATE and len(child) > 1:
            here, there = random.sample(range(len(child)), 2)
            child[here], child[there] = child[there], child[here]
    return children
