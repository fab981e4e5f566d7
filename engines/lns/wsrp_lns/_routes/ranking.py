"""Shows a plugin a slot's best places, each with another worker.

A rule such as regret asks about every waiting slot again after each insertion. So each slot's
ranking is kept, and only the workers whose routes have been edited since are looked at again.
"""

from wsrp import UNASSIGNED
from wsrp.kernels import kernel
from wsrp_lns._numbers import LEAST_GAIN
from wsrp_lns._routes.costing import cost_without_teams
from wsrp_lns._routes.edits import route_of_edit
from wsrp_lns._routes.insertion import saved_by_staffing
from wsrp_lns._routes.places import list_places
from wsrp_lns._routes.state import OWN_PLACES, State


@kernel(inline=True)
def rank_places(state: State, slot: int, count: int) -> None:
    """Fill the first `count` entries of `State.shown.places`."""
    step, kept = state.step[0], state.rankings[slot]
    cost_without_teams(state)  # brings the measures up to date
    step.ranked = count
    is_kept = kept[0].edition == step.edition and kept[0].ranks == count
    if not (is_kept and _revise(state, slot, count)):
        left_out = max(state.routing.unassigned[slot], saved_by_staffing(state, slot))
        for rank in range(count):
            _leave_out(state, slot, rank, left_out)
        list_places(state, OWN_PLACES, slot, left_out, 0.0)
    step.ranked = 0

    shown = state.shown.places
    kept[0].edition = step.edition
    kept[0].edits = state.lengths[0].undo_log
    kept[0].ranks = count
    for rank in range(count):
        kept[rank].cost = shown.costs[rank]
        kept[rank].worker = shown.workers[rank]
        kept[rank].start = shown.starts[rank]


@kernel(inline=True)
def _leave_out(state: State, slot: int, rank: int, cost: float) -> None:
    shown = state.shown.places
    shown.costs[rank] = cost
    shown.workers[rank] = UNASSIGNED
    shown.starts[rank] = state.routing.slots[slot].earliest


@kernel(inline=True)
def _revise(state: State, slot: int, count: int) -> bool:
    """Show the kept ranking, brought up to date. Returns False if that leaves a rank in doubt."""
    step, kept, shown = state.step[0], state.rankings[slot], state.shown.places
    for rank in range(count):
        shown.costs[rank] = kept[rank].cost
        shown.workers[rank] = kept[rank].worker
        shown.starts[rank] = kept[rank].start
    last = count - 1
    had_everyone = kept[last].worker == UNASSIGNED
    # Of the workers who were not ranked, it is only known that they cost this much or more.
    bound = kept[last].cost if had_everyone else kept[last].cost + LEAST_GAIN

    step.restricted_slot = slot
    worker = -1
    for edit in range(kept[0].edits, state.lengths[0].undo_log):
        route = route_of_edit(state, edit)
        if route >= 0 and state.routes[route].worker != worker:
            worker = state.routes[route].worker
            _strike_out(state, slot, worker, bound)
            step.only_route = worker * state.routing.days + state.routing.slots[slot].day
            list_places(state, OWN_PLACES, slot, shown.costs[last], 0.0)
    step.restricted_slot = -1
    return had_everyone or shown.workers[last] != UNASSIGNED


@kernel(inline=True)
def _strike_out(state: State, slot: int, worker: int, bound: float) -> None:
    """If a worker is ranked, those after them move up."""
    shown, count = state.shown.places, state.step[0].ranked
    filled = 0
    for rank in range(count):
        if shown.workers[rank] != worker:
            shown.costs[filled] = shown.costs[rank]
            shown.workers[filled] = shown.workers[rank]
            shown.starts[filled] = shown.starts[rank]
            filled += 1
    if filled < count:
        _leave_out(state, slot, filled, bound)
