"""Capacities, a plugin's own quantities, and each term's cost for a batch."""

import attrs
import numpy as np
import pytest

import wsrp
from support import all_plans, day, random_day, with_rules


def loaded_day(seed):
    instance, rng = random_day(seed, 5, 3), np.random.default_rng(seed)
    visits = [attrs.evolve(v, quantity=int(rng.integers(5))) for v in instance.visits]
    workers = [attrs.evolve(w, capacity=int(rng.integers(3, 7))) for w in instance.workers]
    return attrs.evolve(instance, visits=tuple(visits), workers=tuple(workers))


def test_a_load_over_capacity_is_a_conflict_that_is_put_into_words():
    visits = [{"start": 500, "quantity": 4}, {"start": 600, "quantity": 3.5}]
    instance = day(visits, [{"capacity": 5}, {"capacity": 7.5}])
    score = wsrp.score(instance, ([0, 0], [500, 600]))
    assert score.terms["over_capacity"] == pytest.approx(1 + 2.5)
    assert [b.message for b in score.breaches] == ["w0 has a load over their capacity."]
    full = wsrp.score(instance, ([1, 1], [500, 600]))
    assert full.feasible
    half = wsrp.score(instance, ([0, -1], [500, 600]))
    [obstacle] = wsrp.explain(half, "v1").obstacles["w0"]
    assert obstacle.message == "would have a load of 7.5, over 5"


def test_a_plugins_quantity_is_summed_over_the_week():
    def hoisting(day):
        return wsrp.Load(quantity=[2, 3, 4], at=4, per_minute=10, per="week")

    visits = [{"start": 500, "day": number} for number in (0, 6, 7)]
    problem = wsrp.Problem(day(visits, [{}, {}]), terms=[wsrp.Term("hoists", hoisting, group="h")])
    costs = problem.term_costs([[0, 0, 0], [0, 1, 0]], terms=["hoists"])
    assert costs["hoists"].tolist() == [10, 0]
    assert wsrp.solve(problem, max_evaluations=300, seed=1).score.terms["hoists"] == 0


def test_lns_finds_the_optimum_of_tiny_days_with_capacities():
    missed = 0
    for seed in range(40):
        problem = wsrp.Problem(loaded_day(seed))
        if problem.slot_count <= 6:
            least = problem.evaluate(all_plans(problem)).min() + 1e-4
            options = {"max_evaluations": 20_000, "seed": 1, "parameters": {"jobs": 1}}
            missed += wsrp.solve(problem, target_cost=least, **options).score.total > least
    assert missed == 0


@pytest.mark.parametrize(
    "instance",
    [
        loaded_day(1),
        random_day(2, 12, 4, windows=True),
        with_rules(random_day(3, 12, 4, windows=True), 3, days=3, shifts=True),
    ],
)
def test_the_costs_of_the_terms_are_those_of_the_score_and_add_up(instance):
    problem = wsrp.Problem(instance)
    rng = np.random.default_rng(0)
    plans = rng.integers(-1, problem.worker_count, size=(6, problem.slot_count))
    costs, amounts = problem.term_costs(plans), problem.term_costs(plans, weighted=False)
    assert sum(costs.values()) == pytest.approx(problem.evaluate(plans))
    for row, starts in enumerate(problem.decode(plans)):
        score = wsrp.Score(problem, plans[row], starts)
        assert {name: cost[row] for name, cost in costs.items()} == pytest.approx(score.weighted)
        assert {name: each[row] for name, each in amounts.items()} == pytest.approx(score.terms)


def test_an_unknown_term_is_refused_with_the_choices():
    with pytest.raises(wsrp.InputError, match=r"no term 'wage'.*wages"):
        wsrp.Problem(day([{"start": 500}], [{}])).term_costs([[0]], terms=["wage"])
