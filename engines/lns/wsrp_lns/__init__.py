"""The `lns` engine."""

import numpy as np

import wsrp
from wsrp import Floats, Ints


def ruin_and_recreate(search: wsrp.Search, *, jobs: int) -> None:
    """Ruin and recreate with annealing: the best plans, in seconds"""
    from wsrp_lns._engine import run

    run(search, jobs)


def _prepare(problem: wsrp.Problem) -> None:
    from wsrp_lns._engine import build_tables

    build_tables(problem)


def own_ruin(
    workers: Ints, starts: Floats, count: int, rng: np.random.Generator, problem: wsrp.Problem
) -> Ints:
    """What lns does when no ruin is named; name it to use it beside others"""
    return np.full((count, 1), wsrp.Ruin.OWN, np.int32)


@wsrp.hookimpl
def wsrp_ruins() -> list[wsrp.Ruin]:
    return [wsrp.Ruin("own", own_ruin)]


@wsrp.hookimpl
def wsrp_engines() -> list[wsrp.Engine]:
    jobs = wsrp.Parameter("jobs", 0, "Cores to use; 0 for all", minimum=0, maximum=1024)
    return [wsrp.Engine("lns", ruin_and_recreate, ruin=(), parameters=(jobs,), prepare=_prepare)]
