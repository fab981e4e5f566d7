"""Seeds and limits. Time is simulated, so that a busy machine changes nothing."""

import types

import pytest

import wsrp
from support import random_day
from wsrp._jit import clock

PROBLEM = wsrp.Problem(random_day(2, visits=20, workers=8))


@pytest.mark.parametrize("engine", ["ssga", "genga"])
def test_a_seed_and_an_evaluation_limit_decide_the_plan(engine):
    def routes(seed, **options):
        return wsrp.solve(
            PROBLEM, engine=engine, seed=seed, max_evaluations=450, **options
        ).plan.routes

    assert routes(1) == routes(1, listeners=[lambda event: None]) != routes(2)


def test_a_run_without_a_seed_records_the_one_that_it_drew():
    first, second = (wsrp.solve(PROBLEM, engine="genga", max_evaluations=300) for _ in range(2))
    again = wsrp.solve(PROBLEM, engine="genga", max_evaluations=300, seed=first.plan.run["seed"])
    assert first.seed != second.seed
    assert again.plan.routes == first.plan.routes


@pytest.mark.parametrize("limit", [1, 99, 100, 101, 777])
def test_the_evaluation_limit_is_exact(limit):
    result = wsrp.solve(PROBLEM, engine="genga", max_evaluations=limit, seed=1)
    assert result.evaluations == result.plan.run["evaluations"] == limit
    assert (result.score.workers >= 0).all()


@pytest.fixture
def wall(monkeypatch):
    wall = types.SimpleNamespace(seconds=1000.0, perf_counter=lambda: wall.seconds)
    monkeypatch.setattr(clock, "time", wall)
    monkeypatch.setattr(clock._clock, "_state", (None, 0.0))
    return wall


@pytest.mark.parametrize("engine", ["ssga", "genga"])
def test_a_run_ends_with_the_generation_in_which_its_time_does(engine, wall):
    def slow(population, rng, problem):
        wall.seconds += 1 / 32
        with clock.paused():  # as while compiling
            wall.seconds += 60
        return population

    events = []
    result = wsrp.solve(
        PROBLEM, engine=engine, mutation=slow, time_limit=2, listeners=[events.append]
    )
    assert result.seconds == 2
    progress = [event.fraction_done for event in events if isinstance(event, wsrp.Progress)]
    assert progress == sorted(progress)
    assert (len(set(progress)), progress[-1]) == (17, 1)


def test_a_large_population_is_not_repaired_past_the_time_limit(wall):
    def slow(population, rng, problem):
        wall.seconds += len(population) / 10_000
        return population

    crowd = {"population": 20_000}
    result = wsrp.solve(PROBLEM, engine="genga", repair=slow, parameters=crowd, time_limit=0.5)
    assert 0.5 <= result.seconds < 0.7


@pytest.mark.parametrize("engine", ["ssga", "genga", "lns"])
def test_a_run_ends_at_the_first_plan_that_meets_its_target(engine):
    options = {"engine": engine, "max_evaluations": 30_000, "seed": 1}
    target = wsrp.solve(PROBLEM, **options).trace[1].cost
    result = wsrp.solve(PROBLEM, target_cost=target, **options)
    assert result.score.total <= target + 1e-6
    assert result.evaluations < 30_000
    assert (result.status, result.plan.run["stopped_by"]) == ("finished", "target_cost")


def test_a_target_alone_leaves_the_engines_time_limit():
    run = wsrp.solve(PROBLEM, engine="genga", target_cost=1e12).plan.run
    assert (run["time_limit"], run["target_cost"]) == (10, 1e12)


def test_a_stall_is_counted_from_the_last_better_plan_and_lifts_the_time_limit(wall):
    better = wsrp.solve(PROBLEM, engine="genga", max_evaluations=3000, seed=1).score.workers
    plans = {40: [0] * PROBLEM.slot_count, 60: better, 70: better}
    fractions = []

    def engine(search):
        while search.running():
            fractions.append(search.fraction_done)
            wall.seconds += 1
            if len(fractions) in plans:
                search.offer(plans[len(fractions)])

    result = wsrp.solve(PROBLEM, engine=engine, stall=30)
    assert (result.seconds, result.plan.run["stopped_by"]) == (90, "stall")
    assert fractions == sorted(fractions)
    assert fractions[-1] == 29 / 30
    fractions.clear()
    limited = wsrp.solve(PROBLEM, engine=engine, stall=30, time_limit=80)
    assert (limited.seconds, limited.plan.run.get("stopped_by")) == (80, None)


@pytest.mark.parametrize("limit", [{"stall": 0}, {"stall": "soon"}, {"target_cost": float("nan")}])
def test_a_limit_that_makes_no_sense_is_named(limit):
    with pytest.raises(wsrp.InputError, match=r"The (stall time|target cost) must be"):
        wsrp.solve(PROBLEM, **limit)


def test_ctrl_c_ends_one_run_unless_it_is_asked_to_raise():
    def pressed(population, rng, problem):
        raise KeyboardInterrupt

    result = wsrp.solve(PROBLEM, mutation=pressed, seed=1)
    with pytest.raises(KeyboardInterrupt) as raised:
        wsrp.solve(PROBLEM, mutation=pressed, seed=1, raise_on_interrupt=True)
    assert result.status == raised.value.result.status == "interrupted"
    assert raised.value.result.plan.routes == result.plan.routes != ()
