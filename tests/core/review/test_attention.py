import json

import pytest

import wsrp
from support import cli, day, day_data


def concerns(instance, workers):
    problem = wsrp.Problem(instance)
    return wsrp.attention(wsrp.Score(problem, workers, problem.start))


def daily(start, duration, days):
    return [{"start": start, "duration": duration, "day": day} for day in range(days)]


@pytest.mark.parametrize(
    ("visits", "rule", "words"),
    [
        (
            [{"start": 400}, {"start": 1300}],
            "max_duty_minutes",
            "w0 is on duty for 15 h 30 (at most 13 h 00), which the rules home-care would forbid.",
        ),
        (
            [{"start": 400, "duration": 300}, {"start": 730, "duration": 300}],
            "max_work_minutes",
            "w0 works 10 h 30 (at most 10 h 00)",
        ),
        (
            [{"start": 400, "duration": 200}, {"start": 610, "duration": 200}],
            "max_stretch",
            "w0 has no break for over 6 h 00",
        ),
        (
            [{"start": 1320}, {"start": 420, "day": 1}],
            "min_rest_minutes",
            "Tuesday: w0 has had 8 h 30 of rest (at least 11 h 00)",
        ),
        (daily(600, 30, 7), "max_days", "w0 works on 7 days (at most 6)"),
        (daily(600, 590, 5), "max_week_minutes", "w0 works 49 h 10 (at most 48 h 00)"),
    ],
)
def test_what_the_preset_would_forbid_is_flagged_unless_a_rule_speaks(visits, rule, words):
    plan = [0] * len(visits)
    (flag,) = concerns(day(visits, [{}]), plan)
    assert (flag.kind, flag.worker, flag.hard, words in flag.message) == (
        "demanding",
        "w0",
        False,
        True,
    )
    lenient = {"min_rest_minutes": 60, "max_days": 7}.get(rule, 5000)
    assert concerns(day(visits, [{"rules": {rule: lenient}}]), plan) == ()
    (breach,) = concerns(day(visits, [{}], preset="home-care"), plan)
    assert breach.hard


def test_a_follow_up_without_its_first_visit_is_flagged():
    visits = [{"start": 500, "skills": ["x"]}, {"start": 600, "after": {"visit": "v0"}}]
    found = concerns(day(visits, [{}]), [-1, 0])
    assert [(concern.kind, concern.visit) for concern in found] == [
        ("unassigned", "v0"),
        ("follow_up", "v1"),
    ]


def test_an_optional_visit_that_is_left_out_is_listed_once_and_is_not_hard():
    (concern,) = concerns(day([{"start": 500, "optional": True}], [{}]), [-1])
    assert (concern.hard, concern.message.startswith("v0 is optional, and lacks")) == (False, True)


def test_a_warning_counts_in_the_verdict():
    problem = wsrp.Problem(day([{"start": 500}], [{}], warnings=["Row 4 was skipped."]))
    score = wsrp.Score(problem, [0], problem.start)
    assert wsrp.Overview(score).verdict == "Feasible; 1 thing needs attention"


def test_the_present_plan_is_checked_planned_from_and_compared(tmp_path):
    """Now w0 comes from afar and w1 follows an hour later; w1 alone could do it all."""
    visits = [
        {"start": 480, "allocated": ["w0"]},
        {"start": 510, "allocated": ["w1"]},
        {"start": 540, "allocated": ["w0"]},
    ]
    data = day_data(visits, [{"home": "far"}, {"home": "here"}], {"here": 0, "far": 40})
    (path := tmp_path / "day.json").write_text(json.dumps(data))
    assert json.loads(cli("check", path, "--json").stdout)["total"] == 80
    quick = "--engine", "genga", "--max-evaluations", 500, "--seed", 1
    assert "No changes." in cli("solve", path, "--from", path, "--change-cost", 50, *quick).stdout
    lines = [" ".join(line.split()) for line in cli("solve", path, *quick).stdout.splitlines()]
    assert "travel 1 h 20 0 min 1 h 20" in lines
    assert "waiting 30 min 0 min 30 min" in lines
    assert "carers for each client 2 1 1" in lines


def test_the_context_says_what_its_time_is():
    visits = [{"start": 600, "skills": ["peg"], "client_name": "Ann", "type": "Lunch"}]
    (concern,) = concerns(day(visits, [{}]), [-1])
    assert concern.context == "visit at 10:00, Ann, Lunch"
