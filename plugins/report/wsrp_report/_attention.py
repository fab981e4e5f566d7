"""What a planner has to look at before the rota goes out."""

from typing import NamedTuple

import wsrp

MOST_REASONS = 100
"""Finding a reason means trying every worker, which is slow for a huge day left unplanned."""


class Item(NamedTuple):
    hard: bool
    visit: str
    worker: str
    message: str


def attention(score: wsrp.Score) -> list[Item]:
    """Each unassigned visit with its reason, and then every other breach."""
    items = []
    for place, shortfall in enumerate(score.plan.unassigned):
        lack = "a worker" if shortfall.missing == 1 else f"{shortfall.missing} workers"
        start = wsrp.clock(score.starts[score.problem.slots_of[shortfall.visit].start])
        why = wsrp.explain(score, shortfall.visit).reason if place < MOST_REASONS else ""
        message = f"{shortfall.visit} at {start} lacks {lack}. {why or 'wsrp explain says why.'}"
        items.append(Item(True, shortfall.visit, "", message))
    others = (breach for breach in score.breaches if breach.term != "unassigned")
    return items + [Item(b.hard, b.visit or "", b.worker or "", b.message) for b in others]
