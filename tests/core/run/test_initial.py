"""Starting from given plans, and going on from a last population."""

import numpy as np
import pytest

import wsrp
from support import cli, day, random_day

PROBLEM = wsrp.Problem(random_day(2, visits=20, workers=8))


@pytest.mark.parametrize("engine", ["ssga", "genga", "lns"])
@pytest.mark.parametrize("windows", [False, True])
def test_a_result_is_never_dearer_than_the_best_initial_plan(engine, windows):
    problem = wsrp.Problem(random_day(2, visits=20, workers=8, windows=windows))
    poor = wsrp.solve(problem, engine="genga", max_evaluations=1, seed=1)
    good = wsrp.solve(problem, engine="lns", max_evaluations=2000, seed=1)
    result = wsrp.solve(problem, engine=engine, initial=[poor, good.plan], max_evaluations=5)
    assert result.score.total <= good.score.total < poor.score.total
    assert result.plan.run["initial_costs"] == [good.score.total, poor.score.total]


@pytest.mark.parametrize("engine", ["ssga", "genga"])
def test_a_ga_goes_on_from_its_last_population(engine):
    options = {"engine": engine, "repair": [], "seed": 1}
    first = wsrp.solve(PROBLEM, max_evaluations=777, **options)
    plans, costs = first.population
    assert plans.shape == (100, PROBLEM.slot_count)
    assert costs == pytest.approx(np.sort(PROBLEM.evaluate(plans)))
    assert costs[0] <= first.score.total + 1e-6
    again = wsrp.solve(PROBLEM, initial=first.population, max_evaluations=100, **options)
    assert again.population.costs == pytest.approx(costs)
    few = {"parameters": {"population": 4}, "max_evaluations": 4}
    assert wsrp.solve(PROBLEM, initial=plans[::-1], **few, **options).population.costs == (
        pytest.approx(costs[:4])
    )


def test_an_engine_without_a_population_returns_none():
    assert wsrp.solve(PROBLEM, engine="lns", max_evaluations=10).population is None


def test_pins_and_absences_hold_in_an_initial_plan():
    instance = day([{"start": 0, "workers_needed": 2}, {"start": 300}], [{}, {}, {}])
    one, two, three = (worker.id for worker in instance.workers)
    replan = wsrp.Replan(pins={instance.visits[0].id: [one]}, absent=[three])
    problem = wsrp.Problem(instance, replan=replan)
    for team in ([0, 1], [1, 0]):
        plan = wsrp.solve(instance, engine=lambda _: None, initial=np.array([*team, 2])).plan
        result = wsrp.solve(problem, engine=lambda _: None, initial=plan)
        assert [route.worker for route in result.plan.routes] == [one, two]


@pytest.mark.parametrize(
    ("initial", "message"),
    [
        ("plan.json", "An initial plan is a Plan"),
        (np.zeros((2, 3), int), "do not fit this day"),
        (wsrp.Plan(routes=(wsrp.Route(worker="nobody", visits=()),)), "no worker 'nobody'"),
    ],
)
def test_what_is_no_plan_for_this_day_is_refused(initial, message):
    with pytest.raises(wsrp.InputError, match=message):
        wsrp.solve(PROBLEM, initial=initial)


def test_the_command_takes_initial_plans_and_a_target(tmp_path):
    source, old, new = (tmp_path / name for name in ("day.json", "old.json", "new.json"))
    wsrp.write_instance(PROBLEM.instance, source)
    given = wsrp.solve(PROBLEM, engine="genga", max_evaluations=2000, seed=1)
    wsrp.write_plan(given, old)
    options = ["--initial", old, "--initial", old, "--target-cost", repr(given.score.total)]
    cli("solve", source, "--parents", "rank", "--stall", "60", *options, "-o", new)
    run = wsrp.read_plan(new, PROBLEM.instance).run
    assert run["initial_costs"] == [given.score.total] * 2
    assert (run["stopped_by"], run["stall"], run["parents"]) == ("target_cost", 60, "rank")


def test_a_solution_or_a_pair_of_arrays_is_a_plan_to_score_and_to_start_from():
    good = wsrp.solve(PROBLEM, max_evaluations=2000, seed=1).score
    pair = good.workers, good.starts
    for given in pair, wsrp.Solution(*pair, good.total):
        assert wsrp.score(PROBLEM.instance, given).plan.routes == good.plan.routes
        result = wsrp.solve(PROBLEM, engine="genga", initial=given, max_evaluations=5)
        assert result.plan.run["initial_costs"] == [good.total]


def test_a_pair_of_arrays_of_another_day_is_refused():
    with pytest.raises(wsrp.InputError, match="do not fit"):
        wsrp.score(PROBLEM.instance, ([0, 1], [480.0, 500.0]))
