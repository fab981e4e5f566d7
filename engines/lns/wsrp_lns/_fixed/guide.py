"""What the prices tell the search: whom to try for each slot, and what leaving it out costs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from wsrp import Floats, Ints
from wsrp.kernels import Stream, kernel, random_below
from wsrp_lns._fixed.best_routes import Paths, find_regrets
from wsrp_lns._fixed.tuning import Tuning
from wsrp_lns._graph import Graph
from wsrp_lns._stage import Stage

MOST_CANDIDATES = 40
FEWEST_CANDIDATES = 3

WORKERS_AT_ONCE = 40
"""Only the best candidates so far are kept after each such group, which bounds the memory."""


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
    # The largest of these arrays takes the smallest type that can number the slots.
    slot_type: DTypeLike = np.int16 if slots <= np.iinfo(np.int16).max else np.int32
    neighbours = np.full((workers, slots, 2), -1, slot_type)
    candidates = np.empty((slots, 0), np.int32)
    regrets = np.empty((slots, 0))
    for first in range(0, workers, WORKERS_AT_ONCE):
        group = np.arange(first, min(first + WORKERS_AT_ONCE, workers), dtype=np.int32)
        found = np.empty((len(group), slots))
        for row, worker in zip(found, group.tolist(), strict=True):
            if not stage.running():
                return None
            find_regrets(graph, paths, prices, worker, row, neighbours[worker])
        candidates = np.hstack([candidates, np.tile(group, (slots, 1))])
        regrets = np.hstack([regrets, found.T])
        best = np.argsort(regrets, axis=1, kind="stable")[:, :MOST_CANDIDATES]
        candidates = np.take_along_axis(candidates, best, axis=1)
        regrets = np.ascontiguousarray(np.take_along_axis(regrets, best, axis=1))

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
