"""The steps that the paper's two GAs share: a first population, and a brood of children."""

from __future__ import annotations

import functools
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._genetic.parents import Mating
from wsrp._genetic.portfolio import Portfolio
from wsrp._jit.lazy import kernel
from wsrp._jit.random import Stream, random_below, random_stream
from wsrp._plugins.parameters import Parameter
from wsrp._run.operators import Guarded, are_workers, copy_row
from wsrp._run.search import Search

GENES_PER_REPAIR = 25_000
"""Repairs get about this many genes at a time, so that a large day still stops promptly."""


class Brood(NamedTuple):
    """Pair k's parents are at `parents[0, k]` and `parents[1, k]` in the population.

    Its children are rows 2k and 2k + 1 of `plans`. Any newcomers follow the children.
    """

    parents: Ints
    plans: Ints
    costs: Floats


class Breeder:
    """Applies a run's crossovers, mutations and repairs, and keeps their statistics."""

    PARAMETERS = (
        Parameter("population", 100, "Chromosomes in the population", minimum=2, maximum=100_000),
        Parameter("crossover_rate", 1.0, "Chance that a pair is crossed", minimum=0, maximum=1),
        Parameter("mutation_rate", 0.3, "Chance that a child mutates", minimum=0, maximum=1),
    )
    """The parameters of a GA, with the paper's best values."""

    def __init__(self, search: Search, *, crossover_rate: float, mutation_rate: float) -> None:
        self._search, self._problem = search, search.problem
        self._stream = random_stream(search.rng)
        self._mating = Mating(search)
        self._crossovers = Portfolio(search, "crossover", crossover_rate)
        self._mutations = Portfolio(search, "mutation", mutation_rate)
        self._first_repairs = [o for o in search._plugins_of(Guarded) if o.offer.kind == "repair"]
        self._repairs = [o for o in self._first_repairs if not getattr(o.offer, "initial_only")]  # noqa: B009

    def first_population(self, size: int) -> tuple[Ints, Floats]:
        """The cheapest initial plans, then random chromosomes; repaired, with their costs."""
        population = np.empty((size, self._problem.slot_count), np.int32)
        _fill_at_random(self._stream, population, self._problem.worker_count)
        search = self._search
        others = [solution for solution in search.initial if solution is not search.best]
        given = [search.best, *others] if search.best else []
        for genes, solution in zip(population, given, strict=False):
            np.copyto(genes, solution.workers, where=solution.workers >= 0)
        return population, self._finish(population, self._first_repairs)

    def breed(self, population: Ints, costs: Floats, newcomers: int = 0) -> Brood:
        """Choose parents, then cross, mutate, repair and evaluate.

        An odd population yields one child more than its size. `newcomers` are random
        chromosomes, repaired and evaluated along with the children.
        """
        search, size = self._search, len(costs) + len(costs) % 2
        if population.shape != (len(costs), self._problem.slot_count) or not size or newcomers < 0:
            raise ValueError("breed needs a population and one cost for each individual")
        search.show(population, costs)
        parents, to_beat = self._mating.choose(population, costs, size, self._stream)
        plans = np.empty((size + newcomers, population.shape[1]), np.int32)
        if not _stock(self._stream, population, parents, plans, self._problem.worker_count):
            raise ValueError("breed needs a worker in every slot")
        children = plans[:size]
        self._crossovers.apply(children, 2, self._stream)
        self._mutations.apply(children, 1, self._stream)
        record = search.best.cost if search.best else np.inf
        plan_costs = self._finish(plans, self._repairs)
        self._mating.settle(plan_costs, to_beat, record)
        self._crossovers.settle(plan_costs, to_beat, record)
        self._mutations.settle(plan_costs, to_beat, record)
        return Brood(parents, plans, plan_costs)

    def _finish(self, plans: Ints, repairs: list[Guarded]) -> Floats:
        """Repair in place, and evaluate."""
        for index, rows in enumerate(_batches(*plans.shape)):
            if index and not self._search.running():
                break
            for repair in repairs:
                repair.apply(plans, rows)
        return self._search._evaluate(frozen(plans, np.int32))


@functools.lru_cache(maxsize=8)
def _batches(count: int, slots: int) -> list[Ints]:
    rows, size = np.arange(count, dtype=np.int32), max(1, GENES_PER_REPAIR // slots)
    return [rows[None, begin : begin + size] for begin in range(0, count, size)]


@kernel
def _stock(stream: Stream, population: Ints, parents: Ints, plans: Ints, worker_count: int) -> bool:
    """Copies of the parents, then random chromosomes. False if the population is not valid."""
    for child in range(parents.size):
        copy_row(population, parents[child % 2, child // 2], plans, child)
    _fill_at_random(stream, plans[parents.size :], worker_count)
    return are_workers(plans, worker_count)


@kernel
def _fill_at_random(stream: Stream, population: Ints, worker_count: int) -> None:
    for individual in range(len(population)):
        for slot in range(population.shape[1]):
            population[individual, slot] = random_below(stream, worker_count)
