"""The terms of re-planning, against a count of changes that knows nothing of slots."""

import attrs
import numpy as np
import pytest

import wsrp
from support import all_plans, day, random_day
from wsrp import Plan, Problem, Replan, Route, Stop

ENGINES = [engine.name for engine in wsrp.registry().all(wsrp.Engine)]
TIMED = [engine.name for engine in wsrp.registry().all(wsrp.Engine) if engine.time_windows]


def plan_of(**routes):
    return Plan(
        routes=tuple(
            Route(worker=worker, visits=tuple(Stop(visit=v, start=s) for v, s in stops.items()))
            for worker, stops in routes.items()
        )
    )


def stops(plan):
    return {(r.worker, stop.visit): stop.start for r in plan.routes for stop in r.visits}


def solve(instance, engine, weights=None, **replan):
    problem = Problem(instance, weights=weights, replan=Replan(**replan))
    counts = wsrp.registry().get(wsrp.Engine, engine).counts_evaluations
    return wsrp.solve(problem, engine=engine, seed=1, max_evaluations=1000 if counts else None)


def some_plan(instance, seed):
    """The best of a few random plans: sensible, but with room for improvement."""
    problem = Problem(instance)
    plans = np.random.default_rng(seed).integers(-1, problem.worker_count, (60, problem.slot_count))
    best = plans[problem.evaluate(plans).argmin()]
    return wsrp.Score(problem, best, problem.decode([best])[0])


@pytest.mark.parametrize("seed", range(6))
def test_each_worker_taken_off_a_visit_is_one_change_whatever_their_slot(seed):
    visits = [{"start": 480, "workers_needed": 3}, {"start": 600}]
    instance, rng = day(visits, [{}] * 4), np.random.default_rng(seed)
    team = rng.permutation(4)[: 1 + seed % 3]
    previous = plan_of(**{f"w{worker}": {"v0": 480} for worker in team})
    pins = {"v0": f"w{rng.integers(4)}"} if seed >= 3 else {}
    problem = Problem(instance, replan=Replan(previous=previous, pins=pins))
    for workers in all_plans(problem)[::5]:
        score = wsrp.Score(problem, workers, problem.start)
        if not score.terms["time_conflict"] and set(pins.values()) <= {
            f"w{w}" for w in workers[:3]
        }:
            assert score.terms["changed"] == len(stops(previous).keys() - stops(score.plan).keys())
            assert not score.terms.get("pinned")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("change_cost", "worker"), [(4, "w1"), (6, "w0")])
def test_a_change_is_made_only_if_it_pays(engine, change_cost, worker):
    instance = day([{"start": 480}], [{"hourly_cost": 20}, {"hourly_cost": 10}])
    result = solve(instance, engine, {"change": change_cost}, previous=plan_of(w0={"v0": 480}))
    assert stops(result.plan) == {(worker, "v0"): 480}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "weights", [{}, {"conflict": 0, "unassigned": 0}, {"pinned": 0}, {"unassigned": 1e12}]
)
def test_pins_and_absences_hold_whatever_the_weights(engine, weights):
    visits = [{"start": 480, "skills": ["peg"]}, {"start": 490}, {"start": 700, "skills": ["peg"]}]
    instance = day(visits, [{"skills": ["peg"]}, {"hourly_cost": 99, "max_minutes": 30}])
    previous = plan_of(w0={"v0": 480, "v2": 700})
    pins = {"v0": "w1", "v1": "w1"}
    result = solve(instance, engine, weights, previous=previous, absent=["w0"], pins=pins)
    assert {("w1", "v0"), ("w1", "v1")} <= stops(result.plan).keys()
    assert [route.worker for route in result.plan.routes] == ["w1"]
    assert {"unqualified", "time_conflict"} <= {breach.term for breach in result.score.breaches}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(4))
def test_an_unchanged_day_never_ends_worse(engine, seed):
    instance = random_day(seed, 8, 4, windows=seed % 2 and engine in TIMED)
    before = some_plan(instance, seed)
    result = solve(instance, engine, previous=before.plan)
    assert result.trace[0].cost == pytest.approx(before.total)
    assert wsrp.score(instance, result.plan).total <= result.score.total + 1e-6
    assert result.score.total <= before.total + 1e-6


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(6))
def test_what_has_begun_stays_and_nothing_new_starts_before_now(engine, seed):
    instance, now = random_day(seed, 9, 4, windows=seed % 2 and engine in TIMED), 561.3
    previous = some_plan(instance, seed).plan
    result = solve(instance, engine, {"change": 0}, previous=previous, now=now, absent=["w1"])
    before, after = stops(previous), stops(result.plan)
    begun = {key: start for key, start in before.items() if start < now}
    assert begun
    assert {key: start for key, start in after.items() if start < now} == begun
    assert all(key in begun for key in after if key[0] == "w1")
    assert (
        wsrp.score(instance, result.plan).terms["time_conflict"]
        <= (result.score.terms["time_conflict"])
    )


@pytest.mark.parametrize("engine", [name for name in ("lns", "exact") if name in ENGINES])
@pytest.mark.parametrize("seed", range(8))
def test_the_best_replan_is_found(engine, seed):
    instance = random_day(seed, 5, 3)
    previous = some_plan(instance, seed).plan
    facts = {"absent": ["w0"]} if seed % 2 else {"pins": {"v1": "w2"}, "now": 0}
    result = solve(instance, engine, previous=previous, **facts)
    problem = result.score.problem
    assert result.score.total == pytest.approx(problem.evaluate(all_plans(problem)).min())


def test_an_absent_worker_is_owed_no_hours():
    instance = day([{"start": 480}], [{"min_minutes": 30}, {}])
    result = solve(instance, "genga", previous=plan_of(w0={"v0": 480}), absent="w0")
    assert result.score.feasible


