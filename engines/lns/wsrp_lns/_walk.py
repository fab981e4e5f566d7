"""What the engine needs of a search, whether times are fixed or not."""

from typing import NamedTuple, Protocol

import numpy as np

import wsrp
from wsrp import Floats, Ints

FINISH = 0.9
"""How far a round has cooled when all the walks move to the best plan, to polish it."""


class Draft(NamedTuple):
    """A plan as arrays over slots."""

    workers: Ints
    starts: Floats


class Walk(Protocol):
    """One annealing chain. `cooled` runs from 0, at its hottest, to 1."""

    def advance(self, steps: int, cooled: float) -> None:
        """Take some steps. Only this is called outside the engine's thread."""

    def harvest(self) -> list[Draft]:
        """The plans worth offering that the latest steps have found."""

    def move_to(self, draft: Draft) -> None:
        """Go on from this plan."""


class TableWalk(Walk, Protocol):
    """A walk by the compiled tables alone, whose steps can also be judged from outside."""

    def propose(self, cooled: float) -> float:
        """Make a change. Returns how much more it could cost and still be accepted."""

    def conclude(self, keep: bool) -> float:
        """Keep the change or take it back. Returns what the tables have added since `move_to`."""

    def current(self) -> Draft: ...

    def completed(self, draft: Draft) -> Draft:
        """The plan without its conflicts, and with every slot taken that can be."""


class JudgedWalk:
    """Adds general terms, which are in no table, to each decision of a walk."""

    def __init__(self, walk: TableWalk, problem: wsrp.Problem) -> None:
        self._walk, self._problem = walk, problem
        self._general = self._general_cost(walk.current())
        self._least = np.inf
        self._found: Draft | None = None

    def advance(self, steps: int, cooled: float) -> None:
        for _ in range(steps):
            margin, keep = self._walk.propose(cooled), False
            if margin > -np.inf:
                draft = self._walk.current()
                general = self._general_cost(draft)
                keep = general - self._general < margin
            cost = self._walk.conclude(keep)
            if keep:
                self._general = general
                if cost + general < self._least:
                    self._least, self._found = cost + general, draft

    def harvest(self) -> list[Draft]:
        found, self._found = self._found, None
        return [self._walk.completed(found), found] if found else []

    def move_to(self, draft: Draft) -> None:
        self._walk.move_to(draft)
        self._general = self._general_cost(self._walk.current())
        self._least = np.inf

    def _general_cost(self, draft: Draft) -> float:
        return float(self._problem.general_cost(draft.workers[None], draft.starts[None])[0])
