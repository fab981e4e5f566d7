import random

import attrs
import numpy as np
import pytest

import wsrp
from support import all_plans, cli, day, random_day

HARD = ["time_conflict", "unqualified", "excess_hours", "broken_link"]


def solve(problem, evaluations=3000, seed=1, jobs=1):
    options = {"max_evaluations": evaluations, "seed": seed, "parameters": {"jobs": jobs}}
    return wsrp.solve(problem, engine="lns", **options)


def breaches(score):
    return {name: score.terms[name] for name in HARD if score.terms.get(name)}


def visits_of(result):
    routes = result.plan.routes
    return {r.worker: [(stop.visit, stop.start) for stop in r.visits] for r in routes if r.visits}


@pytest.mark.parametrize("seed", range(25))
def test_matches_brute_force_with_fixed_times(seed):
    weights = {"preference": 3, "availability": 20, "unassigned": 150} if seed % 2 else None
    problem = wsrp.Problem(random_day(seed, 5, 3, weights=weights))
    assert solve(problem).score.total == pytest.approx(problem.evaluate(all_plans(problem)).min())


@pytest.mark.parametrize("share_without_road", [0.3, 0.6])
def test_matches_brute_force_with_fixed_times_and_one_way_trips(share_without_road):
    rng = random.Random(1)
    places = dict.fromkeys("abcdefg", 0)

    def trip():
        return 99_999 if rng.random() < share_without_road else rng.randint(2, 25)

    for _ in range(25):
        minutes = [[0 if a == b else trip() for b in places] for a in places]
        visits = [{"location": place, "start": 480 + 20 * rng.randint(0, 20)} for place in "abcde"]
        workers = [{"home": home, "hourly_cost": rng.randint(10, 20)} for home in "fg"]
        problem = wsrp.Problem(day(visits, workers, places, travel={"minutes": minutes}))
        optimum = problem.evaluate(all_plans(problem)).min()
        assert solve(problem).score.total == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(20))
def test_with_windows_is_at_least_as_good_as_every_chromosome(seed):
    problem = wsrp.Problem(random_day(seed, 5, 3, windows=True))
    assert solve(problem).score.total <= problem.evaluate(all_plans(problem)).min() + 1e-6


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("evaluations", [1, 300])
@pytest.mark.parametrize("seed", range(8))
def test_leaves_out_only_slots_that_nobody_could_take(seed, evaluations, windows):
    problem = wsrp.Problem(random_day(seed, 30, 3, windows=windows), weights={"lateness": 500})
    score = solve(problem, evaluations).score
    assert not breaches(score)
    assert (score.workers < 0).any()
    for slot in np.flatnonzero(score.workers < 0):
        plans = np.tile(score.workers, (problem.worker_count, 1))
        plans[:, slot] = np.arange(problem.worker_count)
        costs = problem.evaluate(plans, np.tile(score.starts, (len(plans), 1)))
        assert costs.min() >= score.total - 1e-6


@pytest.mark.parametrize("windows", [False, True])
def test_returns_no_conflict_even_if_conflicts_are_free(windows):
    problem = wsrp.Problem(random_day(2, 25, 4, windows=windows, weights={"conflict": 0}))
    assert not breaches(solve(problem, 500).score)


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("jobs", [1, 3])
def test_the_same_seed_jobs_and_budget_give_the_same_plan(jobs, windows):
    problem = wsrp.Problem(random_day(4, 60, 15, windows=windows))
    first, again, other = (solve(problem, 1001, seed, jobs) for seed in (1, 1, 2))
    assert first.evaluations == 1001
    assert visits_of(first) == visits_of(again) != visits_of(other)


def test_stops_once_settled_unless_given_a_limit():
    problem = wsrp.Problem(random_day(1, 6, 3))
    settled = wsrp.solve(problem, engine="lns", seed=1)
    assert settled.evaluations < 200_000
    assert solve(problem, 200_000).evaluations == 200_000


