"""What the engine needs of a search, whether times are fixed or not."""

from typing import NamedTuple, Protocol

import numpy as np

import wsrp
from wsrp import Floats, Ints

POLISH_FROM = 0.9
"""How far a cycle has cooled when all the walks move to the best plan, to polish it."""


class SlotPlan(NamedTuple):
    """A plan as arrays over slots."""

    workers: Ints
    starts: Floats


class Walk(Protocol):
    """A plan that changes step by step. `cooled` runs from 0, at its hottest, to 1."""

    def advance(self, steps: int, cooled: float) -> None:
        """Take some steps. Only this is called outside the engine's thread."""

    def new_plans(self) -> list[SlotPlan]:
        """The plans worth offering that the latest steps have found."""

    def move_to(self, plan: SlotPlan) -> None:
        """Go on from this plan."""


class TableWalk(Walk, Protocol):
    """A walk by the compiled tables alone, whose steps can also be judged from outside."""

    def propose(self, cooled: float) -> float:
        """Make a change. Returns how much more it could cost and still be accepted."""

    def conclude(self, keep: bool) -> float:
        """Keep the change or take it back. Returns what the tables have added since `move_to`."""

    def current(self) -> SlotPlan:
        """The plan as it stands, with the proposed change if there is one."""

    def completed(self, plan: SlotPlan) -> SlotPlan:
        """The plan without its conflicts, and with every slot taken that can be."""


class GeneralTermWalk:
    """Adds general terms, which are in no table, to each decision of a walk."""

    def __init__(self, walk: TableWalk, problem: wsrp.Problem) -> None:
        self._walk = walk
        self._problem = problem
        self._general_cost = self._general_cost_of(walk.current())
        self._best_cost = np.inf
        self._new_best: SlotPlan | None = None

    def advance(self, steps: int, cooled: float) -> None:
        for _ in range(steps):
            self._step(cooled)

    def new_plans(self) -> list[SlotPlan]:
        best = self._new_best
        self._new_best = None
        # Completing a plan is blind to general terms and may make it dearer, so both are offered.
        return [self._walk.completed(best), best] if best else []

    def move_to(self, plan: SlotPlan) -> None:
        self._walk.move_to(plan)
        self._general_cost = self._general_cost_of(self._walk.current())
        self._best_cost = np.inf

    def _step(self, cooled: float) -> None:
        margin = self._walk.propose(cooled)
        if margin == -np.inf:  # the change breaks a hard rule
            self._walk.conclude(False)
            return
        plan = self._walk.current()
        general_cost = self._general_cost_of(plan)
        keep = general_cost - self._general_cost < margin
        table_cost = self._walk.conclude(keep)
        if keep:
            self._general_cost = general_cost
            if table_cost + general_cost < self._best_cost:
                self._best_cost = table_cost + general_cost
                self._new_best = plan

    def _general_cost_of(self, plan: SlotPlan) -> float:
        return float(self._problem.python_cost(plan.workers[None], plan.starts[None])[0])
