"""Turns chromosomes into start times.

Visits are taken in one order that is fixed for the day, and each starts as early as its
workers and its link allow. Visits that must start close together form a unit and are timed
together, so that the first can wait for the second. Where waiting has a cost, a second pass in
the opposite order moves visits later, to close the waits that follow them.
"""

from typing import NamedTuple

import numpy as np

from wsrp._arrays import SLACK, Floats, Ints, frozen
from wsrp._cost.measures import sets_off, start_cost, window_at, window_row, within_hours
from wsrp._cost.ramps import AT, SIDE, ramp_cost
from wsrp._cost.route_evaluation import is_staffed
from wsrp._cost.routing import Routing
from wsrp._jit.by_reference import by_reference
from wsrp._jit.lazy import kernel
from wsrp._model.links import parents_first
from wsrp._text import MINUTES_A_DAY

LONGEST_UNIT_GAP = 120
"""A longer `min_gap` makes no unit, since the second worker would stand idle all that time."""

MOST_ROUNDS = 8


class Order(NamedTuple):
    leads: Ints  # each visit's first slot, in decoding order
    unit_ends: Ints  # where each unit ends in `leads`
    unit: Ints  # [slot]: the lead of its unit's first visit
    not_before: Floats  # [slot]: the earliest start, given the windows of linked visits


def decoding_order(routing: Routing) -> Order:
    slots = routing.slots
    link, lead_of = slots["link"], slots["lead"]
    min_gap, max_gap = slots["min_gap"], slots["max_gap"]
    leads = [lead for lead in parents_first(link.tolist()) if lead_of[lead] == lead]
    linked = [lead for lead in leads if link[lead] >= 0]
    soonest = slots["earliest"].copy()
    for lead in reversed(linked):
        soonest[link[lead]] = max(soonest[link[lead]], soonest[lead] - max_gap[lead])
    not_before = np.where(slots["flexible"], soonest, slots["earliest"])
    unit = np.arange(len(slots))
    depth = np.zeros_like(unit)
    midnight = MINUTES_A_DAY * slots["day"]
    for lead in linked:
        soonest[lead] = max(soonest[lead], soonest[link[lead]] + min_gap[lead])
        depth[lead] = depth[link[lead]] + 1
        same_day = midnight[lead] == midnight[link[lead]]
        may_wait = max_gap[lead] < np.inf or slots["same_window"][lead]
        if same_day and may_wait and min_gap[lead] <= LONGEST_UNIT_GAP:
            unit[lead] = unit[link[lead]]
    soonest += midnight
    leads.sort(key=lambda s: (soonest[unit[s]], depth[unit[s]], unit[s], soonest[s], depth[s]))
    ends = np.flatnonzero(np.diff(unit[leads], append=-1)) + 1
    return Order(
        frozen(leads, np.int32),
        frozen(ends, np.int32),
        frozen(unit[lead_of], np.int32),
        frozen(not_before[lead_of]),
    )


def decode(plans: Ints, routing: Routing, order: Order) -> Floats:
    """The earliest starts."""
    starts = np.empty(plans.shape)
    latest = np.full(len(routing.routes), -1, dtype=np.int32)
    _decode(plans, routing, order, latest, np.empty(plans.shape[1], dtype=np.int32), starts)
    return frozen(starts)


def without_waits(plans: Ints, earliest: Floats, routing: Routing, order: Order) -> Floats:
    """The decoded starts, each moved as close to its workers' next visits as costs nothing."""
    starts = earliest.copy()
    upcoming = np.empty(len(routing.routes), dtype=np.int32)
    ends = np.empty(len(routing.routes))
    _close_waits(plans, routing, order, upcoming, ends, np.empty(plans.shape[1]), starts)
    return frozen(starts)


@kernel(inline=True)
def _route_of(routing: Routing, workers: Ints, slot: int) -> int:
    return workers[slot] * routing.days + routing.slots[slot].day


@kernel(inline=True)
def _next_allowed_start(routing: Routing, route: int, slot: int, start: float) -> float:
    """The opening of the next window, or of the worker's next span, if waiting costs less."""
    for window in range(1, routing.opens.shape[1]):
        opens = routing.opens[slot, window]
        late = start < opens < np.inf
        if late and start_cost(routing, route, slot, opens) < start_cost(
            routing, route, slot, start
        ):
            start = opens
    duration = routing.slots[slot].duration
    if not within_hours(routing.spans, route, start, duration):
        for span in range(routing.spans.shape[1]):
            begin = routing.spans[route, span, 0]
            if begin > start and begin + duration <= routing.spans[route, span, 1]:
                delay = ramp_cost(routing.late, window_row(routing, slot, begin), begin)
                delay -= ramp_cost(routing.late, window_row(routing, slot, start), start)
                return begin if delay < routing.hours_cost else start
    return start


@kernel(inline=True)
def _time_visit(routing: Routing, workers: Ints, before: Ints, starts: Floats, lead: int) -> None:
    visit = routing.slots[lead]
    start = starts[lead]
    if visit.link >= 0 and is_staffed(routing, workers, visit.link):
        start = max(start, starts[visit.link] + visit.min_gap)
        if visit.same_window:
            window = window_at(routing, visit.link, starts[visit.link])
            start = max(start, routing.opens[lead, window])
    for slot in range(lead, lead + visit.workers_needed):
        if workers[slot] < 0:
            continue
        route = _route_of(routing, workers, slot)
        facts = routing.routes[route]
        if before[slot] < 0:
            leaves = sets_off(routing, route, slot, facts.departure)
            start = max(start, leaves + routing.minutes[facts.mode, facts.site, visit.site])
        elif routing.slots[before[slot]].lead != lead:
            previous = routing.slots[before[slot]]
            leaves = sets_off(routing, route, slot, starts[before[slot]] + previous.duration)
            start = max(start, leaves + routing.minutes[facts.mode, previous.site, visit.site])
    for slot in range(lead, lead + visit.workers_needed):
        if workers[slot] >= 0:
            start = _next_allowed_start(routing, _route_of(routing, workers, slot), slot, start)
    for slot in range(lead, lead + visit.workers_needed):
        starts[slot] = start