def test_a_visit_due_this_minute_stays_unless_its_worker_is_absent():
    instance = day([{"start": 480}] * 2, [{}, {"hourly_cost": 900}, {}, {}])
    previous = plan_of(w0={"v0": 480}, w1={"v1": 480})
    found = stops(solve(instance, "genga", previous=previous, absent="w0", now=480).plan)
    assert ("w1", "v1") in found
    assert found.keys() & {("w2", "v0"), ("w3", "v0")}


@pytest.mark.parametrize(("now", "conflicts"), [(580, 0), (581, 1)])
@pytest.mark.parametrize("stops_so_far", [{}, {"v0": 480}])
def test_nobody_sets_off_before_being_told(now, conflicts, stops_so_far):
    visits = [{"start": 480}, {"start": 600, "location": "far"}]
    instance = day(visits, [{"home": "here"}] * 2, {"here": 0, "far": 20})
    previous = plan_of(w0=stops_so_far, w1={"v1": 600})
    problem = Problem(instance, replan=Replan(previous=previous, now=now))
    assert wsrp.score(problem, previous).terms["time_conflict"] == 0
    swapped = plan_of(w0=stops_so_far | {"v1": 600})
    assert wsrp.score(problem, swapped).terms["time_conflict"] == conflicts


@pytest.mark.parametrize("engine", TIMED)
def test_a_bare_pin_keeps_the_start_too(engine):
    instance = day([{"start": 480, "latest_start": 490}] * 2, [{}, {}])
    previous = plan_of(w0={"v0": 520}, w1={"v1": 520})
    found = stops(solve(instance, engine, previous=previous, pins=["v0"]).plan)
    assert found["w0", "v0"] == 520
    assert found["w1", "v1"] <= 490


def test_changes_lists_added_cancelled_moved_and_handed_over_visits():
    visits = [
        {"id": "same", "start": 400},
        {"id": "pair", "start": 500, "workers_needed": 2},
        {"id": "new", "start": 600},
        {"id": "window", "start": 700, "latest_start": 800},
        {"id": "lost", "start": 900},
        {"id": "found", "start": 1000},
    ]
    previous = plan_of(
        w0={"same": 400, "pair": 500, "window": 700},
        w1={"pair": 500, "gone": 650},
        left={"lost": 900},
    )
    previous = attrs.evolve(previous, unassigned=(wsrp.Shortfall(visit="found", missing=1),))
    plan = plan_of(
        w0={"same": 400, "new": 600, "window": 730},
        w1={"pair": 500},
        w2={"pair": 500, "found": 1000},
    )
    score = wsrp.score(Problem(day(visits, [{}] * 3), replan=Replan(previous=previous)), plan)
    assert [change.message for change in wsrp.changes(score)] == [
        "pair at 08:20 goes from w0 to w2 (with w1).",
        "new at 10:00 is new, and goes to w0.",
        "gone at 10:50 is cancelled, which frees w1.",
        "window at 12:10 has moved from 11:40.",
        "lost at 15:00 goes from left to nobody.",
        "found at 16:40 goes from nobody to w2.",
    ]
    assert score.terms["changed"] == 2


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"absent": ["W1"]}, "no worker 'W1' to be absent. Did you mean 'w1'?"),
        ({"pins": ["v9"]}, "no visit 'v9' to pin"),
        ({"pins": ["v1"]}, "it has no worker so far"),
        ({"pins": {"v0": "x"}}, "there is no worker 'x'"),
        ({"pins": {"v0": ["w0", "w1"]}}, "needs only 1"),
        ({"pins": ["v0"], "absent": ["w0"]}, "'w0' is absent"),
        ({"pins": {"v0": "w1"}, "now": 500}, "its start, 08:00, has passed"),
        ({"now": float("nan")}, "must be minutes after midnight"),
        ({"now": 500, "previous": None}, "needs a previous plan"),
        ({"previous": plan_of(w0={"other": 480})}, "none of this day's visits"),
    ],
)
def test_what_cannot_be_honoured_is_refused(facts, message):
    instance = day([{"start": 480}, {"start": 600}], [{}, {}])
    with pytest.raises(wsrp.InputError) as caught:
        Problem(instance, replan=Replan(**{"previous": plan_of(w0={"v0": 480}), **facts}))
    assert message in str(caught.value)


@pytest.mark.parametrize("engine", ["genga", "ssga"])
@pytest.mark.parametrize("team", [1, 2])
def test_a_visit_that_nobody_can_cover_does_not_keep_the_others_empty(engine, team):
    visits = [{"start": 480}, {"start": 600, "workers_needed": team}]
    workers = [{}, {}, {"available": [[540, 720]]}, {"available": [[540, 720]]}]
    instance = day(visits, workers, weights={"availability": 1e5, "part_staffed": 20_000})
    routes = {"w0": {"v0": 480, "v1": 600}, **({"w1": {"v1": 600}} if team == 2 else {})}
    result = solve(instance, engine, previous=plan_of(**routes), absent=["w0", "w1"])
    assert result.plan.unassigned == (wsrp.Shortfall(visit="v0", missing=1),)


@pytest.mark.parametrize("engine", ["genga", "ssga"])
def test_a_worker_whose_partner_cannot_be_replaced_is_not_sent_alone(engine):
    visits = [{"start": 480, "workers_needed": 2}]
    workers = [{}, {}, {"available": [[540, 720]]}]
    instance = day(visits, workers, weights={"availability": 1e5, "part_staffed": 20_000})
    previous = plan_of(w0={"v0": 480}, w1={"v0": 480})
    assert solve(instance, engine, previous=previous, absent=["w0"]).plan.routes == ()
