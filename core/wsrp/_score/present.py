"""The plan that an instance brings with it, in its visits' `allocated` workers."""

from __future__ import annotations

import attrs
import numpy as np

from wsrp._arrays import UNASSIGNED
from wsrp._cost.problem import Problem
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
from wsrp._score.score import Score


def present_plan(instance: Instance) -> Plan | None:
    """The plan in which each visit has its `allocated` workers; None if no visit has any.

    An allocation names no start, so a visit with a window starts as the GAs' decoder has it.
    """
    score = present_score(instance)
    return attrs.evolve(score.plan, cost=None, memory=None) if score else None


def present_score(instance: Instance) -> Score | None:
    if not any(visit.allocated for visit in instance.visits):
        return None
    problem = Problem(instance)
    workers = np.full(problem.slot_count, UNASSIGNED, dtype=np.int32)
    for visit in instance.visits:
        for slot, name in zip(problem.slots_of[visit.id], visit.allocated, strict=False):
            workers[slot] = problem.worker_index[name]
    return Score(problem, workers, problem.decode([workers])[0])
