"""What the prices tell the search: whom to try for each slot, and what leaving it out costs."""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import Stream, kernel, random_below
from wsrp_lns._fixed.best_routes import Paths, find_regrets
from wsrp_lns._fixed.tuning import Tuning
from wsrp_lns._graph import Graph
from wsrp_lns._stage import Stage

MOST_CANDIDATES = 40
FEWEST_CANDIDATES = 3


class Guide(NamedTuple):
    """The walks share all of it but the last two arrays, which each changes in its own copy."""

    tuning: Tuning
    scale: float  # what a slot's price is typically above its cheapest assignment
    candidates: Ints  # [slot, rank]: allowed workers, by rising regret
    regrets: Floats  # [slot, rank]: above the first one's; infinite past the last allowed worker
    neighbours: Ints  # [worker, slot, BEFORE or AFTER]: on their best route through it, or -1
    base_penalty: Floats  # [slot]
    penalty: Floats  # [slot]: what the walk charges itself for leaving it out
    tried_count: Ints  # [slot]: how many of its candidates the walk tries


def build_guide(
    stage: Stage, graph: Graph, paths: Paths, prices: Floats, scale: float, tuning: Tuning
) -> Guide | None:
    """None if the budget runs out first."""
    slots, workers = graph.assign.shape
    all_regrets = np.empty((workers, slots))
    neighbours = np.full((workers, slots, 2), -1, np.int32)
    for worker in range(workers):
        if not stage.running():
            return None
        find_regrets(graph, paths, prices, worker, all_regrets[worker], neighbours[worker])

    candidates = np.argsort(all_regrets.T, axis=1, kind="stable")[:, :MOST_CANDIDATES]
    regrets = np.ascontiguousarray(np.take_along_axis(all_regrets.T, candidates, axis=1))
    regrets -= np.nan_to_num(regrets[:, :1], posinf=0.0)
    allowed_count = np.isfinite(regrets).sum(axis=1)
    promising_count = (regrets < tuning.max_regret * scale).sum(axis=1)
    tried_count = np.minimum(np.maximum(FEWEST_CANDIDATES, promising_count), allowed_count)
    penalty = np.minimum(graph.unassigned, prices[:slots] + tuning.penalty_above_price * scale)
    return Guide(
        tuning=tuning,
        scale=scale,
        candidates=np.ascontiguousarray(candidates, np.int32),
        regrets=regrets,
        neighbours=neighbours,
        base_penalty=penalty,
        penalty=penalty.copy(),
        tried_count=tried_count.astype(np.int32),
    )


def without_prices(graph: Graph, guide: Guide) -> Guide:
    """A guide that tries all the candidates, and charges in full for a slot left out."""
    return guide._replace(
        tuning=guide.tuning._replace(max_regret=np.inf, best_route_chance=0.1),
        base_penalty=graph.unassigned.copy(),
        penalty=graph.unassigned.copy(),
        tried_count=np.isfinite(guide.regrets).sum(axis=1).astype(np.int32),
    )


@kernel(inline=True)
def update_penalties(
    graph: Graph, guide: Guide, stream: Stream, unassigned: Ints, temperature: float
) -> None:
    """Make the unassigned slots dearer, until other slots are left out in their stead."""
    tuning = guide.tuning
    slot_count = len(graph.duration)
    for slot in unassigned:
        penalty = guide.penalty[slot]
        if penalty < graph.unassigned[slot]:
            growth = tuning.penalty_growth * temperature
            growth += tuning.penalty_interest * (penalty - guide.base_penalty[slot])
            _set_penalty(guide, slot, min(graph.unassigned[slot], penalty + growth / slot_count))
    # One slot's penalty decays in each step, which comes to each slot's once in a sweep.
    slot = random_below(stream, slot_count)
    grown = guide.penalty[slot] - guide.base_penalty[slot]
    _set_penalty(guide, slot, guide.penalty[slot] - tuning.penalty_decay * grown)


@kernel(inline=True)
def _set_penalty(guide: Guide, slot: int, penalty: float) -> None:
    """The more a slot is worth, the more workers are worth trying for it."""
    grown = penalty - guide.base_penalty[slot]
    max_regret = guide.tuning.max_regret * guide.scale + guide.tuning.regret_per_penalty * grown
    regrets = guide.regrets[slot]
    count = guide.tried_count[slot]
    while count < len(regrets) and regrets[count] < max_regret:
        count += 1
    while count > FEWEST_CANDIDATES and regrets[count - 1] >= max_regret:
        count -= 1
    guide.penalty[slot] = penalty
    guide.tried_count[slot] = count
