"""Under an evaluation budget, nothing that happens to a study's processes changes its results."""

import contextlib
import json
import os
import signal
import subprocess
import sys

import psutil
import pytest

import wsrp_study
from support import cli

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")

_expected = []


@pytest.fixture
def command(toys, days, grid):
    rivals = grid(engine=["ssga", "genga"], crossover=["ux", "ox", "cx", "stalling"])
    return "study", "run", *days, "--grid", rivals, "--runs", 2, "--max-evaluations", 800, "--db"


@pytest.fixture
def results(select):
    def without_times(path):
        query = """SELECT instance, configuration, run, seed, status, cost, satisfaction, terms,
            evaluations, evaluations_to_best, json_extract(plan, '$.routes'), trace
            FROM runs JOIN plans USING (id) ORDER BY 1, 2, 3"""
        return [(*row, [p[1:] for p in json.loads(trace)]) for *row, trace in select(path, query)]

    return without_times


@pytest.fixture
def expected(command, results, tmp_path):
    """The results of one job that nothing disturbs."""
    if not _expected:
        cli(*command, tmp_path / "one.db", "--jobs", 1)
        _expected.extend(results(tmp_path / "one.db"))
    assert len(_expected) == 32
    return _expected


@pytest.fixture
def start(tmp_path):
    """Starts `python -m ...` in the background, to be killed when the test ends."""
    with contextlib.ExitStack() as stack:

        def started(*words, **environment):
            process = subprocess.Popen(
                [sys.executable, "-m", *map(str, words)],
                env={**os.environ, "TOYS_STALL": str(tmp_path / "stall"), **environment},
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE if words[0] == "wsrp" else subprocess.DEVNULL,
                text=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield started


@pytest.fixture
def stalled(tmp_path, wait_for):
    """Waits for a run to hang, and returns the ids of its process and of that one's parent."""
    mark = tmp_path / "stall"
    return lambda: map(int, wait_for(lambda: mark.exists() and mark.read_text()).split())


def has_ended(pid):
    with contextlib.suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


def test_two_jobs(command, expected, results, tmp_path):
    cli(*command, tmp_path / "two.db", "--jobs", 2)
    assert results(tmp_path / "two.db") == expected


@pytest.mark.parametrize(("number", "code"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_study_that_is_killed_and_resumed(
    command, expected, results, start, stalled, wait_for, tmp_path, number, code
):
    db = tmp_path / "killed.db"
    study = start("wsrp", *command, db, "--jobs", 1)
    child, _ = stalled()
    wait_for(lambda: len(results(db)) == 3)
    study.send_signal(number)
    assert study.wait(120) == code
    wait_for(lambda: has_ended(child))
    assert "Traceback" not in study.stderr.read()
    assert "3 stored; 29 to go" in cli(*command, db, "--jobs", 1).stdout
    assert results(db) == expected


def test_a_cluster(command, expected, results, start, stalled, wait_for, days, tmp_path):
    def swapped(first, second, rng, problem):
        return second.copy(), first.copy()

    distributed = pytest.importorskip("distributed")
    about, db = tmp_path / "scheduler.json", tmp_path / "cluster.db"
    scheduler = start("dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", about)
    wait_for(lambda: about.exists() and about.read_text().endswith("}"))
    address = json.loads(about.read_text())["address"]
    worker = "dask", "worker", address, *LOOPBACK, "--no-nanny", "--nthreads", 1
    worker += "--local-directory", tmp_path
    workers = {process.pid: process for process in (start(*worker), start(*worker))}
    without_toys = start(*worker, PYTHONPATH="")
    with distributed.Client(address, timeout=120, set_as_default=False) as client:
        client.wait_for_workers(3, timeout=240)
        refused = cli(*command, db, "--scheduler", address)
        assert (refused.returncode, db.exists()) == (2, False)
        assert refused.stderr.count("lacks the crossover 'stalling'") == 1
        without_toys.kill()
        wait_for(lambda: len(client.nthreads()) == 2)

    bad = {"engine": "ssga", "crossover": ["sleeping", "segfault", "leaking", swapped]}
    options = {"runs": 1, "max_evaluations": 300, "patience": 3, "scheduler": address}
    hung, crashed, *others = wsrp_study.run(days[0], bad, **options)
    assert hung["error"].startswith("The crossover 'sleeping' (from toys) hung")
    assert crashed["error"].startswith("The crossover 'segfault' (from toys) ended its process")
    assert others[0]["cost"] == others[1]["cost"] > 0

    study = start("wsrp", *command, db, "--scheduler", address)
    child, parent = stalled()
    wait_for(lambda: results(db))
    workers[parent].kill()
    assert study.wait(240) == 0, study.stderr.read()
    assert results(db) == expected
    wait_for(lambda: has_ended(child))

    (tmp_path / "stall").unlink()
    study = start("wsrp", *command, db, "--scheduler", address, "--runs", 3)
    stalled()
    scheduler.kill()
    assert study.wait(240) == 2
    assert "The finished runs are stored" in study.stderr.read()
