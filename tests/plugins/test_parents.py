"""The choice of parents as a plugin, and the two that are shipped."""

import numpy as np
import pytest

import wsrp
from support import random_day

PROBLEM = wsrp.Problem(random_day(1, visits=12, workers=6))


def shares(name, costs, **parameters):
    choose = wsrp.registry().get(wsrp.Parents, name).function
    rows = choose(
        None, np.array(costs, float), 20_000, np.random.default_rng(1), None, **parameters
    )
    return np.bincount(rows, minlength=len(costs)) / len(rows)


def test_a_tournament_of_two_is_won_as_often_as_there_are_dearer_rivals():
    assert shares("tournament", [3, 1, 4, 2], size=2) * 6 == pytest.approx([1, 3, 0, 2], abs=0.1)


def test_rank_ignores_the_size_of_a_cost_and_treats_equals_alike():
    assert shares("rank", [np.inf, 1, 2], pressure=2) * 3 == pytest.approx([0, 2, 1], abs=0.05)
    assert shares("rank", [5, 1, 5], pressure=1.5) * 4 == pytest.approx([1, 2, 1], abs=0.05)


@pytest.mark.parametrize("engine", ["genga", "ssga"])
@pytest.mark.parametrize("name", ["tournament", "rank"])
def test_a_named_choice_is_recorded_and_credited(engine, name):
    result = wsrp.solve(PROBLEM, engine=engine, parents=name, max_evaluations=2000, seed=1)
    crossover, *_, chosen = result.operators
    assert (chosen.name, chosen.kind, result.plan.run["parents"]) == (name, "parents", name)
    assert "wsrp-parents" in result.plan.run["plugins"]
    assert (chosen.uses, chosen.improved) == (crossover.uses, crossover.improved)
    assert chosen.improved > 0


def test_a_plain_function_decides_the_pairs():
    pairs = []

    def engine(search):
        breeder = wsrp.Breeder(search, crossover_rate=0, mutation_rate=0)
        pairs.extend(breeder.breed(*breeder.first_population(4)).parents.T.tolist())

    wsrp.solve(
        PROBLEM, engine=wsrp.Engine("ga", engine, mutation=()), parents=lambda *_: [3, 0, 1, 1]
    )
    assert pairs == [[3, 0], [1, 1]]


@pytest.mark.parametrize(
    ("choose", "message"),
    [
        (lambda *_: [0, 1], r"shape \(2,\), not \(100,\)"),
        (lambda *_: np.zeros(100), "float64, not of integers"),
        (lambda *_: np.arange(1, 101), "unknown row 100"),
        (lambda *_: np.arange(-1, 99), "unknown row -1"),
        (lambda population, costs, *_: costs.sort(), "read-only"),
    ],
)
def test_a_faulty_choice_is_named(choose, message):
    with pytest.raises(wsrp.PluginError, match=f"The parents 'lambda'.*{message}"):
        wsrp.solve(PROBLEM, parents=choose, max_evaluations=500)


def test_an_engine_that_does_not_breed_refuses():
    with pytest.raises(wsrp.InputError, match="lns has no use for a choice of parents"):
        wsrp.solve(PROBLEM, engine="lns", parents="rank")
