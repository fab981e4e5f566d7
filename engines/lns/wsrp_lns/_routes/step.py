"""One step of the search: change the plan, put the pool back, and keep that or take it back."""

import numpy as np

from wsrp.kernels import kernel, random_below, random_fraction
from wsrp.unstable import separate_kernel
from wsrp_lns._batches import draw_threshold, record_outcome
from wsrp_lns._numbers import LEAST_GAIN
from wsrp_lns._routes.change import change_plan
from wsrp_lns._routes.costing import add_up_again, total_cost
from wsrp_lns._routes.edits import roll_back, save_as_best
from wsrp_lns._routes.pool import begin_afresh, empty_pool
from wsrp_lns._routes.recreation import prepare_pool, put_back_next
from wsrp_lns._routes.sliding import tidy_changed_routes
from wsrp_lns._routes.spreads import soften_spreads
from wsrp_lns._routes.state import BEFORE_STEP, PENALTY, State

PENALTY_KEPT = 0.9
"""The share of its penalty that a staffed slot keeps each time a step begins at it."""

SLOTS_COPIED_IN_A_STEP = 200
"""The best plan of a large problem is not saved at every step, which would take too long."""


@separate_kernel
def take_steps(state: State, count: int) -> None:
    for number in range(count):
        begin_numbered_step(state, number)
        end_numbered_step(state, number, count)


@kernel(inline=True)
def begin_numbered_step(state: State, number: int) -> bool:
    """`begin_step`, for one of a run of steps."""
    if number == 0:
        add_up_again(state.measuring, state)
        state.step[0].next_copy = 0
    return begin_step(state, 0.0)


@kernel(inline=True)
def end_numbered_step(state: State, number: int, count: int) -> None:
    """Finish and conclude one of a run of steps, and save its plan if that is the best so far."""
    step = state.step[0]
    conclude(state, finish_step(state) > 0)
    may_copy = number >= step.next_copy or number == count - 1
    if may_copy and step.current_cost < step.best_cost - LEAST_GAIN:
        step.next_copy = number + state.slot_count // SLOTS_COPIED_IN_A_STEP
        save_as_best(state, step.current_cost)


@separate_kernel
def begin_step(state: State, patience: float) -> bool:
    """Draw the most that the step may cost, and change the plan. Returns False if that fails.

    The step will be given up once it is likely to exceed that cost by more than `patience`.
    """
    step, measured = state.step[0], state.measured[0]
    if step.next_temperature != step.temperature:
        step.temperature = step.next_temperature
        soften_spreads(state.measuring, state)
    step.current_cost = total_cost(state) - measured.softening
    seed = _choose_seed(state)
    _update_penalty(state, seed)
    step.limit = step.current_cost + measured.softening + state.totals[PENALTY]
    step.limit += draw_threshold(state.batch, state.stream, step.temperature)
    step.give_up_above = step.limit + patience
    step.tidy_below = step.give_up_above + state.tuning.costs.margin
    step.measured_before = measured.measured_cost + measured.softening
    begin_afresh(state)
    step.is_under_way = True
    step.has_failed = not change_plan(state, seed)
    if not step.has_failed:
        prepare_pool(state)
    return not step.has_failed


@separate_kernel
def finish_step(state: State) -> float:
    """Put back what is waiting. Returns how much more the step could cost and still be kept."""
    step, measured = state.step[0], state.measured[0]
    while not step.has_failed and step.tried < state.lengths[0].pool:
        put_back_next(state)
    step.defers_measuring = False
    step.proposed_cost = np.inf
    if not step.has_failed:
        if total_cost(state) < step.tidy_below:
            tidy_changed_routes(state.sliding, state)
        step.proposed_cost = total_cost(state) - measured.softening
    empty_pool(state)
    return step.limit - step.proposed_cost - measured.softening - state.totals[PENALTY]


@separate_kernel
def conclude(state: State, keep: bool) -> None:
    """Keep what the step has done, or take it back."""
    step = state.step[0]
    step.is_under_way = False
    record_outcome(state.batch, step.proposed_cost - step.current_cost if keep else 0.0)
    if keep:
        step.current_cost = step.proposed_cost
    else:
        roll_back(state, BEFORE_STEP)


@kernel(inline=True)
def _choose_seed(state: State) -> int:
    """The slot around which the plan is changed."""
    unstaffed = state.lengths[0].unstaffed
    if unstaffed and random_fraction(state.stream) < state.tuning.unstaffed_seed_chance:
        slot = state.unstaffed[random_below(state.stream, unstaffed)]
        if not state.nodes[slot].is_closed:
            return slot
    return state.seeds[random_below(state.stream, state.lengths[0].seeds)]


@kernel(inline=True)
def _update_penalty(state: State, slot: int) -> None:
    """A slot that stays unstaffed grows dearer, until another is left out in its stead.

    The shortage so moves about the plan, and may come to a place where it can be mended.
    """
    node = state.nodes[slot]
    if node.route >= 0:
        node.penalty *= PENALTY_KEPT
        return
    tuning, temperature = state.tuning, state.step[0].temperature
    grown = node.penalty + tuning.penalty_growth * temperature
    grown = min(grown, tuning.most_penalty * temperature)
    state.totals[PENALTY] += grown - node.penalty
    node.penalty = grown
