"""Staffs a slot, or a team of them, at the cheapest of the places that are tried in full.

The costs here leave out the tallies of slots, and what leaving the slot unstaffed costs. Those are
the same at every place, so they only decide the `most` that a place may cost.
"""

import numpy as np

from wsrp.kernels import kernel
from wsrp_lns._graph import signed
from wsrp_lns._routes.edits import go_back, link, set_mark
from wsrp_lns._routes.lowering import lower_starts
from wsrp_lns._routes.places import list_places, rank_next, revise_places
from wsrp_lns._routes.pricing import cost_without_teams, total_cost
from wsrp_lns._routes.sliding import tidy_route
from wsrp_lns._routes.state import (
    LEAST_GAIN,
    OWN_PLACES,
    PAIR_MARK,
    PARTNER_PLACES,
    REVISED_PLACES,
    SLOT_COST,
    TEAM_MARK,
    TOLERANCE,
    TRIAL_MARK,
    Queue,
    State,
)
from wsrp_lns._routes.timing import make_room, ready_at


@kernel
def put(state: State, slot: int, before: int, start: float, most: float) -> bool:
    """Link a slot and move what must move. False if that fails, or is sure to cost over `most`."""
    node = state.nodes[slot]
    after = state.nodes[before].next
    has_after = after < state.slot_count
    was_ready = ready_at(state, after) if has_after else 0.0
    dearest = state.totals[SLOT_COST] - state.routing.unassigned[slot] + most
    link(state, slot, before, start if node.flexible else node.start)
    if not make_room(state.queue, state, slot, dearest + state.counts[0].measured_cost):
        return False
    # A way round may be quicker than the direct trip.
    if has_after and ready_at(state, after) < was_ready - TOLERANCE:
        state.gaps[len(state.gaps) - 1] = after
        lower_starts(state.lowering, state, state.gaps[len(state.gaps) - 1 :])
    return True


@kernel
def _try_place(state: State, slot: int, before: int, start: float, most: float) -> float:
    """Put a slot at a place, and return what that costs. The caller may then go back."""
    cost_before = cost_without_teams(state) - state.routing.unassigned[slot]
    if not put(state, slot, before, start, most):
        return np.inf
    if not state.counts[0].is_hasty:
        tidy_route(state.sliding, state, state.nodes[slot].route)
    return cost_without_teams(state) - cost_before


@kernel
def _take_best(state: State, listed: int, slot: int, most: float) -> float:
    """Put a slot at the best place in a list, if that costs under `most`, and return the cost."""
    places = state.places[listed]
    best = -1
    least = most
    is_in_place = False  # the slot is at the best place so far
    cost_without_teams(state)
    set_mark(state, TRIAL_MARK)
    for rank in range(state.place_counts[listed]):
        estimate = rank_next(state, listed, rank)
        most_tries = state.tuning.tries if best >= 0 else state.tuning.vain_tries
        if estimate >= least - LEAST_GAIN or rank >= most_tries:
            break
        go_back(state, TRIAL_MARK)
        cost = _try_place(state, slot, places[rank].before, places[rank].start, least)
        is_in_place = cost < least
        if is_in_place:
            best = rank
            least = cost
    if is_in_place:
        return least
    go_back(state, TRIAL_MARK)
    if best < 0:
        return np.inf
    return _try_place(state, slot, places[best].before, places[best].start, np.inf)


@kernel
def insert_one(state: State, slot: int, most: float) -> float:
    """Returns what the slot's place costs, or infinity if none costs under `most`."""
    cost_without_teams(state)
    margin = state.tuning.margin
    listed_below = list_places(state, OWN_PLACES, slot, most, margin)
    cost = _take_best(state, OWN_PLACES, slot, most)
    facts = state.tables.facts[slot]
    saw_all = facts.end_candidate - facts.first_candidate <= state.tuning.workers
    saw_all &= state.tuning.neighbours == 0
    saw_all |= state.counts[0].is_sparing  # far places and unlikely workers are not cheap
    is_good = cost < np.inf and cost <= listed_below + state.tuning.tolerance
    if is_good or margin == np.inf or (saw_all and listed_below >= most):
        return cost

    # The places that seemed best are not, so look at all of them for a cheaper one.
    before = signed(state.nodes[slot].previous)
    start = state.nodes[slot].start
    go_back(state, TRIAL_MARK)
    cost_without_teams(state)
    most = min(most, cost - LEAST_GAIN)
    list_places(state, OWN_PLACES, slot, most, np.inf)
    cheaper = _take_best(state, OWN_PLACES, slot, most)
    if cheaper < np.inf or cost == np.inf:
        return cheaper
    cost = _try_place(state, slot, before, start, np.inf)
    if cost == np.inf:
        go_back(state, TRIAL_MARK)
    return cost


