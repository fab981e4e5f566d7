"""The worked examples at work in the engines. Their own tests run once they are installed."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import wsrp

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def spread_of_minutes(score):
    day = score.problem
    return np.std([day.duration[score.workers == w].sum() for w in range(day.worker_count)])


@pytest.mark.parametrize(("engine", "evaluations"), [("genga", 20_000), ("lns", 2000)])
def test_fairness_evens_out_the_plans(engine, evaluations):
    hooks = runpy.run_path(str(EXAMPLES / "wsrp-fairness" / "wsrp_fairness" / "__init__.py"))
    problems = (wsrp.Problem(wsrp.sample_instance(), terms=t) for t in ([], hooks["wsrp_terms"]()))
    usual, fair = (
        wsrp.solve(problem, engine=engine, max_evaluations=evaluations, seed=1).score
        for problem in problems
    )
    assert fair.feasible
    assert fair.terms["fairness"] == pytest.approx(spread_of_minutes(fair))
    assert spread_of_minutes(fair) < 0.7 * spread_of_minutes(usual)
