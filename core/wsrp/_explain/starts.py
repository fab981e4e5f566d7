"""The starts that are worth trying for each worker."""

from __future__ import annotations

import math

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._charges.timing import TimingCharge
from wsrp._cost.terms import of_kind
from wsrp._explain.gaps import Gaps, Openings
from wsrp._explain.vacancy import Vacancy

STOPS_AT_ONCE = 20_000
"""About how many stops the trials of one question may hold. The scorer takes 1 µs for each."""

USUAL_DELAY = 90
LONGEST_DELAY = 720
"""The minutes of an opening that are searched closely for a late start, and at all."""


def trial_budget(vacancy: Vacancy) -> int:
    """How many trials hold `STOPS_AT_ONCE` stops."""
    problem = vacancy.score.problem
    stops_a_worker = problem.slot_count / max(1, problem.worker_count)
    return max(1, int(STOPS_AT_ONCE / (stops_a_worker + problem.day_count)))


def starts_to_try(vacancy: Vacancy, gaps: Gaps) -> tuple[Ints, Floats]:
    """Pairs of a worker and a start, on time or late, at which the visit fits their route.

    The cost of a start changes course only at a few marks, unless working rules price waits,
    breaks or rest. Then every minute is tried too, or every few where there are very many.
    """
    problem = vacancy.score.problem
    if not vacancy.keeps_its_links:
        return np.empty(0, np.int32), np.empty(0)
    on_time = _joined([gaps.openings(first, last) for first, last in vacancy.on_time])
    pairs = [(on_time.workers, on_time.first), (on_time.workers, on_time.last)]
    if vacancy.can_move:
        at_any_time = gaps.openings(vacancy.earliest, vacancy.latest)
        pairs += [(at_any_time.workers, at_any_time.first), _marks(vacancy, at_any_time)]
        if any(part.shape.prices_time and part.counts for part in problem._parts):
            budget = trial_budget(vacancy)
            late = gaps.openings(vacancy.on_time[0][1], vacancy.latest)
            pairs.append(_minutes(on_time, LONGEST_DELAY, budget * 3 // 4))
            pairs.append(_minutes(late, USUAL_DELAY, budget // 3))
            pairs.append(_minutes(late, LONGEST_DELAY, budget // 4))
    table = np.unique(np.hstack([np.array(pair) for pair in pairs]), axis=1)
    return table[0].astype(np.int32), table[1]


def edges_of_hours(vacancy: Vacancy, workers: Ints) -> Floats:
    """The first and last starts inside each of the workers' spans, by `[worker, edge]`."""
    problem = vacancy.score.problem
    spans = problem._timetable.open_spans[workers * problem.day_count + vacancy.visit.day]
    return np.hstack([spans[:, :, 0], spans[:, :, 1] - vacancy.visit.duration])


def _joined(several: list[Openings]) -> Openings:
    return Openings._make(map(np.concatenate, zip(*several, strict=True)))


def _marks(vacancy: Vacancy, openings: Openings) -> tuple[Ints, Floats]:
    """The edges of hours and the times that terms name, where they lie inside an opening."""
    problem = vacancy.score.problem
    named = [timing.at[vacancy.slot] for timing, _, _ in of_kind(problem._parts, TimingCharge)]
    for_all = np.unique(np.concatenate([[], *named]))
    marks = np.hstack(
        [edges_of_hours(vacancy, openings.workers), np.tile(for_all, (len(openings.workers), 1))]
    )
    inside = (openings.first[:, None] < marks) & (marks <= openings.last[:, None])
    rows, columns = np.nonzero(inside & np.isfinite(marks))
    return openings.workers[rows], marks[rows, columns]


def _minutes(openings: Openings, longest: float, most: int) -> tuple[Ints, Floats]:
    """Whole minutes in the openings, as close together as `most` of them allows."""
    lengths = np.minimum(openings.last - openings.first, longest)
    step = max(1, math.ceil(lengths.sum() / max(1, most)))
    firsts = np.ceil(openings.first / step)
    counts = (np.floor((openings.first + lengths) / step) - firsts + 1).astype(np.intp)
    rows = np.repeat(np.arange(len(counts)), counts)
    places = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
    return openings.workers[rows], (firsts[rows] + places) * step
