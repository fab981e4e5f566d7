"""The three edits of a plan, which keep its totals, and the journal that takes them back."""

import numpy as np

from wsrp.kernels import (
    AT,
    PER_MINUTE,
    STEP,
    kernel,
    latest_free_start,
    sets_off,
    start_cost,
    window_row,
)
from wsrp_lns._routes.state import (
    FIRST_WORST,
    JOURNAL_LENGTH,
    PENALTY,
    SLOT_COST,
    TEAM_COST,
    WORST_IS_STALE,
    Ledger,
    State,
)

LINKED, UNLINKED, MOVED = range(3)


@kernel(inline=True)
def _list_as_changed(ledger: Ledger | None, state: State, route: int) -> None:
    if ledger is not None:  # noqa: SIM102 (numba drops only a branch with this test alone)
        if not state.routes[route].is_changed:
            state.routes[route].is_changed = True
            ledger.changed[state.counts[0].changed] = route
            state.counts[0].changed += 1


@kernel(inline=True)
def _note_change(state: State, route: int) -> None:
    state.routes[route].has_rooms = False
    _list_as_changed(state.ledger, state, route)


@kernel(inline=True)
def _write_journal(state: State, edit: int, slot: int) -> None:
    node = state.nodes[slot]
    entry = state.journal[state.counts[0].journal]
    state.counts[0].journal += 1
    entry.edit = edit
    entry.slot = slot
    entry.before = node.previous
    entry.start = node.start
    entry.charge = node.charge
    entry.free_from = node.free_from
    entry.free_until = node.free_until


@kernel(inline=True)
def journal_is_full(state: State) -> bool:
    return 2 * state.counts[0].journal >= len(state.journal)


@kernel(inline=True)
def _join(state: State, route: int, before: int, after: int) -> None:
    """Make one node follow another, and charge for the trip between them."""
    routing = state.routing
    origin = state.nodes[before]
    node = state.nodes[after]
    origin.next = after
    node.previous = before
    mode = state.routes[route].mode
    node.trip = routing.minutes[mode, origin.site, node.site]
    leg = routing.legs[mode, origin.site, node.site]
    state.totals[SLOT_COST] += leg - node.leg
    node.leg = leg
    if after < state.slot_count:
        free_from = origin.start if before >= state.slot_count else -np.inf
        arrival = sets_off(routing, route, after, free_from) + node.trip
        node.floor = max(routing.slots[after].earliest, arrival)


@kernel(inline=True)
def _count(state: State, slot: int, worker: int, change: int) -> None:
    """Add 1 or -1 to the counts of a slot's groups."""
    tallies = state.routing.tallies
    for group in tallies.groups[slot]:
        if group < 0:
            continue
        total = TEAM_COST
        if group < len(state.pair_counts):
            total = SLOT_COST
            before = state.pair_counts[group, worker]
            state.pair_counts[group, worker] += change
            if before > 0 and before + change > 0:
                continue
        cost = tallies.first_cost[group] + state.group_counts[group]
        state.totals[total] += tallies.costs[cost + change] - tallies.costs[cost]
        state.group_counts[group] += change


@kernel(inline=True)
def cost_of_newcomer(state: State, slot: int, worker: int) -> float:
    """What the groups that are tallied by workers add, if this worker takes the slot."""
    tallies = state.routing.tallies
    added = 0.0
    for group in tallies.groups[slot]:
        if 0 <= group < len(state.pair_counts) and state.pair_counts[group, worker] == 0:
            cost = tallies.first_cost[group] + state.group_counts[group]
            added += tallies.costs[cost + 1] - tallies.costs[cost]
    return added


@kernel
def _attach(state: State, slot: int, before: int) -> None:
    node = state.nodes[slot]
    after = state.nodes[before].next
    node.route = state.nodes[before].route
    node.leg = 0.0
    _join(state, node.route, before, slot)
    _join(state, node.route, slot, after)
    route = state.routes[node.route]
    route.length += 1
    route.busy ^= state.tables.facts[slot].busy
    routing = state.routing
    state.totals[SLOT_COST] += routing.assign[slot, route.worker] - routing.unassigned[slot]
    _count(state, slot, route.worker, 1)
    _note_change(state, node.route)

    state.totals[PENALTY] -= node.penalty
    state.counts[0].unstaffed -= 1
    last = state.unstaffed[state.counts[0].unstaffed]
    state.unstaffed[node.place] = last
    state.nodes[last].place = node.place


