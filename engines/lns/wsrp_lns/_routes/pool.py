"""Takes slots out of their routes, and closes the holes that they leave."""

from wsrp.kernels import kernel, random_fraction
from wsrp.unstable import separate_kernel
from wsrp_lns._numbers import TIME_TOLERANCE
from wsrp_lns._routes.edits import roll_back, set_checkpoint, unlink
from wsrp_lns._routes.left_shift import shift_left
from wsrp_lns._routes.state import BEFORE_STEP, BEFORE_TRIAL, State
from wsrp_lns._routes.timing import catch_up, ready_at


@kernel(inline=True)
def add_to_pool(state: State, slot: int) -> None:
    if not (state.nodes[slot].is_pooled or state.nodes[slot].is_closed):
        state.nodes[slot].is_pooled = True
        state.pool[state.lengths[0].pool] = slot
        state.lengths[0].pool += 1


@kernel
def empty_pool(state: State) -> None:
    for slot in state.pool[: state.lengths[0].pool]:
        state.nodes[slot].is_pooled = False
    state.lengths[0].pool = 0
    state.step[0].tried = 0


@kernel(inline=True)
def begin_afresh(state: State) -> None:
    """Forget the edits so far, so that the next ones can be rolled back to this state."""
    empty_pool(state)
    state.lengths[0].undo_log = 0
    state.step[0].edition += 1
    set_checkpoint(state, BEFORE_STEP)


@kernel(inline=True)
def note_hole(state: State, node: int) -> None:
    """List a node that has lost the one before it, or one that it was synchronised with."""
    if node < state.slot_count and not state.nodes[node].is_hole:
        state.nodes[node].is_hole = True
        state.holes[state.lengths[0].holes] = node
        state.lengths[0].holes += 1


@separate_kernel
def take_out(state: State, slot: int) -> bool:
    """Move a slot to the pool. Returns False if it has no worker, or must stay where it is."""
    node = state.nodes[slot]
    facts = state.lookups.facts[slot]
    if node.route < 0 or facts.locked or node.is_closed:
        return False
    unlink(state, slot)
    add_to_pool(state, slot)
    note_hole(state, node.next)
    for index in range(facts.first_sync, facts.end_sync):
        note_hole(state, state.lookups.syncs[index].other)
    return True


@kernel
def take_out_teams(state: State) -> None:
    """Let some of the pool's slots take their teams along."""
    for index in range(state.lengths[0].pool):
        facts = state.lookups.facts[state.pool[index]]
        in_a_team = facts.end_member - facts.first_member > 1
        is_out = state.nodes[state.pool[index]].route < 0
        if in_a_team and is_out and random_fraction(state.stream) < state.tuning.whole_team_chance:
            for member in state.lookups.teams[facts.first_member : facts.end_member]:
                take_out(state, member)


@separate_kernel
def close_holes(state: State) -> None:
    """Make the starts fit again, where the direct trip takes longer than the way round did.

    A slot that cannot be delayed is taken out too.
    """
    lengths = state.lengths[0]
    done = 0
    while done < lengths.holes:
        slot = state.holes[done]
        done += 1
        node = state.nodes[slot]
        if node.route < 0 or ready_at(state, slot) <= node.start + TIME_TOLERANCE:
            continue
        set_checkpoint(state, BEFORE_TRIAL)
        if catch_up(state.moving, state, slot):
            continue
        roll_back(state, BEFORE_TRIAL)
        if take_out(state, slot) or (
            node.previous < state.slot_count and take_out(state, node.previous)
        ):
            done = 0  # a hole that was looked at may have changed
    shift_left(state.left_shift, state, state.holes[: lengths.holes])
    for slot in state.holes[: lengths.holes]:
        state.nodes[slot].is_hole = False
    lengths.holes = 0
