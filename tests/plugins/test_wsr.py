import numpy as np
import pytest

import wsrp
from support import all_plans, day, random_day
from support.genes import are_even, changed


def repaired(genes, visits, workers):
    return changed(wsrp.Repair, "wsr", genes, wsrp.Problem(day(visits, workers)))


def test_an_unqualified_worker_gives_way_to_any_qualified_one():
    visit = {"start": 500, "skills": ["peg"], "excluded_workers": ["w2"]}
    results = repaired([0], [visit], [{}] + [{"skills": ["peg"]}] * 3)
    assert results.keys() == {(1,), (3,)}
    assert are_even(results)


def test_a_worker_over_their_hours_loses_just_enough_visits():
    visits = [{"start": start} for start in (500, 600, 700)]
    results = repaired([0, 0, 0], visits, [{"max_minutes": 60}, {"max_minutes": 29}, {}])
    assert [sorted(genes) for genes in results] == [[0, 0, 2]]


def test_a_time_conflict_goes_to_someone_who_is_free_before_and_after():
    visits = [{"start": 500}, {"start": 500}, {"start": 520}, {"start": 540}]
    assert list(repaired([0, 1, 0, 2], visits, [{}] * 4)) == [(0, 1, 3, 2)]


def test_the_few_suitable_workers_among_many_are_found_equally_often():
    workers = [{"max_minutes": 0}] * 60 + [{}] * 3
    results = repaired([0], [{"start": 500}], workers)
    assert results.keys() == {(60,), (61,), (62,)}
    assert are_even(results)


def test_the_worker_stays_if_nobody_suits():
    assert list(repaired([1], [{"start": 500, "skills": ["peg"]}], [{}, {}])) == [(1,)]


def test_soft_constraints_are_not_its_business():
    worker = {"areas": ["north"], "available": [[0, 10]], "min_minutes": 99}
    assert list(repaired([0], [{"start": 500, "area": "south"}], [worker, {}])) == [(0,)]


@pytest.mark.parametrize("seed", [1, 3, 4])
def test_it_changes_no_chromosome_without_a_conflict_and_mends_others(seed):
    others = dict.fromkeys(["cost", "preference", "availability", "unassigned"], 0)
    problem = wsrp.Problem(random_day(seed, visits=4, workers=5, weights=others))
    plans = all_plans(problem)
    plans = plans[(plans >= 0).all(axis=1)]
    plans.flags.writeable = False
    repair = wsrp.registry().get(wsrp.Repair, "wsr").function
    results = repair(plans, np.random.default_rng(seed), problem)
    sound = problem.evaluate(plans) == 0
    assert 0 < sound.sum() < (problem.evaluate(results) == 0).sum()
    assert np.array_equal(results[sound], plans[sound])