@kernel
def _detach(state: State, slot: int) -> None:
    node = state.nodes[slot]
    _join(state, node.route, node.previous, node.next)
    route = state.routes[node.route]
    route.length -= 1
    route.busy ^= state.tables.facts[slot].busy
    routing = state.routing
    state.totals[SLOT_COST] -= routing.assign[slot, route.worker] - routing.unassigned[slot]
    state.totals[SLOT_COST] -= node.leg
    _count(state, slot, route.worker, -1)
    _note_change(state, node.route)
    node.route = -1

    state.totals[PENALTY] += node.penalty
    node.place = state.counts[0].unstaffed
    state.unstaffed[node.place] = slot
    state.counts[0].unstaffed += 1


@kernel(inline=True)
def worst_charge(state: State, slot: int, ramp: int) -> float:
    """What one of the worst ramps charges a slot's start."""
    start = state.nodes[slot].start
    numbers = state.routing.worst[window_row(state.routing, slot, start), ramp]
    late = start - numbers[AT]
    return numbers[STEP] + numbers[PER_MINUTE] * late if late > 0 else 0.0


@kernel(inline=True)
def _drop_charges(state: State, slot: int) -> None:
    state.totals[SLOT_COST] -= state.nodes[slot].charge
    for ramp in range(state.routing.worst.shape[1]):
        if worst_charge(state, slot, ramp) >= state.totals[FIRST_WORST + ramp] > 0:
            state.totals[WORST_IS_STALE] = True


@kernel
def first_of_range(state: State, slot: int) -> float:
    """The earliest start in the same window and span of hours as a slot's own, and not early."""
    routing = state.routing
    node = state.nodes[slot]
    first = min(node.start, state.tables.facts[slot].not_early)
    for opens in routing.opens[slot]:
        if opens <= node.start:
            first = max(first, opens)
    if state.tables.has_spans:
        for span in routing.spans[node.route]:
            if span[0] <= node.start and node.start + node.duration <= span[1]:
                return max(first, span[0])
    return first


@kernel
def _charge_start(state: State, slot: int) -> None:
    node = state.nodes[slot]
    if node.flexible:
        node.charge = start_cost(state.routing, node.route, slot, node.start)
        state.totals[SLOT_COST] += node.charge
        node.free_from = node.free_until = node.start
        if node.charge == 0:
            node.free_from = first_of_range(state, slot)
            node.free_until = latest_free_start(state.routing, node.route, slot, node.start)
    for ramp in range(state.routing.worst.shape[1]):
        charge = worst_charge(state, slot, ramp)
        if charge > 0:
            node.free_from = node.start
        state.totals[FIRST_WORST + ramp] = max(state.totals[FIRST_WORST + ramp], charge)


@kernel(inline=True)
def link(state: State, slot: int, before: int, start: float) -> None:
    """Put a slot after a node. The caller must see to the starts around it."""
    _write_journal(state, LINKED, slot)
    _attach(state, slot, before)
    state.nodes[slot].start = start
    _charge_start(state, slot)


@kernel
def unlink(state: State, slot: int) -> None:
    _write_journal(state, UNLINKED, slot)
    _drop_charges(state, slot)
    _detach(state, slot)


@kernel(inline=True)
def set_start(state: State, slot: int, start: float) -> None:
    node = state.nodes[slot]
    _write_journal(state, MOVED, slot)
    _note_change(state, node.route)
    if node.free_from <= start <= node.free_until:
        node.start = start
    else:
        _drop_charges(state, slot)
        node.start = start
        _charge_start(state, slot)


@kernel(inline=True)
def set_mark(state: State, mark: int) -> None:
    """Note the state, so that `go_back` can return to it."""
    state.totals[JOURNAL_LENGTH] = state.counts[0].journal
    for index in range(len(state.totals)):
        state.marks[mark, index] = state.totals[index]


@kernel
def go_back(state: State, mark: int) -> None:
    counts = state.counts[0]
    while counts.journal > state.marks[mark, JOURNAL_LENGTH]:
        counts.journal -= 1
        entry = state.journal[counts.journal]
        node = state.nodes[entry.slot]
        node.start = entry.start
        node.charge = entry.charge
        node.free_from = entry.free_from
        node.free_until = entry.free_until
        if entry.edit == MOVED:
            _note_change(state, node.route)
        elif entry.edit == LINKED:
            _detach(state, entry.slot)
        else:
            _attach(state, entry.slot, entry.before)
    for index in range(len(state.totals)):
        state.totals[index] = state.marks[mark, index]
