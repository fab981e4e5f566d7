import importlib
import json
import shlex
import sys
import threading

import numpy as np
import pandas as pd
import pytest

import wsrp
import wsrp_study
from support import cli, random_day, with_rules

CELL = """
import numpy as np
from wsrp.kernels import kernel

SHIFT = 1

@kernel
def shift():
    return SHIFT

def rolled(population, rng, problem):
    return np.roll(population, shift(), axis=1)
"""
QUICK = {"runs": 1, "max_evaluations": 400, "jobs": 1, "quiet": True}


def test_functions_from_a_cell_give_the_rows_that_solve_would(tmp_path):
    exec(CELL, notebook := {"__name__": "__main__"})
    rolled, day = notebook["rolled"], random_day(3)

    def odd_workers(day):
        return wsrp.General(lambda workers, starts: (workers % 2).sum(axis=1))

    grid = {"engine": "genga", "mutation": ("rsm", rolled), "population": np.array([20, 30])}
    options = QUICK | {"runs": np.int64(2), "seed": np.uint8(4), "db": tmp_path / "s.db"}
    runs = wsrp_study.run({"one": day}, grid, terms=[odd_workers], **options)
    assert repr(runs) == "<8 runs of 4 configurations on 1 instance, 0 failed>"
    table = pd.DataFrame(runs)
    assert list(table["mutation"]) == ["rsm"] * 4 + ["rolled"] * 4
    assert table["cost"].dtype == table["term_odd_workers"].dtype == float
    alone = wsrp.solve(
        wsrp.Problem(day, terms=[odd_workers]),
        mutation=rolled,
        parameters={"population": 30},
        max_evaluations=400,
        seed=runs[-1]["seed"],
    )
    assert runs[-1]["cost"] == alone.score.total
    ranks = table.groupby("run")["cost"].rank().groupby(table["configuration"]).mean()
    assert {row["configuration"]: row["mean_rank"] for row in runs.ranking()} == dict(ranks)
    assert "rolled" not in [offer.name for offer in wsrp.registry().all(wsrp.Mutation)]

    exec(f"\n\n{CELL}", notebook)  # the same code again, as after a restart
    grid["mutation"] = notebook["rolled"]
    assert wsrp_study.run({"one": day}, grid, terms=[odd_workers], **options) == runs
    notebook["SHIFT"] = 2
    with pytest.raises(wsrp.InputError, match="other code of the mutation 'rolled'"):
        wsrp_study.run({"one": day}, grid, terms=[odd_workers], **options)


def test_a_module_of_the_users_runs_as_it_was_imported(days, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (file := tmp_path / "my_moves.py").write_text(CELL)
    rolled = importlib.import_module("my_moves").rolled
    file.write_text("raise ImportError('edited since')")
    try:
        (run,) = wsrp_study.run(days[0], {"engine": "ssga", "mutation": rolled}, **QUICK)
    finally:
        del sys.modules["my_moves"]
    assert (run["instance"], run["status"]) == ("monday", "finished")


def test_the_command_resumes_a_study_that_python_began(days, grid, tmp_path):
    db, rivals = tmp_path / "s.db", grid(engine="ssga", parents=["rank", "tournament"])
    runs = wsrp_study.run(days, rivals, db=db, weights={"preference": np.float32(20)}, **QUICK)
    assert (runs[0]["configuration"], runs[0]["parents"]) == ("ssga rsm-ox parents=rank", "rank")
    flags = "--db", db, "--grid", rivals, "--runs", 1, "--weight", "preference=20"
    assert "4 stored; 0 to go" in cli("study", "run", *days, *flags).stdout


def ux(first, second, rng, problem):
    return first, second


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"grid": {"engine": "ssga", "crossover": ux}}, "also called 'ux'"),
        ({"grid": {"engine": "ssga", "mutation": [lambda: 1, lambda: 2]}}, "also called 'lambda'"),
        ({"grid": {"engine": "ssga", "mutation": 3}}, "a name, a function or"),
        ({"grid": {"engine": threading.Lock().acquire}}, "cannot be sent to another process"),
        ({"instances": []}, "at least one instance"),
        ({"instances": [3]}, "or a path, not int"),
        ({"runs": 1.5}, "runs must be a whole number"),
        ({"time_limit": "1"}, "number of seconds"),
        ({"edited": "yes"}, "refuse, apart, pool"),
    ],
)
def test_what_cannot_be_run_is_explained(days, given, complaint):
    with pytest.raises(wsrp.InputError, match=complaint):
        wsrp_study.run(**{"instances": days, "grid": {"engine": "ssga"}, **QUICK, **given})


def test_a_week_under_rules_and_the_command_that_repeats_its_winner(grid, tmp_path):
    wsrp.write_instance(with_rules(random_day(2), 2, days=7), week := tmp_path / "week.json")
    flags = "--db", tmp_path / "s.db", "--grid", grid(engine="genga"), "--max-evaluations", 300
    raced = cli("study", "race", week, *flags, "--jobs", 1, "--rules", "home-care")
    (run,) = wsrp_study.load(tmp_path / "s.db")
    assert run["term_continuity"] > 0
    command = shlex.split(raced.stdout.splitlines()[-1])[1:]
    cli(*command, "--seed", run["seed"], "--output", tmp_path / "plan.json")
    assert json.loads((tmp_path / "plan.json").read_text())["cost"]["total"] == run["cost"]
    assert "under other options" in cli("study", "run", week, *flags).stderr
