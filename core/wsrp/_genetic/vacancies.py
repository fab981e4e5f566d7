"""Covers what it can of the empty slots of a day that is planned again.

A chromosome has a worker in every slot. So if one slot cannot be covered, every chromosome may
cost more than the previous plan with all its gaps, and a GA alone would cover none of them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wsrp._arrays import UNASSIGNED, Ints

if TYPE_CHECKING:
    from wsrp._run.search import Search

MOST_OF_THE_BUDGET = 0.5


def fill_vacancies(search: Search, most_tried: int) -> None:
    """Try each visit that lacks a worker with a whole team. The search keeps whatever pays."""
    problem = search.problem
    if not (problem.replan and problem.replan.previous and search.best):
        return
    for slots in problem.slots_of.values():
        workers, held = search.best.workers, problem.commitments.held
        vacant = [slot for slot in slots if workers[slot] == UNASSIGNED and not held[slot]]
        if not vacant:
            continue
        if not search.running() or search.fraction_done >= MOST_OF_THE_BUDGET:
            return
        if len(vacant) < len(slots):
            # Part of a team may cost more than nobody.
            emptied = workers.copy()
            emptied[slots] = UNASSIGNED
            search.evaluate([emptied])
        for slot in vacant:
            workers = _with_cheapest_worker(search, workers, slot, most_tried)


def _with_cheapest_worker(search: Search, workers: Ints, slot: int, most_tried: int) -> Ints:
    allowed = np.flatnonzero(search.problem.limits.allowed[slot])
    if not len(allowed):
        return workers
    tried = search.rng.permutation(allowed)[:most_tried]
    trials = np.tile(workers, (len(tried), 1))
    trials[:, slot] = tried
    return trials[search.evaluate(trials).argmin()]
