"""Lets two workers swap the rest of their day. A tail is a route from some position to its end."""

import numpy as np

from wsrp import Ints
from wsrp.kernels import kernel
from wsrp_lns._fixed.graph import Graph
from wsrp_lns._fixed.routes import Routes, position_of


@kernel
def swap_tails(
    graph: Graph, routes: Routes, one: int, other: int, slot: int, max_cost: float
) -> None:
    """Swap what two workers do from this slot on, unless that adds `max_cost` or more.

    Both routes must be part of the change in hand already, so that they have been saved.
    """
    one_cut = position_of(routes, one, slot)
    other_cut = position_of(routes, other, slot)
    cost = _cost_of_moving_tail(graph, routes, one, one_cut, other, other_cut)
    if not cost < np.inf:
        return
    cost += _cost_of_moving_tail(graph, routes, other, other_cut, one, one_cut)
    if not cost < max_cost:
        return
    # The first tail is about to be overwritten, so it is copied aside.
    one_tail = routes.moving[: routes.length[one] + 1 - one_cut]
    for index in range(len(one_tail)):
        one_tail[index] = routes.stops[one, one_cut + index]
    other_tail = routes.stops[other, other_cut : routes.length[other] + 1]
    _move_tail(graph, routes, other_tail, other, one, one_cut)
    _move_tail(graph, routes, one_tail, one, other, other_cut)


@kernel(inline=True)
def _cost_of_moving_tail(
    graph: Graph, routes: Routes, giver: int, giver_cut: int, taker: int, taker_cut: int
) -> float:
    """What legs and assignments, but not loads, add if the giver's tail replaces the taker's."""
    stops = routes.stops[giver]
    end = routes.length[giver] + 1
    takers_last = routes.stops[taker, taker_cut - 1]
    cost = -graph.legs[stops[giver_cut - 1], stops[giver_cut]]
    if giver_cut < end:  # the tail has slots
        cost += graph.legs[takers_last, stops[giver_cut]] - graph.legs[stops[end - 1], stops[0]]
        takers_last = stops[end - 1]
    if not cost < np.inf:
        return np.inf
    for position in range(giver_cut, end):
        cost += graph.assign[stops[position], taker] - graph.assign[stops[position], giver]
    return cost + graph.legs[takers_last, routes.stops[taker, 0]]


@kernel(inline=True)
def _move_tail(
    graph: Graph, routes: Routes, tail: Ints, giver: int, taker: int, taker_cut: int
) -> None:
    """Make a tail the end of the taker's route, in place of what it had from its cut on."""
    position = taker_cut
    for slot in tail:
        routes.stops[taker, position] = slot
        routes.worker[slot] = taker
        routes.minutes[taker] += graph.duration[slot]
        routes.minutes[giver] -= graph.duration[slot]
        position += 1
    routes.stops[taker, position] = routes.stops[taker, 0]
    routes.length[taker] = position - 1
