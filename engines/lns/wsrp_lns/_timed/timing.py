"""Start times: each slot starts as early as its route and its ties allow.

A delay spreads from slot to slot, along routes and across them. One that comes back to where
it began shows that two routes wait for each other.
"""

from typing import NamedTuple

import numpy as np

from wsrp import Flags, Floats, Ints
from wsrp.kernels import kernel, ramp_cost, within_hours
from wsrp_lns._graph import AT, PER_MINUTE, STEP, Graph, extra_load_cost, load_cost, unsigned
from wsrp_lns._timed.routes import Routes, link, unlink
from wsrp_lns._timed.tables import Tables

TOLERANCE = 5e-7
"""Minutes of delay that are taken for rounding. The model allows twice as many."""

LOGGED = 0


class Ripple(NamedTuple):
    """The slots whose delay is still to be passed on, and a log to take delays back."""

    counts: Ints
    queue: Ints  # a ring, whose size is a power of two
    is_queued: Flags  # [slot]
    logged: Ints  # places in `Routes.times`
    old_times: Floats
    order: Ints  # all slots, roughly by start


def new_ripple(tables: Tables) -> Ripple:
    slots = len(tables.earliest)
    log = (8 * slots + 64) * (1 + tables.worst.shape[1])
    return Ripple(
        counts=np.zeros(1, np.int32),
        queue=np.empty(1 << slots.bit_length(), np.int32),
        is_queued=np.zeros(slots, bool),
        logged=np.empty(log, np.int32),
        old_times=np.empty(log),
        order=np.arange(slots, dtype=np.int32),
    )


@kernel(inline=True)
def late_cost(tables: Tables, slot: int, start: float) -> float:
    return ramp_cost(tables.late, slot, start) if start > tables.due[slot] else 0.0


@kernel(inline=True)
def hours_cost(graph: Graph, tables: Tables, slot: int, worker: int, start: float) -> float:
    if tables.has_spans and not within_hours(tables.spans, worker, start, graph.duration[slot]):
        return tables.hours_cost
    return 0.0


@kernel(inline=True)
def in_shift(graph: Graph, tables: Tables, slot: int, worker: int, start: float) -> float:
    """The start of the worker's next span, if waiting for it costs less than being outside."""
    if hours_cost(graph, tables, slot, worker, start) and tables.flexible[slot]:
        for span in range(tables.spans.shape[1]):
            begin = tables.spans[worker, span, 0]
            if begin > start and begin + graph.duration[slot] <= tables.spans[worker, span, 1]:
                delay = late_cost(tables, slot, begin) - late_cost(tables, slot, start)
                return begin if delay < tables.hours_cost else start
    return start


@kernel(inline=True)
def _set_time(routes: Routes, ripple: Ripple, index: int, value: float) -> None:
    entry = unsigned(ripple.counts[LOGGED])
    ripple.logged[entry], ripple.old_times[entry] = index, routes.times[index]
    routes.times[index] = value
    ripple.counts[LOGGED] += 1


@kernel(inline=True)
def _start_at(
    graph: Graph, tables: Tables, routes: Routes, ripple: Ripple, slot: int, start: float
) -> float:
    """Set a slot's start. Returns its own charges, and what it adds to the worst ones."""
    _set_time(routes, ripple, slot, start)
    cost = hours_cost(graph, tables, slot, routes.worker[slot], start)
    if start > tables.due[slot]:
        cost += ramp_cost(tables.late, slot, start)
        for ramp in range(tables.worst.shape[1]):
            past, index = start - tables.worst[slot, ramp, AT], len(routes.worker) + ramp
            charge = tables.worst[slot, ramp, STEP] + tables.worst[slot, ramp, PER_MINUTE] * past
            if past > 0 and charge > routes.times[index]:
                cost += charge - routes.times[index]
                _set_time(routes, ripple, index, charge)
    return cost


@kernel
def _spread(
    graph: Graph,
    tables: Tables,
    routes: Routes,
    ripple: Ripple,
    waiting: int,
    origin: int,
    most: float,
) -> float:
    """Pass on the delays of the first slots in the queue, and return what that adds.

    Infinite if it adds `most` or more, moves a fixed start or goes round in a circle.
    """
    slots, ties, mask = len(graph.duration), tables.ties, len(ripple.queue) - 1
    room = len(ripple.logged) - 2 * (1 + tables.worst.shape[1])
    cost, head, tail = 0.0, 0, waiting
    returns = 2 if tables.has_spans else 0  # another's wait for a shift may rightly come back
    while head < tail:
        slot = unsigned(ripple.queue[unsigned(head & mask)])
        ripple.is_queued[slot], head = False, head + 1
        for tie in range(ties.begin[slot] - 1, ties.begin[slot + 1] if cost < most else -1):
            if tie < ties.begin[slot]:
                other = unsigned(routes.following[slot])
                start = routes.times[slot] + tables.gaps[slot, other]
            else:
                other = unsigned(ties.other[unsigned(tie)])
                start = routes.times[slot] + ties.ahead[unsigned(tie)]
            old, worker = routes.times[other], routes.worker[other]
            if start <= old + TOLERANCE or worker < 0 or other >= slots:
                continue
            returns -= other == origin
            if returns < 0 or not tables.flexible[other] or ripple.counts[LOGGED] > room:
                cost = np.inf
                break
            cost -= late_cost(tables, other, old) + hours_cost(graph, tables, other, worker, old)
            start = in_shift(graph, tables, other, worker, start)
            cost += _start_at(graph, tables, routes, ripple, other, start)
            if not ripple.is_queued[other]:
                ripple.is_queued[other], ripple.queue[unsigned(tail & mask)] = True, other
                tail += 1
    return cost if cost < most else np.inf


