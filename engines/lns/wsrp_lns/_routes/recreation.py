"""The second half of a step: the pool's slots go back, one by one.

The first `step.tried` slots of the pool have had their turn, and the rest are waiting.
"""

import numpy as np

from wsrp import Ints
from wsrp.kernels import kernel, random_below, random_fraction
from wsrp_lns._routes.costing import total_cost
from wsrp_lns._routes.insertion import insert
from wsrp_lns._routes.state import TEAM_COST, Measuring, State

MOST_MEASURED = 2
"""Where measuring is deferred, up to this many of the last slots still go where they cost least."""


@kernel(inline=True)
def prepare_pool(state: State) -> None:
    """Put the pool in order, and decide for how many of its slots measuring is deferred."""
    _order_pool(state, state.pool[: state.lengths[0].pool])
    state.step[0].unmeasured = _count_unmeasured(state.measuring, state)
    total_cost(state)  # measures what the change has left


@kernel
def put_back_next(state: State) -> None:
    """Staff the first slot that waits, or give the step up if it cannot well be kept."""
    step = state.step[0]
    waiting = state.pool[step.tried : state.lengths[0].pool]
    if not step.has_failed and state.nodes[waiting[0]].route < 0:
        allowance = find_allowance(state)
        if allowance > 0:
            is_firm = _is_bound_firm(state.measuring, state)
            insert(state, waiting[0], allowance if is_firm else np.inf)
    step.tried += 1


@kernel
def find_allowance(state: State) -> float:
    """How much the waiting slots may cost beyond their least. Without any, the step has failed."""
    step = state.step[0]
    step.defers_measuring = step.tried < step.unmeasured
    waiting = state.pool[step.tried : state.lengths[0].pool]
    allowance = step.give_up_above - _least_outcome(state, waiting)
    step.has_failed = not allowance > 0
    return allowance


@kernel(inline=True)
def _order_pool(state: State, pool: Ints) -> None:
    """At random, at random with teams first, or by time, forwards or backwards."""
    stream = state.stream
    draw = random_fraction(stream) - state.tuning.shuffle_chance
    backwards = random_below(stream, 2) == 0
    if draw >= state.tuning.teams_first_chance:
        _sort_by_time(pool, backwards)
        return
    for index in range(len(pool)):
        other = random_below(stream, index + 1)
        pool[index], pool[other] = pool[other], pool[index]
    if draw >= 0:
        _bring_teams_forward(state, pool)


@kernel(inline=True)
def _sort_by_time(pool: Ints, backwards: bool) -> None:
    """Slots are numbered in order of time. The pool is short, so this is an insertion sort."""
    for index in range(len(pool)):
        slot = pool[index]
        position = index
        while position > 0 and (pool[position - 1] > slot) != backwards:
            pool[position] = pool[position - 1]
            position -= 1
        pool[position] = slot


@kernel(inline=True)
def _bring_teams_forward(state: State, pool: Ints) -> None:
    front = 0
    for index in range(len(pool)):
        facts = state.lookups.facts[pool[index]]
        if facts.end_member - facts.first_member > 1:
            pool[front], pool[index] = pool[index], pool[front]
            front += 1


@kernel(inline=True)
def _count_unmeasured(measuring: Measuring | None, state: State) -> int:
    """How many of the pool's slots go back without their routes being measured again.

    A ruin leaves idle time and waits, which a measured insertion would fill with the longest
    detour. That gain is false, since the slots that follow would have filled them too.
    """
    if measuring is not None:
        chance = state.tuning.defer_measuring_chance
        if chance and random_fraction(state.stream) < chance:
            return state.lengths[0].pool - random_below(state.stream, MOST_MEASURED + 1)
    return 0


@kernel(inline=True)
def _least_outcome(state: State, slots: Ints) -> float:
    """About the least that the plan could cost, once these slots are staffed."""
    scales = state.tuning.costs
    cost = total_cost(state) - state.totals[TEAM_COST]
    hoped_for = 0.0
    for slot in slots:
        if state.nodes[slot].route < 0:
            cost -= state.lookups.facts[slot].gain - scales.reserve
            hoped_for += scales.usually_saved
    cost -= scales.reserve
    measured = state.measured[0].measured_cost + state.measured[0].softening
    if state.step[0].defers_measuring:
        return cost - measured
    # What the ruin has added to that, such as hours left unused, is likely to be won back.
    hoped_for += max(0.0, measured - state.step[0].measured_before)
    return cost - min(measured, hoped_for)


@kernel(inline=True)
def _is_bound_firm(measuring: Measuring | None, state: State) -> bool:
    """Whether what a slot's place costs stays in the plan, whatever the next slots do."""
    return True if measuring is None else state.step[0].defers_measuring
