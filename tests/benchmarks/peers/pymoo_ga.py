"""The generational GA in pymoo."""

import random
from importlib.metadata import version

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.selection.tournament import TournamentSelection

from benchmarks.peers.plain import MUTATION_RATE, POPULATION, TENTH, TOURNAMENT, Log, Model


def solve(problem, seconds, seed):
    random.seed(seed)
    model = Model(problem)
    log = Log(seconds, version("pymoo"))
    algorithm = Generational(
        pop_size=POPULATION,
        sampling=np.array([model.tcr(model.random_genes()) for _ in range(POPULATION)]),
        selection=TournamentSelection(func_comp=_winners, pressure=TOURNAMENT),
        crossover=UniformCrossover(prob=1.0),
        mutation=Swap(prob=MUTATION_RATE),
        repair=Suitability(),
        eliminate_duplicates=False,
    )
    algorithm.setup(Routing(problem.costs, model, log), termination=NoTermination(), seed=seed)
    algorithm.next()
    while log.running():
        algorithm.next()
    return log.result()


class Routing(Problem):
    def __init__(self, costs, model, log):
        super().__init__(n_var=model.slots, n_obj=1, xl=0, xu=model.workers - 1, vtype=int)
        self.costs, self.model, self.log = costs, model, log

    def _evaluate(self, plans, out, *args, **kwargs):
        """Sorting each chromosome by worker lays its routes end to end."""
        costs, order = self.costs, np.argsort(plans, axis=1, kind="stable")
        slots, workers = order.ravel(), np.take_along_axis(plans, order, axis=1).ravel()
        opens = workers != np.roll(workers, 1)
        opens[:: self.n_var] = True
        legs = np.where(opens, costs.first[slots, workers], costs.between[np.roll(slots, 1), slots])
        charges = costs.assign[slots, workers] + legs
        firsts, lasts = np.flatnonzero(opens), np.flatnonzero(np.roll(opens, -1))
        used, minutes = workers[firsts], np.add.reduceat(costs.duration[slots], firsts)
        side, at, step, per_minute = costs.load[used].T
        past = np.maximum(side * (minutes - at), 0)
        load = (step * (past > 0) + per_minute * past).sum(axis=0) - costs.idle[used]
        charges[firsts] += costs.last[slots[lasts], used] + load
        out["F"] = totals = charges.reshape(plans.shape).sum(axis=1) + self.model.all_idle
        self.log.note(plans[totals.argmin()], totals.min(), len(plans))


class Generational(GA):
    def _infill(self):
        genes = np.array([self.problem.model.random_genes() for _ in range(TENTH)])
        newcomers = self.repair(self.problem, Population.new(X=genes))
        return Population.merge(super()._infill(), newcomers)

    def _advance(self, infills=None, **kwargs):
        children = _best(infills[:POPULATION], POPULATION - 2 * TENTH)
        self.pop = Population.merge(_best(self.pop, TENTH), children, infills[POPULATION:])


class Swap(Mutation):
    def _do(self, problem, plans, *args, random_state=None, **kwargs):
        rows, mutants = np.arange(len(plans)), plans.copy()
        here = random_state.integers(problem.n_var, size=len(rows))
        there = (here + random_state.integers(1, max(2, problem.n_var), len(rows))) % problem.n_var
        mutants[rows, here], mutants[rows, there] = plans[rows, there], plans[rows, here]
        return mutants


class Suitability(Repair):
    def _do(self, problem, plans, **kwargs):
        return np.array([problem.model.wsr(genes) for genes in plans.astype(int).tolist()])


def _winners(population, entrants, **kwargs):
    costs = population.get("F")[:, 0][entrants]
    return np.take_along_axis(entrants, costs.argmin(axis=1)[:, None], axis=1)


def _best(population, count):
    return population[np.argsort(population.get("F")[:, 0], kind="stable")[:count]]
