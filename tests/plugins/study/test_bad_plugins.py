"""Plugins that hang, crash, leak or are edited."""

import re
import sys

import pytest

import wsrp
import wsrp_study
from support import cli
from wsrp_study._running import pool

QUICK = ("--max-evaluations", 300, "--jobs", 1)


def test_a_study_of_bad_plugins_ends_with_the_other_results_whole(
    toys, days, grid, tmp_path, monkeypatch
):
    monkeypatch.setattr(pool, "MOST_HANGS", 1)
    db = tmp_path / "s.db"
    command = "study", "run", days[0], "--db", db, *QUICK, "--patience", 3, "--grid"
    cli(*command, grid(engine="ssga", crossover="segfault"), "--runs", 1)
    ran = cli(*command, grid(engine="ssga", crossover=["spinning", "leaking", "ox"]), "--runs", 4)
    assert ran.returncode == 0
    assert "'spinning' (from toys) hung" in ran.stderr
    crashed, hung, *others = runs = wsrp_study.load(db)
    place = r", at .*toy_operators\.py, line \d+"
    assert re.match(rf"The crossover 'segfault' .* twice \(signal 11.*\){place}", crashed["error"])
    assert re.match(f"The crossover 'spinning' .* hung{place}, .* after 3 s", hung["error"])
    assert all(run["error"].startswith("Not tried: the crossover 'spin") for run in others[:3])
    assert [run["status"] for run in others[3:]] == ["finished"] * 8
    day = wsrp.read_instance(days[0])
    for run in runs[-4:]:
        alone = wsrp.solve(day, engine="ssga", max_evaluations=300, seed=run["seed"])
        assert run["cost"] == alone.score.total


def test_an_engine_that_ignores_its_time_limit_is_ended(days):
    def endless(search):
        while True:
            search.running()

    grid = {"engine": ["ssga", endless]}
    runs = wsrp_study.run(days[0], grid, runs=1, time_limit=0.01, patience=3, jobs=1)
    assert runs[0]["status"] == "finished"
    assert re.match("The engine 'endless' .* hung.* past its time limit", runs[1]["error"])


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


@pytest.fixture
def study(toys, days, grid, tmp_path):
    """Runs a study that has one run of a toy, and one of a built-in crossover."""
    rivals = grid(engine="ssga", crossover=["chatty", "ox"])

    def run(*words):
        return cli(
            "study", "run", days[0], "--db", tmp_path / "s.db", "--grid", rivals, *QUICK, *words
        )

    assert run("--runs", 1).returncode == 0
    return run


def test_an_edited_plugin_is_refused_unless_run_apart_or_pooled(study, toys, tmp_path):
    db, file = tmp_path / "s.db", toys.parent / "toy_operators.py"
    edit(file, "def chatty(first, second, rng, problem):", "def chatty(first, second, rng, _):")
    before = db.read_bytes()
    refused = study("--runs", 2)
    assert (refused.returncode, db.read_bytes()) == (2, before)
    assert "ran other code of the plugin 'toys'" in " ".join(refused.stderr.split())

    assert "1 stored; 1 to go" in study("--runs", 1, "--edited", "apart").stdout
    labels = [run["configuration"] for run in wsrp_study.load(db)]
    assert labels == ["ssga rsm-chatty", "ssga rsm-ox", "ssga rsm-chatty #2"]
    assert "2 stored; 0 to go" in study("--runs", 1).stdout
    assert "differ in which version" in cli("study", "report", db).stdout

    edit(file, "own output", "words")
    assert "2 stored; 2 to go" in study("--runs", 2, "--edited", "pool").stdout
    assert "pooled, as in ssga rsm-chatty #2" in cli("study", "report", db).stdout


def test_a_plugin_that_is_edited_while_the_study_runs_stops_it(study, toys, tmp_path, monkeypatch):
    def edit_first():
        edit(toys.parent / "toy_operators.py", "own output", "words")
        return start()

    start = pool.Process
    monkeypatch.setattr(pool, "Process", edit_first)
    stopped = study("--runs", 2)
    assert stopped.returncode == 2
    assert "'toys' was edited while the study ran" in stopped.stderr
    assert [run["crossover"] for run in wsrp_study.load(tmp_path / "s.db")].count("chatty") == 1


def test_a_fingerprint_covers_the_users_helpers_but_not_comments(toys):
    def fingerprint():
        return wsrp.registry().fingerprint(wsrp.registry().get(wsrp.Crossover, "chatty"))

    file, helper = toys.parent / "toy_operators.py", toys.parent / "toy_helper.py"
    helper.write_text("RATE = 1")
    edit(file, "    time.sleep(1000)", "    import toy_helper")
    first = fingerprint()
    edit(file, "def chatty(", "# A remark.\n\ndef chatty( ")
    edit(file, "that misbehave", "that go wrong")
    assert fingerprint() == first
    helper.write_text("RATE = 2")
    assert fingerprint() != first
    assert "toy_helper" not in sys.modules


def test_an_edited_term_cannot_be_run_apart(days, tmp_path):
    def study(rate):
        term = wsrp.Term("flat", lambda day: wsrp.Assignment(rate))
        options = {"runs": 1, "max_evaluations": 100, "jobs": 1, "db": tmp_path / "s.db"}
        return wsrp_study.run(days[0], {"engine": "ssga"}, terms=term, edited="apart", **options)

    study(1.0)
    with pytest.raises(wsrp.InputError, match="has its costs from other code of the term 'flat'"):
        study(2.0)
