"""`wsrp.explain`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property

import attrs
import numpy as np

from wsrp._arrays import UNASSIGNED
from wsrp._errors import InputError, brief, suggest
from wsrp._explain import wording
from wsrp._explain.obstacles import Obstacle
from wsrp._explain.survey import Survey, least_for_each
from wsrp._explain.trials import NOISE
from wsrp._explain.vacancy import Vacancy
from wsrp._explain.ways_round import NO_DIFFERENCE, by_term, way_round
from wsrp._score.score import Score

MOST_TRIED_IN_BRIEF = 60


@attrs.frozen(kw_only=True)
class Alternative:
    """The plan with `worker` on the visit at `start`, in an empty slot or in place of another.

    `total` is what that adds to the cost, and `terms` holds each term's weighted part of it.
    """

    worker: str
    replaces: str | None
    start: float
    total: float
    terms: Mapping[str, float]


class Explanation:
    """Why one visit has the workers that it has. Every other visit is taken as it is planned.

    `workers` are those on the visit, and `missing` is how many it lacks.
    """

    def __init__(self, score: Score, visit: str) -> None:
        self._score = score
        self._most_tried: int | None = None
        self._vacancy = Vacancy(score, visit)
        self.visit = visit
        self.workers = tuple(map(self._name, self._vacancy.team))
        self.missing = len(self._vacancy.slots) - len(self.workers)

    def __repr__(self) -> str:
        return f"<Explanation of {self.visit}: {self.reason}>"

    @cached_property
    def obstacles(self) -> Mapping[str, tuple[Obstacle, ...]]:
        """For each other worker, what keeps them from making the visit on time; or nothing.

        A worker with `lasting` obstacles has only those. A pinned or past visit has no others.
        """
        if not self._vacancy.seats:
            return {}
        return {self._name(worker): found for worker, found in self._survey.obstacles.items()}

    @cached_property
    def alternatives(self) -> tuple[Alternative, ...]:
        """Each worker who could take the visit without a conflict, if late. The cheapest first."""
        tried = [found for seat in self._vacancy.seats for found in self._alternatives_in(seat)]
        best: dict[str, Alternative] = {}
        for alternative in sorted(tried, key=lambda alternative: alternative.total):
            best.setdefault(alternative.worker, alternative)
        return tuple(best.values())

    @cached_property
    def reason(self) -> str:
        """In a sentence or two, why the visit lacks a worker, or who else could make it."""
        vacancy = self._vacancy
        if not vacancy.seats:
            is_past = self._score.problem.commitments.past[vacancy.slot]
            return "Its start has passed." if is_past else "It is pinned."
        survey = self._survey
        words = wording.reason(
            self.obstacles,
            available=set(map(self._name, survey.available)),
            shortfall={self._name(worker): amount for worker, amount in survey.shortfall.items()},
            staffed=len(self.workers),
            missing=self.missing,
            untried=survey.untried,
        )
        return f"{words} {way_round(survey)}".rstrip() if vacancy.empty_seats else words

    @cached_property
    def _survey(self) -> Survey:
        return Survey(self._vacancy, self._most_tried)

    def _name(self, worker: int) -> str:
        return self._score.problem.workers[worker].id

    def _alternatives_in(self, seat: int) -> Iterator[Alternative]:
        survey = self._survey
        trials = survey.trials
        amounts = trials.added(np.arange(len(trials.workers), dtype=np.int32)[:, None], [seat])
        holder = int(self._score.workers[seat])
        if holder != UNASSIGNED:
            amounts = amounts - amounts[:, [survey.as_planned[holder]]]
        forbidden = amounts[[part.forbids for part in trials.parts]]
        possible = survey.possible & ~(forbidden > NOISE).any(axis=0)
        totals = trials.weights @ amounts
        for worker, trial in least_for_each(trials.workers, totals, possible).items():
            start = float(trials.starts[trial])
            terms = by_term(trials, amounts[:, trial])
            total = float(totals[trial])
            if self._seats_differ:
                total, terms = self._scored_in_full(seat, worker, start)
            replaces = None if holder == UNASSIGNED else self._name(holder)
            name = self._name(worker)
            yield Alternative(worker=name, replaces=replaces, start=start, total=total, terms=terms)

    @cached_property
    def _seats_differ(self) -> bool:
        """Whether a term tells the seats apart, so that a newcomer may make others change seats."""
        slots = self._vacancy.slots
        problem = self._score.problem
        if slice(slots.start, slots.stop) not in problem._unlike_slots:
            return False
        # A pin that is kept is what tells them apart, and it holds its worker in their seat.
        is_kept = self._score.workers[slots] == problem.commitments.workers[slots]
        return not (problem.commitments.held[slots] & is_kept).any()

    def _scored_in_full(
        self, seat: int, worker: int, start: float
    ) -> tuple[float, dict[str, float]]:
        score = self._score
        workers = score.workers.copy()
        workers[seat] = worker
        starts = score.starts.copy()
        starts[self._vacancy.slots] = start
        other = Score(score.problem, workers, starts)
        terms = {name: cost - score.weighted[name] for name, cost in other.weighted.items()}
        changed = {name: cost for name, cost in terms.items() if abs(cost) > NO_DIFFERENCE}
        return other.total - score.total, changed


def explain(score: Score, visit: str) -> Explanation:
    """Why a visit lacks a worker, or who else could make it and at what cost."""
    if visit not in score.problem.slots_of:
        advice = suggest(visit, score.problem.slots_of) or " Name one of the day's visits."
        raise InputError(f"There is no visit {brief(visit)}.{advice}")
    return Explanation(score, visit)


def explain_in_brief(score: Score, visit: str) -> Explanation:
    """For one of many visits. Only the likeliest workers are tried, to be quick in any agency."""
    explanation = explain(score, visit)
    explanation._most_tried = MOST_TRIED_IN_BRIEF
    return explanation
