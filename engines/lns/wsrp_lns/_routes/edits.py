"""The three edits of a plan, which keep its totals, and the undo log that takes them back."""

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
from wsrp.unstable import one_ramp_cost, separate_kernel
from wsrp_lns._routes.state import (
    FIRST_WORST,
    PENALTY,
    SLOT_COST,
    TEAM_COST,
    UNDO_LOG_LENGTH,
    WORST_IS_STALE,
    Measuring,
    State,
)

LINKED, UNLINKED, MOVED = range(3)


@kernel(inline=True)
def _list_as_changed(measuring: Measuring | None, state: State, route: int) -> None:
    if measuring is not None:  # noqa: SIM102 (numba drops only a branch with this test alone)
        if not state.routes[route].is_changed:
            state.routes[route].is_changed = True
            measuring.changed[state.lengths[0].changed] = route
            state.lengths[0].changed += 1


@kernel(inline=True)
def _note_change(state: State, route: int) -> None:
    state.routes[route].has_leeway = False
    _list_as_changed(state.measuring, state, route)


@kernel(inline=True)
def _log_edit(state: State, edit: int, slot: int) -> None:
    """Note what a slot is like before an edit, so that `roll_back` can restore it."""
    node = state.nodes[slot]
    entry = state.undo_log[state.lengths[0].undo_log]
    state.lengths[0].undo_log += 1
    entry.edit = edit
    entry.slot = slot
    entry.before = node.previous
    entry.start = node.start
    entry.charge = node.charge
    entry.free_from = node.free_from
    entry.free_until = node.free_until


@kernel(inline=True)
def route_of_edit(state: State, edit: int) -> int:
    """The route that an entry of the undo log changed; or -1, and then a later entry names it."""
    entry = state.undo_log[edit]
    return state.nodes[entry.before if entry.edit == UNLINKED else entry.slot].route


@kernel(inline=True)
def undo_log_is_full(state: State) -> bool:
    return 2 * state.lengths[0].undo_log >= len(state.undo_log)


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
        node.release = max(routing.slots[after].earliest, arrival)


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


@kernel(inline=True)
def cost_of_quantities(state: State, slot: int, route: int, sign: float) -> float:
    """What the loads on quantities add, if a route gains a slot (sign 1) or loses it (-1)."""
    quantities = state.routing.quantities
    added = 0.0
    for load in range(quantities.amounts.shape[1]):
        row = quantities.summed_in[route, load]
        before = state.quantity_sums[row, load]
        after = before + sign * quantities.amounts[slot, load]
        added += one_ramp_cost(quantities.ramps, row, load, after)
        added -= one_ramp_cost(quantities.ramps, row, load, before)
    return added


@kernel(inline=True)
def _add_quantities(state: State, slot: int, route: int, sign: float) -> None:
    quantities = state.routing.quantities
    if quantities.amounts.shape[1]:
        state.totals[SLOT_COST] += cost_of_quantities(state, slot, route, sign)
        for load in range(quantities.amounts.shape[1]):
            row = quantities.summed_in[route, load]
            state.quantity_sums[row, load] += sign * quantities.amounts[slot, load]


@kernel
def _attach(state: State, slot: int, before: int) -> None:
    """Join a slot to a route, and count all its costs but those of its start."""
    node = state.nodes[slot]
    after = state.nodes[before].next
    node.route = state.nodes[before].route
    node.leg = 0.0
    _join(state, node.route, before, slot)
    _join(state, node.route, slot, after)
    route = state.routes[node.route]
    route.length += 1
    route.busy ^= state.lookups.facts[slot].busy
    routing = state.routing
    state.totals[SLOT_COST] += routing.assign[slot, route.worker] - routing.unassigned[slot]
    _count(state, slot, route.worker, 1)
    _add_quantities(state, slot, node.route, 1.0)
    _note_change(state, node.route)

    state.totals[PENALTY] -= node.penalty
    state.lengths[0].unstaffed -= 1
    last = state.unstaffed[state.lengths[0].unstaffed]
    state.unstaffed[node.unstaffed_index] = last
    state.nodes[last].unstaffed_index = node.unstaffed_index


@kernel
def _detach(state: State, slot: int) -> None:
    """The reverse of `_attach`."""
    node = state.nodes[slot]
    _join(state, node.route, node.previous, node.next)
    route = state.routes[node.route]
    route.length -= 1
    route.busy ^= state.lookups.facts[slot].busy
    routing = state.routing
    state.totals[SLOT_COST] -= routing.assign[slot, route.worker] - routing.unassigned[slot]
    state.totals[SLOT_COST] -= node.leg
    _count(state, slot, route.worker, -1)
    _add_quantities(state, slot, node.route, -1.0)
    _note_change(state, node.route)
    node.route = -1

    state.totals[PENALTY] += node.penalty
    node.unstaffed_index = state.lengths[0].unstaffed
    state.unstaffed[node.unstaffed_index] = slot
    state.lengths[0].unstaffed += 1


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
    first = min(node.start, state.lookups.facts[slot].not_early)
    for opens in routing.opens[slot]:
        if opens <= node.start:
            first = max(first, opens)
    if state.lookups.has_spans:
        for span in routing.spans[node.route]:
            if span[0] <= node.start and node.start + node.duration <= span[1]:
                return max(first, span[0])
    return first


@kernel
def _charge_start(state: State, slot: int) -> None:
    """Count what a slot's start costs, and find the other starts that cost the same."""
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
    _log_edit(state, LINKED, slot)
    _attach(state, slot, before)
    state.nodes[slot].start = start
    _charge_start(state, slot)


@kernel
def unlink(state: State, slot: int) -> None:
    _log_edit(state, UNLINKED, slot)
    _drop_charges(state, slot)
    _detach(state, slot)


@kernel(inline=True)
def set_start(state: State, slot: int, start: float) -> None:
    """Move a staffed slot. The caller must see to the starts around it."""
    node = state.nodes[slot]
    _log_edit(state, MOVED, slot)
    _note_change(state, node.route)
    if node.free_from <= start <= node.free_until:
        node.start = start
    else:
        _drop_charges(state, slot)
        node.start = start
        _charge_start(state, slot)


@kernel(inline=True)
def set_checkpoint(state: State, checkpoint: int) -> None:
    """Note the state, so that `roll_back` can return to it."""
    state.totals[UNDO_LOG_LENGTH] = state.lengths[0].undo_log
    for index in range(len(state.totals)):
        state.checkpoints[checkpoint, index] = state.totals[index]


@separate_kernel
def roll_back(state: State, checkpoint: int) -> None:
    """Undo the edits since a checkpoint, the last one first."""
    lengths = state.lengths[0]
    while lengths.undo_log > state.checkpoints[checkpoint, UNDO_LOG_LENGTH]:
        lengths.undo_log -= 1
        entry = state.undo_log[lengths.undo_log]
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
        state.totals[index] = state.checkpoints[checkpoint, index]


@kernel
def save_as_best(state: State, cost: float) -> None:
    state.step[0].best_cost = cost
    for slot in range(state.slot_count):
        state.best.routes[slot] = state.nodes[slot].route
        state.best.starts[slot] = state.nodes[slot].start
