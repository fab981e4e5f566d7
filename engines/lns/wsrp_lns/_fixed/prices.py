"""Finds a price for each slot at which about one worker wants it.

This is the volume algorithm (Barahona and Anbil, 2000) on the Lagrangian dual of "each slot
is made once". The prices only guide the search, so they need not be exact.
"""

import numpy as np

from wsrp import Floats
from wsrp_lns._fixed.best_routes import Paths, dual_value
from wsrp_lns._fixed.graph import Graph
from wsrp_lns._stage import Stage

SHARE_OF_BUDGET = 0.25
MOST_ITERATIONS = 1000

WORK_PER_EVALUATION = 1500
"""Pricing is counted against a limit on evaluations: this much takes about as long as a step."""

MINUTES_DAMPING = 0.3
"""The prices of minutes move this much as fast as those of slots."""

LONGER, SHORTER = 1.25, 0.94
"""The step size's change after an iteration that has raised the dual, and one that has not."""

NEW_SLOPE_SHARE = 0.045
"""The direction is a running mean of slopes. At first, the newest has this share of it."""


def find_prices(stage: Stage, graph: Graph, paths: Paths, usual_cost: float) -> Floats:
    """The slots' prices, followed by those of the workers' minutes."""
    search = stage.search
    slots, workers = graph.assign.shape
    # No slot is worth more than leaving it out costs. Minutes are free unless something limits
    # them, and have a negative price only for a worker who may be short of them.
    minutes_matter = graph.has_load | (graph.max_minutes < paths.most_minutes)
    lowest = np.r_[np.full(slots, -np.inf), np.where(graph.has_load, -np.inf, 0.0)]
    highest = np.r_[graph.unassigned, np.where(minutes_matter, np.inf, 0.0)]
    damping = np.r_[np.ones(slots), MINUTES_DAMPING * minutes_matter]

    first_guess = np.r_[graph.assign.min(axis=1) + usual_cost, np.zeros(workers)]
    best_prices = np.minimum(first_guess, highest)
    slope = np.empty(slots + workers)
    best_value, _ = dual_value(graph, paths, best_prices, slope)
    direction = slope * damping
    step_size = 0.1 * usual_cost
    iterations = min(MOST_ITERATIONS, 200 + 6 * slots)
    for iteration in range(iterations):
        progress = max(iteration / iterations, stage.fraction_done / SHARE_OF_BUDGET)
        if progress >= 1 or not stage.running():
            break
        prices = np.minimum(np.maximum(best_prices + step_size * direction, lowest), highest)
        value, work = dual_value(graph, paths, prices, slope)
        search.count(min(1 + work // WORK_PER_EVALUATION, search.evaluations_left))
        if value > best_value:
            best_prices = prices
            best_value = value
            step_size *= LONGER
        else:
            step_size *= SHORTER
        direction += NEW_SLOPE_SHARE * 0.2**progress * (slope * damping - direction)
    return best_prices
