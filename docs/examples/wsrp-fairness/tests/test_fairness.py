import numpy as np
import pytest

import wsrp
import wsrp_fairness
from wsrp_devkit import testing


def test_keeps_the_rules_of_a_term():
    testing.check_plugin(wsrp_fairness)


def test_costs_worked_by_hand():
    instance = wsrp.Instance(
        locations=[wsrp.Location(id="here", lat=0, lon=0)],
        workers=[wsrp.Worker(id="w1"), wsrp.Worker(id="w2"), wsrp.Worker(id="ill")],
        visits=[
            wsrp.Visit(id="early", location="here", start=480, duration=60),
            wsrp.Visit(id="late", location="here", start=600, duration=40),
        ],
    )
    problem = wsrp.Problem(
        instance, terms=wsrp_fairness.wsrp_terms(), replan=wsrp.Replan(absent=("ill",))
    )
    plans = np.array([[0, 1], [1, 1], [wsrp.UNASSIGNED, 0]])
    spreads = [wsrp.Score(problem, plan, problem.start).terms["fairness"] for plan in plans]
    assert spreads == pytest.approx([10, 50, 20])
