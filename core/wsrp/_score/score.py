"""One plan, scored term by term."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._cost.problem import Problem
from wsrp._defaults import HARD_GROUPS, PREFERENCE_TERMS
from wsrp._model.instance import Instance
from wsrp._model.plan import Cost, Plan
from wsrp._model.record import made_under
from wsrp._plugins.descriptions import Term
from wsrp._plugins.registry import blaming
from wsrp._score.charges import Charges, Itemiser
from wsrp._score.slots import best_seating, to_plan, to_slots


@attrs.frozen(kw_only=True)
class Breach:
    """One charge of a term that has a `breach` sentence. `hard` ones make a plan infeasible."""

    term: str
    visit: str | None
    worker: str | None
    amount: float
    hard: bool
    message: str


class Score:
    """A plan and all that can be said of its cost. `wsrp.score` and `wsrp.solve` make these.

    `workers` and `starts` are the plan as arrays over slots. `terms` holds each term
    unweighted, `weighted` each term's share of `total`.
    """

    def __init__(
        self,
        problem: Problem,
        workers: Ints,
        starts: Floats,
        *,
        bound: float | None = None,
        run: Mapping[str, Any] | None = None,
    ) -> None:
        self.problem = problem
        self.workers: Ints = frozen(best_seating(problem, problem._checked([workers])[0]), np.int32)
        self.starts: Floats = frozen(problem._starts([starts], self.workers[None])[0].copy())
        self._bound, self._run = bound, {} if run is None else run
        self._itemiser = Itemiser(problem, self.workers, self.starts)
        self._charges = [
            (part.term, charges)
            for part in problem._parts
            for charges in self._itemiser.charges(part.shape)
        ]
        self.terms: dict[str, float] = {term.name: 0.0 for term in problem.terms}
        for term, charges in self._charges:
            self.terms[term.name] += float(charges.amounts.sum())
        self.weighted: dict[str, float] = {
            term.name: problem.weights[term.group] * self.terms[term.name] for term in problem.terms
        }
        self.total: float = math.fsum(self.weighted.values())

    def __repr__(self) -> str:
        return f"<Score {self.total:.2f}, {'feasible' if self.feasible else 'not feasible'}>"

    @property
    def feasible(self) -> bool:
        """Whether the groups `unassigned` and `conflict` are zero."""
        return not any(self.terms[t.name] > 0 for t in self.problem.terms if t.group in HARD_GROUPS)

    @property
    def satisfaction(self) -> float:
        """The share of the three kinds of preference that is met, from 0 to 1."""
        unmet = sum(self.terms.get(name, 0) for name in PREFERENCE_TERMS)
        return 1 - unmet / (len(PREFERENCE_TERMS) * max(1, self.problem.slot_count))

    @cached_property
    def plan(self) -> Plan:
        """The plan, with its routes in start order and its cost filled in."""
        bound = None if self._bound is None else min(self._bound, self.total)
        cost = Cost(total=self.total, terms=dict(self.terms), bound=bound)
        plan = to_plan(self.problem, self.workers, self.starts, self._itemiser.slots)
        run = {**self._run, **made_under(self.problem.instance, self.problem.replan)}
        return attrs.evolve(plan, cost=cost, run=run)

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        """Every breach, the hard ones first."""
        found = (b for term, c in self._charges if term.breach for b in self._breaches(term, c))
        return tuple(sorted(found, key=lambda breach: not breach.hard))

    def _breaches(self, term: Term, charges: Charges) -> Iterator[Breach]:
        amounts, slots, workers, minutes = np.broadcast_arrays(*charges)
        for index in np.flatnonzero(amounts > 0):
            visit = self.problem.slots[slots[index]].id if slots[index] >= 0 else None
            worker = self.problem.workers[workers[index]].id if workers[index] >= 0 else None
            with blaming(term):
                message = term.breach.format(
                    visit=visit or "a visit",
                    worker=worker or "nobody",
                    minutes=math.ceil(round(float(minutes[index]), 6)),
                )
            yield Breach(
                term=term.name,
                visit=visit,
                worker=worker,
                amount=float(amounts[index]),
                hard=term.group in HARD_GROUPS,
                message=message,
            )


def score(problem: Instance | Problem, plan: Plan) -> Score:
    """Score a plan. Raises `InputError` if it is not a plan for this day."""
    problem = problem if isinstance(problem, Problem) else Problem(problem)
    plan.check(problem.instance)
    scored = Score(problem, *to_slots(problem, plan), run=plan.run)
    if plan.cost and math.isclose(plan.cost.total, scored.total, rel_tol=1e-9):
        scored._bound = plan.cost.bound
    return scored
