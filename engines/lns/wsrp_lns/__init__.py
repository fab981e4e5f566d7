"""The `lns` engine, and its search as an improver for other engines.

`_engine` runs the search, and `_improver` opens it for single plans. `_fixed/` is the search for
one day of fixed times, and `_routes/` the one for all else. docs/lns.md describes both.
"""

from __future__ import annotations

from typing import Any

import numpy as np

import wsrp

JOBS = wsrp.Parameter("jobs", 0, "Cores to use; 0 for all", minimum=0, maximum=1024)
END_HEAT = wsrp.Parameter(
    "end_heat", 1.0, "A factor on the last temperature", minimum=0.001, maximum=1000
)
SIZES = (
    wsrp.Parameter(
        "routes", 0, "The most routes that a ruin cuts; 0 to suit the day", minimum=0, maximum=30
    ),
    wsrp.Parameter(
        "length", 0, "The most stops that it takes from one; 0 likewise", minimum=0, maximum=100
    ),
)


def _start_heat(default: float) -> wsrp.Parameter:
    summary = "A factor on the first temperature"
    return wsrp.Parameter("start_heat", default, summary, minimum=0.001, maximum=1000)


def ruin_and_recreate(search: wsrp.Search, *, jobs: int, **settings: Any) -> None:
    """Ruin and recreate with annealing: the best plans, in seconds"""
    from wsrp_lns._engine import run
    from wsrp_lns._settings import Settings

    run(search, jobs, Settings(**settings))


def open_local_search(problem: wsrp.Problem, **settings: Any) -> object:
    """A short, cool run of lns from a given plan"""
    from wsrp_lns._improver import LocalSearch
    from wsrp_lns._settings import Settings

    return LocalSearch(problem, Settings(**settings))


def _prepare(problem: wsrp.Problem) -> None:
    from wsrp_lns._engine import build_tables

    build_tables(problem)


def own_ruin(
    workers: wsrp.Ints,
    starts: wsrp.Floats,
    count: int,
    rng: np.random.Generator,
    problem: wsrp.Problem,
) -> wsrp.Ints:
    """What lns does when no ruin is named; name it to use it beside others"""
    return np.full((count, 1), wsrp.Ruin.OWN, np.int32)


@wsrp.hookimpl
def wsrp_ruins() -> list[wsrp.Ruin]:
    return [wsrp.Ruin("own", own_ruin)]


@wsrp.hookimpl
def wsrp_improvers() -> list[wsrp.Improver]:
    parameters = _start_heat(0.25), END_HEAT, *SIZES
    return [wsrp.Improver("lns", open_local_search, parameters=parameters)]


@wsrp.hookimpl
def wsrp_engines() -> list[wsrp.Engine]:
    parameters = JOBS, _start_heat(1.0), END_HEAT, *SIZES
    return [
        wsrp.Engine(
            "lns", ruin_and_recreate, ruin=(), insertion=(), parameters=parameters, prepare=_prepare
        )
    ]
