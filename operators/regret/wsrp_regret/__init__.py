"""Regret-k insertion, after Potvin and Rousseau (1993) and Ropke and Pisinger (2006)."""

import wsrp
from wsrp.kernels import kernel
from wsrp.walking import Walk, best_places, put_in, waiting

K = wsrp.Parameter("k", 2, "How many of a slot's best places count", minimum=2, maximum=8)


@kernel
def regret(walk: Walk, k: int) -> None:
    """Puts back first the slot that would lose most by missing its best place"""
    slots = waiting(walk)
    while len(slots) > 1:  # the engine puts back what is left
        chosen, largest = slots[0], -1.0
        for slot in slots:
            costs = best_places(walk, slot, k).costs
            loss = 0.0
            for rank in range(1, k):
                loss += costs[rank] - costs[0]
            if loss > largest:
                chosen, largest = slot, loss
        put_in(walk, chosen)
        slots = waiting(walk)


@wsrp.hookimpl
def wsrp_insertions() -> list[wsrp.Insertion]:
    return [wsrp.Insertion("regret", regret, parameters=(K,))]
