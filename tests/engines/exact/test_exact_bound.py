"""What prices prove, whether or not they are good ones."""

import numpy as np
import pytest

import wsrp
from support import all_plans, random_day
from wsrp_exact._legs import legs_of, promising_legs
from wsrp_exact._paths import Prices
from wsrp_exact._relaxation import Relaxation


def with_search(problem, check):
    wsrp.solve(problem, engine=wsrp.Engine("check", check, time_limit=600), seed=0)


def any_regrets(search):
    problem, rng = search.problem, search.rng
    slots = np.minimum(rng.uniform(0, 90, problem.slot_count), problem.costs.unassigned)
    return Relaxation(search).regrets(Prices(slots, rng.uniform(-1, 1, problem.worker_count)))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("count", [0, 10, 40, 1000])
def test_a_plan_with_a_leg_that_was_left_out_costs_no_less_than_is_claimed(seed, count):
    weights = {"availability": 20, "unassigned": 50, "conflict": 30}
    problem = wsrp.Problem(random_day(seed, 4, 2), weights=weights)
    plans = all_plans(problem)
    costs = problem.evaluate(plans)

    def check(search):
        regrets = any_regrets(search)
        choice = promising_legs(search, problem.costs, regrets, np.inf, count)
        assert regrets.bound <= costs.min() + 1e-9
        assert len(choice.legs) <= count
        chosen = set(map(tuple, choice.legs.tolist()))
        for plan in plans[costs < regrets.bound + choice.complete_below - 1e-9]:
            assert chosen >= set(map(tuple, legs_of(plan).tolist()))

    with_search(problem, check)


def test_the_legs_of_a_plan_run_from_home_to_home():
    legs = legs_of(np.array([2, -1, 0, 2])).tolist()
    assert sorted(legs) == [[0, -1, 2], [0, 2, -1], [2, -1, 0], [2, 0, 3], [2, 3, -1]]
    assert legs_of(np.array([-1, -1])).shape == (0, 3)
