"""Tries every worker on one visit, and finds what keeps each from making it on time."""

from __future__ import annotations

import math

import numpy as np

from wsrp._arrays import Flags, Floats, Ints
from wsrp._charges.assignment import AssignmentCharge
from wsrp._defaults import AVAILABILITY_GROUP
from wsrp._explain.breaches import breached, link_obstacles
from wsrp._explain.gaps import Blocker, Gaps
from wsrp._explain.obstacles import Obstacle, lasting_obstacles
from wsrp._explain.reach import can_reach
from wsrp._explain.starts import starts_to_try
from wsrp._explain.trials import Trials
from wsrp._explain.vacancy import Vacancy
from wsrp._model.travel import CAR
from wsrp._text import clock, listed


class Survey:
    """`obstacles` has every worker who is not on the visit, and `shortfall` says by how much a
    worker who fits in time breaches the rules. `possible` marks the trials that breach nothing.

    With `most_tried`, only that many of those who could ever make the visit are tried. The others
    are then not in `obstacles`, and `untried` counts them.
    """

    def __init__(self, vacancy: Vacancy, most_tried: int | None = None) -> None:
        self.vacancy = vacancy
        problem = vacancy.score.problem
        lasting = lasting_obstacles(problem, vacancy.slot)
        others = [worker for worker in range(problem.worker_count) if worker not in vacancy.team]
        able = np.array([worker for worker in others if worker not in lasting], np.int32)
        self.untried = max(0, len(able) - (most_tried or len(able)))
        if self.untried:
            able = _likeliest(vacancy, able, len(able) - self.untried)
            others = sorted({*able.tolist(), *lasting}.difference(vacancy.team))
        self.gaps = Gaps(vacancy, able)

        # Everyone is also tried as planned, whether or not that fits: it shows the limits that
        # hold at any start, and what the present workers cost.
        fitting_workers, fitting_starts = starts_to_try(vacancy, self.gaps)
        everyone = np.append(able, vacancy.team).astype(np.int32)
        self.trials = Trials(
            vacancy,
            np.append(fitting_workers, everyone),
            np.append(fitting_starts, np.full(len(everyone), vacancy.planned_start)),
        )
        self.as_planned = {w: len(fitting_workers) + i for i, w in enumerate(everyone.tolist())}
        fits = np.arange(len(self.trials.workers)) < len(fitting_workers)
        on_time = fits & vacancy.is_on_time(self.trials.starts)
        self.possible: Flags = fits & self.trials.is_allowed
        usual = on_time & self.possible & self.trials.is_available
        self.available = set(self.trials.workers[usual].tolist())

        breaches = self.trials.breaches.sum(axis=0)
        nearest = least_for_each(self.trials.workers, breaches, on_time)
        self.shortfall = {worker: float(breaches[trial]) for worker, trial in nearest.items()}
        clashing = np.setdiff1d(able, list(nearest)).astype(np.int32)
        blockers = self.gaps.blockers(clashing) if vacancy.keeps_its_links else {}
        self.obstacles: dict[int, tuple[Obstacle, ...]] = {}
        for worker in others:
            if worker in lasting:
                found = lasting[worker]
            elif worker in nearest:
                found = self._breached(worker, nearest[worker], at_its_start=True)
            else:
                found = self._when_clashing(worker, blockers)
            self.obstacles[worker] = tuple(found)

    def _breached(self, worker: int, trial: int, *, at_its_start: bool) -> list[Obstacle]:
        rules = breached(self.trials, trial, at_its_start=at_its_start)
        return [*rules, *link_obstacles(self.vacancy, worker)]

    def _when_clashing(
        self, worker: int, blockers: dict[int, list[Blocker] | None]
    ) -> list[Obstacle]:
        vacancy = self.vacancy
        found = self._breached(worker, self.as_planned[worker], at_its_start=False)
        if not vacancy.keeps_its_links:
            return found
        if in_the_way := blockers[worker]:
            visits = tuple(vacancy.score.problem.slots[slot].id for slot, _ in in_the_way)
            described = listed([self._described(blocker) for blocker in in_the_way])
            return [*found, Obstacle("visits", f"has {described}", visits)]
        arrival = clock(math.ceil(self.gaps.arrival_from_home(worker)))
        if self._is_out_of_reach(worker):
            return [Obstacle("reach", f"cannot get there in time, nor before {arrival} from home")]
        return [*found, Obstacle("visits", f"could not be there before {arrival}")]

    def _is_out_of_reach(self, worker: int) -> bool:
        """A visit with a soft window can always be made, if late."""
        problem = self.vacancy.score.problem
        slot = self.vacancy.slot
        if not problem.flexible[slot]:
            return not can_reach(problem, slot, worker, float(problem.start[slot]))
        last_chance = float(problem.latest_on_time[slot].max())
        is_too_far = self.gaps.arrival_from_home(worker) > last_chance + self.vacancy.slack
        is_hard = self.vacancy.visit.hard_window
        return is_hard and is_too_far and not can_reach(problem, slot, worker, last_chance)

    def _described(self, blocker: Blocker) -> str:
        score = self.vacancy.score
        visit = score.problem.slots[blocker.slot]
        start = score.starts[blocker.slot]
        trip = f", a {math.ceil(round(blocker.trip, 5))}-minute trip away" if blocker.trip else ""
        return f"{visit.id} ({clock(start)}-{clock(start + visit.duration)}{trip})"


def _likeliest(vacancy: Vacancy, workers: Ints, count: int) -> Ints:
    """Those in whose hours and areas the visit lies come first, and then those who live nearest."""
    problem, slot = vacancy.score.problem, vacancy.slot
    unavailable = np.zeros(len(workers))
    for part in problem._parts:
        if part.term.group == AVAILABILITY_GROUP and isinstance(part.shape, AssignmentCharge):
            unavailable += part.shape.table[slot, workers]
    homes = problem._timetable.routes["home"][workers * problem.day_count + vacancy.visit.day]
    distances = problem._travel.distance(homes, problem.place[slot], CAR)
    return np.sort(workers[np.lexsort((distances, unavailable))[:count]])


def least_for_each(workers: Ints, values: Floats, among: Flags) -> dict[int, int]:
    """Each worker's trial with the least value; of equals, the first."""
    trials = np.flatnonzero(among)
    trials = trials[np.argsort(values[trials].round(6), kind="stable")]
    found, firsts = np.unique(workers[trials], return_index=True)
    return dict(zip(found.tolist(), trials[firsts].tolist(), strict=True))
