"""Staffs a slot, or a team of them, at the cheapest of the places that are tried in full.

The costs here leave out the tallies of slots, and what leaving the slot unstaffed costs. Those are
the same at every place, so they only decide the `most` that a place may cost.
"""

import numpy as np

from wsrp.kernels import kernel
from wsrp.unstable import separate_kernel
from wsrp_lns._numbers import LEAST_GAIN, TIME_TOLERANCE, signed
from wsrp_lns._routes.costing import cost_without_teams, total_cost
from wsrp_lns._routes.edits import link, roll_back, set_checkpoint
from wsrp_lns._routes.left_shift import shift_left
from wsrp_lns._routes.places import list_places, rank_next, revise_places
from wsrp_lns._routes.sliding import tidy_route
from wsrp_lns._routes.state import (
    BEFORE_PAIR,
    BEFORE_TEAM,
    BEFORE_TRIAL,
    OWN_PLACES,
    PARTNER_PLACES,
    REVISED_PLACES,
    SLOT_COST,
    Moving,
    State,
)
from wsrp_lns._routes.timing import fit_around, ready_at


@separate_kernel
def put(state: State, slot: int, before: int, start: float, most: float) -> bool:
    """Link a slot and move what must move. False if that fails, or is sure to cost over `most`."""
    node = state.nodes[slot]
    after = state.nodes[before].next
    has_after = after < state.slot_count
    was_ready = ready_at(state, after) if has_after else 0.0
    cost_limit = state.totals[SLOT_COST] - state.routing.unassigned[slot] + most
    link(state, slot, before, start if node.flexible else node.start)
    if not fit_around(state.moving, state, slot, cost_limit + state.measured[0].measured_cost):
        return False
    # A way round may be quicker than the direct trip.
    if has_after and ready_at(state, after) < was_ready - TIME_TOLERANCE:
        state.holes[len(state.holes) - 1] = after
        shift_left(state.left_shift, state, state.holes[len(state.holes) - 1 :])
    return True


@kernel
def _try_place(state: State, slot: int, before: int, start: float, most: float) -> float:
    """Put a slot at a place, and return what that costs. The caller may then roll back."""
    cost_before = cost_without_teams(state) - state.routing.unassigned[slot]
    if not put(state, slot, before, start, most):
        return np.inf
    if not state.step[0].defers_measuring:
        tidy_route(state, state.nodes[slot].route)
    return cost_without_teams(state) - cost_before


@separate_kernel
def _take_best(state: State, listed: int, slot: int, most: float) -> float:
    """Put a slot at the best place in a list, if that costs under `most`, and return the cost."""
    places = state.places[listed]
    best = -1
    least = most
    is_in_place = False  # the slot is at the best place so far
    cost_without_teams(state)
    set_checkpoint(state, BEFORE_TRIAL)
    for rank in range(state.place_counts[listed]):
        estimate = rank_next(state, listed, rank)
        most_tries = state.tuning.most_tries if best >= 0 else state.tuning.most_vain_tries
        if estimate >= least - LEAST_GAIN or rank >= most_tries:
            break
        roll_back(state, BEFORE_TRIAL)
        cost = _try_place(state, slot, places[rank].before, places[rank].start, least)
        is_in_place = cost < least
        if is_in_place:
            best = rank
            least = cost
    if is_in_place:
        return least
    roll_back(state, BEFORE_TRIAL)
    if best < 0:
        return np.inf
    return _try_place(state, slot, places[best].before, places[best].start, np.inf)


@kernel
def insert_one(state: State, slot: int, most: float) -> float:
    """Returns what the slot's place costs, or infinity if none costs under `most`."""
    cost_without_teams(state)
    margin = state.tuning.costs.margin
    listed_below = list_places(state, OWN_PLACES, slot, most, margin)
    cost = _take_best(state, OWN_PLACES, slot, most)
    facts = state.lookups.facts[slot]
    saw_all = facts.end_candidate - facts.first_candidate <= state.tuning.most_workers
    saw_all &= state.tuning.neighbours == 0
    saw_all |= state.step[0].must_be_cheap  # far places and unlikely workers are not cheap
    is_good = cost < np.inf and cost <= listed_below + state.tuning.costs.second_look
    if is_good or margin == np.inf or (saw_all and listed_below >= most):
        return cost

    # The places that seemed best are not, so look at all of them for a cheaper one.
    before = signed(state.nodes[slot].previous)
    start = state.nodes[slot].start
    roll_back(state, BEFORE_TRIAL)
    cost_without_teams(state)
    most = min(most, cost - LEAST_GAIN)
    list_places(state, OWN_PLACES, slot, most, np.inf)
    cheaper = _take_best(state, OWN_PLACES, slot, most)
    if cheaper < np.inf or cost == np.inf:
        return cheaper
    cost = _try_place(state, slot, before, start, np.inf)
    if cost == np.inf:
        roll_back(state, BEFORE_TRIAL)
    return cost


