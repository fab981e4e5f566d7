"""The study's file: its name, and other programs that hold it."""

import contextlib
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from wsrp_study import _database
from wsrp_study._configuration import Budget, Objective
from wsrp_study._database import opened
from wsrp_study._running import inputs
from wsrp_study._running.admission import Edited
from wsrp_study._running.conduct import Arrangements, carry_out
from wsrp_study._running.design import Design
from wsrp_study._running.grid import read_grids
from wsrp_study._running.pool import Crew
from wsrp_study._task import perform


@pytest.mark.parametrize("name", [":memory:", "file:a.db", "a?b#c%20 é.db", "/{}/like-a-share.db"])
def test_any_path_names_its_file(name, tmp_path, monkeypatch, select):
    monkeypatch.chdir(tmp_path)
    path = Path(name.format(tmp_path))
    with opened(path, create=True):
        pass
    assert select(tmp_path / path.name, "PRAGMA user_version") == [(_database.SCHEMA_VERSION,)]


@pytest.mark.parametrize("interrupted", [False, True])
def test_runs_go_on_while_a_reader_holds_the_file(interrupted, days, tmp_path, monkeypatch, select):
    db, budget = tmp_path / "s.db", Budget(None, 200)
    design = Design(
        days=inputs.read_days(days[:1], Objective()),
        configurations=read_grids([{"engine": "ssga"}], budget),
        runs=6,
        seed=1,
        budgets={"monday": budget},
        objective=Objective(),
    )
    warnings = []
    monkeypatch.setattr(_database, "SECONDS_BEFORE_WARNING", 0)
    monkeypatch.setattr(_database, "warn", warnings.append)

    def conduct(study, _, display):
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM runs").fetchall()
        crew = Crew(lambda task: thread.submit(perform, task), lambda: 1)
        assert len(list(study.complete(design.tasks(), crew))) == len(study.unstored) == 6
        if interrupted:
            raise KeyboardInterrupt
        reader.rollback()
        display.done = 6

    how = Arrangements(db=db, jobs=1, scheduler=None, retry_failed=False, edited=Edited.REFUSE)
    ending = pytest.raises(KeyboardInterrupt) if interrupted else contextlib.nullcontext()
    with contextlib.closing(sqlite3.connect(db)) as reader, ThreadPoolExecutor(1) as thread, ending:
        carry_out(conduct, design, how, announce=False, show_progress=False)
    assert [warning.split(". ")[0] for warning in warnings] == [f"Another program holds {db}"]
    assert select(db, "SELECT count(*) FROM runs") == [(0 if interrupted else 6,)]
