"""What a large day must not keep in memory."""

import numpy as np
import pytest

import wsrp
from support import random_day
from wsrp._charges.shared_rows import share_rows


def test_equal_rows_are_stored_once_and_read_as_the_full_table():
    rng = np.random.default_rng(0)
    table = rng.normal(size=(3, 5))[[2, 0, 2, 1, 0, 0]]
    shared = share_rows(table)
    assert len(shared.rows) == 3
    for index in (4, slice(1, 4), [5, 0], ([0, 3], [4, 1]), ([0, 3], 2)):
        assert np.array_equal(shared[index], table[index])
        assert np.array_equal(shared.positive()[index], table[index] > 0)


@pytest.mark.parametrize("seed", range(3))
def test_earliest_and_slack_are_those_of_the_schedule(seed):
    problem = wsrp.Problem(random_day(seed, windows=True))
    assert np.array_equal(problem.earliest, problem.schedule.earliest)
    assert np.array_equal(problem.slack, problem.schedule.slack)


def test_lns_builds_no_table_that_a_day_with_fixed_times_can_do_without():
    problem = wsrp.Problem(random_day(1))
    wsrp.solve(problem, engine="lns", max_evaluations=500, seed=0)
    assert "costs" in vars(problem)
    assert not vars(problem).keys() & {"schedule", "preference", "_late_arrivals"}
