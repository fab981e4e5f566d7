"""The problem's tables in the form that routes need: infinite where a choice is ruled out."""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

import wsrp
from wsrp import Flags, Floats
from wsrp.kernels import kernel, ramp_cost
from wsrp_lns._walk import Draft

SIDE, AT, STEP, PER_MINUTE = range(4)

unsigned = cast(Callable[[Any], int], np.uint32)
"""An index of this type spares a kernel the test for a negative one."""

signed = cast(Callable[[Any], int], np.int64)
"""The members of a tuple must be of one type, for a kernel to index it."""


class Graph(NamedTuple):
    """The nodes are the slots, and then one home for each worker: `slots + worker`."""

    legs: Floats  # [node, next node]
    assign: Floats  # [slot, worker]
    unassigned: Floats  # [slot]
    duration: Floats  # [slot]
    load: Floats  # as in wsrp.kernels.Costs
    max_minutes: Floats  # [worker]
    has_load: Flags  # [worker]: some minutes up to the maximum have a cost


def build_graph(problem: wsrp.Problem) -> Graph:
    costs, limits, slots = problem.costs, problem.limits, problem.slot_count
    legs = np.zeros((slots + problem.worker_count,) * 2)
    legs[:slots, :slots] = np.where(limits.follows, costs.between, np.inf)
    legs[slots:, :slots] = np.where(limits.opens, costs.first, np.inf).T
    legs[:slots, slots:] = costs.last
    side, at = costs.load[:, :, SIDE], costs.load[:, :, AT]
    has_load = np.where(side > 0, at < limits.max_minutes[:, None], at > 0).sum(axis=1) > 0
    assign = np.where(limits.allowed, costs.assign, np.inf)
    return Graph(
        legs, assign, costs.unassigned, costs.duration, costs.load, limits.max_minutes, has_load
    )


def at_earliest(problem: wsrp.Problem, graph: Graph) -> Graph:
    """A timed day's graph, were each slot fixed at its earliest start and linked to none."""
    schedule, slots, legs = problem.schedule, problem.slot_count, graph.legs.copy()
    starts, ends = schedule.earliest[:, None], (schedule.earliest + schedule.duration)[:, None]
    legs[:slots, :slots][(ends + schedule.travel > starts.T) | np.tri(slots, dtype=bool)] = np.inf
    legs[slots:, :slots][schedule.from_home.T > starts.T] = np.inf
    inside = np.zeros(graph.assign.shape, bool)
    for begin, end in schedule.spans.transpose(1, 2, 0):
        inside |= (begin <= starts) & (ends <= end)
    return graph._replace(legs=legs, assign=graph.assign + schedule.hours_cost * ~inside)


def usual_cost(graph: Graph, draft: Draft) -> float:
    """What a slot's leg and choice of worker typically cost in a plan: the unit of temperature."""
    slots = np.flatnonzero(draft.workers >= 0)
    slots = slots[np.lexsort((draft.starts[slots], draft.workers[slots]))]
    workers = draft.workers[slots]
    opens = np.diff(workers, prepend=-1) != 0
    before = np.where(opens, len(graph.duration) + workers, np.roll(slots, 1))
    choice = graph.assign[slots, workers] - graph.assign.min(axis=1)[slots]
    return typical(graph.legs[before, slots] + choice)


def typical(costs: Floats) -> float:
    """The median of the costs that are positive, or 1."""
    costs = costs[np.isfinite(costs) & (costs > 1e-9)]
    return float(np.median(costs)) if len(costs) else 1.0


@kernel(inline=True)
def load_cost(graph: Graph, worker: int, minutes: float) -> float:
    if minutes > graph.max_minutes[worker] and minutes > 0:
        return np.inf
    return ramp_cost(graph.load, worker, minutes) if graph.has_load[worker] else 0.0


@kernel(inline=True)
def extra_load_cost(graph: Graph, worker: int, minutes: float, extra: float) -> float:
    if minutes + extra > graph.max_minutes[worker]:
        return np.inf
    if not graph.has_load[worker]:
        return 0.0
    return ramp_cost(graph.load, worker, minutes + extra) - ramp_cost(graph.load, worker, minutes)
