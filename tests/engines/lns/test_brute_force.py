import pytest

import wsrp
from support.tiny_days import KINDS, least_cost, tiny_day

DAYS = 200


@pytest.mark.parametrize("kind", KINDS)
def test_misses_the_optimum_of_at_most_one_tiny_day_in_a_hundred(kind):
    missed = []
    for seed in range(DAYS):
        problem = wsrp.Problem(tiny_day(kind, seed))
        least = least_cost(problem) + 1e-4
        options = {"max_evaluations": 60_000, "seed": 1, "parameters": {"jobs": 1}}
        if wsrp.solve(problem, target_cost=least, **options).score.total > least:
            missed.append(seed)
    assert len(missed) <= DAYS // 100, missed
