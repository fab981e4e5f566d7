"""Covers what it can of the empty slots of a day that is planned again.

A chromosome has a worker in every slot. So if one slot cannot be covered, every chromosome may
cost more than the previous plan with all its gaps, and a GA alone would cover none of them.
"""

import numpy as np

from wsrp._arrays import UNASSIGNED
from wsrp._run.search import Search

MOST_OF_THE_BUDGET = 0.5


def fill_vacancies(search: Search, most_tried: int) -> None:
    """Give each empty slot of the best plan to the cheapest of some workers, where that pays."""
    problem = search.problem
    if not (problem.replan and problem.replan.previous and search.best):
        return
    for slots in problem.slots_of.values():
        # Half a team may cost more than none, so a visit's slots build on each other's choices.
        workers = search.best.workers
        for slot in slots:
            if workers[slot] != UNASSIGNED or problem.commitments.held[slot]:
                continue
            if not search.running() or search.fraction_done >= MOST_OF_THE_BUDGET:
                return
            allowed = np.flatnonzero(problem.limits.allowed[slot])
            if len(allowed):
                tried = search.rng.permutation(allowed)[:most_tried]
                trials = np.tile(workers, (len(tried), 1))
                trials[:, slot] = tried
                workers = trials[search.evaluate(trials).argmin()]
