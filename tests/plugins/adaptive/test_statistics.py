"""The statistics per operator in a result."""

import time

import numpy as np
import pytest

import wsrp
from support import day

SLOTS = 40


@pytest.fixture(scope="module")
def problem():
    """Each slot that w1 has costs 1, and nothing else costs anything."""
    visits = [{"start": 30 * index} for index in range(SLOTS)]
    return wsrp.Problem(day(visits, [{"hourly_cost": 0}, {"hourly_cost": 2}]))


def copy(first, second, rng, problem):
    return first.copy(), second.copy()


def perfect(population, rng, problem):
    return np.zeros_like(population)


def spoil(population, rng, problem):
    return np.ones_like(population)


def statistics(problem, generations, **options):
    result = wsrp.solve(
        problem,
        **{"engine": "ssga", "crossover": copy, "repair": [], **options},
        parameters={"population": 20, "mutation_rate": 1},
        max_evaluations=20 + 20 * generations,
        seed=1,
    )
    return {operator.name: operator for operator in result.operators}


def test_one_generation_counted_by_hand(problem):
    found = statistics(problem, 1, mutation=[perfect, spoil])
    good, bad, crossover = found["perfect"], found["spoil"], found["copy"]
    assert good.uses + bad.uses == crossover.uses == 20
    assert 0 < good.uses < 20
    assert (good.kind, good.improved, good.new_best) == ("mutation", good.uses, 1)
    assert (bad.improved, bad.new_best) == (0, 0)
    assert (crossover.kind, crossover.improved, crossover.new_best) == ("crossover", good.uses, 1)


def test_a_lone_operator_is_counted_too(problem):
    only = statistics(problem, 1, mutation=perfect)["perfect"]
    assert (only.uses, only.improved, only.new_best) == (20, 20, 1)


def test_a_child_that_equals_its_parent_is_no_improvement(problem):
    found = statistics(problem, 5, mutation=wsrp.Mutation("same", lambda p, *_: p.copy()))
    assert (found["same"].uses, found["same"].improved, found["same"].new_best) == (100, 0, 0)


def test_a_repair_counts_the_first_population_and_every_brood(problem):
    assert statistics(problem, 3, mutation=perfect, repair=spoil)["spoil"].uses == 80


def test_time_is_charged_to_the_operator_that_took_it(problem):
    def slow(population, rng, problem):
        time.sleep(0.02)
        return population.copy()

    assert statistics(problem, 3, mutation=slow)["slow"].seconds >= 0.059


def test_the_last_progress_event_has_the_same_statistics(problem):
    events = []
    found = statistics(problem, 3, mutation=[perfect, spoil], listeners=[events.append])
    assert events[-1].operators == tuple(found.values())
