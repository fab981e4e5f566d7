"""The steps that the paper's two GAs share: a first population, and a brood of children."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._genetic.portfolio import Portfolio
from wsrp._genetic.tournaments import PAPERS_TOURNAMENT, hold_tournaments
from wsrp._genetic.twins import evaluate_once_each
from wsrp._genetic.vacancies import fill_vacancies
from wsrp._jit.lazy import kernel
from wsrp._jit.random import Stream, random_below, random_stream
from wsrp._jit.rows import are_workers, copy_row
from wsrp._plugins.parameters import Parameter
from wsrp._run.operators import Guarded, GuardedParents

if TYPE_CHECKING:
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
        self._parents = next(iter(search._plugins_of(GuardedParents)), None)
        self._portfolio = Portfolio(search, crossover_rate, mutation_rate)
        self._make_room(0, 0)
        self._first_repairs = search._operators("repair")
        self._repairs = [o for o in self._first_repairs if not getattr(o.offer, "initial_only")]  # noqa: B009

    def first_population(self, size: int) -> tuple[Ints, Floats]:
        """The cheapest initial plans, then random chromosomes; repaired, with their costs."""
        population = np.empty((size, self._problem.slot_count), np.int32)
        _fill_at_random(self._stream, population, self._problem.worker_count)
        search = self._search
        fill_vacancies(search, most_tried=size)
        others = [solution for solution in search.initial if solution is not search.best]
        given = [search.best, *others] if search.best else []
        for genes, solution in zip(population, given, strict=False):
            np.copyto(genes, solution.workers, where=solution.workers >= 0)
        population = self._repaired(population, self._first_repairs)
        return population, search._evaluate(population, evaluate_once_each)

    def breed(self, population: Ints, costs: Floats, newcomers: int = 0) -> Brood:
        """Choose parents, then cross, mutate, repair and evaluate.

        An odd population yields one child more than its size. `newcomers` are random
        chromosomes, repaired and evaluated along with the children.
        """
        search, problem = self._search, self._problem
        children = len(costs) + len(costs) % 2
        if population.shape != (len(costs), problem.slot_count) or not children or newcomers < 0:
            raise ValueError("breed needs a population and one cost for each individual")
        search.show(population, costs)
        if len(self._deck) != len(costs):
            self._make_room(len(costs), children)
        chosen, to_beat = self._chosen, self._to_beat
        if self._parents:
            chosen[:] = self._parents.choose(population, costs, children)
        parents = np.empty((2, children // 2), np.int32)
        plans = np.empty((children + newcomers, problem.slot_count), np.int32)
        if not _stock(
            self._stream,
            population,
            costs,
            not self._parents,
            self._deck,
            chosen,
            problem.worker_count,
            parents,
            to_beat,
            plans,
        ):
            raise ValueError("breed needs a worker in every slot")
        self._portfolio.apply(plans, children, self._stream)
        record = search.best.cost if search.best else np.inf
        plans = self._repaired(plans, self._repairs)
        plan_costs = search._evaluate(plans, evaluate_once_each)
        self._portfolio.settle(plan_costs, to_beat, record)
        return Brood(parents, plans, plan_costs)

    def _make_room(self, individuals: int, children: int) -> None:
        """Arrays that every generation of one size uses again."""
        self._deck = np.empty(individuals, np.int32)
        self._chosen = np.empty(children, np.int32)
        self._to_beat = np.empty(children)

    def _repaired(self, plans: Ints, repairs: list[Guarded]) -> Ints:
        """`plans` are given away. If the search ends midway, the rest stay as they are."""
        if plans.size <= GENES_PER_REPAIR or len(plans) == 1:
            for repair in repairs:
                plans = repair.changed(plans)
            return plans
        size = max(1, GENES_PER_REPAIR // plans.shape[1])
        batches = [plans[begin : begin + size] for begin in range(0, len(plans), size)]
        for index, batch in enumerate(batches):
            if index and not self._search.running():
                break
            batches[index] = self._repaired(batch, repairs)
        return np.concatenate(batches)


@kernel
def _stock(
    stream: Stream,
    population: Ints,
    costs: Floats,
    by_tournament: bool,
    deck: Ints,
    chosen: Ints,
    worker_count: int,
    parents: Ints,
    to_beat: Floats,
    plans: Ints,
) -> bool:
    """Begin a brood with copies of the chosen parents, then random chromosomes.

    `chosen` is filled here if they are chosen `by_tournament`. `to_beat` gets the cost of
    each child's better parent. False if the population is not valid.
    """
    if by_tournament:
        hold_tournaments(stream, costs, PAPERS_TOURNAMENT, deck, chosen)
    for child in range(len(chosen)):
        pair = child // 2
        parents[child % 2, pair] = chosen[child]
        to_beat[child] = min(costs[chosen[2 * pair]], costs[chosen[2 * pair + 1]])
        copy_row(population, chosen[child], plans, child)
    _fill_at_random(stream, plans[len(chosen) :], worker_count)
    return are_workers(plans, worker_count)


@kernel
def _fill_at_random(stream: Stream, population: Ints, worker_count: int) -> None:
    for individual in range(len(population)):
        for slot in range(population.shape[1]):
            population[individual, slot] = random_below(stream, worker_count)
