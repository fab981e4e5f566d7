"""How `exact` behaves on days too large for brute force, and when it is stopped or refused."""

import csv
import json
import threading

import numpy as np
import pytest

import wsrp
from support import cli, data_folder, day_data, random_day, with_rules
from wsrp_exact import _engine, _highs, _teams
from wsrp_exact._groups import groups_of_slots


@pytest.fixture(scope="module")
def crowded():
    """A day that prices alone do not prove, with its optimum."""
    problem = wsrp.Problem(random_day(3, 24, 7))
    result = wsrp.solve(problem, engine="exact", time_limit=600)
    assert result.status == "optimal"
    return problem, result.score.total


@pytest.mark.parametrize(
    ("folder", "name"),
    [("sized", "a1"), ("sized", "b3"), ("sized", "c4"), ("cities", "saragoza-219")],
)
def test_it_proves_known_optima(folder, name):
    with (data_folder(folder) / "best.csv").open() as file:
        best = next(float(row["best"]) for row in csv.DictReader(file) if row["instance"] == name)
    instance = wsrp.read_instance(data_folder(folder) / f"{name}.json")
    result = wsrp.solve(instance, engine="exact", time_limit=600)
    assert result.status == "optimal"
    assert result.score.total == pytest.approx(best, abs=1e-4)


def test_with_too_few_legs_for_a_proof_the_bound_is_still_valid(crowded, monkeypatch):
    problem, optimum = crowded
    monkeypatch.setattr(_engine, "MOST_LEGS", 20)
    monkeypatch.setattr(_engine, "SHARE_FOR_PRICES", 0)
    result = wsrp.solve(problem, engine="exact")
    assert result.status == "finished"
    assert result.plan.cost.bound < optimum < result.score.total


def test_teams_improve_a_plan_that_the_legs_cannot(crowded, monkeypatch):
    problem, optimum = crowded
    monkeypatch.setattr(_engine, "MOST_LEGS", 1)
    monkeypatch.setattr(_engine, "SHARE_FOR_PRICES", 0)
    monkeypatch.setattr(_engine, "MOST_IMPROVING_CALLS", 0)
    without = wsrp.solve(problem, engine="exact").score.total
    monkeypatch.setattr(_engine, "SLOTS_IN_A_LARGE_DAY", 1)
    monkeypatch.setattr(_teams, "TEAM_SLOTS", 9)
    result = wsrp.solve(problem, engine="exact", seed=1)
    assert result.plan.cost.bound <= optimum <= result.score.total + 1e-6 < without


def test_a_team_counts_the_slots_of_a_double_up_that_others_hold(monkeypatch):
    problem = wsrp.Problem(random_day(3, 24, 7), weights={"part_staffed": 20_000})
    plan = wsrp.solve(problem, engine="exact", time_limit=0.001).score.workers
    whole = groups_of_slots(problem.tallies)
    slots = np.sort(whole.member_slot[::2])
    assert (plan[whole.member_slot] >= 0).any()
    assert np.array_equal(whole.among(slots, plan).staffed(plan[slots]), whole.staffed(plan))
    monkeypatch.setattr(_engine, "MOST_LEGS", 1)
    monkeypatch.setattr(_engine, "SHARE_FOR_PRICES", 0)
    monkeypatch.setattr(_engine, "MOST_IMPROVING_CALLS", 0)
    without = wsrp.solve(problem, engine="exact").score.total
    monkeypatch.setattr(_engine, "SLOTS_IN_A_LARGE_DAY", 1)
    monkeypatch.setattr(_teams, "TEAM_SLOTS", 9)
    assert wsrp.solve(problem, engine="exact", seed=1).score.total < without


def test_with_next_to_no_time_there_is_still_a_plan():
    result = wsrp.solve(random_day(0, 300, 60), engine="exact", time_limit=0.001)
    assert result.status == "finished"
    assert result.score.terms["unassigned"] < 150
    assert result.score.terms["time_conflict"] == 0


def test_ctrl_c_inside_highs_keeps_the_plan_and_stops_highs(crowded, monkeypatch):
    problem, optimum = crowded
    solvers = []

    def interrupt(solver, report):
        solvers.append(solver)
        raise KeyboardInterrupt

    monkeypatch.setattr(_highs._Solver, "pass_on_reports", interrupt)
    result = wsrp.solve(problem, engine="exact")
    assert result.status == "interrupted"
    assert result.plan.cost.bound <= optimum <= result.score.total + 1e-6
    assert [solver.cancelled for solver in solvers] == [True]
    solvers[0].join()


def test_progress_shows_a_rising_bound_from_one_thread(crowded):
    problem, optimum = crowded
    bounds, threads = [], set()

    def listen(event):
        threads.add(threading.current_thread())
        if isinstance(event, wsrp.Progress) and event.bound is not None:
            bounds.append(event.bound)

    wsrp.solve(problem, engine="exact", time_limit=600, listeners=[listen])
    assert bounds == sorted(bounds)
    assert bounds[-1] == pytest.approx(optimum, rel=1e-7)
    assert threads == {threading.current_thread()}


def test_the_plan_file_holds_the_proof(tmp_path):
    source, plan = tmp_path / "day.json", tmp_path / "plan.json"
    visits = [{"start": 480, "location": "far"}]
    source.write_text(json.dumps(day_data(visits, [{"home": "here"}], {"here": 0, "far": 7})))
    assert cli("solve", source, "--engine", "exact", "--output", plan).returncode == 0
    written = json.loads(plan.read_text())
    assert written["cost"]["total"] == 14
    assert written["cost"]["bound"] == pytest.approx(14)
    assert written["run"]["status"] == "optimal"


def test_it_says_that_it_needs_fixed_times():
    with pytest.raises(wsrp.InputError, match="exact needs fixed times, but visit 'v"):
        wsrp.solve(random_day(0, windows=True), engine="exact")


def test_it_refuses_a_general_term_by_name():
    fairness = wsrp.Term("fairness", lambda day: wsrp.General(lambda plans, _: plans.std(axis=1)))
    with pytest.raises(wsrp.InputError, match="exact cannot honour the general term fairness"):
        wsrp.solve(wsrp.Problem(random_day(0), terms=[fairness]), engine="exact")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"days": 3}, "cannot plan several days, and this instance has 3"),
        (
            {"modes": True},
            "cannot honour several modes of travel, and these workers have car, foot",
        ),
        ({}, "cannot honour the general term (?!.*part_staffed).*continuity.*excess_duty"),
    ],
)
def test_it_refuses_weeks_modes_and_rules_by_name(options, message):
    with pytest.raises(wsrp.InputError, match=message):
        wsrp.solve(with_rules(random_day(0, 12), 0, **options), engine="exact")


def test_it_refuses_a_budget_of_evaluations():
    with pytest.raises(wsrp.InputError, match="Give a time limit"):
        wsrp.solve(random_day(0), engine="exact", max_evaluations=10)