@kernel
def _insert_pair(
    moving: Moving | None, state: State, slot: int, partner: int, most: float
) -> float:
    """Staff two synchronised slots, whose places only make sense together; or neither."""
    if moving is None:
        return np.inf
    cost_without_teams(state)
    margin = 2 * state.tuning.costs.margin
    list_places(state, OWN_PLACES, slot, most, margin)
    list_places(state, PARTNER_PLACES, partner, most, margin)
    cheapest_partner = rank_next(state, PARTNER_PLACES, 0)
    for rank in range(1, min(state.place_counts[PARTNER_PLACES], 2 * state.tuning.most_tries)):
        rank_next(state, PARTNER_PLACES, rank)
    places = state.places[OWN_PLACES]
    best = -1
    least = most
    partner_before = -1
    partner_start = 0.0
    is_in_place = False
    set_checkpoint(state, BEFORE_PAIR)
    for rank in range(state.tuning.most_pair_tries):
        if rank_next(state, OWN_PLACES, rank) + cheapest_partner >= least - LEAST_GAIN:
            break
        roll_back(state, BEFORE_PAIR)
        is_in_place = False
        place = places[rank]
        cost = _try_place(state, slot, place.before, place.start, least - cheapest_partner)
        if not cost + cheapest_partner < least:
            continue
        revise_places(state, PARTNER_PLACES, REVISED_PLACES, partner, slot, least - cost)
        cost += _take_best(state, REVISED_PLACES, partner, least - cost)
        is_in_place = cost < least
        if is_in_place:
            best = rank
            least = cost
            partner_before = state.nodes[partner].previous
            partner_start = state.nodes[partner].start
    if is_in_place:
        return least
    roll_back(state, BEFORE_PAIR)
    if best < 0:
        return np.inf
    cost = _try_place(state, slot, places[best].before, places[best].start, np.inf)
    cost += _try_place(state, partner, partner_before, partner_start, np.inf)
    if not cost < most:
        roll_back(state, BEFORE_PAIR)
        return np.inf
    return cost


@kernel(inline=True)
def _is_lacking(state: State, slot: int) -> bool:
    """Whether a slot has no worker, and is this walk's to staff."""
    return state.nodes[slot].route < 0 and not state.nodes[slot].is_closed


@kernel(inline=True)
def _unstaffed_partner(state: State, slot: int) -> int:
    """A slot without a worker whose start is bound to this one's, or -1."""
    facts = state.lookups.facts[slot]
    for index in range(facts.first_sync, facts.end_sync):
        sync = state.lookups.syncs[index]
        binds_start = sync.same_window or max(sync.ahead, sync.behind) > -np.inf
        if binds_start and _is_lacking(state, sync.other):
            return sync.other
    return -1


@kernel(inline=True)
def saved_by_staffing(state: State, slot: int) -> float:
    """What staffing one slot saves wherever it goes: its own cost, and that of its tallies."""
    tallies = state.routing.tallies
    saved = state.routing.unassigned[slot]
    for group in tallies.groups[slot]:
        if group >= len(state.pair_counts):
            cost = tallies.first_cost[group] + state.group_counts[group]
            saved += tallies.costs[cost] - tallies.costs[cost + 1]
    return saved


@kernel
def _insert_team(state: State, slot: int, most: float) -> bool:
    """Staff a slot and the rest of its team, if all can be staffed and that is cheaper."""
    facts = state.lookups.facts[slot]
    cost_before = total_cost(state)
    set_checkpoint(state, BEFORE_TEAM)
    partner = _unstaffed_partner(state, slot)
    cost = np.inf
    if partner >= 0:
        cost = _insert_pair(state.moving, state, slot, partner, most)
    if cost == np.inf and not (partner >= 0 and state.step[0].must_be_cheap):
        cost = insert_one(state, slot, most)
    for member in state.lookups.teams[facts.first_member : facts.end_member]:
        if cost < np.inf and _is_lacking(state, member):
            cost += insert_one(state, member, most - cost)
    if cost < np.inf and total_cost(state) < cost_before:
        return True
    roll_back(state, BEFORE_TEAM)
    return False


@separate_kernel
def insert(state: State, slot: int, allowance: float) -> None:
    """Staff a slot if that is cheaper than not to: with its team if it can, or else alone.

    It is left out too if that would cost over `allowance` more than its cheapest worker does.
    """
    facts = state.lookups.facts[slot]
    saved_alone = saved_by_staffing(state, slot)
    saved_by_team = 0.0
    most_for_team = allowance
    lacking = 0
    for member in state.lookups.teams[facts.first_member : facts.end_member]:
        if _is_lacking(state, member):
            saved_by_team += max(state.routing.unassigned[member], saved_by_staffing(state, member))
            most_for_team += state.lookups.facts[member].cheapest
            lacking += 1
    most_alone = allowance + facts.cheapest
    must_be_cheap = state.step[0].must_be_cheap = most_alone < saved_alone
    if lacking > 1 and _insert_team(state, slot, min(saved_by_team, most_for_team)):
        return
    if lacking == 1 or (saved_alone > 0 and not must_be_cheap):
        insert_one(state, slot, min(saved_alone, most_alone))
