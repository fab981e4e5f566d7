"""Asks the scorer's own rules what it would cost to give the visit to workers at given starts.

Scoring a whole plan for each would take far too long on a week. So each trial is one worker's
days with the visit added, and all are measured at once.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from wsrp._arrays import Flags, Floats, Ints
from wsrp._charges.charge import Charge, Variants
from wsrp._charges.routes import Routes, Stops
from wsrp._defaults import AVAILABILITY_GROUP
from wsrp._explain.vacancy import Vacancy

NOISE = 1e-9


class Trials:
    """Trial t gives the visit to `workers[t]` at `starts[t]`.

    In `routes`, column t is that worker's days with the visit, and column `without[t]` is their
    days without it. Amounts are unweighted, by `[part, trial]`.
    """

    def __init__(self, vacancy: Vacancy, workers: Ints, starts: Floats) -> None:
        self.vacancy = vacancy
        self.workers = workers
        self.starts = starts
        self.parts = [part for part in vacancy.score.problem._parts if part.counts]
        self.weights = np.array([part.weight for part in self.parts])
        people, places = np.unique(workers, return_inverse=True)
        self.without = len(workers) + places.astype(np.int32)
        self.routes = self._lay_out(np.concatenate([workers, people]))
        self._charged: dict[Charge, Floats] = {}

    @cached_property
    def alone(self) -> Floats:
        """What each trial adds, as if enough others came too where several are lacking."""
        each = np.arange(len(self.workers), dtype=np.int32)[:, None]
        return self.added(each, [self.vacancy.slot], staffed=self.vacancy.empty_seats)

    @cached_property
    def breaches(self) -> Floats:
        """The part of `alone` that is forbidden."""
        forbids = np.array([part.forbids for part in self.parts])
        return np.where(forbids[:, None] & (self.alone > NOISE), self.alone, 0)

    @cached_property
    def is_allowed(self) -> Flags:
        return self.breaches.sum(axis=0) == 0

    @cached_property
    def is_available(self) -> Flags:
        """Whether a trial lies within its worker's hours and areas."""
        parts = [part.term.group == AVAILABILITY_GROUP for part in self.parts]
        return self.alone[parts].sum(axis=0) <= NOISE

    def added(self, teams: Ints, seats: list[int], staffed: list[int] | None = None) -> Floats:
        """What each team adds to the plan in which `seats` are empty.

        A team is a row of trials with one start, one for each seat. Tallies of slots count the
        seats as filled, or else those in `staffed`.
        """
        variants = Variants(
            plan=self.vacancy.score._laid_out,
            visit=self.vacancy.slots,
            seats=seats,
            hoped_for=staffed or [],
            teams=teams,
            starts=self.starts[teams[:, 0]],
            tried=self.routes,
            without=self.without,
            charged=self._charged,
        )
        return np.array([part.shape.added(variants) for part in self.parts])

    def _lay_out(self, crew: Ints) -> Routes:
        vacancy = self.vacancy
        problem = vacancy.score.problem
        planned = vacancy.score._laid_out.routes
        kept = np.flatnonzero(~np.isin(planned.slots, vacancy.slots))  # worker after worker
        begins = np.searchsorted(planned.workers[kept], crew, "left")
        counts = np.searchsorted(planned.workers[kept], crew, "right") - begins
        columns = np.repeat(np.arange(len(crew), dtype=np.int32), counts)
        places_in_column = np.arange(len(columns)) - (np.cumsum(counts) - counts)[columns]
        copied = kept[begins[columns] + places_in_column]
        trials = np.arange(len(self.workers), dtype=np.int32)
        stops = Stops(
            slots=np.append(planned.slots[copied], np.full_like(trials, vacancy.slot)),
            starts=np.append(planned.start[copied], self.starts),
            columns=np.append(columns, trials),
            crew=crew,
        )
        return Routes(problem, stops.in_start_order(problem))
