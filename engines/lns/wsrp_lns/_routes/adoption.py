"""Makes a given plan the state of a walk, without its conflicts, and completes it."""

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import by_reference, kernel
from wsrp_lns._graph import signed
from wsrp_lns._routes.edits import go_back, link, set_mark, unlink
from wsrp_lns._routes.insertion import insert, put
from wsrp_lns._routes.pool import close_gaps, note_gap, take_out
from wsrp_lns._routes.pricing import add_up_again, total_cost
from wsrp_lns._routes.sliding import tidy_route
from wsrp_lns._routes.state import LEAST_GAIN, STEP_MARK, TEAM_COST, State
from wsrp_lns._routes.timing import is_barred


@kernel(inline=True)
def _begin_edit(state: State) -> float:
    """Forget the edits so far, so that the journal never fills. Returns the plan's cost."""
    for slot in state.pool[: state.counts[0].pool]:
        state.nodes[slot].is_pooled = False
    state.counts[0].pool = 0
    state.counts[0].journal = 0
    cost = total_cost(state)
    set_mark(state, STEP_MARK)
    return cost


@kernel
def _place_as_given(state: State, slot: int, route: int, start: float) -> None:
    """Put a slot on a route in order of start, unless that conflicts with the slots there."""
    nodes = state.nodes
    facts = state.tables.facts[slot]
    home = state.slot_count + route
    before = signed(nodes[home].previous)
    while before != home and nodes[before].start > start:
        before = nodes[before].previous
    state.counts[0].journal = 0
    if facts.locked:  # it stays, whatever it conflicts with
        link(state, slot, before, start)
        return
    worker = state.routes[route].worker
    is_allowed = facts.held or state.routing.assign[slot, worker] < state.routing.conflict_cost
    if is_allowed and not is_barred(state, slot, worker):
        set_mark(state, STEP_MARK)
        if not put(state, slot, before, max(start, state.routing.slots[slot].earliest), np.inf):
            go_back(state, STEP_MARK)


@kernel(inline=True)
def _take_plan(state: State, routes: Ints, starts: Floats, order: Ints) -> None:
    for slot in range(state.slot_count):
        node = state.nodes[slot]
        if node.route >= 0 and (node.route != routes[slot] or node.start != starts[slot]):
            state.counts[0].journal = 0
            unlink(state, slot)
            note_gap(state, node.next)
    for slot in order:
        if routes[slot] >= 0 and state.nodes[slot].route < 0:
            _place_as_given(state, slot, routes[slot], starts[slot])
    _begin_edit(state)
    close_gaps(state)


@kernel(inline=True)
def _drop_if_cheaper(state: State, slot: int) -> None:
    """Take out a slot, or else its whole team, if the plan is then cheaper."""
    facts = state.tables.facts[slot]
    for with_team in (False, True):
        cost = _begin_edit(state)
        take_out(state, slot)
        if with_team:
            for member in state.tables.teams[facts.first_member : facts.end_member]:
                take_out(state, member)
        close_gaps(state)
        if total_cost(state) < cost - LEAST_GAIN:
            return
        go_back(state, STEP_MARK)


@kernel(inline=True)
def _may_breach(state: State) -> bool:
    """Whether a rule may be breached, or a team be staffed in part."""
    at_stake = total_cost(state)
    for slot in state.unstaffed[: state.counts[0].unstaffed]:
        at_stake -= state.routing.unassigned[slot]
    return at_stake >= state.routing.conflict_cost or state.totals[TEAM_COST] > 0


@kernel(inline=True)
def _complete(state: State, order: Ints) -> None:
    for route in range(len(state.routes)):
        _begin_edit(state)
        tidy_route(state.sliding, state, route)
    cost = np.inf
    while _begin_edit(state) < cost - LEAST_GAIN:  # one slot may bring another within reach
        cost = _begin_edit(state)
        for slot in order:
            if state.nodes[slot].route < 0:
                _begin_edit(state)
                insert(state, slot, np.inf)
        if _may_breach(state):
            for slot in order[::-1]:
                if state.nodes[slot].route >= 0:
                    _drop_if_cheaper(state, slot)


@kernel
def adopt(whole: State, routes: Ints, starts: Floats, order: Ints, completes: bool) -> None:
    """Give the slots these routes and starts. Of two that conflict, the later in `order` yields.

    If it `completes`, each slot that is worth it is then staffed, and any breach is dropped.
    """
    state = by_reference(whole)
    _take_plan(state, routes, starts, order)
    if completes:
        _complete(state, order)
    _begin_edit(state)
    add_up_again(state.ledger, state)
