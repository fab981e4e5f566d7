"""One step of the search: ruin, recreate, and keep the change or take it back."""

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import by_reference, kernel, random_below, random_fraction
from wsrp_lns._batches import Batch, draw_threshold, end_step, has_ruin
from wsrp_lns._routes.edits import go_back, set_mark
from wsrp_lns._routes.handover import open_route, shed_breaches, squeeze_in, take_over, trade
from wsrp_lns._routes.insertion import insert
from wsrp_lns._routes.pool import add_to_pool, close_gaps, take_out, take_out_teams
from wsrp_lns._routes.pricing import add_up_again, total_cost
from wsrp_lns._routes.ruin import take_strings
from wsrp_lns._routes.shaking import nudge
from wsrp_lns._routes.sliding import tidy_changed_routes
from wsrp_lns._routes.spreads import soften_spreads
from wsrp_lns._routes.state import LEAST_GAIN, PENALTY, STEP_MARK, TEAM_COST, Ledger, Sliding, State

MOST_RETRIES = 4
"""How many of the slots that were unstaffed before a step it tries to staff."""

MOST_CAREFUL = 2
"""In a hasty step, up to this many of the last slots still go where they truly cost least."""

PENALTY_KEPT = 0.9
"""The share of its penalty that a staffed slot keeps each time a step begins at it."""

SLOTS_COPIED_IN_A_STEP = 200
"""The best plan of a large problem is not saved at every step, which would take too long."""

CURRENT, PROPOSED, BEST = range(3)
"""Places in a walk's `costs`."""


@kernel(inline=True)
def _choose_seed(state: State) -> int:
    """The slot around which the plan is changed."""
    unstaffed = state.counts[0].unstaffed
    if unstaffed and random_fraction(state.stream) < state.tuning.aim:
        slot = state.unstaffed[random_below(state.stream, unstaffed)]
        if not state.nodes[slot].is_closed:
            return slot
    return state.seeds[random_below(state.stream, state.counts[0].seeds)]


@kernel(inline=True)
def _update_penalty(state: State, slot: int, temperature: float) -> None:
    """A slot that stays unstaffed grows dearer, until another is left out in its stead.

    The gap so moves about the plan, and may come to a place where it can be closed.
    """
    node = state.nodes[slot]
    if node.route >= 0:
        node.penalty *= PENALTY_KEPT
        return
    tuning = state.tuning
    grown = min(
        node.penalty + tuning.penalty_growth * temperature, tuning.most_penalty * temperature
    )
    state.totals[PENALTY] += grown - node.penalty
    node.penalty = grown


@kernel(inline=True)
def _pool_some_unstaffed(state: State) -> None:
    unstaffed = state.counts[0].unstaffed
    first = random_below(state.stream, unstaffed)
    for index in range(min(unstaffed, MOST_RETRIES)):
        add_to_pool(state, state.unstaffed[(first + index) % unstaffed])


@kernel(inline=True)
def _wants_nudge(sliding: Sliding | None, state: State) -> bool:
    return False if sliding is None else random_fraction(state.stream) < state.tuning.nudge


@kernel(inline=True)
def _take_plugins_choice(batch: Batch | None, state: State) -> bool:
    """Returns whether a plugin has chosen what to take out."""
    if batch is not None:  # noqa: SIM102 (numba drops only a branch with this test alone)
        if has_ruin(batch):
            for slot in batch.ruins[batch.step[0]]:
                if slot >= 0 and not take_out(state, slot) and state.nodes[slot].route < 0:
                    add_to_pool(state, slot)
            return True
    return False


@kernel(inline=True)
def _ruin_by_own_means(state: State, seed: int) -> bool:
    """Returns whether the slot was forced onto a route, at what may be a great cost for now."""
    tuning = state.tuning
    draw = random_fraction(state.stream)
    if state.nodes[seed].route < 0:
        add_to_pool(state, seed)
        if draw < tuning.make_way / 3:
            squeeze_in(state, seed)
        elif draw < tuning.make_way:
            take_over(state, seed)
        else:
            take_strings(state, seed)
        shed_breaches(state.ledger, state, seed)
        return draw < tuning.make_way
    if draw < tuning.squeeze:
        squeeze_in(state, seed)
    elif draw < tuning.squeeze + tuning.take_over:
        take_over(state, seed)
        shed_breaches(state.ledger, state, seed)
    elif draw < tuning.squeeze + tuning.take_over + tuning.trade:
        trade(state, seed)
    else:
        take_strings(state, seed)
        if tuning.open_route and random_fraction(state.stream) < tuning.open_route:
            open_route(state, seed)
    return draw < tuning.squeeze


@kernel
def _change(state: State, batch: Batch | None, seed: int, limit: float) -> bool:
    """Ruin and recreate. Returns False if that has failed, or is sure to end over `limit`."""
    _pool_some_unstaffed(state)
    if state.nodes[seed].route >= 0 and _wants_nudge(state.sliding, state):
        if not nudge(state.sliding, state, seed):
            return False
    elif not _take_plugins_choice(batch, state) and _ruin_by_own_means(state, seed):
        limit = np.inf
    take_out_teams(state)
    close_gaps(state)
    return _recreate(state, limit)


@kernel(inline=True)
def _order_pool(state: State, pool: Ints) -> None:
    stream = state.stream
    draw = random_fraction(stream) - state.tuning.shuffle
    backwards = random_below(stream, 2) == 0
    for index in range(len(pool)):
        slot = pool[index]
        place = index
        if draw < state.tuning.teams_first:
            place = random_below(stream, index + 1)
            pool[index] = pool[place]
        else:
            while place > 0 and (pool[place - 1] > slot) != backwards:
                pool[place] = pool[place - 1]
                place -= 1
        pool[place] = slot
    if 0 <= draw < state.tuning.teams_first:
        front = 0
        for index in range(len(pool)):
            facts = state.tables.facts[pool[index]]
            if facts.end_member - facts.first_member > 1:
                pool[front], pool[index] = pool[index], pool[front]
                front += 1