@kernel(inline=True)
def _delay_parents(
    routing: Routing, order: Order, workers: Ints, starts: Floats, unit: Ints
) -> bool:
    """Make visits wait for the later ones of their unit. Returns whether any had to."""
    delayed = False
    for index in range(len(unit) - 1, 0, -1):
        lead = unit[index]
        other = routing.slots[lead].link
        needed = starts[lead] - routing.slots[lead].max_gap
        if routing.slots[lead].same_window:
            needed = max(needed, routing.opens[other, window_at(routing, lead, starts[lead])])
        movable = routing.slots[other].flexible and order.unit[other] == order.unit[lead]
        if movable and needed > starts[other] + 1e-9 and is_staffed(routing, workers, lead):
            starts[other] = needed
            delayed = True
    return delayed


@kernel
def _decode(
    plans: Ints, routing: Routing, order: Order, latest: Ints, before: Ints, all_starts: Floats
) -> None:
    """`latest[route]` and `before[slot]` are slots, in decoding order, or -1."""
    for plan in range(len(plans)):
        workers = plans[plan]
        starts = all_starts[plan]
        for lead in order.leads:
            for slot in range(lead, lead + routing.slots[lead].workers_needed):
                starts[slot] = order.not_before[slot]
                if workers[slot] >= 0:
                    route = _route_of(routing, workers, slot)
                    before[slot] = latest[route]
                    latest[route] = slot
        begin = 0
        for end in order.unit_ends:
            unit = order.leads[begin:end]
            for remaining in range(min(len(unit), MOST_ROUNDS), -1, -1):
                for lead in unit:
                    if routing.slots[lead].flexible:
                        _time_visit(routing, workers, before, starts, lead)
                if remaining == 0 or not _delay_parents(routing, order, workers, starts, unit):
                    break
            begin = end
        for slot in range(len(workers)):
            if workers[slot] >= 0:
                latest[_route_of(routing, workers, slot)] = -1


@kernel
def latest_free_start(routing: Routing, route: int, slot: int, start: float) -> float:
    """How late a slot may start before it is charged more: as late, or as outside the hours."""
    latest = np.inf
    row = window_row(routing, slot, start)
    for ramps in (routing.late, routing.worst):
        for ramp in range(ramps.shape[1]):
            if ramps[row, ramp, SIDE] > 0:
                latest = min(latest, ramps[row, ramp, AT])
    duration = routing.slots[slot].duration
    span_end = -np.inf
    for span in range(routing.spans.shape[1]):
        if routing.spans[route, span, 0] <= start:
            span_end = max(span_end, routing.spans[route, span, 1])
    if start + duration <= span_end:
        last = span_end - duration
        # Subtracting may have rounded up, and the model allows no slack on hours.
        latest = min(latest, last if last + duration <= span_end else last - 1e-9)
    return max(start, latest)


@kernel
def _close_waits(
    plans: Ints,
    tables: Routing,
    order: Order,
    upcoming: Ints,
    stretch_ends: Floats,
    limits: Floats,
    all_starts: Floats,
) -> None:
    """`upcoming[route]` is the slot after the one in hand, and `limits[lead]` a link's bound."""
    routing = by_reference(tables)
    for plan in range(len(plans)):
        workers = plans[plan]
        starts = all_starts[plan]
        upcoming[:] = -1
        limits[:] = np.inf
        for lead in order.leads[::-1]:
            visit = routing.slots[lead]
            latest = limits[lead] if visit.flexible else starts[lead]
            if visit.link >= 0:
                latest = min(latest, starts[visit.link] + visit.max_gap)
            wanted = np.inf
            for slot in range(lead, lead + visit.workers_needed):
                if workers[slot] < 0:
                    continue
                route = _route_of(routing, workers, slot)
                latest = min(latest, latest_free_start(routing, route, slot, starts[lead]))
                if upcoming[route] < 0:
                    stretch_ends[route] = starts[lead] + visit.duration
                else:
                    room = _closable_wait(routing, route, slot, upcoming, stretch_ends, starts)
                    wanted = min(wanted, starts[lead] + room)
                upcoming[route] = slot
            if wanted < np.inf:
                starts[lead : lead + visit.workers_needed] = max(starts[lead], min(wanted, latest))
            if visit.link >= 0:
                limits[visit.link] = min(limits[visit.link], starts[lead] - visit.min_gap)


@kernel(inline=True)
def _closable_wait(
    routing: Routing, route: int, slot: int, upcoming: Ints, stretch_ends: Floats, starts: Floats
) -> float:
    """How much of the gap after a slot is needless: not own time, nor a break that is needed."""
    facts = routing.routes[route]
    visit = routing.slots[slot]
    following = upcoming[route]
    end = starts[slot] + visit.duration
    gap = starts[following] - end
    gap -= routing.minutes[facts.mode, visit.site, routing.slots[following].site]
    if gap > facts.long_gap + SLACK:
        stretch_ends[route] = end
        return 0.0
    # The visits still to come in this pass are earlier, so a break is kept in good time.
    needs_break = stretch_ends[route] - starts[slot] > facts.max_stretch / 2
    if needs_break and gap >= facts.min_break:
        stretch_ends[route] = end
        return gap - facts.min_break
    return gap
