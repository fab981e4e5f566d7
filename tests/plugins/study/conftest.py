import contextlib
import importlib
import json
import os
import shutil
import sqlite3
import sys
import time
from pathlib import Path

import pytest

import wsrp
from support import random_day
from wsrp_study._database import opened

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def days(tmp_path_factory):
    folder = tmp_path_factory.mktemp("days")
    for seed, name in enumerate(["monday", "tuesday"]):
        wsrp.write_instance(random_day(seed, visits=14, workers=7), folder / f"{name}.json")
    return sorted(folder.iterdir())


@pytest.fixture
def grid(tmp_path):
    """Writes a grid file with these keys."""

    def write(**keys):
        path = tmp_path / "grid.toml"
        path.write_text("".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items()))
        return path

    return write


@pytest.fixture
def toys(tmp_path, monkeypatch):
    """Installs toy_operators.py for this process and for those that it starts."""
    about = tmp_path / "site" / "toys-1.0.dist-info"
    about.mkdir(parents=True)
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: toys\nVersion: 1.0\n")
    (about / "entry_points.txt").write_text("[wsrp]\ntoys = toy_operators\n")
    shutil.copy(HERE / "toy_operators.py", about.parent)
    monkeypatch.syspath_prepend(about.parent)
    monkeypatch.setenv("PYTHONPATH", str(about.parent), prepend=os.pathsep)
    importlib.invalidate_caches()
    wsrp.registry.cache_clear()
    yield about
    sys.modules.pop("toy_operators", None)
    wsrp.registry.cache_clear()


@pytest.fixture
def select():
    def rows(path, query):
        with contextlib.closing(sqlite3.connect(path, timeout=60)) as database, database:
            return database.execute(query).fetchall()

    return rows


@pytest.fixture
def wait_for():
    def wait(condition):
        deadline = time.monotonic() + 240
        while not (value := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.05)
        return value

    return wait


@pytest.fixture
def made_up(tmp_path):
    """Writes a study from {"ENGINE MUTATION-CROSSOVER": {instance: [cost of each run]}}.

    Satisfaction is a thousandth of the cost, so that the two measures disagree.
    """
    families = {"ox": "routing", "pmx": "routing", "ux": "scheduling", "cbux": "cost-based"}

    def write(costs):
        path = tmp_path / "made-up.db"
        names = list({name: None for runs in costs.values() for name in runs})
        with opened(path, create=True) as database, database:
            insert = "INSERT INTO instances VALUES (?, ?, '', NULL, 1000)"
            database.executemany(insert, enumerate(names))
            for id, (label, by_instance) in enumerate(costs.items()):
                engine, pair, *rate = label.split()
                mutation, crossover = pair.split("-")
                rates = {f"{engine}.crossover_rate": float(rate[0][3:]) if rate else 1.0}
                options = {"engine": engine, "mutation": [mutation], "crossover": [crossover]}
                row = id, label, json.dumps(options | {"parameters": rates}), families[crossover]
                database.execute("INSERT INTO configurations VALUES (?, ?, ?, ?)", row)
                for name, runs in by_instance.items():
                    for run, cost in enumerate(runs, 1):
                        trace = json.dumps([[0.1, 100, 2 * cost], [0.2, 500, cost]])
                        database.execute(
                            """INSERT INTO runs (instance, configuration, run, seed, status, cost,
                            satisfaction, feasible, seconds_to_best, trace)
                            VALUES (?, ?, ?, 0, 'finished', ?, ?, 1, ?, ?)""",
                            (names.index(name), id, run, cost, cost / 1000, 9 - id, trace),
                        )
        return path

    return write