@kernel(inline=True)
def tied_start(tables: Tables, routes: Routes, slot: int) -> float:
    """The earliest start that a slot's window and its staffed ties allow."""
    ties, start = tables.ties, tables.earliest[slot]
    for tie in range(ties.begin[slot], ties.begin[slot + 1]):
        other = unsigned(ties.other[unsigned(tie)])
        if routes.worker[other] >= 0:
            start = max(start, routes.times[other] + ties.behind[unsigned(tie)])
    return start


@kernel(inline=True)
def is_barred(tables: Tables, routes: Routes, slot: int, worker: int) -> bool:
    ties = tables.ties
    for tie in range(ties.begin[slot], ties.begin[slot + 1]):
        if routes.worker[unsigned(ties.other[unsigned(tie)])] == worker and ties.apart[tie]:
            return True
    return False


@kernel
def place(
    graph: Graph,
    tables: Tables,
    routes: Routes,
    ripple: Ripple,
    slot: int,
    before: int,
    most: float,
) -> float:
    """Put a slot after a node and return what that adds; infinity if `most` or more.

    Either way, `take_back` undoes it.
    """
    slot, before = unsigned(slot), unsigned(before)
    after, worker = unsigned(routes.following[before]), unsigned(routes.worker[before])
    cost = graph.legs[before, slot] + graph.legs[slot, after] - graph.legs[before, after]
    cost += graph.assign[slot, worker]
    cost += extra_load_cost(graph, worker, routes.minutes[worker], graph.duration[slot])
    start = max(tied_start(tables, routes, slot), routes.times[before] + tables.gaps[before, slot])
    link(graph, routes, slot, before)
    if start <= tables.earliest[slot] + TOLERANCE:
        start = tables.earliest[slot]
    elif not tables.flexible[slot]:
        return np.inf
    if is_barred(tables, routes, slot, worker):
        return np.inf
    start = in_shift(graph, tables, slot, worker, start)
    cost += _start_at(graph, tables, routes, ripple, slot, start)
    if not cost < most:
        return np.inf
    ripple.queue[0] = slot
    return cost + _spread(graph, tables, routes, ripple, 1, slot, most - cost)


@kernel(inline=True)
def take_back(graph: Graph, routes: Routes, ripple: Ripple, slot: int, logged: int) -> None:
    """Undo the `place` that was called when the log was this long."""
    for entry in range(ripple.counts[LOGGED] - 1, logged - 1, -1):
        routes.times[unsigned(ripple.logged[unsigned(entry)])] = ripple.old_times[unsigned(entry)]
    ripple.counts[LOGGED] = logged
    unlink(graph, routes, unsigned(slot))


@kernel(inline=True)
def _sort_by_start(routes: Routes, order: Ints) -> None:
    for index in range(1, len(order)):
        slot, place = order[index], index
        start = routes.times[unsigned(slot)]
        while place and routes.times[unsigned(order[unsigned(place - 1)])] > start:
            order[unsigned(place)] = order[unsigned(place - 1)]
            place -= 1
        order[unsigned(place)] = slot


@kernel
def retime(graph: Graph, tables: Tables, routes: Routes, ripple: Ripple) -> float:
    """Time all routes afresh, and return the plan's cost; infinity if it has a conflict."""
    slots, cost, waiting = len(graph.duration), 0.0, 0
    _sort_by_start(routes, ripple.order)
    routes.times[len(routes.worker) :] = 0.0
    routes.minutes[:] = 0.0
    for index in range(slots):
        slot = unsigned(ripple.order[index])
        worker, before = routes.worker[slot], unsigned(routes.previous[slot])
        if worker < 0:
            cost += graph.unassigned[slot]
            continue
        routes.minutes[unsigned(worker)] += graph.duration[slot]
        start = tables.earliest[slot]
        if before >= slots and tables.gaps[before, slot] > start + TOLERANCE:
            start = tables.gaps[before, slot]
        cost += graph.legs[before, slot] + graph.assign[slot, unsigned(worker)]
        start, ripple.counts[LOGGED] = in_shift(graph, tables, slot, worker, start), 0
        cost += _start_at(graph, tables, routes, ripple, slot, start)
        if is_barred(tables, routes, slot, worker):
            cost = np.inf
        ripple.is_queued[slot], ripple.queue[waiting] = True, slot
        waiting += 1
    for worker in range(len(routes.minutes)):
        cost += graph.legs[routes.previous[slots + worker], slots + worker]
        cost += load_cost(graph, worker, routes.minutes[worker])
    ripple.counts[LOGGED] = 0
    cost += _spread(graph, tables, routes, ripple, waiting, -1, np.inf)
    ripple.counts[LOGGED] = 0
    return cost