@pytest.mark.parametrize("windows", [False, True])
def test_honours_a_general_term(windows):
    def evenness(day):
        return wsrp.General(lambda workers, _: 500.0 * np.abs((workers == 0).sum(axis=1) - 2))

    window = {"latest_start": 900} if windows else {}
    visits = [{"start": 480 + 60 * index, **window} for index in range(4)]
    instance = day(visits, [{"hourly_cost": 10}, {"hourly_cost": 40}])
    assert (solve(instance, 500).score.workers == 0).sum() == 4
    fair = solve(wsrp.Problem(instance, terms=[wsrp.Term("evenness", evenness)]), 500)
    assert sorted(fair.score.workers) == [0, 0, 1, 1]


def test_honours_a_strangers_table():
    def dislike(day):
        return wsrp.Assignment(np.array([[100.0, 0.0]]))

    instance = day([{"start": 480}], [{"hourly_cost": 10}, {"hourly_cost": 40}])
    problem = wsrp.Problem(instance, terms=[wsrp.Term("dislike", dislike)])
    assert solve(problem, 100).score.workers.tolist() == [1]


def test_one_window_does_not_lose_the_strength_of_the_fixed_search():
    fixed = random_day(7, 120, 30)
    first, *others = fixed.visits
    timed = attrs.evolve(fixed, visits=(attrs.evolve(first, latest_start=first.start), *others))
    assert wsrp.Problem(timed).timed
    assert solve(timed, 25_000).score.total < 1.05 * solve(fixed, 10_000).score.total


@pytest.mark.parametrize("seed", range(3))
def test_reaches_the_optimum_when_breaches_cannot_be_avoided(seed):
    problem = wsrp.Problem(random_day(seed, 20, 6))
    proved = wsrp.solve(problem, engine="exact")
    assert proved.status == "optimal"
    assert solve(problem, 60_000).score.total == pytest.approx(proved.score.total, rel=1e-3)


def test_chooses_the_order_of_visits():
    visits = [
        {"start": 0, "latest_start": 500, "location": "far"},
        {"start": 5, "latest_start": 10, "location": "near"},
    ]
    instance = day(
        visits, [{"home": "home", "earliest_departure": 0}], {"home": 0, "near": 10, "far": 50}
    )
    assert visits_of(solve(instance, 200)) == {"w0": [("v1", 10), ("v0", 80)]}


def test_a_delay_crosses_from_one_route_to_another():
    link = {"visit": "v1", "min_gap": 5, "max_gap": 10, "other_worker": True}
    visits = [
        {"start": 0, "duration": 60, "skills": ["b"]},
        {"start": 0, "latest_start": 200, "skills": ["a"]},
        {"start": 0, "latest_start": 200, "skills": ["b"], "after": link},
    ]
    result = solve(day(visits, [{"skills": ["a"]}, {"skills": ["b"]}]), 200)
    assert visits_of(result) == {"w0": [("v1", 50)], "w1": [("v0", 0), ("v2", 60)]}


def test_three_workers_wait_for_the_last_ones_shift():
    workers = [{}, {"available": [[520, 700]]}, {"available": [[500, 700]]}]
    result = solve(day([{"start": 480, "latest_start": 600, "workers_needed": 3}], workers), 200)
    assert visits_of(result) == {name: [("v0", 520)] for name in ("w0", "w1", "w2")}


@pytest.mark.parametrize("window", [{}, {"latest_start": 500}])
@pytest.mark.parametrize(
    ("visits", "workers", "expected"),
    [
        ([], [{}], []),
        ([{}], [{}], [0]),
        ([{"skills": ["rare"]}], [{}], [-1]),
        ([{}], [{"max_minutes": 0}], [-1]),
    ],
)
def test_edge_sizes(visits, workers, expected, window):
    instance = day([{"start": 480, **visit, **window} for visit in visits], workers)
    assert solve(instance, 200).score.workers.tolist() == expected


def test_is_the_default_unless_an_operator_is_named(tmp_path):
    for options, engine in [([], "lns"), (["--crossover", "ox"], "genga")]:
        cli("solve", "--sample", "--max-evaluations", 200, "-o", tmp_path / "plan.json", *options)
        assert f'"engine": "{engine}"' in (tmp_path / "plan.json").read_text()
