"""One plan, scored term by term."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import Any

import attrs
import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._charges.charge import Items, LaidOut
from wsrp._cost.problem import Problem
from wsrp._cost.terms import Part
from wsrp._defaults import HARD_GROUPS, PREFERENCE_TERMS
from wsrp._model.plan import Cost, Plan
from wsrp._plugins.registry import blaming
from wsrp._score.rounds import Round, rounds
from wsrp._score.slots import best_seating, stated_lunches, to_plan, to_slots
from wsrp._story.story import Story


@attrs.frozen(kw_only=True)
class Breach:
    """One charge of a term that has a `breach` sentence. `hard` ones make a plan infeasible."""

    term: str
    visit: str | None
    worker: str | None
    amount: float
    hard: bool
    message: str
    day: int | None = None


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
        _lunches: Floats | None = None,
    ) -> None:
        self.problem = problem
        self.workers: Ints = frozen(best_seating(problem, problem._checked([workers])[0]), np.int32)
        self.starts: Floats = frozen(problem._starts([starts], self.workers[None])[0].copy())
        self._bound, self._run = bound, {} if run is None else run
        self._lunches = _lunches
        self._laid_out = LaidOut(problem, self.workers, self.starts, _lunches)
        self._charges = [
            (part, charges)
            for part in problem._parts
            for charges in part.shape.items(self._laid_out)
        ]
        self.terms: dict[str, float] = {term.name: 0.0 for term in problem.terms}
        for part, charges in self._charges:
            self.terms[part.term.name] += float(charges.amounts.sum())
        self.weighted: dict[str, float] = {
            term.name: problem.weight_of(term) * self.terms[term.name] for term in problem.terms
        }
        self.total: float = math.fsum(self.weighted.values())

    def __reduce__(self) -> tuple[Any, ...]:
        again = partial(Score, bound=self._bound, run=self._run, _lunches=self._lunches)
        return again, (self.problem, self.workers, self.starts)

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
        """The plan, with its routes in start order, its cost and its rota's memory."""
        bound = None if self._bound is None else min(self._bound, self.total)
        cost = Cost(total=self.total, terms=dict(self.terms), bound=bound)
        routed = self._laid_out.routes.slots
        plan = to_plan(self.problem, self.workers, self.starts, routed, self._lunches)
        return self.problem._footing.remembering(attrs.evolve(plan, cost=cost, run=self._run))

    def _with_memory(self, story: Story) -> Score:
        """A copy whose plan remembers something more, which no cost depends on."""
        other = object.__new__(Score)
        vars(other).update(vars(self))
        other.plan = attrs.evolve(self.plan, memory=story)
        return other

    @cached_property
    def rounds(self) -> tuple[Round, ...]:
        """Each worker's day that has a visit, by worker and then by day."""
        return tuple(rounds(self.problem, self._laid_out.routes))

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        """Every breach, the hard ones first."""
        listed = ((part, charges) for part, charges in self._charges if part.term.breach)
        found = (breach for part, charges in listed for breach in self._breaches(part, charges))
        return tuple(sorted(found, key=lambda breach: not breach.hard))

    def _breaches(self, part: Part, charges: Items) -> Iterator[Breach]:
        problem, term = self.problem, part.term
        amounts, slots, workers, minutes, days = map(np.ravel, np.broadcast_arrays(*charges))
        for index in np.flatnonzero(amounts > 0):
            visit = problem.slots[slots[index]] if slots[index] >= 0 else None
            worker = problem.workers[workers[index]].id if workers[index] >= 0 else None
            day = visit.day if visit else int(days[index])
            with blaming(term):
                message = term.breach.format(
                    visit=visit.id if visit else "a visit",
                    worker=worker or "nobody",
                    minutes=math.ceil(round(float(minutes[index]), 5)),
                )
            yield Breach(
                term=term.name,
                visit=visit.id if visit else None,
                worker=worker,
                amount=float(amounts[index]),
                hard=term.group in HARD_GROUPS,
                message=self._when(part, day) + message,
                day=day if day >= 0 and problem.day_count > 1 else None,
            )

    def _when(self, part: Part, day: int) -> str:
        """What a message begins with, to say which of several days or weeks it is about."""
        days = self.problem.day_count
        if part.shape.is_weekly:
            return f"Week {day // 7 + 1}: " if days > 7 else ""
        return f"{self.problem.instance.day_name(day)}: " if days > 1 and day >= 0 else ""


def score_routes(problem: Problem, plan: Plan) -> Score:
    """For a plan that is known to fit the problem."""
    lunches = stated_lunches(problem, plan)
    scored = Score(problem, *to_slots(problem, plan), run=plan.run, _lunches=lunches)
    if plan.cost and math.isclose(plan.cost.total, scored.total, rel_tol=1e-9):
        scored._bound = plan.cost.bound
    return scored
