"""The study's overhead a run, two jobs against one, and a report on 100,000 runs.

Every time is the wall time of a whole command, so it needs two idle cores. About 110 seconds.
"""

import contextlib
import json
import sqlite3
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import wsrp

SECONDS_OF_SEARCH = 50
INSTANCES, RUNS = 22, 8


def timed(*arguments):
    began = time.perf_counter()
    command = [sys.executable, "-m", "wsrp", "study", *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began


def study(db, grid, runs, evaluations, jobs):
    """The command's seconds, the seconds spent searching, and the number of runs."""
    flags = "--grid", grid, "--runs", runs, "--max-evaluations", evaluations, "--jobs", jobs
    seconds = timed("run", db.with_name("day.json"), "--db", db, *flags, "--quiet")
    with contextlib.closing(sqlite3.connect(db)) as database:
        return seconds, *database.execute("SELECT sum(seconds), count(*) FROM runs").fetchone()


def inflate(db):
    """Copy a study's runs to more instances and run numbers, with noise on the results."""
    rng = np.random.default_rng(1)
    with contextlib.closing(sqlite3.connect(db)) as database, database:
        database.create_function("noise", 0, lambda: rng.uniform(0.9, 1.1))
        copy = "INSERT INTO instances SELECT ?, ?, sha256, time_limit, max_evaluations"
        for id in range(2, INSTANCES + 1):
            database.execute(f"{copy} FROM instances WHERE id = 1", (id, f"day{id}"))
        database.execute(
            """INSERT OR IGNORE INTO runs SELECT NULL, i.id, configuration, number.value, seed,
            status, error, cost * noise(), satisfaction * noise(), feasible, seconds, evaluations,
            seconds_to_best, evaluations_to_best, terms, plugins, trace, code
            FROM runs, instances i, json_each(?) number""",
            (json.dumps(list(range(1, RUNS + 1))),),
        )
        return database.execute("SELECT count(*) FROM runs").fetchone()[0]


def measure(folder):
    wsrp.write_instance(wsrp.sample_instance(), folder / "day.json")
    study(folder / "compile.db", "operators", 1, 300, 1)
    seconds, searching, runs = study(folder / "paper.db", "paper", 1, 3000, 1)
    overhead = 1000 * (seconds - searching) / runs
    yield f"Overhead a run, over {runs} runs, start-up included", f"{overhead:.1f} ms"

    _, searching, _ = study(folder / "pace.db", "operators", 1, 15_000, 1)
    evaluations = round(15_000 * SECONDS_OF_SEARCH / searching / 4)
    one, two = (study(folder / f"{n}.db", "operators", 4, evaluations, n) for n in (1, 2))
    yield (
        f"Two jobs against one ({two[0]:.1f} s and {one[0]:.1f} s)",
        f"{one[0] / two[0]:.2f} times",
    )
    drift = two[1] / one[1]  # the searches are identical, so this is the machine's own doing
    yield "The same, at equal speed of the searches", f"{drift * one[0] / two[0]:.2f} times"

    runs = inflate(folder / "paper.db")
    for name, flags in [("Terminal", []), ("HTML", ["--output", folder / "report.html"])]:
        yield (
            f"{name} report on {runs:,} runs",
            f"{timed('report', folder / 'paper.db', *flags):.1f} s",
        )


if __name__ == "__main__":
    print("| Measure | Result |\n| --- | ---: |")
    with tempfile.TemporaryDirectory() as temporary:
        for name, figure in measure(Path(temporary)):
            print(f"| {name} | {figure} |", flush=True)
