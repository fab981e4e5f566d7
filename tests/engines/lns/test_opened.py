"""Rules of insertion, improvers and walks."""

import numpy as np
import pytest

import wsrp
from support import cli, day, random_day
from wsrp import walking
from wsrp.kernels import kernel
from wsrp.walking import best_places, cost_of, put_in, take_out, waiting


def solve(problem, evaluations=600, jobs=1, **options):
    budget = {"max_evaluations": evaluations, "seed": 1, "parameters": {"jobs": jobs}}
    return wsrp.solve(problem, **budget, **options)


def wages_day():
    """Each of three workers costs more than the one before, and the two visits overlap."""
    visits = [{"start": 500, "duration": 60}, {"start": 510, "duration": 30}]
    return wsrp.Problem(day(visits, [{"hourly_cost": rate} for rate in (10, 20, 40)]))


def walk_of(problem, workers):
    return wsrp.open_improver(problem).walk(workers, None, np.random.default_rng(0))


def latest_first(walk):
    while len(waiting(walk)):
        latest = 0
        for slot in waiting(walk):
            latest = max(latest, slot)
        put_in(walk, latest)


def test_a_walk_ranks_places_and_keeps_or_takes_back_its_changes():
    walk = walk_of(wages_day(), [2, 1])
    assert cost_of(walk) == pytest.approx(40 + 10)
    assert take_out(walk, 0)
    assert waiting(walk).tolist() == [0]
    places = best_places(walk, 0, 3)
    assert places.workers[:3].tolist() == [0, 2, wsrp.UNASSIGNED]
    assert places.costs[:2] == pytest.approx([10, 40])
    assert put_in(walk, 0)
    assert cost_of(walk) == pytest.approx(10 + 10)
    walking.take_back(walk)
    assert walking.arrays_of(walk)[0].tolist() == [2, 1]
    take_out(walk, 1)
    assert not put_in(walk, 1, 2)  # that worker is busy
    assert put_in(walk, 1, 0)
    walking.keep(walk)
    walking.take_back(walk)
    assert walking.arrays_of(walk)[0].tolist() == [2, 0]


def test_any_order_of_verbs_leaves_the_cost_that_scoring_gives(problem):
    rng, first = np.random.default_rng(1), solve(problem).score
    walk = wsrp.open_improver(problem).walk(first.workers, first.starts, rng)
    compared = 0
    for verb in rng.integers(6, size=1500).tolist():
        slot = int(rng.integers(problem.slot_count))
        if verb < 2:
            take_out(walk, slot)
        elif verb < 5:
            put_in(walk, slot, *[int(rng.integers(problem.worker_count))] * (verb == 4))
        else:
            (walking.keep if slot % 2 else walking.take_back)(walk)
            score = wsrp.Score(problem, *walking.arrays_of(walk))
            if cost_of(walk) < problem.strict_routing.conflict_cost:  # no hard rule is breached
                assert cost_of(walk) == pytest.approx(score.total)
                compared += 1
    assert compared > 20


def test_a_ranking_that_is_asked_for_again_is_as_good_as_a_new_one():
    problem, rng = wsrp.Problem(random_day(3, 30, 8)), np.random.default_rng(2)
    walk = walk_of(problem, solve(problem).score.workers)
    for _ in range(100):
        for slot in rng.integers(problem.slot_count, size=6).tolist():
            take_out(walk, slot)
        while slots := waiting(walk).tolist():
            for slot in slots:
                again = best_places(walk, slot, 2).costs[:2].copy()
                afresh = best_places(walk, slot, 3).costs[:2].copy()
                assert again == pytest.approx(afresh)
                best_places(walk, slot, 2)
            put_in(walk, slots[0])
        walking.take_back(walk)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda walk: take_out(walk, 2),
        lambda walk: put_in(walk, -1),
        lambda walk: put_in(walk, 0, 3),
        lambda walk: best_places(walk, 0, 2),  # it has a worker
        lambda walk: (take_out(walk, 0), best_places(walk, 0, 9)),
    ],
)
def test_a_verb_refuses_what_makes_no_sense(misuse):
    with pytest.raises(ValueError, match="takes"):
        misuse(walk_of(wages_day(), [0, 1]))


def test_a_rule_gives_the_same_plan_in_python_and_compiled(problem):
    plain = solve(problem, insertion=latest_first)
    compiled = solve(problem, insertion=wsrp.Insertion("compiled", kernel(latest_first)))
    assert plain.score.total == compiled.score.total < solve(problem, 1).score.total
    assert plain.plan.run["insertion"] == "latest_first"


