"""A crossover that passes on whole routes."""

import numpy as np

import wsrp

SHARE = wsrp.Parameter("share", 0.25, "Chance that a route is passed on", minimum=0, maximum=1)


def whole_routes(first, second, rng, problem, *, share):
    """Gives some workers the very routes that they have in the other parent"""
    chosen = rng.random((len(first), problem.worker_count)) < share  # [pair, worker]
    pairs = np.arange(len(first))[:, None]
    # Swap every slot that a chosen worker has in either parent. That brings in the whole of
    # their other route, and hands the rest of their old one to whoever has it there.
    return wsrp.exchange(first, second, chosen[pairs, first] | chosen[pairs, second])


@wsrp.hookimpl
def wsrp_crossovers():
    return [wsrp.Crossover("whole-routes", whole_routes, family="routing", parameters=(SHARE,))]
