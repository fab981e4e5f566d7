"""The problem's tables in the form that routes need: infinite where a choice is ruled out."""

from typing import NamedTuple

import numpy as np

import wsrp
from wsrp import Flags, Floats
from wsrp.kernels import AT, SIDE, kernel, ramp_cost
from wsrp_lns._numbers import typical
from wsrp_lns._walk import SlotPlan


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
    """The problem's costs, with infinity for whatever its limits rule out."""
    costs = problem.costs
    limits = problem.limits
    slots = problem.slot_count
    nodes = slots + problem.worker_count
    legs = np.zeros((nodes, nodes))
    legs[:, :slots] = np.inf
    np.copyto(legs[:slots, :slots], costs.between, where=limits.follows)
    np.copyto(legs[slots:, :slots], costs.first.T, where=limits.opens.T)
    legs[:slots, slots:] = costs.last

    # A ramp that begins at the maximum or beyond is never reached, since no route goes there.
    charges_above = costs.load[:, :, SIDE] > 0
    at = costs.load[:, :, AT]
    is_reached = np.where(charges_above, at < limits.max_minutes[:, None], at > 0)
    return Graph(
        legs=legs,
        assign=np.where(limits.allowed, costs.assign, np.inf),
        unassigned=costs.unassigned,
        duration=costs.duration,
        load=costs.load,
        max_minutes=limits.max_minutes,
        has_load=is_reached.sum(axis=1) > 0,
    )


def at_earliest(problem: wsrp.Problem, graph: Graph) -> Graph:
    """A timed day's graph, were each slot fixed at its earliest start and linked to none."""
    schedule = problem.schedule
    slots = problem.slot_count
    starts = schedule.earliest[:, None]
    ends = starts + schedule.duration[:, None]

    legs = graph.legs.copy()
    arrives_late = ends + schedule.travel > starts.T
    goes_back = np.tri(slots, dtype=bool)  # a fixed route makes its slots in the order of number
    legs[:slots, :slots][arrives_late | goes_back] = np.inf
    legs[slots:, :slots][schedule.from_home.T > starts.T] = np.inf

    in_a_shift = np.zeros(graph.assign.shape, bool)
    for shift_begins, shift_ends in schedule.spans.transpose(1, 2, 0):
        in_a_shift |= (shift_begins <= starts) & (ends <= shift_ends)
    return graph._replace(legs=legs, assign=graph.assign + schedule.hours_cost * ~in_a_shift)


def usual_cost(graph: Graph, plan: SlotPlan) -> float:
    """What a slot's leg and choice of worker typically cost in a plan: the unit of temperature."""
    slots = np.flatnonzero(plan.workers >= 0)
    slots = slots[np.lexsort((plan.starts[slots], plan.workers[slots]))]  # route after route
    workers = plan.workers[slots]
    opens_route = np.diff(workers, prepend=-1) != 0
    homes = len(graph.duration) + workers
    previous = np.where(opens_route, homes, np.roll(slots, 1))
    above_cheapest = graph.assign[slots, workers] - graph.assign.min(axis=1)[slots]
    return typical(graph.legs[previous, slots] + above_cheapest)


@kernel(inline=True)
def load_cost(graph: Graph, worker: int, minutes: float) -> float:
    """What a worker's minutes of visiting cost: infinity beyond their maximum."""
    if minutes > graph.max_minutes[worker] and minutes > 0:
        return np.inf
    return ramp_cost(graph.load, worker, minutes) if graph.has_load[worker] else 0.0


@kernel(inline=True)
def extra_load_cost(graph: Graph, worker: int, minutes: float, extra: float) -> float:
    """What `extra` minutes add to that."""
    if minutes + extra > graph.max_minutes[worker]:
        return np.inf
    if not graph.has_load[worker]:
        return 0.0
    return ramp_cost(graph.load, worker, minutes + extra) - ramp_cost(graph.load, worker, minutes)
