"""One step of the search: ruin, recreate, and accept or not."""

from wsrp import Floats, Ints
from wsrp.kernels import Stream, by_reference, kernel
from wsrp_lns._batches import Batch, draw_threshold, has_ruin, record_outcome
from wsrp_lns._fixed.change import cost_of_change, end_change
from wsrp_lns._fixed.graph import Graph
from wsrp_lns._fixed.guide import Guide, update_penalties
from wsrp_lns._fixed.recreate import recreate
from wsrp_lns._fixed.routes import UNASSIGNED, Routes
from wsrp_lns._fixed.ruin import retry_unassigned, ruin, take_out
from wsrp_lns._numbers import LEAST_GAIN

CURRENT, CHANGE, BEST = range(3)
"""Indices of a walk's `costs`. They are true costs, counted from the plan that it last moved to."""


@kernel
def propose(
    graph: Graph,
    routes: Routes,
    guide: Guide,
    stream: Stream,
    costs: Floats,
    batch: Batch,
    temperature: float,
) -> float:
    """Make a change. Returns how much more it could cost and still be accepted."""
    if has_ruin(batch):
        take_out(graph, routes, batch.ruins[batch.step[0]])
    else:
        ruin(graph, routes, guide, stream, temperature)
    retry_unassigned(routes, stream)
    recreate(graph, routes, guide, stream)
    penalised_change, true_change = cost_of_change(graph, routes, guide.penalty)
    costs[CHANGE] = true_change
    return draw_threshold(batch, stream, temperature) - penalised_change


@kernel
def conclude(
    graph: Graph,
    routes: Routes,
    guide: Guide,
    stream: Stream,
    costs: Floats,
    batch: Batch,
    temperature: float,
    keep: bool,
) -> None:
    """Keep the change or take it back."""
    end_change(graph, routes, keep)
    change = costs[CHANGE] if keep else 0.0
    costs[CURRENT] += change
    record_outcome(batch, change)
    unassigned = routes.unassigned[: routes.counts[UNASSIGNED]]
    update_penalties(graph, guide, stream, unassigned, temperature)


@kernel
def take_steps(
    graph: Graph,
    routes: Routes,
    guide: Guide,
    stream: Stream,
    costs: Floats,
    batch: Batch,
    temperature: float,
    steps: int,
    best_plan: Ints,
) -> None:
    """Take steps at one temperature, and copy the cheapest plan among them to `best_plan`."""
    references = by_reference(graph), by_reference(routes), by_reference(guide)
    plugins = by_reference(batch)
    for _ in range(steps):
        keep = propose(*references, stream, costs, plugins, temperature) > 0
        conclude(*references, stream, costs, plugins, temperature, keep)
        if costs[CURRENT] < costs[BEST] - LEAST_GAIN:
            costs[BEST] = costs[CURRENT]
            for slot in range(len(best_plan)):
                best_plan[slot] = routes.worker[slot]
