"""An instance as read-only arrays over slots and workers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._day import travel
from wsrp._day.commitments import Commitments, commitments
from wsrp._day.shapes import Legs
from wsrp._model.instance import Instance, Visit, Worker
from wsrp._model.replan import Replan


class Choices(NamedTuple):
    """Some workers for each slot: `workers[slot, :count[slot]]`, in ascending order."""

    workers: Ints
    count: Ints  # type: ignore[assignment]


def choices(chosen: Flags) -> Choices:
    count = chosen.sum(axis=1)
    workers = np.zeros((len(chosen), max(1, count.max(initial=0))), dtype=np.int32)
    workers[np.arange(workers.shape[1]) < count[:, None]] = np.nonzero(chosen)[1]
    return Choices(frozen(workers, np.int32), frozen(count, np.int32))


class Day:
    """The facts of a day, before any cost is put on them. Fitness terms are built from it.

    `slots` holds the visit of each slot, in order of start. A worker is an index into
    `workers`. Tables are indexed `[slot, worker]`. When the day is planned again, `start` is
    the earliest start that remains, and a visit that has begun is no longer `flexible`.
    """

    def __init__(self, instance: Instance, replan: Replan | None = None) -> None:
        standing = replan or Replan()
        self.instance = standing._applied(Instance.from_data(instance.to_data()))
        self.replan = replan
        self.workers: tuple[Worker, ...] = self.instance.workers
        standing._check(self.instance)
        timing = {visit.id: standing._timing(visit) for visit in self.instance.visits}
        visits = sorted(self.instance.visits, key=lambda visit: timing[visit.id][0])
        self.slots: tuple[Visit, ...] = tuple(v for v in visits for _ in range(v.workers_needed))
        self.slot_count = len(self.slots)
        self.worker_count = len(self.workers)
        self.start: Floats = frozen([timing[visit.id][0] for visit in self.slots])
        self.duration: Floats = frozen([visit.duration for visit in self.slots])
        self.flexible: Flags = frozen([timing[visit.id][1] for visit in self.slots], bool)
        self.worker_index = {worker.id: index for index, worker in enumerate(self.workers)}
        ends = {visit.id: slot + 1 for slot, visit in enumerate(self.slots)}
        self.slots_of = {v.id: range(ends[v.id] - v.workers_needed, ends[v.id]) for v in visits}

    @cached_property
    def commitments(self) -> Commitments:
        """Who is absent, what is pinned or past, and who had which visit."""
        return commitments(self)

    @cached_property
    def distance(self) -> Legs:
        """The length of every leg."""
        return self._legs(travel.distances)

    @cached_property
    def travel_minutes(self) -> Legs:
        """The travel time of every leg."""
        return self._legs(travel.minutes)

    @cached_property
    def qualified(self) -> Flags:
        """Whether the worker has the visit's skills and is not excluded from it."""
        qualified = self.skills_lacked([visit.skills for visit in self.slots]) == 0
        for slot, visit in enumerate(self.slots):
            for name in visit.excluded_workers:
                qualified[slot, self.worker_index[name]] = False
        return frozen(qualified, bool)

    @cached_property
    def inside_area(self) -> Flags:
        """Whether the visit's area is one that the worker covers."""
        rows = {
            area: np.array([not (area and w.areas) or area in w.areas for w in self.workers])
            for area in {visit.area for visit in self.slots}
        }
        table = np.array([rows[visit.area] for visit in self.slots])
        return frozen(table.reshape(self.slot_count, self.worker_count), bool)

    @cached_property
    def inside_hours(self) -> Flags:
        """Whether the visit fits one of the worker's spans, starting on time."""
        closes = np.array([visit.latest_start or 0 for visit in self.slots]) * self.flexible
        latest = np.maximum(self.start, closes)
        inside = np.ones((self.slot_count, self.worker_count), dtype=bool)
        for index, worker in enumerate(self.workers):
            if worker.available:
                begins, ends = np.array(worker.available, dtype=float).T[:, :, None]
                starts = np.maximum(begins, self.start)
                fits = (starts <= latest) & (starts + self.duration <= ends)
                inside[:, index] = fits.any(axis=0)
        return frozen(inside, bool)

    @cached_property
    def available(self) -> Flags:
        """Both `inside_area` and `inside_hours`."""
        return frozen(self.inside_area & self.inside_hours, bool)

    @cached_property
    def preference(self) -> Floats:
        """The visit's level for the worker, from 0 to 1."""
        levels = np.zeros((self.slot_count, self.worker_count))
        for slot, visit in enumerate(self.slots):
            for name, level in visit.preferred_workers.items():
                levels[slot, self.worker_index[name]] = level
        return frozen(levels)

    @cached_property
    def preferred(self) -> Choices:
        """The workers whom each slot's visit gives a level above 0."""
        return choices(self.preference > 0)

    def skills_lacked(self, wanted: Sequence[Collection[str]]) -> Ints:
        """How many of the different skills in `wanted[slot]` each worker lacks."""
        holders: dict[str, list[int]] = {}
        for index, worker in enumerate(self.workers):
            for skill in set(worker.skills):
                holders.setdefault(skill, []).append(index)
        lacked = np.empty((len(wanted), self.worker_count), dtype=np.int32)
        seen: dict[frozenset[str], int] = {}
        for slot, skills in enumerate(map(frozenset, wanted)):
            if seen.setdefault(skills, slot) < slot:
                lacked[slot] = lacked[seen[skills]]
                continue
            lacked[slot] = len(skills)
            for skill in skills & holders.keys():
                lacked[slot, holders[skill]] -= 1
        return lacked

    def _legs(self, measure: Callable[[Instance, Ints, Ints], Floats]) -> Legs:
        index = {place.id: i for i, place in enumerate(self.instance.locations)}

        def places(names: list[str | None]) -> Ints:
            return np.array([index[name] if name else travel.NOWHERE for name in names], np.int32)

        stops = places([visit.location for visit in self.slots])
        homes = places([worker.home for worker in self.workers])
        ends = places([worker.end or worker.home for worker in self.workers])
        return Legs(
            between=frozen(measure(self.instance, stops, stops)),
            first=frozen(measure(self.instance, homes, stops).T),
            last=frozen(measure(self.instance, stops, ends)),
        )