def test_a_rule_decides_who_gets_a_slot():
    def dearest_worker(walk, worker):
        for slot in waiting(walk).tolist():
            put_in(walk, slot, worker)

    problem = wsrp.Problem(day([{"start": 500}], [{"hourly_cost": 10}, {"hourly_cost": 20}]))
    rule = wsrp.Insertion("dearest", dearest_worker, prepare=lambda problem: 1)

    def only_slot(workers, starts, count, rng, problem):
        return np.zeros((count, 1), int)

    given = {"initial": ([1], [500]), "ruin": only_slot}
    assert solve(problem, insertion=rule, **given).score.workers.tolist() == [1]
    assert solve(problem, **given).score.workers.tolist() == [0]


@pytest.mark.parametrize("jobs", [1, 2])
def test_regret_repeats_itself_and_is_sound(problem, jobs):
    first, again = (solve(problem, jobs=jobs, insertion="regret").score for _ in range(2))
    assert first.total == again.total < solve(problem, 1).score.total


def test_a_rule_runs_beside_a_general_term():
    def shy(day):
        return wsrp.General(lambda plans, starts: 1000.0 * (plans == 0).sum(axis=1))

    problem = wsrp.Problem(wages_day().instance, terms=[wsrp.Term("shy", shy, group="shy")])
    assert solve(problem, insertion="regret").score.workers.tolist() == [1, 2]


@pytest.mark.parametrize("compiled", [False, True])
def test_a_rule_that_takes_the_engines_decision_is_blamed(compiled):
    def bossy(walk):
        walking.keep(walk)

    rule = wsrp.Insertion("bossy", kernel(bossy) if compiled else bossy)
    with pytest.raises(wsrp.PluginError, match=r"'bossy'.*may not call keep"):
        solve(wages_day(), insertion=rule)


def test_the_command_line_takes_a_rule_and_its_parameter(tmp_path):
    options = "--insertion", "regret", "--set", "regret.k=3", "--set", "start_heat=2"
    path = tmp_path / "plan.json"
    assert cli("solve", "--sample", *options, "--max-evaluations", 300, "-o", path).returncode == 0
    assert '"regret.k": 3' in path.read_text()


def test_an_improver_improves_and_forgets_its_earlier_calls(problem):
    improver = wsrp.open_improver(problem)
    plans = np.random.default_rng(0).integers(problem.worker_count, size=(2, problem.slot_count))

    def improved(improver, plan):
        return improver.improve(plan, None, 300, np.random.default_rng(5))

    first = improved(improver, plans[0])
    assert first.cost < problem.evaluate(plans)[0]
    assert first.cost == pytest.approx(wsrp.Score(problem, first.workers, first.starts).total)
    again = improved(wsrp.open_improver(problem), plans[0])
    assert np.array_equal(first.workers, again.workers)
    polished = improver.improve(first.workers, first.starts, 100, np.random.default_rng(6))
    assert polished.cost <= first.cost + 1e-6


def test_an_improver_keeps_the_past_and_the_pins():
    previous = wsrp.score(wages_day().instance, ([2, 1], [500, 510])).plan
    replan = wsrp.Replan(previous=previous, now=505)
    problem = wsrp.Problem(wages_day().instance, replan=replan, weights={"changed": 0})
    found = wsrp.open_improver(problem).improve([0, 1], None, 200, np.random.default_rng(0))
    assert found.workers.tolist() == [2, 0]


@pytest.mark.parametrize(
    ("workers", "steps", "says"),
    [([0], 5, "does not fit"), ([0, 7], 5, "does not fit"), ([0, 1], -1, "whole number")],
)
def test_an_improver_refuses_bad_input(workers, steps, says):
    with pytest.raises(wsrp.InputError, match=says):
        wsrp.open_improver(wages_day()).improve(workers, None, steps, np.random.default_rng(0))


def test_an_improver_that_returns_nonsense_is_blamed():
    improver = wsrp.open_improver(wages_day(), lambda problem: lambda *given: ([9, 9], [0, 0]))
    with pytest.raises(wsrp.PluginError, match="must return the workers and starts"):
        improver.improve([0, 1], None, 1, np.random.default_rng(0))


def test_exact_is_no_worse_than_its_improver():
    problem, found = wsrp.Problem(random_day(3, 30, 8)), []

    def watched(problem):
        lns = wsrp.open_improver(problem)
        return lambda *given: (found.append(lns.improve(*given)), found[-1])[1]

    result = wsrp.solve(problem, engine="exact", improver=watched, time_limit=20)
    assert result.score.total <= min(plan.cost for plan in found) + 1e-6


@pytest.mark.parametrize("setting", [{"start_heat": 50}, {"routes": 1}, {"length": 1}])
def test_each_parameter_changes_the_search(problem, setting):
    def trace(**parameters):
        options = {"max_evaluations": 1500, "seed": 1, "parameters": {"jobs": 1, **parameters}}
        return [step.cost for step in wsrp.solve(problem, **options).trace]

    assert trace(**setting) != trace()