@kernel
def _insert_pair(queue: Queue | None, state: State, slot: int, partner: int, most: float) -> float:
    """Staff two tied slots, whose places only make sense together; or neither."""
    if queue is None:
        return np.inf
    cost_without_teams(state)
    margin = 2 * state.tuning.margin
    list_places(state, OWN_PLACES, slot, most, margin)
    list_places(state, PARTNER_PLACES, partner, most, margin)
    cheapest_partner = rank_next(state, PARTNER_PLACES, 0)
    for rank in range(1, min(state.place_counts[PARTNER_PLACES], 2 * state.tuning.tries)):
        rank_next(state, PARTNER_PLACES, rank)
    places = state.places[OWN_PLACES]
    best = -1
    least = most
    partner_before = -1
    partner_start = 0.0
    is_in_place = False
    set_mark(state, PAIR_MARK)
    for rank in range(state.tuning.pair_tries):
        if rank_next(state, OWN_PLACES, rank) + cheapest_partner >= least - LEAST_GAIN:
            break
        go_back(state, PAIR_MARK)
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
    go_back(state, PAIR_MARK)
    if best < 0:
        return np.inf
    cost = _try_place(state, slot, places[best].before, places[best].start, np.inf)
    cost += _try_place(state, partner, partner_before, partner_start, np.inf)
    if not cost < most:
        go_back(state, PAIR_MARK)
        return np.inf
    return cost


@kernel(inline=True)
def _is_lacking(state: State, slot: int) -> bool:
    """Whether a slot has no worker, and is this walk's to staff."""
    return state.nodes[slot].route < 0 and not state.nodes[slot].is_closed


@kernel(inline=True)
def _unstaffed_partner(state: State, slot: int) -> int:
    """A slot that is tied to this one and has no worker, or -1."""
    facts = state.tables.facts[slot]
    for index in range(facts.first_tie, facts.end_tie):
        other = state.tables.ties[index].other
        if _is_lacking(state, other):
            return other
    return -1


@kernel(inline=True)
def _saved_by_staffing(state: State, slot: int) -> float:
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
    facts = state.tables.facts[slot]
    cost_before = total_cost(state)
    set_mark(state, TEAM_MARK)
    partner = _unstaffed_partner(state, slot)
    cost = np.inf
    if partner >= 0:
        cost = _insert_pair(state.queue, state, slot, partner, most)
    if cost == np.inf and not (partner >= 0 and state.counts[0].is_sparing):
        cost = insert_one(state, slot, most)
    for member in state.tables.teams[facts.first_member : facts.end_member]:
        if cost < np.inf and _is_lacking(state, member):
            cost += insert_one(state, member, most - cost)
    if cost < np.inf and total_cost(state) < cost_before:
        return True
    go_back(state, TEAM_MARK)
    return False


@kernel
def insert(state: State, slot: int, to_spare: float) -> None:
    """Staff a slot if that is cheaper than not to: with its team if it can, or else alone.

    It is left out too if that would cost over `to_spare` more than its cheapest worker does.
    """
    facts = state.tables.facts[slot]
    saved_alone = _saved_by_staffing(state, slot)
    saved_by_team = 0.0
    most_for_team = to_spare
    lacking = 0
    for member in state.tables.teams[facts.first_member : facts.end_member]:
        if _is_lacking(state, member):
            saved_by_team += max(
                state.routing.unassigned[member], _saved_by_staffing(state, member)
            )
            most_for_team += state.tables.facts[member].cheapest
            lacking += 1
    most_alone = to_spare + facts.cheapest
    is_sparing = state.counts[0].is_sparing = most_alone < saved_alone
    if lacking > 1 and _insert_team(state, slot, min(saved_by_team, most_for_team)):
        return
    if lacking == 1 or (saved_alone > 0 and not is_sparing):
        insert_one(state, slot, min(saved_alone, most_alone))
