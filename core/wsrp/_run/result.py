"""What a run returns."""

from __future__ import annotations

from typing import Literal, NamedTuple

import attrs

from wsrp._arrays import Floats, Ints
from wsrp._model.plan import Plan
from wsrp._run.events import OperatorStatistics
from wsrp._score.score import Score

Status = Literal["finished", "optimal", "interrupted", "failed"]


class Solution(NamedTuple):
    """A plan as arrays over slots, with its total cost."""

    workers: Ints
    starts: Floats
    cost: float


class Population(NamedTuple):
    """Chromosomes, as an array of shape (individuals, slots), and their costs; cheapest first."""

    plans: Ints
    costs: Floats


class Improvement(NamedTuple):
    """A moment at which a new best plan was found."""

    seconds: float
    evaluations: int
    cost: float


@attrs.frozen(kw_only=True)
class Result:
    """The best plan of a run, and how the run went."""

    score: Score
    status: Status
    seed: int
    seconds: float
    evaluations: int
    trace: tuple[Improvement, ...] = attrs.field(repr=False)
    operators: tuple[OperatorStatistics, ...] = attrs.field(repr=False)
    population: Population | None = attrs.field(default=None, repr=False, eq=False)

    @property
    def plan(self) -> Plan:
        """The plan, with its cost and the record of the run."""
        return self.score.plan

    def _repr_html_(self) -> str:
        from wsrp._run.notebook import as_html

        return as_html(self)
