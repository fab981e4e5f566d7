"""Where a visit would fit between the stops of workers' routes."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints
from wsrp._charges.routes import Routes, Stops
from wsrp._explain.vacancy import Vacancy


class Openings(NamedTuple):
    """Ranges of starts at which a worker would reach the visit, and then their next one."""

    workers: Ints
    first: Floats
    last: Floats


class Blocker(NamedTuple):
    """A slot in the way. `trip` is the minutes between it and ours, if they could be in turn."""

    slot: int
    trip: float


class Gaps:
    """A route of n stops has n + 1 gaps, from its beginning to its end. Arrays are by gap.

    The times come from the scorer, which is shown each route with the visit in every gap.
    """

    def __init__(self, vacancy: Vacancy, workers: Ints) -> None:
        """`workers` are in ascending order."""
        self._vacancy = vacancy
        score = vacancy.score
        problem = score.problem
        planned = score._laid_out.routes
        kept = np.isin(planned.workers, workers) & ~np.isin(planned.slots, vacancy.slots)
        kept &= problem.day_of[planned.slots] == vacancy.visit.day
        stop_columns = np.searchsorted(workers, planned.workers[kept])
        stop_counts = np.bincount(stop_columns, minlength=len(workers))

        columns = np.repeat(np.arange(len(workers), dtype=np.int32), 2 * stop_counts + 1)
        slots = np.full(len(columns), vacancy.slot, dtype=np.int32)
        # Before a stop come the earlier stops, a gap for each, and one more gap for each route.
        stop_places = 2 * np.arange(len(stop_columns)) + stop_columns + 1
        slots[stop_places] = planned.slots[kept]
        routes = Routes(problem, Stops(slots, score.starts[slots], columns, workers))

        gap_places = np.flatnonzero(slots == vacancy.slot)
        self.workers: Ints = routes.workers[gap_places]
        self.arrival: Floats = routes.arrival[gap_places]
        self._trip_there = routes.trip[gap_places]
        self._is_last = routes.is_last[gap_places]
        next_places = np.where(self._is_last, gap_places, gap_places + 1)
        self._next_slot = slots[next_places]
        self._trip_onward = routes.trip[next_places]
        self._next_slack = problem._timetable.slots["slack"][self._next_slot]
        start_by = routes.start[next_places] - self._trip_onward - vacancy.visit.duration
        self._start_by = np.where(self._is_last, np.inf, start_by)

    def openings(self, first: float, last: float) -> Openings:
        """The parts of the gaps that lie within a range of starts."""
        every = slice(None)
        fits = self._fit(every, every, first, last)
        until = np.minimum(last, self._start_by[fits])
        # An arrival may be late by the slack, and so a start may come that much before it.
        since = np.maximum(first, np.minimum(self.arrival[fits], until + self._next_slack[fits]))
        since = np.minimum(since, last)
        return Openings(self.workers[fits], since, np.maximum(since, until))

    def arrival_from_home(self, worker: int) -> float:
        return float(self.arrival[np.searchsorted(self.workers, worker)])

    def blockers(self, workers: Ints) -> dict[int, list[Blocker] | None]:
        """For each worker, the fewest stops that would have to go for the visit to be on time.

        None if no number of them would do.
        """
        found: dict[int, list[Blocker] | None] = dict.fromkeys(workers.tolist())
        before = np.flatnonzero(np.isin(self.workers, workers))
        count = 0
        while len(before):
            # With `count` stops gone, the gap `before` them and the one after them become one.
            fits = np.zeros(len(before), dtype=bool)
            for first, last in self._vacancy.on_time:
                fits |= self._fit(before, before + count, first, last)
            cleared, firsts = np.unique(self.workers[before[fits]], return_index=True)
            for worker, gap in zip(cleared.tolist(), before[fits][firsts].tolist(), strict=True):
                found[worker] = [self._blocker(stop) for stop in range(gap, gap + count)]
            has_more = ~self._is_last[before + count]
            before = before[has_more & ~np.isin(self.workers[before], cleared)]
            count += 1
        return found

    def _fit(self, entered: Any, left: Any, first: float, last: float) -> Flags:
        until = np.minimum(last, self._start_by[left] + self._next_slack[left])
        return (first <= until) & (self.arrival[entered] <= until + self._vacancy.slack)

    def _blocker(self, gap: int) -> Blocker:
        """The stop that follows a gap."""
        vacancy = self._vacancy
        slot = int(self._next_slot[gap])
        start = vacancy.score.starts[slot]
        if start + vacancy.score.problem.duration[slot] <= vacancy.on_time[-1][1]:
            return Blocker(slot, float(self._trip_there[gap + 1]))
        if start >= vacancy.earliest + vacancy.visit.duration:
            return Blocker(slot, float(self._trip_onward[gap]))
        return Blocker(slot, 0.0)
