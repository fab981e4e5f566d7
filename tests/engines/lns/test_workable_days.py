"""Small days whose best plan can be worked out by hand, and large ones that must stay sound."""

import attrs
import numpy as np
import pytest

import wsrp
from support import day, random_day, with_rules

PLACES = {"a": 0, "b": 10, "home": 20}


def solve(problem, evaluations=3000, jobs=1):
    return wsrp.solve(problem, max_evaluations=evaluations, seed=1, parameters={"jobs": jobs}).score


def starts_of(score):
    return {call.visit: call.start for round_ in score.rounds for call in round_.calls}


def test_a_visit_does_not_wait_for_a_shift_at_the_cost_of_another():
    visits = [{"start": 400, "latest_start": 440}, {"start": 450, "location": "b"}]
    score = solve(day(visits, [{"available": [[440, 900]]}], PLACES))
    assert starts_of(score) == {"v0": 400, "v1": 450}
    assert score.terms["outside_hours"] == 1


def test_a_visit_starts_later_to_close_a_wait():
    visits = [{"start": 480, "latest_start": 560}, {"start": 580, "location": "b"}]
    score = solve(wsrp.Problem(day(visits, [{}], PLACES), rules="home-care"))
    assert starts_of(score) == {"v0": 540, "v1": 580}


def test_a_double_up_moves_for_both_its_workers():
    visits = [
        {"start": 480, "latest_start": 560, "workers_needed": 2},
        {"start": 570, "skills": ["x"]},
        {"start": 580, "skills": ["y"]},
    ]
    instance = day(visits, [{"skills": ["x"]}, {"skills": ["y"]}])
    score = solve(wsrp.Problem(instance, rules="home-care"))
    assert (starts_of(score)["v0"], score.terms["waiting"]) == (540, 10)


def test_a_visit_starts_later_to_open_a_break():
    visits = [{"start": 420, "duration": 200}, {"start": 620, "latest_start": 700, "duration": 200}]
    score = solve(wsrp.Problem(day(visits, [{}]), rules="home-care"))
    assert starts_of(score) == {"v0": 420, "v1": 640}


def test_the_decoder_closes_a_needless_wait():
    visits = [{"start": 480, "latest_start": 560}, {"start": 560, "location": "b"}]
    instance = day(visits, [{}], PLACES)
    assert wsrp.Problem(instance).decode([[0, 0]]).tolist() == [[480, 560]]
    assert wsrp.Problem(instance, rules="home-care").decode([[0, 0]]).tolist() == [[520, 560]]


def test_a_day_too_long_for_one_is_shared():
    instance = day([{"start": 400}, {"start": 1300}], [{}, {"hourly_cost": 1}])
    assert solve(instance).workers.tolist() == [0, 0]
    assert sorted(solve(wsrp.Problem(instance, rules="home-care")).workers) == [0, 1]


def test_a_whole_team_goes_to_one_visit_rather_than_half_to_each():
    visits = [{"start": 500, "workers_needed": 2, "location": place} for place in "ab"]
    instance = day(visits, [{"home": "a"}, {"home": "b"}], PLACES, weights={"part_staffed": 2e4})
    score = solve(instance)
    assert (score.terms["part_staffed"], score.terms["unassigned"]) == (0, 2)


def test_the_urgent_visit_is_made_but_no_priority_buys_a_breach():
    visits = [{"start": 500}, {"start": 500, "location": "b", "priority": 1e5}]
    assert solve(day(visits, [{"home": "a"}], PLACES)).workers.tolist() == [-1, 0]
    too_long = day([{"start": 400, "duration": 700, "priority": 1e5}], [{}])
    assert solve(wsrp.Problem(too_long, rules="home-care")).workers.tolist() == [-1]


def test_planning_again_moves_no_visit_for_nothing():
    visits = [{"start": 480, "latest_start": 800, "location": place} for place in "aba"]
    instance = day(visits, [{}], PLACES)
    stops = (wsrp.Stop(visit="v1", start=560), wsrp.Stop(visit="v0", start=600))
    previous = wsrp.Plan(routes=(wsrp.Route(worker="w0", visits=stops),))
    score = solve(wsrp.Problem(instance, replan=wsrp.Replan(previous=previous, now=550)))
    assert starts_of(score) == {"v1": 560, "v0": 600, "v2": 630}


def test_each_worker_travels_by_their_own_mode():
    visits = [{"start": 500}, {"start": 545, "location": "b"}]
    data = day(visits, [{"mode": "car", "hourly_cost": 50}, {}], PLACES).to_data()
    data["workers"][1]["mode"] = "foot"
    data["travel"]["foot"] = {"minutes": (3 * np.array(data["travel"]["minutes"])).tolist()}
    score = solve(wsrp.Instance.from_data(data))
    assert sorted(score.workers) == [0, 1]
    assert score.feasible


def test_a_strangers_term_takes_the_place_of_its_standard_namesake():
    mine = wsrp.Term("continuity", lambda day: wsrp.Assignment(7), group="mine")
    problem = wsrp.Problem(day([{"start": 500}], [{}]), terms=[mine], rules="home-care")
    assert wsrp.Score(problem, [0], [500]).terms["continuity"] == 7


def conflicts(score):
    return [
        term.name
        for term in score.problem.terms
        if term.group == "conflict" and score.terms[term.name]
    ]


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("kind", [{}, {"days": 3}, {"days": 2, "shifts": True, "modes": True}])
@pytest.mark.parametrize("seed", range(4))
def test_no_rule_is_breached_even_if_breaches_are_free(seed, kind, windows):
    instance = with_rules(random_day(seed, 30, 6, windows=windows), seed, **kind)
    score = solve(wsrp.Problem(instance, weights={"conflict": 0}), 500)
    assert not conflicts(score)
    assert (score.workers >= 0).any()


@pytest.mark.parametrize("windows", [False, True])
def test_walks_that_divide_a_week_give_one_sound_and_repeatable_plan(windows):
    instance = random_day(3, 320, 40, windows=windows)
    unlinked = tuple(attrs.evolve(visit, after=None) for visit in instance.visits)
    problem = wsrp.Problem(with_rules(attrs.evolve(instance, visits=unlinked), 3, days=4))
    first, again = (solve(problem, 6000, jobs=2) for _ in range(2))
    assert not conflicts(first)
    assert first.total == again.total < solve(problem, 1).total
