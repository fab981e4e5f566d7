"""Makes a given plan the state of a walk, without its conflicts, and completes it."""

import enum

import numpy as np

from wsrp import Ints
from wsrp.kernels import kernel
from wsrp.unstable import separate_kernel
from wsrp_lns._numbers import LEAST_GAIN, signed
from wsrp_lns._routes.costing import add_up_again, total_cost
from wsrp_lns._routes.edits import link, roll_back, save_as_best, set_checkpoint, unlink
from wsrp_lns._routes.insertion import insert, put
from wsrp_lns._routes.pool import begin_afresh, close_holes, note_hole, take_out
from wsrp_lns._routes.sliding import tidy_route
from wsrp_lns._routes.state import BEFORE_STEP, TEAM_COST, State
from wsrp_lns._routes.timing import is_barred


class Completing(enum.IntEnum):
    """When `adopt` staffs every slot that is worth it, and drops any breach."""

    NEVER = 0
    ALWAYS = 1
    IF_NEEDED = 2  # if a slot is unstaffed or a rule may be breached; the plan is then the best


@kernel
def _begin_edit(state: State) -> float:
    """Forget the edits so far, so that the undo log never fills. Returns the plan's cost."""
    cost = total_cost(state)
    begin_afresh(state)
    return cost


@kernel
def _place_as_given(state: State, slot: int, route: int, start: float) -> None:
    """Put a slot on a route in order of start, unless that conflicts with the slots there."""
    nodes = state.nodes
    facts = state.lookups.facts[slot]
    home = state.slot_count + route
    before = signed(nodes[home].previous)
    while before != home and nodes[before].start > start:
        before = nodes[before].previous
    state.lengths[0].undo_log = 0
    if facts.locked:  # it stays, whatever it conflicts with
        link(state, slot, before, start)
        return
    worker = state.routes[route].worker
    is_allowed = facts.held or state.routing.assign[slot, worker] < state.routing.conflict_cost
    if is_allowed and not is_barred(state, slot, worker):
        set_checkpoint(state, BEFORE_STEP)
        if not put(state, slot, before, max(start, state.routing.slots[slot].earliest), np.inf):
            roll_back(state, BEFORE_STEP)


@kernel(inline=True)
def _given_route(state: State, slot: int) -> int:
    """Negative if the slot is to be unstaffed."""
    return state.given.workers[slot] * state.routing.days + state.routing.slots[slot].day


@kernel(inline=True)
def _take_plan(state: State) -> None:
    """Slots that have their given route and start already stay where they are."""
    given = state.given
    for slot in range(state.slot_count):
        node = state.nodes[slot]
        is_as_given = node.route == _given_route(state, slot) and node.start == given.starts[slot]
        if node.route >= 0 and not is_as_given:
            state.lengths[0].undo_log = 0
            unlink(state, slot)
            note_hole(state, node.next)
    for slot in given.order:
        if given.workers[slot] >= 0 and state.nodes[slot].route < 0:
            _place_as_given(state, slot, _given_route(state, slot), given.starts[slot])
    _begin_edit(state)
    close_holes(state)


@kernel(inline=True)
def _drop_if_cheaper(state: State, slot: int) -> None:
    """Take out a slot, or else its whole team, if the plan is then cheaper."""
    facts = state.lookups.facts[slot]
    for with_team in (False, True):
        cost = _begin_edit(state)
        take_out(state, slot)
        if with_team:
            for member in state.lookups.teams[facts.first_member : facts.end_member]:
                take_out(state, member)
        close_holes(state)
        if total_cost(state) < cost - LEAST_GAIN:
            return
        roll_back(state, BEFORE_STEP)


@kernel(inline=True)
def _may_breach(state: State) -> bool:
    """Whether a rule may be breached, or a team be staffed in part."""
    at_stake = total_cost(state)
    for slot in state.unstaffed[: state.lengths[0].unstaffed]:
        at_stake -= state.routing.unassigned[slot]
    return at_stake >= state.routing.conflict_cost or state.totals[TEAM_COST] > 0


@kernel(inline=True)
def _complete(state: State, order: Ints) -> None:
    """Tidy the starts. Then staff slots and drop breaches, until that saves no more."""
    for route in range(len(state.routes)):
        _begin_edit(state)
        tidy_route(state, route)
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


@separate_kernel
def adopt(state: State, completing: int) -> None:
    """Make `state.given` the plan. Of two slots that conflict, the later in its `order` yields."""
    _take_plan(state)
    if completing == Completing.ALWAYS or (
        completing == Completing.IF_NEEDED and (state.lengths[0].unstaffed or _may_breach(state))
    ):
        _complete(state, state.given.order)
    _begin_edit(state)
    add_up_again(state.measuring, state)
    if completing == Completing.IF_NEEDED:
        save_as_best(state, total_cost(state) - state.measured[0].softening)
