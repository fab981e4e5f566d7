"""What the prices tell the search: whom to try for each slot, and what leaving it out costs."""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import kernel
from wsrp_lns._fixed.bids import Market, find_regrets
from wsrp_lns._graph import Graph
from wsrp_lns._stage import Stage

MOST_CANDIDATES = 40
FEWEST_CANDIDATES = 3


class Tuning(NamedTuple):
    """Costs are in units of `Guide.scale`; the rest are chances, unless they say otherwise."""

    hot: float = 1.0
    cold: float = 0.06
    reach: float = 1.0  # the regret up to which a worker is tried
    widening: float = 0.3  # of the reach, as a slot's penalty grows
    base_penalty: float = 0.4  # above a slot's price
    growth: float = 5.0  # of a stranded slot's penalty, in temperatures a sweep
    compound: float = 0.02  # and as a share of what it has grown
    decay: float = 0.015  # of that growth, a sweep
    aim: float = 0.3  # a ruin starts at a stranded slot
    graft: float = 0.5  # it starts with a graft
    graft_on: float = 0.9  # the graft takes one more stop
    routes: int = 4  # how many numbers of routes a ruin chooses from
    stops: int = 3  # the most that it takes from each, beyond those in the way
    drift: float = 0.5  # it moves on to a slot that it took out
    swap: float = 0.5  # it swaps tails
    swaps: int = 3
    swap_limit: float = 20.0  # what a swap may add, in temperatures
    shuffle: float = 0.5  # slots go back in random order
    by_penalty: float = 0.2  # or the dearest first; else by time
    blink: float = 0.02  # a better worker is overlooked


class Guide(NamedTuple):
    tuning: Tuning
    scale: float  # what a slot's price is typically above its cheapest assignment
    candidates: Ints  # [slot, rank]: allowed workers, likeliest first
    regrets: Floats  # [slot, rank]: infinite past the last of them
    neighbours: Ints  # [worker, slot]: see find_regrets
    base_penalty: Floats  # [slot]
    penalty: Floats  # [slot]: what one walk takes leaving it out to cost
    likely: Ints  # [slot]: how many candidates that walk tries


def build_guide(
    stage: Stage, graph: Graph, market: Market, prices: Floats, scale: float, tuning: Tuning
) -> Guide | None:
    """None if the budget runs out first."""
    slots, workers = graph.assign.shape
    regrets, neighbours = np.empty((workers, slots)), np.full((workers, slots, 2), -1, np.int32)
    for worker in range(workers):
        if not stage.running():
            return None
        find_regrets(graph, market, prices, worker, regrets[worker], neighbours[worker])
    order = np.argsort(regrets.T, axis=1, kind="stable")[:, :MOST_CANDIDATES]
    ranked = np.ascontiguousarray(np.take_along_axis(regrets.T, order, axis=1))
    ranked -= np.nan_to_num(ranked[:, :1], posinf=0.0)
    penalty = np.minimum(graph.unassigned, prices[:slots] + tuning.base_penalty * scale)
    likely = np.maximum(FEWEST_CANDIDATES, (ranked < tuning.reach * scale).sum(axis=1))
    likely = np.minimum(likely, np.isfinite(ranked).sum(axis=1)).astype(np.int32)
    candidates = np.ascontiguousarray(order, np.int32)
    return Guide(tuning, scale, candidates, ranked, neighbours, penalty, penalty.copy(), likely)


def unpriced(graph: Graph, guide: Guide) -> Guide:
    """A guide that tries all the candidates, and charges in full for a slot left out."""
    likely = np.isfinite(guide.regrets).sum(axis=1).astype(np.int32)
    return guide._replace(
        tuning=guide.tuning._replace(reach=np.inf, graft=0.1),
        base_penalty=graph.unassigned.copy(),
        penalty=graph.unassigned.copy(),
        likely=likely,
    )


@kernel(inline=True)
def set_penalty(guide: Guide, slot: int, penalty: float) -> None:
    """The more a slot is worth, the more workers are worth trying for it."""
    tuning, regrets, count = guide.tuning, guide.regrets[slot], guide.likely[slot]
    reach = tuning.reach * guide.scale + tuning.widening * (penalty - guide.base_penalty[slot])
    while count < len(regrets) and regrets[count] < reach:
        count += 1
    while count > FEWEST_CANDIDATES and regrets[count - 1] >= reach:
        count -= 1
    guide.penalty[slot], guide.likely[slot] = penalty, count
