"""Finds a price for each slot at which about one worker wants it.

This is the volume algorithm (Barahona and Anbil, 2000) on the Lagrangian dual of "each slot
is made once". The prices only guide the search, so they need not be exact.
"""

import numpy as np

from wsrp import Floats
from wsrp_lns._fixed.bids import Market, take_bids
from wsrp_lns._graph import Graph
from wsrp_lns._stage import Stage

SHARE_OF_BUDGET = 0.25
MOST_ROUNDS = 1000
WORK_IN_AN_EVALUATION = 1500
MINUTES_DAMPING = 0.3
LONGER, SHORTER = 1.25, 0.94
"""The step's change after a round that has raised the dual, and after one that has not."""

NOVELTY = 0.045
"""The share of the direction that one round decides, at first."""


def find_prices(stage: Stage, graph: Graph, market: Market, usual: float) -> Floats:
    """The slots' prices, followed by those of the workers' minutes."""
    slots, workers = graph.assign.shape
    limited = graph.has_load | (graph.max_minutes < market.most_minutes)
    lowest = np.r_[np.full(slots, -np.inf), np.where(graph.has_load, -np.inf, 0.0)]
    highest = np.r_[graph.unassigned, np.where(limited, np.inf, 0.0)]
    damping = np.r_[np.ones(slots), MINUTES_DAMPING * limited]
    best = np.minimum(np.r_[graph.assign.min(axis=1) + usual, np.zeros(workers)], highest)
    slope = np.empty(slots + workers)
    most, _ = take_bids(graph, market, best, slope)
    direction, step, rounds = slope * damping, 0.1 * usual, min(MOST_ROUNDS, 200 + 6 * slots)
    for done in range(rounds):
        progress = max(done / rounds, stage.fraction_done / SHARE_OF_BUDGET)
        if progress >= 1 or not stage.running():
            break
        prices = np.minimum(np.maximum(best + step * direction, lowest), highest)
        value, work = take_bids(graph, market, prices, slope)
        stage.search.count(min(1 + work // WORK_IN_AN_EVALUATION, stage.search.evaluations_left))
        step *= LONGER if value > most else SHORTER
        if value > most:
            best, most = prices, value
        direction += NOVELTY * 0.2**progress * (slope * damping - direction)
    return best
