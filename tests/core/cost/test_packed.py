"""A batch is scored from another layout of the tables than a single plan is."""

import numpy as np
import pytest

import wsrp
from support import random_day


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("lowest", [wsrp.UNASSIGNED, 0])
def test_a_plan_costs_exactly_the_same_in_a_batch_as_alone(seed, lowest):
    problem = wsrp.Problem(random_day(seed, visits=14, workers=2 + 4 * seed))
    size = 60, problem.slot_count
    plans = np.random.default_rng(seed).integers(lowest, problem.worker_count, size)
    alone = [problem.evaluate([plan])[0] for plan in plans]
    assert "_packed" not in vars(problem)
    assert problem.evaluate(plans).tolist() == alone
    assert vars(problem)["_packed"]
