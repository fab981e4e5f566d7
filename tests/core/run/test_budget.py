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
