"""The first half of a step: one change to the plan, which mostly leaves some slots in the pool."""

import numpy as np

from wsrp.kernels import kernel, random_below, random_fraction
from wsrp.unstable import separate_kernel
from wsrp_lns._batches import has_ruin
from wsrp_lns._routes.handover import open_route, take_over, trade
from wsrp_lns._routes.pool import add_to_pool, close_holes, take_out, take_out_teams
from wsrp_lns._routes.ruin import take_strings
from wsrp_lns._routes.shaking import nudge
from wsrp_lns._routes.squeezing import shed_breaches, squeeze_in
from wsrp_lns._routes.state import Sliding, State

MOST_RETRIES = 4
"""How many of the slots that were unstaffed before a step it tries to staff."""


@separate_kernel
def change_plan(state: State, seed: int) -> bool:
    """Change the plan around the slot `seed`. Returns False if that has failed."""
    _pool_some_unstaffed(state)
    if state.nodes[seed].route >= 0 and _wants_nudge(state.sliding, state):
        if not nudge(state, seed):
            return False
    elif has_ruin(state.batch):
        _take_plugins_choice(state)
    elif _make_own_change(state, seed):
        state.step[0].give_up_above = np.inf
    take_out_teams(state)
    close_holes(state)
    return True


@kernel(inline=True)
def _pool_some_unstaffed(state: State) -> None:
    """The change may make room for them."""
    unstaffed = state.lengths[0].unstaffed
    first = random_below(state.stream, unstaffed)
    for index in range(min(unstaffed, MOST_RETRIES)):
        add_to_pool(state, state.unstaffed[(first + index) % unstaffed])


@kernel(inline=True)
def _wants_nudge(sliding: Sliding | None, state: State) -> bool:
    return False if sliding is None else random_fraction(state.stream) < state.tuning.nudge_chance


@kernel(inline=True)
def _take_plugins_choice(state: State) -> None:
    for slot in state.batch.ruins[state.batch.step[0]]:
        if slot >= 0 and not take_out(state, slot) and state.nodes[slot].route < 0:
            add_to_pool(state, slot)


@kernel(inline=True)
def _make_own_change(state: State, seed: int) -> bool:
    """Returns whether the slot was forced onto a route, at what may be a great cost for now."""
    tuning = state.tuning
    draw = random_fraction(state.stream)
    if state.nodes[seed].route < 0:
        add_to_pool(state, seed)
        if draw < tuning.make_way_chance / 3:
            squeeze_in(state, seed)
        elif draw < tuning.make_way_chance:
            take_over(state, seed)
        else:
            take_strings(state, seed)
        shed_breaches(state.measuring, state, seed)
        return draw < tuning.make_way_chance
    if draw < tuning.squeeze_chance:
        squeeze_in(state, seed)
    elif draw < tuning.squeeze_chance + tuning.take_over_chance:
        take_over(state, seed)
        shed_breaches(state.measuring, state, seed)
    elif draw < tuning.squeeze_chance + tuning.take_over_chance + tuning.trade_chance:
        trade(state, seed)
    else:
        take_strings(state, seed)
        if tuning.open_route_chance and random_fraction(state.stream) < tuning.open_route_chance:
            open_route(state, seed)
    return draw < tuning.squeeze_chance
