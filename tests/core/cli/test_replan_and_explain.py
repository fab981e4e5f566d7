import json

import pytest

from support import cli, day_data

QUICK = "--engine", "genga", "--max-evaluations", 500, "--seed", 1
NAMES = ["=1+1", "<b>x</b>", "[red]x", "Zoë"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """A day whose plan gives the cheapest worker, w0, all three visits."""
    monkeypatch.chdir(tmp_path)
    visits = [{"start": 480}, {"start": 600, "skills": ["peg"]}, {"id": "a=b", "start": 800}]
    staff = [{"skills": ["peg"], "min_minutes": 60}, {"hourly_cost": 2}, {"hourly_cost": 4}]
    (tmp_path / "day.json").write_text(json.dumps(day_data(visits, staff)))
    assert cli("solve", "day.json", "-o", "plan.json", "-q", *QUICK).returncode == 0


def replan(*options):
    return cli("solve", "day.json", "--from", "plan.json", "-o", "new.json", *QUICK, *options)


def test_the_summary_lists_changes_and_says_why_a_visit_is_unassigned():
    done = replan("--absent", "w0", "--now", "8:30", "--pin", "a=b=w2", "--change-cost", 7)
    assert done.returncode == 3
    assert "2 changes:\n  v1 at 10:00 goes from w0 to nobody.\n" in done.stdout
    assert "  a=b at 13:20 goes from w0 to w2.\n" in done.stdout
    assert "v1 lacks a worker. Nobody who is qualified is free: w0 is absent." in done.stdout
    assert ["changed", "2.00", "7", "14.00"] in map(str.split, done.stdout.splitlines())


def test_an_unchanged_day_has_no_changes():
    assert "No changes." in replan().stdout


@pytest.mark.parametrize("now", ["13:30", "13.30", "1:30 PM", "1:30p.m.", "13:30:00"])
def test_now_is_read_as_people_write_it(now, tmp_path):
    replan("--now", now)
    assert json.loads((tmp_path / "new.json").read_text())["run"]["replan"]["now"] == 810


def test_later_commands_remember_the_absence():
    assert replan("--absent", "w0", "--now", "10:30").returncode == 0
    checked = cli("check", "day.json", "new.json")
    assert (checked.returncode, checked.stderr) == (0, "")
    assert "is absent: w0" in cli("explain", "day.json", "new.json", "a=b").stdout
    again = cli("solve", "day.json", "--from", "new.json", *QUICK)
    assert "No changes." in again.stdout
    assert "The time is taken to be 10:30 still" in again.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--now", "08:00"], "--now needs --from"),
        (["--change-cost", 5], "--change-cost needs --from"),
        (["--from", "plan.json", "--change-cost", -1], "must be at least 0"),
        (["--from", "plan.json", "--now", "8"], "--now takes a time such as 07:30"),
        (["--from", "plan.json", "--now", "13:00 pm"], "--now takes a time"),
        (["--from", "missing.json"], "missing.json: cannot be read"),
        (["--from", "day.json"], "day.json: is not a wsrp-plan file"),
        (["--absent", "w1,w7"], "no worker 'w7' to be absent"),
        (["--pin", "v0"], "it has no worker so far"),
        (["--pin", "v0="], "there is no worker ''"),
    ],
)
def test_bad_options_are_refused(options, message):
    done = cli("solve", "day.json", *QUICK, *options)
    assert done.returncode == 2
    assert message in done.stderr


def test_explain_gives_the_best_other_workers_with_their_costs():
    lines = [
        line.split() for line in cli("explain", "day.json", "plan.json", "v0").stdout.splitlines()
    ]
    first = lines.index(["w1", "08:00", "+1.00", "wages", "+1.00"])
    assert lines[first + 1] == ["w2", "08:00", "+2.00", "wages", "+2.00"]
    assert (
        "w2"
        not in cli("explain", "day.json", "plan.json", "v0", "--absent", "w2").stdout.split(
            "Ruled out"
        )[0]
    )


def test_explain_without_a_visit_takes_the_unassigned_ones():
    assert "Every visit has its workers." in cli("explain", "day.json", "plan.json").stdout
    replan("--absent", "w0")
    done = cli("explain", "day.json", "new.json")
    assert done.stdout.startswith("v1 (10:00-10:30) is unassigned.")
    assert "lacks peg: w1 and w2" in done.stdout
    assert "Did you mean 'v1'?" in cli("explain", "day.json", "new.json", "V1").stderr


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text(name, tmp_path):
    data = day_data(
        [{"id": name, "start": 480}], [{"id": name}, {"id": name * 2, "hourly_cost": 2}]
    )
    (tmp_path / "day.json").write_text(json.dumps(data))
    cli("solve", "day.json", "-o", "plan.json", *QUICK)
    assert name * 2 + "  " in cli("explain", "day.json", "plan.json", name).stdout
    moved = replan("--pin", f"{name}={name * 2}").stdout
    assert f"{name} at 08:00 goes from {name} to {name * 2}." in moved
