"""A stranger's fitness term, in each shape."""

import numpy as np
import pytest

import wsrp
from support import day

VISITS = [{"start": 500}, {"start": 600}, {"start": 700, "duration": 60}]
PLAN = [0, wsrp.UNASSIGNED, 0]


@pytest.mark.parametrize("window", [{}, {"latest_start": 800}])
@pytest.mark.parametrize(
    ("shape", "amount"),
    [
        (wsrp.Assignment([[1, 9], [9, 9], [2, 9]], unassigned=[9, 4, 9]), 7),
        (
            wsrp.Legs(between=np.arange(9).reshape(3, 3), first=[10, 99], last=[[99], [99], [20]]),
            32,
        ),
        (wsrp.Load(at=60, per_minute=2, step=5), 65),
        (wsrp.Load(at=[100, 10], per_minute=1, below=True), 20),
        (wsrp.Timing(at=490, per_minute=1), 220),
        (wsrp.Timing(at=490, per_minute=1, worst=True), 210),
        (wsrp.General(lambda workers, starts: (starts * (workers == 0)).sum(axis=1)), 1200),
        ([wsrp.Assignment(1), wsrp.Assignment(-3)], -4),
    ],
)
def test_each_shape_is_charged_alike_by_evaluator_and_score(shape, amount, window):
    term = wsrp.Term("mine", lambda day: shape, group="mine", weight=3)
    instance = day([visit | window for visit in VISITS], [{}, {}])
    problem = wsrp.Problem(instance, terms=[term], weights={"unassigned": 0, "preference": 0})
    score = wsrp.Score(problem, PLAN, problem.start)
    assert (score.terms["mine"], score.total) == (amount, 3 * amount)
    assert problem.evaluate([PLAN])[0] == pytest.approx(3 * amount)


@pytest.mark.parametrize(
    ("shape", "complaint"),
    [
        (wsrp.Assignment(np.zeros((2, 3))), r"has the shape \(2, 3\), not \(3, 2\)"),
        (wsrp.Legs(between=np.nan), "NaN or infinity"),
        (np.zeros((3, 2)), "must return a shape"),
        (wsrp.General(lambda workers, starts: 1.0), "one finite cost for each"),
    ],
)
def test_a_faulty_term_is_named(shape, complaint):
    term = wsrp.Term("mine", lambda day: shape)
    with pytest.raises(wsrp.PluginError, match=f"The term 'mine'.*{complaint}"):
        wsrp.Problem(day(VISITS, [{}, {}]), terms=[term]).evaluate([PLAN])


def test_a_breach_sentence_is_checked_when_it_is_declared():
    with pytest.raises(ValueError, match="may use only"):
        wsrp.Term("mine", lambda day: None, breach="{client} is cross.")


def test_a_weight_that_is_given_beats_the_files_which_beats_the_default():
    instance = day(VISITS, [{}], weights={"cost": 2, "preference": 3})
    weights = wsrp.Problem(instance, weights={"cost": 4}).weights
    assert (weights["cost"], weights["preference"], weights["conflict"]) == (4, 3, 1e6)


def test_a_weight_of_zero_does_not_make_a_plan_feasible():
    problem = wsrp.Problem(day(VISITS, [{}]), weights={"unassigned": 0})
    assert not wsrp.Score(problem, PLAN, problem.start).feasible


@pytest.mark.parametrize("plans", [[[0, 0]], [[0, 0, 2]], [[0, 0, -2]], [[0.5, 0, 0]], [0, 0, 0]])
def test_the_evaluator_refuses_what_it_would_read_out_of_bounds(plans):
    with pytest.raises(ValueError, match="A batch of plans was expected"):
        wsrp.Problem(day(VISITS, [{}, {}])).evaluate(plans)
