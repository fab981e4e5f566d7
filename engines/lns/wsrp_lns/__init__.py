"""The `lns` engine."""

import wsrp


def ruin_and_recreate(search: wsrp.Search, *, jobs: int) -> None:
    """Ruin and recreate with annealing: the best plans, in seconds"""
    from wsrp_lns._engine import run

    run(search, jobs)


@wsrp.hookimpl
def wsrp_engines() -> list[wsrp.Engine]:
    jobs = wsrp.Parameter("jobs", 0, "Cores to use; 0 for all", minimum=0, maximum=1024)
    return [wsrp.Engine("lns", ruin_and_recreate, parameters=(jobs,))]