@kernel(inline=True)
def _count_hasty(ledger: Ledger | None, state: State) -> int:
    """How many of the pool's slots go back in haste, without their routes being measured again.

    A ruin leaves idle time and waits, which a careful insertion would fill with the longest detour.
    That gain is false, since the slots that follow would have filled them too.
    """
    if ledger is not None:  # noqa: SIM102 (numba drops only a branch with this test alone)
        if state.tuning.haste and random_fraction(state.stream) < state.tuning.haste:
            return state.counts[0].pool - random_below(state.stream, MOST_CAREFUL + 1)
    return 0


@kernel(inline=True)
def _least_outcome(state: State, slots: Ints) -> float:
    """About the least that the plan could cost, once these slots are staffed."""
    counts = state.counts[0]
    cost = total_cost(state) - state.totals[TEAM_COST]
    hoped_for = 0.0
    for slot in slots:
        if state.nodes[slot].route < 0:
            cost -= state.tables.facts[slot].gain - state.tuning.reserve
            hoped_for += state.tuning.usually_saved
    cost -= state.tuning.reserve
    measured = counts.measured_cost + counts.softening
    if counts.is_hasty:
        return cost - measured
    # What the ruin has added to that, such as hours left unused, is likely to be won back.
    hoped_for += max(0.0, measured - counts.measured_before)
    return cost - min(measured, hoped_for)


@kernel(inline=True)
def _is_bound_firm(ledger: Ledger | None, state: State) -> bool:
    """Whether what a slot's place costs stays in the plan, whatever the next slots do."""
    return True if ledger is None else state.counts[0].is_hasty


@kernel
def _recreate(state: State, limit: float) -> bool:
    """Staff the pool's slots. Gives up, with False, once the cost cannot well end under `limit`."""
    counts = state.counts[0]
    pool = state.pool[: counts.pool]
    _order_pool(state, pool)
    hasty = _count_hasty(state.ledger, state)
    total_cost(state)  # measures what the ruin has left
    to_spare = np.inf
    for index in range(len(pool)):
        if to_spare > 0 and state.nodes[pool[index]].route < 0:
            counts.is_hasty = index < hasty
            to_spare = limit - _least_outcome(state, pool[index:])
            if to_spare > 0:
                is_firm = _is_bound_firm(state.ledger, state)
                insert(state, pool[index], to_spare if is_firm else np.inf)
    counts.is_hasty = False
    return to_spare > 0


@kernel
def _propose(
    state: State, batch: Batch | None, costs: Floats, temperature: float, slack: float
) -> float:
    """Returns how much more the change could cost and still be kept.

    It is given up, with minus infinity, once it is likely to miss that by more than `slack`.
    """
    counts = state.counts[0]
    if temperature != counts.temperature:
        counts.temperature = temperature
        soften_spreads(state.ledger, state)
    costs[CURRENT] = total_cost(state) - counts.softening
    seed = _choose_seed(state)
    _update_penalty(state, seed, temperature)
    limit = costs[CURRENT] + counts.softening + state.totals[PENALTY]
    limit += draw_threshold(batch, state.stream, temperature)
    counts.measured_before = counts.measured_cost + counts.softening
    counts.journal = 0
    set_mark(state, STEP_MARK)
    costs[PROPOSED] = np.inf
    if _change(state, batch, seed, limit + slack):
        if total_cost(state) < limit + slack + state.tuning.margin:
            tidy_changed_routes(state.sliding, state)
        costs[PROPOSED] = total_cost(state) - counts.softening
    for slot in state.pool[: counts.pool]:
        state.nodes[slot].is_pooled = False
    counts.pool = 0
    return limit - costs[PROPOSED] - counts.softening - state.totals[PENALTY]


@kernel(inline=True)
def _conclude(state: State, batch: Batch | None, costs: Floats, keep: bool) -> None:
    end_step(batch, costs[PROPOSED] - costs[CURRENT] if keep else 0.0)
    if keep:
        costs[CURRENT] = costs[PROPOSED]
    else:
        go_back(state, STEP_MARK)


@kernel
def propose(whole: State, batch: Batch | None, costs: Floats, temperature: float) -> float:
    return _propose(by_reference(whole), batch, costs, temperature, np.inf)


@kernel
def conclude(whole: State, batch: Batch | None, costs: Floats, keep: bool) -> None:
    _conclude(by_reference(whole), batch, costs, keep)


@kernel
def take_steps(
    whole: State,
    batch: Batch | None,
    costs: Floats,
    temperature: float,
    steps: int,
    best_routes: Ints,
    best_starts: Floats,
) -> None:
    state = by_reference(whole)
    add_up_again(state.ledger, state)
    next_copy = 0
    for step in range(steps):
        _conclude(state, batch, costs, _propose(state, batch, costs, temperature, 0.0) > 0)
        if costs[CURRENT] < costs[BEST] - LEAST_GAIN and (step >= next_copy or step == steps - 1):
            costs[BEST] = costs[CURRENT]
            next_copy = step + state.slot_count // SLOTS_COPIED_IN_A_STEP
            for slot in range(state.slot_count):
                best_routes[slot] = state.nodes[slot].route
                best_starts[slot] = state.nodes[slot].start
