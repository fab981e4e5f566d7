"""What the prices tell the search: whom to try for each slot, and what leaving it out costs.

A worker's reduced cost for a slot is how much less their best route through it earns than their
best route of all.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from wsrp import Floats, Ints
from wsrp.kernels import Stream, kernel, random_below
from wsrp_lns._fixed.best_routes import Paths, find_reduced_costs
from wsrp_lns._fixed.graph import Graph
from wsrp_lns._fixed.tuning import Tuning
from wsrp_lns._stage import Stage

MOST_CANDIDATES = 40
FEWEST_CANDIDATES = 3

WORKERS_AT_ONCE = 40
"""Only the best candidates so far are kept after each such group, which bounds the memory."""


class Guide(NamedTuple):
    """The walks share all of it but the last two arrays, which each changes in its own copy."""

    tuning: Tuning
    scale: float  # what a slot's price is typically above its cheapest assignment
    candidates: Ints  # [slot, rank]: allowed workers, by rising reduced cost
    reduced_costs: (
        Floats  # [slot, rank]: above the first one's; infinite past the last allowed worker
    )
    neighbours: Ints  # [worker, slot, BEFORE or AFTER]: on their best route through it, or -1
    base_penalty: Floats  # [slot]
    penalty: Floats  # [slot]: what the walk charges itself for leaving it out
    tried_count: Ints  # [slot]: how many of its candidates the walk tries


def build_guide(
    stage: Stage, graph: Graph, paths: Paths, prices: Floats, scale: float, tuning: Tuning
) -> Guide | None:
    """None if the budget runs out first."""
    slots, workers = graph.assign.shape
    neighbours = np.full((workers, slots, 2), -1, _slot_type(graph))
    candidates = np.empty((slots, 0), np.int32)
    reduced_costs = np.empty((slots, 0))
    for first in range(0, workers, WORKERS_AT_ONCE):
        group = np.arange(first, min(first + WORKERS_AT_ONCE, workers), dtype=np.int32)
        found = np.empty((len(group), slots))
        for row, worker in zip(found, group.tolist(), strict=True):
            if not stage.running():
                return None
            find_reduced_costs(graph, paths, prices, worker, row, neighbours[worker])
        candidates = np.hstack([candidates, np.tile(group, (slots, 1))])
        reduced_costs = np.hstack([reduced_costs, found.T])
        best = np.argsort(reduced_costs, axis=1, kind="stable")[:, :MOST_CANDIDATES]
        candidates = np.take_along_axis(candidates, best, axis=1)
        reduced_costs = np.ascontiguousarray(np.take_along_axis(reduced_costs, best, axis=1))

    reduced_costs -= np.nan_to_num(reduced_costs[:, :1], posinf=0.0)
    allowed_count = np.isfinite(reduced_costs).sum(axis=1)
    promising_count = (reduced_costs < tuning.max_reduced_cost * scale).sum(axis=1)
    tried_count = np.minimum(np.maximum(FEWEST_CANDIDATES, promising_count), allowed_count)
    penalty = np.minimum(graph.unassigned, prices[:slots] + tuning.penalty_above_price * scale)
    return Guide(
        tuning=tuning,
        scale=scale,
        candidates=np.ascontiguousarray(candidates, np.int32),
        reduced_costs=reduced_costs,
        neighbours=neighbours,
        base_penalty=penalty,
        penalty=penalty.copy(),
        tried_count=tried_count.astype(np.int32),
    )


def empty_guide(graph: Graph) -> Guide:
    """It has the types of a real one."""
    candidates, neighbours = np.empty((0, 0), np.int32), np.empty((1, 0, 2), _slot_type(graph))
    by_slot = np.empty(0), np.empty(0), np.empty(0, np.int32)
    return Guide(Tuning(), 1.0, candidates, np.empty((0, 0)), neighbours, *by_slot)


def _slot_type(graph: Graph) -> DTypeLike:
    """`Guide.neighbours` is large, so it takes the smallest type that can number the slots."""
    return np.int16 if len(graph.duration) <= np.iinfo(np.int16).max else np.int32


def without_prices(graph: Graph, guide: Guide) -> Guide:
    """A guide that tries all the candidates, and charges in full for a slot left out."""
    return guide._replace(
        tuning=guide.tuning._replace(max_reduced_cost=np.inf, best_route_chance=0.1),
        base_penalty=graph.unassigned.copy(),
        penalty=graph.unassigned.copy(),
        tried_count=np.isfinite(guide.reduced_costs).sum(axis=1).astype(np.int32),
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
    max_reduced_cost = (
        guide.tuning.max_reduced_cost * guide.scale + guide.tuning.reduced_cost_per_penalty * grown
    )
    reduced_costs = guide.reduced_costs[slot]
    count = guide.tried_count[slot]
    while count < len(reduced_costs) and reduced_costs[count] < max_reduced_cost:
        count += 1
    while count > FEWEST_CANDIDATES and reduced_costs[count - 1] >= max_reduced_cost:
        count -= 1
    guide.penalty[slot] = penalty
    guide.tried_count[slot] = count
