import numpy as np
import pytest

import wsrp
from support import random_day
from wsrp_descent import descend


def random_plans(problem, rng):
    return rng.integers(problem.worker_count, size=(12, problem.slot_count), dtype=np.int32)


@pytest.mark.parametrize("seed", range(8))
def test_ends_where_no_move_to_an_allowed_worker_saves_anything(seed):
    problem, rng = wsrp.Problem(random_day(seed, 9, 4)), np.random.default_rng(seed)
    plans = random_plans(problem, rng)
    ends = descend(plans, rng, problem, sweeps=100, workers=4)
    costs = problem.evaluate(ends)
    assert (costs <= problem.evaluate(plans)).all()
    for slot, worker in np.argwhere(problem.limits.allowed):
        moved = ends.copy()
        moved[:, slot] = worker
        assert (problem.evaluate(moved) >= costs - 1e-6).all()


@pytest.mark.parametrize("kind", ["sampled", "windows", "general"])
def test_makes_no_chromosome_dearer_and_most_cheaper(kind):
    def shun_first(day):
        return wsrp.General(lambda workers, starts: 1e7 * (workers == 0).sum(axis=1))

    terms = [wsrp.Term("shun", shun_first)] if kind == "general" else []
    problem = wsrp.Problem(random_day(1, 20, 9, windows=kind == "windows"), terms=terms)
    rng = np.random.default_rng(0)
    plans = random_plans(problem, rng)
    saved = problem.evaluate(plans) - problem.evaluate(
        descend(plans, rng, problem, sweeps=4, workers=3)
    )
    assert saved.min() >= 0
    assert np.median(saved) > 0


@pytest.mark.parametrize("engine", ["genga", "ssga"])
def test_improves_either_ga(engine):
    problem = wsrp.Problem(random_day(3, 40, 20))
    plain, memetic = (
        wsrp.solve(problem, engine=engine, repair=repair, max_evaluations=1000, seed=1).score.total
        for repair in (["tcr", "wsr"], ["tcr", "wsr", "descent"])
    )
    assert memetic < plain
