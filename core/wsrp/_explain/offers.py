"""The times at which a new call could be made, on all its days."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from wsrp._arrays import UNASSIGNED, Floats
from wsrp._explain.gaps import Gaps
from wsrp._explain.obstacles import lasting_obstacles
from wsrp._explain.trials import Trials
from wsrp._explain.vacancy import Vacancy
from wsrp._score.score import Score

STEP = 5
"""Times are offered on the marks of this many minutes."""


def times_to_offer(score: Score, visits: Sequence[str]) -> tuple[tuple[float, float], ...]:
    """The spans of starts at which each of the visits has enough workers, within their hours.

    Each visit is tried with all the others as they are planned, its own recurrences included.
    """
    starts = _starts_that_suit(score, visits[0], None)
    for visit in visits[1:]:
        starts = _starts_that_suit(score, visit, starts) if len(starts) else starts
    spans = np.split(starts, np.flatnonzero(np.diff(starts) > STEP) + 1)
    return tuple((float(span[0]), float(span[-1])) for span in spans if len(span))


def _starts_that_suit(score: Score, visit: str, among: Floats | None) -> Floats:
    problem = score.problem
    if problem.slots[problem.slots_of[visit].start].workers_needed > 1:
        workers = score.workers.copy()  # or the team that it has would tie it to their start
        workers[problem.slots_of[visit]] = UNASSIGNED
        score = Score(problem, workers, score.starts)
    vacancy = Vacancy(score, visit)
    if not (vacancy.seats and vacancy.on_time):
        return np.empty(0)
    if among is None:
        first, last = vacancy.on_time[0][0], vacancy.on_time[-1][1]
        among = STEP * np.arange(np.ceil(first / STEP), last // STEP + 1)
    starts = among[vacancy.is_on_time(among)]
    able = np.setdiff1d(
        np.arange(problem.worker_count), list(lasting_obstacles(problem, vacancy.slot))
    )
    openings = Gaps(vacancy, able.astype(np.int32)).openings(0, np.inf)
    fits = (openings.first <= starts[:, None] + vacancy.slack) & (starts[:, None] <= openings.last)
    rows, columns = np.nonzero(fits)
    if not len(rows):
        return np.empty(0)
    trials = Trials(vacancy, openings.workers[columns], starts[rows])
    suitable = trials.starts[trials.is_allowed & trials.is_available]
    found, counts = np.unique(suitable, return_counts=True)
    return found[counts >= len(vacancy.slots)]
