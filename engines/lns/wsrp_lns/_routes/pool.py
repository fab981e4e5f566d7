"""Takes slots out of their routes, and closes the gaps that they leave."""

from wsrp.kernels import kernel, random_fraction
from wsrp_lns._routes.edits import go_back, set_mark, unlink
from wsrp_lns._routes.lowering import lower_starts
from wsrp_lns._routes.state import TOLERANCE, TRIAL_MARK, State
from wsrp_lns._routes.timing import catch_up, ready_at


@kernel(inline=True)
def add_to_pool(state: State, slot: int) -> None:
    if not (state.nodes[slot].is_pooled or state.nodes[slot].is_closed):
        state.nodes[slot].is_pooled = True
        state.pool[state.counts[0].pool] = slot
        state.counts[0].pool += 1


@kernel(inline=True)
def note_gap(state: State, node: int) -> None:
    if node < state.slot_count and not state.nodes[node].is_gap:
        state.nodes[node].is_gap = True
        state.gaps[state.counts[0].gaps] = node
        state.counts[0].gaps += 1


@kernel
def take_out(state: State, slot: int) -> bool:
    """Move a slot to the pool. Returns False if it has no worker, or must stay where it is."""
    node = state.nodes[slot]
    facts = state.tables.facts[slot]
    if node.route < 0 or facts.locked or node.is_closed:
        return False
    unlink(state, slot)
    add_to_pool(state, slot)
    note_gap(state, node.next)
    for index in range(facts.first_tie, facts.end_tie):
        note_gap(state, state.tables.ties[index].other)
    return True


@kernel
def take_out_teams(state: State) -> None:
    """Let some of the pool's slots take their teams along."""
    for index in range(state.counts[0].pool):
        facts = state.tables.facts[state.pool[index]]
        in_a_team = facts.end_member - facts.first_member > 1
        is_out = state.nodes[state.pool[index]].route < 0
        if in_a_team and is_out and random_fraction(state.stream) < state.tuning.whole_team:
            for member in state.tables.teams[facts.first_member : facts.end_member]:
                take_out(state, member)


@kernel
def close_gaps(state: State) -> None:
    """Make the starts fit again, where the direct trip takes longer than the way round did.

    A slot that cannot be delayed is taken out too.
    """
    counts = state.counts[0]
    done = 0
    while done < counts.gaps:
        slot = state.gaps[done]
        done += 1
        node = state.nodes[slot]
        if node.route < 0 or ready_at(state, slot) <= node.start + TOLERANCE:
            continue
        set_mark(state, TRIAL_MARK)
        if catch_up(state.queue, state, slot):
            continue
        go_back(state, TRIAL_MARK)
        if take_out(state, slot) or (
            node.previous < state.slot_count and take_out(state, node.previous)
        ):
            done = 0  # a gap that was looked at may have changed
    lower_starts(state.lowering, state, state.gaps[: counts.gaps])
    for slot in state.gaps[: counts.gaps]:
        state.nodes[slot].is_gap = False
    counts.gaps = 0
