import json
import re

import pytest

import wsrp
from support import cli, day, run_wsrp
from support.plugins import offering

QUICK = ["--engine", "genga", "--max-evaluations", 3000, "--seed", 1]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def solved(*arguments):
    done = cli("solve", *arguments, "-o", "plan.json")
    with open("plan.json", "rb") as file:
        return done, json.load(file)


def test_a_feasible_plan_exits_with_0_and_is_summed_up():
    done, plan = solved("--sample", *QUICK)
    assert done.returncode == 0
    assert re.search(r"^Feasible; \d+ things? needs? attention: ", done.stdout, re.MULTILINE)
    assert f": cost {plan['cost']['total']:,.2f}, preference satisfaction" in done.stdout
    assert f"{plan['cost']['terms']['distance']:,.2f}" in done.stdout
    assert all(visit.id in done.stdout for visit in wsrp.sample_instance().visits)


def test_a_plan_that_is_not_feasible_exits_with_3_and_is_written():
    wsrp.write_instance(day([{"start": 500}, {"start": 520}], [{}]), "day.json")
    done, plan = solved("day.json", *QUICK)
    assert (done.returncode, plan["cost"]["terms"]["time_conflict"]) == (3, 1)
    assert "w0 would reach v1 10 min after its start" in done.stdout
    assert "Not feasible" in done.stdout


def test_the_summary_shows_chosen_starts_and_lateness():
    visits = [{"start": 500, "latest_start": 500}, {"start": 510, "latest_start": 520}]
    wsrp.write_instance(day(visits, [{}]), "day.json")
    done, _ = solved("day.json", *QUICK)
    assert done.returncode == 0
    assert "08:20 v0, 08:50 v1" in done.stdout
    assert "w0 starts v1 10 min late" in done.stdout


def test_no_visits_make_an_empty_feasible_plan():
    wsrp.write_instance(day([], []), "day.json")
    done, plan = solved("day.json")
    assert (done.returncode, plan["routes"], plan["cost"]["total"]) == (0, [], 0)


def test_quiet_with_an_output_prints_nothing():
    done, _ = solved("--sample", *QUICK, "--quiet")
    assert done.stdout + done.stderr == ""


def test_users_text_stays_text():
    names = [{"start": 500, "id": "[bold]a[/x]:smile:"}, {"start": 600, "id": "b\x1b[2J"}]
    wsrp.write_instance(day(names, [{}], name="\x1b[2J"), "day.json")
    done, _ = solved("day.json", *QUICK)
    assert "[bold]a[/x]:smile:" in done.stdout
    assert "\x1b" not in done.stdout + done.stderr


def test_every_option_reaches_the_run_and_its_record():
    fee = wsrp.Parameter("fee", 1.0)
    term = wsrp.Term("fees", lambda day, fee: wsrp.Assignment(fee), parameters=(fee,))
    options = "--engine ssga --crossover pmx --mutation cbm --repair none --crossover-rate 0.5"
    options += " --mutation-rate 0.1 --population 7 --term fees --set fees.fee=2 --weight cost=3"
    options += " --time-limit 500 --max-evaluations 200 --seed 9"
    with offering(terms=[term]):
        _, plan = solved("--sample", *options.split())
    expected = {
        "engine": "ssga",
        "crossover": ["pmx"],
        "mutation": ["cbm"],
        "repair": [],
        "terms": ["fees"],
        "time_limit": 500,
        "evaluations": 200,
        "seed": 9,
        "parameters": {
            "ssga.population": 7,
            "ssga.crossover_rate": 0.5,
            "ssga.mutation_rate": 0.1,
            "fees.fee": 2,
        },
    }
    assert {key: plan["run"][key] for key in expected} == expected
    assert (plan["run"]["weights"]["cost"], plan["cost"]["terms"]["fees"]) == (3, 2 * 51)
    assert "wsrp-pmx" in plan["run"]["plugins"]


def test_another_process_finds_the_same_plan():
    _, plan = solved("--sample", *QUICK)
    assert run_wsrp("solve", "--sample", *QUICK, "-o", "again.json").returncode == 0
    with open("again.json", "rb") as file:
        assert json.load(file)["routes"] == plan["routes"]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--engine genag", "Did you mean 'genga'?"),
        ("--crossover pxm", "Did you mean 'pmx'?"),
        ("--term distanse", "Did you mean 'distance'?"),
        ("--weight cots=1", "Did you mean 'cost'?"),
        ("--weight cost=-1", "at least 0"),
        ("--weight cost=nan", "must be a number"),
        ("--weight cost", "takes NAME=VALUE"),
        ("--engine genga --set genga.populaton=9", "Did you mean 'population'?"),
        ("--engine genga --set ssga.population=9", "this run uses no plugin 'ssga'"),
        ("--engine genga --population 1", "at least 2"),
        ("--engine genga --mutation-rate 1.5", "at most 1"),
        ("--engine genga --repair none --repair wsr", "--repair none"),
        ("--engine genga --jobs 2", "genga has no use for 'jobs'"),
        ("--engine idle --crossover ux", "idle has no use for a crossover"),
        ("--engine idle --repair none", "idle has no use for a repair"),
        ("--engine idle --population 9", "idle has no use for 'population'"),
        ("--time-limit 0", "The time limit must be at least"),
        ("--time-limit nan", "time"),
        ("--max-evaluations 0", "must be at least 1"),
        ("--seed -1", "The seed must be at least 0"),
        ("--frobnicate", "--frobnicate"),
        ("day.json", "Name an instance, or else pass --sample"),
    ],
)
def test_bad_usage_exits_with_2(options, complaint):
    with offering(engines=[wsrp.Engine("idle", lambda search: None)]):
        done = cli("solve", "--sample", *options.split())
    assert done.returncode == 2
    assert complaint in done.stderr


@pytest.mark.parametrize(
    "output", ["no/plan.json", ".", "day.json", "plan.doc", "x" * 300 + ".json"]
)
def test_an_output_that_cannot_be_written_is_refused_before_the_search(output):
    wsrp.write_instance(day([{"start": 500}], [{}]), "day.json")
    searches = []
    with offering(engines=[wsrp.Engine("spy", searches.append, summary="")]):
        done = cli("solve", "day.json", "--engine", "spy", "-o", output)
    assert (done.returncode, searches) == (2, [])
    assert output in done.stderr


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        (("--target-cost", "1e9"), "It stopped on reaching the target cost of 1,000,000,000.00."),
        (("--stall", "0.01"), "It stopped after 0.01 s without a better plan."),
    ],
)
def test_the_summary_says_which_limit_ended_the_run(limit, words):
    assert words in cli("solve", "--sample", "--engine", "genga", *limit).stdout
