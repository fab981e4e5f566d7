"""Start times, on days small enough to work out by hand. A visit takes 30 minutes."""

import numpy as np
import pytest

import wsrp
from support import day, random_day

PLACES = {"here": 0, "there": 10}


def window(start, latest, **fields):
    return {"start": start, "latest_start": latest, **fields}


def decoded(visits, workers, genes):
    problem = wsrp.Problem(day(visits, workers, PLACES))
    score = wsrp.Score(problem, genes, problem.decode([genes])[0])
    return score.starts.tolist(), {name: amount for name, amount in score.terms.items() if amount}


def test_a_visit_waits_for_its_worker_and_is_then_late():
    visits = [window(500, 500), window(500, 535, location="there"), window(500, 550)]
    starts, terms = decoded(visits, [{}], [0, 0, 0])
    assert starts == [500, 540, 580]
    assert terms == {"distance": 20, "lateness": 5 + 30, "worst_lateness": 30}


def test_a_fixed_visit_never_moves():
    starts, terms = decoded([window(500, 600), {"start": 510}], [{}], [0, 0])
    assert (starts[1], terms) == (510, {"time_conflict": 1})


def test_a_double_up_starts_together_and_each_slot_is_late():
    visits = [{"start": 500}, window(510, 520, workers_needed=2)]
    starts, terms = decoded(visits, [{}, {}], [0, 1, 0])
    assert (starts, terms) == ([500, 530, 530], {"lateness": 20, "worst_lateness": 10})


def test_nobody_leaves_home_before_their_earliest_departure():
    worker = {"home": "there", "earliest_departure": 495}
    assert decoded([window(500, 600)], [worker], [0])[0] == [505]
    assert decoded([{"start": 500}], [worker], [0])[1]["time_conflict"] == 1


def test_a_visit_waits_for_a_shift_only_if_that_is_cheaper():
    worker = {"available": [[540, 700]]}
    assert decoded([window(500, 560)], [worker], [0]) == ([540], {})
    assert decoded([window(500, 500)], [worker], [0]) == ([500], {"outside_hours": 1})


def test_a_link_delays_the_second_visit():
    visits = [window(500, 600), window(500, 900, after={"visit": "v0", "min_gap": 240})]
    assert decoded(visits, [{}], [0, 0]) == ([500, 740], {})


def test_the_first_of_two_simultaneous_visits_waits_for_the_second():
    together = {"visit": "v1", "max_gap": 0, "other_worker": True}
    visits = [{"start": 490}, window(500, 600), window(500, 600, after=together)]
    assert decoded(visits, [{}, {}], [1, 0, 1]) == ([490, 520, 520], {})


def test_a_visit_starts_late_enough_for_a_fixed_one_that_is_after_it():
    visits = [window(400, 600), {"start": 560, "after": {"visit": "v0", "max_gap": 45}}]
    assert decoded(visits, [{}], [0, 0]) == ([515, 560], {})


def test_other_worker_forbids_one_worker_for_both():
    link = {"visit": "v0", "min_gap": 60, "other_worker": True}
    visits = [{"start": 500}, {"start": 560, "after": link}]
    assert decoded(visits, [{}, {}], [0, 0])[1] == {"broken_link": 1}
    assert decoded(visits, [{}, {}], [0, 1])[1] == {}


def test_an_empty_slot_is_neither_late_nor_breaks_a_link():
    visits = [window(500, 500), window(500, 500, after={"visit": "v0", "min_gap": 60})]
    score = wsrp.Score(wsrp.Problem(day(visits, [{}])), [0, wsrp.UNASSIGNED], [500, 530])
    assert [breach.term for breach in score.breaches] == ["unassigned"]


@pytest.mark.parametrize("seed", range(10))
def test_decoding_keeps_windows_and_scores_each_plan_alone(seed):
    problem = wsrp.Problem(random_day(seed, visits=10, windows=True))
    plans = np.random.default_rng(seed).integers(-1, 3, (20, problem.slot_count))
    starts = problem.decode(plans)
    assert (starts >= problem.start).all()
    assert (starts == problem.start)[:, ~problem.flexible].all()
    assert (starts == starts[:, problem.schedule.lead]).all()
    assert problem.evaluate(plans).tolist() == [problem.evaluate([plan])[0] for plan in plans]


def test_a_day_without_windows_has_no_timing_terms():
    names = {term.name for term in wsrp.Problem(random_day(0)).terms}
    assert len(names) == 12
    assert names.isdisjoint({"lateness", "worst_lateness", "broken_link"})
