"""Answers the verbs of `wsrp.walking`, whatever a plugin asks. NaN refuses a request."""

import numpy as np

from wsrp import UNASSIGNED
from wsrp.kernels import kernel
from wsrp.unstable import ANY_WORKER, MOST_PLACES, Verb, separate_kernel
from wsrp_lns._routes.costing import total_cost
from wsrp_lns._routes.edits import roll_back, undo_log_is_full
from wsrp_lns._routes.pool import add_to_pool, begin_afresh, close_holes, take_out
from wsrp_lns._routes.ranking import rank_places
from wsrp_lns._routes.recreation import find_allowance, put_back_next
from wsrp_lns._routes.state import BEFORE_STEP, State
from wsrp_lns._routes.step import begin_numbered_step, end_numbered_step


@separate_kernel
def act(state: State, verb: int, first: int, second: int) -> float:
    """Carry out one verb. `first` and `second` are its arguments, or 0."""
    if verb == Verb.WAITING:
        return _list_waiting(state)
    if verb == Verb.BEGIN_STEP:
        return begin_numbered_step(state, first)
    if verb == Verb.END_STEP:
        end_numbered_step(state, first, second)
        return 0.0
    if verb == Verb.COST:
        return total_cost(state) - state.measured[0].softening
    if verb == Verb.PLAN:
        _show_plan(state)
        return 0.0
    if verb == Verb.KEEP or verb == Verb.TAKE_BACK:
        return _end_changes(state, verb == Verb.KEEP)
    if not 0 <= first < state.slot_count:
        return np.nan
    if verb == Verb.BEST_PLACES:
        return _rank_places(state, first, second)
    if undo_log_is_full(state):
        return 0.0
    if verb == Verb.PUT_IN:
        return _put_in(state, first, second)
    return _take_out(state, first)


@kernel(inline=True)
def _list_waiting(state: State) -> int:
    """Show the pool's slots that have yet to have their turn. Returns how many they are."""
    step = state.step[0]
    count = 0
    for slot in state.pool[step.tried : state.lengths[0].pool]:
        if state.nodes[slot].route < 0:
            state.shown.slots[count] = slot
            count += 1
    if count and not step.has_failed:
        find_allowance(state)
    return 0 if step.has_failed or undo_log_is_full(state) else count


@kernel(inline=True)
def _rank_places(state: State, slot: int, count: int) -> float:
    """Show a slot's best place with each of the `count` workers who suit it best."""
    if state.nodes[slot].route >= 0 or not 1 <= count <= MOST_PLACES:
        return np.nan
    rank_places(state, slot, count)
    return 0.0


@kernel(inline=True)
def _put_in(state: State, slot: int, worker: int) -> float:
    """Give a slot its turn now, perhaps with only one worker's route to choose from."""
    if worker != ANY_WORKER and not UNASSIGNED <= worker < state.routing.assign.shape[1]:
        return np.nan
    step = state.step[0]
    if not _make_first_to_wait(state, slot):
        return state.nodes[slot].route >= 0
    if worker == UNASSIGNED:
        step.tried += 1
    else:
        step.restricted_slot = -1 if worker == ANY_WORKER else slot
        step.only_route = worker * state.routing.days + state.routing.slots[slot].day
        put_back_next(state)
        step.restricted_slot = -1
    return state.nodes[slot].route >= 0


@kernel(inline=True)
def _take_out(state: State, slot: int) -> bool:
    if state.nodes[slot].route >= 0 and not take_out(state, slot):
        return False
    close_holes(state)
    return _make_first_to_wait(state, slot)


@kernel
def _make_first_to_wait(state: State, slot: int) -> bool:
    """Whether or not it has had its turn. Returns False if it belongs to another walk."""
    add_to_pool(state, slot)
    step, pool = state.step[0], state.pool
    for index in range(state.lengths[0].pool):
        if pool[index] == slot:
            step.tried -= index < step.tried
            pool[index], pool[step.tried] = pool[step.tried], slot
            return True
    return False


@kernel(inline=True)
def _end_changes(state: State, keep: bool) -> float:
    """Keep or take back what has been done outside a step of the engine."""
    if state.step[0].is_under_way:
        return np.nan
    if not keep:
        roll_back(state, BEFORE_STEP)
    total_cost(state)
    begin_afresh(state)
    return 0.0


@kernel(inline=True)
def _show_plan(state: State) -> None:
    """An unstaffed slot has the start of its visit's staffed ones, or else its earliest."""
    shown, slots = state.shown, state.routing.slots
    for slot in range(state.slot_count):
        route = state.nodes[slot].route
        shown.workers[slot] = state.routes[route].worker if route >= 0 else UNASSIGNED
        shown.starts[slot] = slots[slot].earliest
        for member in range(slots[slot].lead, slots[slot].lead + slots[slot].workers_needed):
            if state.nodes[member].route >= 0:
                shown.starts[slot] = state.nodes[member].start
