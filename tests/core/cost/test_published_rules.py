"""Links in any order or within one window, and lunch before a visit."""

import pytest

import wsrp
from support import day

WINDOWS = {"start": 480, "latest_start": 540, "later_windows": [[800, 860]]}


def linked(link, workers=({}, {}), **second):
    visits = [WINDOWS, {**WINDOWS, "after": {"visit": "v0", **link}, **second}]
    return wsrp.Problem(day(visits, list(workers)))


def both_ways(problem, workers, starts):
    """The score, which the compiled evaluation must agree with."""
    score = wsrp.Score(problem, workers, starts)
    assert problem.evaluate([workers], [starts]) == pytest.approx([score.total])
    return score


@pytest.mark.parametrize(
    ("link", "starts", "is_kept"),
    [
        ({}, [520, 490], False),
        ({"any_order": True}, [520, 490], True),
        ({"any_order": True, "max_gap": 20}, [520, 490], False),
        ({"any_order": True, "max_gap": 30}, [520, 490], True),
        ({"any_order": True}, [800, 490], True),
        ({"any_order": True, "same_window": True}, [800, 490], False),
        ({"same_window": True}, [490, 800], False),
        ({"same_window": True}, [490, 799], True),
        ({"same_window": True}, [800, 850], True),
    ],
)
def test_a_link_is_kept_or_broken(link, starts, is_kept):
    assert both_ways(linked(link), [0, 1], starts).feasible == is_kept


def test_a_least_gap_in_any_order_is_refused():
    with pytest.raises(wsrp.InputError, match="has no meaning with any_order"):
        linked({"any_order": True, "min_gap": 5})


@pytest.mark.parametrize("engine", ["lns", "genga"])
def test_both_visits_move_to_the_window_that_one_of_them_needs(engine):
    link = {"any_order": True, "same_window": True, "other_worker": True}
    late = {"skills": ["x"], "earliest_departure": 700}
    problem = linked(link, [{}, late], skills=["x"], hard_window=True)
    score = wsrp.solve(problem, engine=engine, max_evaluations=500, seed=1).score
    assert (score.feasible, score.starts.tolist()) == (True, [800, 800])


def test_an_explanation_offers_a_start_in_the_same_window():
    problem = linked({"any_order": True, "same_window": True, "other_worker": True})
    [offer, *_] = wsrp.explain(wsrp.Score(problem, [0, -1], [820, 480]), "v1").alternatives
    assert (offer.worker, 800 <= offer.start <= 860) == ("w1", True)


@pytest.mark.parametrize(
    ("starts", "on_route", "before_visit"),
    [
        ([500, 620], (530, "v0"), (540, "v1")),
        ([500, 540], (570, "v1"), None),
    ],
)
def test_lunch_before_a_visit_comes_after_the_trip_and_never_last(starts, on_route, before_visit):
    visits = [{"start": starts[0]}, {"start": starts[1], "location": "b"}]
    lunch = {"lunch_minutes": 30, "lunch_from": 520, "lunch_until": 700}
    for rule, expected in ("lunch_on_route", on_route), ("lunch_before_visit", before_visit):
        instance = day(visits, [{}], {"a": 0, "b": 10}, rules=lunch | {rule: True})
        [round_] = both_ways(wsrp.Problem(instance), [0, 0], starts).rounds
        assert (round_.lunch and (round_.lunch[0], round_.lunch_at)) == expected
