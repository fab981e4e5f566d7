"""`wsrp.explain`."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from itertools import compress

import attrs

from wsrp._errors import InputError, brief, suggest
from wsrp._explain import wording
from wsrp._explain.obstacles import Obstacle, lasting_obstacles
from wsrp._explain.openings import Openings
from wsrp._score.score import Score

NO_DIFFERENCE = 1e-6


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
        problem = score.problem
        self._score, self._slots = score, problem.slots_of[visit]
        self._team: list[int] = [w for w in score.workers[self._slots].tolist() if w >= 0]
        movable = [slot for slot in self._slots if not problem.commitments.held[slot]]
        self._open = [slot for slot in movable if score.workers[slot] < 0] or movable
        self.visit = visit
        self.workers = tuple(problem.workers[worker].id for worker in self._team)
        self.missing = len(self._slots) - len(self._team)

    def __repr__(self) -> str:
        return f"<Explanation of {self.visit}: {self.reason}>"

    @cached_property
    def obstacles(self) -> Mapping[str, tuple[Obstacle, ...]]:
        """For each other worker, what keeps them from making the visit on time; or nothing.

        A worker with `lasting` obstacles has only those. A pinned or past visit has no others.
        """
        problem, found = self._score.problem, {}
        for index, worker in enumerate(problem.workers if self._open else ()):
            if index not in self._team:
                lasting = tuple(lasting_obstacles(problem, self._open[0], index))
                found[worker.id] = lasting or tuple(self._openings.obstacles(index))
        return found

    @cached_property
    def alternatives(self) -> tuple[Alternative, ...]:
        """Each worker who could take the visit without a conflict, if late. The cheapest first."""
        best = []
        for name, obstacles in self.obstacles.items():
            if not any(obstacle.lasting for obstacle in obstacles):
                worker = self._score.problem.worker_index[name]
                starts = self._openings.starts(worker)
                tried = [self._try(worker, slot, start) for slot in self._open for start in starts]
                best += sorted(tried, key=lambda alternative: alternative.total)[:1]
        return tuple(sorted(best, key=lambda alternative: alternative.total))

    @cached_property
    def reason(self) -> str:
        """In a sentence or two, why the visit lacks a worker, or who else could make it."""
        problem, slot = self._score.problem, self._slots.start
        if not self._open:
            return "Its start has passed." if problem.commitments.past[slot] else "It is pinned."
        available = set(compress(problem.worker_index, problem.available[slot]))
        return wording.reason(self.obstacles, available, len(self._team), self.missing)

    @cached_property
    def _openings(self) -> Openings:
        return Openings(self._score, self._slots)

    def _try(self, worker: int, slot: int, start: float) -> Alternative:
        score, people = self._score, self._score.problem.workers
        workers, starts = score.workers.copy(), score.starts.copy()
        workers[slot], starts[self._slots] = worker, start
        other = Score(score.problem, workers, starts)
        terms = {name: cost - score.weighted[name] for name, cost in other.weighted.items()}
        return Alternative(
            worker=people[worker].id,
            replaces=people[score.workers[slot]].id if score.workers[slot] >= 0 else None,
            start=start,
            total=other.total - score.total,
            terms={name: cost for name, cost in terms.items() if abs(cost) > NO_DIFFERENCE},
        )


def explain(score: Score, visit: str) -> Explanation:
    """Why a visit lacks a worker, or who else could make it and at what cost."""
    if visit not in score.problem.slots_of:
        advice = suggest(visit, score.problem.slots_of) or " Name one of the day's visits."
        raise InputError(f"There is no visit {brief(visit)}.{advice}")
    return Explanation(score, visit)
