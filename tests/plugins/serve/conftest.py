import json

import pytest

from support import day_data
from support.serving import Server

TOY_ENGINES = """
import os
import time

import wsrp


def waits(search):
    while search.running():
        time.sleep(0.05)


def raises(search):
    print("this is no JSON")
    raise ZeroDivisionError("oops")


def dies(search):
    os._exit(9)


@wsrp.hookimpl
def wsrp_engines():
    return [wsrp.Engine(engine.__name__, engine) for engine in (waits, raises, dies)]
"""


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """It has a plugin with the engines `waits`, `raises` and `dies`."""
    folder = tmp_path_factory.mktemp("server")
    (folder / "toy_engines.py").write_text(TOY_ENGINES)
    about = folder / "toy_engines-1.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: toy-engines\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[wsrp]\ntoy_engines = toy_engines\n")
    with Server(folder / "rotas.sqlite", PYTHONPATH=str(folder)) as server:
        yield server


@pytest.fixture
def small():
    """w0 has v0 and v1, and w1 has v2, which is at the same time as v1."""
    visits = [
        {"start": 480, "allocated": ["w0"]},
        {"start": 600, "allocated": ["w0"]},
        {"start": 600, "allocated": ["w1"]},
    ]
    workers = [{"hourly_cost": 10}, {"hourly_cost": 20}, {"hourly_cost": 30}]
    return day_data(visits, workers, name="small")


@pytest.fixture
def submit(server):
    """Opens an instance's data as a rota, and returns its first version."""
    return lambda data: server.post("/rotas", files={"files": ("day.json", json.dumps(data))})[
        "version"
    ]
