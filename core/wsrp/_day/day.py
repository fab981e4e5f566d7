"""An instance as read-only arrays over slots and workers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import attrs
import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen, row_blocks
from wsrp._day.commitments import Commitments, commitments, timing_of
from wsrp._day.presence import absent_for, away, told
from wsrp._day.shapes import Legs
from wsrp._day.timetable import Timetable, draw_up, inside_hours
from wsrp._model import travel
from wsrp._model.instance import Instance, Visit, Worker
from wsrp._model.validation import MODES
from wsrp._story.doors import footing_of
from wsrp._story.replan import Replan

Measurer = Callable[[Any, Any, int], Floats]
"""Gives a length or a cost for trips from origins to destinations, by a mode."""


class Choices(NamedTuple):
    """Some workers for each slot: `workers[slot, :count[slot]]`, in ascending order."""

    workers: Ints
    count: Ints  # type: ignore[assignment]


def choices(chosen: Flags) -> Choices:
    count = chosen.sum(axis=1)
    workers = np.zeros((len(chosen), max(1, count.max(initial=0))), dtype=np.int32)
    for rows in row_blocks(*chosen.shape):
        listed = np.arange(workers.shape[1]) < count[rows, None]
        workers[rows][listed] = np.nonzero(chosen[rows])[1]
    return Choices(frozen(workers, np.int32), frozen(count, np.int32))


class Day:
    """The facts of a day, or of several, before any cost is put on them. Terms are built from it.

    `slots` holds the visit of each slot, in order of day and start. A worker is an index into
    `workers`. Tables are indexed `[slot, worker]`. Times are minutes after the midnight of the
    day `day_of[slot]`. When the day is planned again, `start` is the earliest start that
    remains, and a visit that has begun is no longer `flexible`.
    """

    def __init__(self, instance: Instance, replan: Replan | None = None) -> None:
        self._footing = footing_of(instance, replan)
        self._standing = self._footing.story.standing
        self.instance = self._standing.instance
        self.replan: Replan | None = None
        if self._footing.is_replanned:
            is_given = replan and replan._footing is self._footing
            self.replan = replan if is_given else self._footing.replan()
        self.workers: tuple[Worker, ...] = self.instance.workers
        timing = {visit.id: timing_of(self._footing, visit) for visit in self.instance.visits}
        visits = sorted(self.instance.visits, key=lambda visit: (visit.day, timing[visit.id][0]))
        self.slots: tuple[Visit, ...] = tuple(v for v in visits for _ in range(v.workers_needed))
        self.slot_count = len(self.slots)
        self.worker_count = len(self.workers)
        self.day_count = self.instance.day_count
        self.day_of: Ints = frozen([visit.day for visit in self.slots], np.int32)
        self.start: Floats = frozen([timing[visit.id][0] for visit in self.slots])
        self.duration: Floats = frozen([visit.duration for visit in self.slots])
        self.flexible: Flags = frozen([timing[visit.id][1] for visit in self.slots], bool)
        self.worker_index = {worker.id: index for index, worker in enumerate(self.workers)}
        ends = {visit.id: slot + 1 for slot, visit in enumerate(self.slots)}
        self.slots_of = {v.id: range(ends[v.id] - v.workers_needed, ends[v.id]) for v in visits}
        self._travel = travel.TripMeter(self.instance)
        self._place_index = {place.id: i for i, place in enumerate(self.instance.locations)}
        self.place: Ints = self._places([visit.location for visit in self.slots])
        self._modes: Ints = frozen([MODES.index(w.mode) for w in self.workers], np.int32)

    def __repr__(self) -> str:
        days = f", {self.day_count} days" if self.day_count > 1 else ""
        sizes = f"{self.slot_count} slots, {self.worker_count} workers{days}"
        return f"<{type(self).__name__} {self.instance.name!r}: {sizes}>"

    @cached_property
    def clients(self) -> tuple[str, ...]:
        """The client of each slot."""
        return tuple(visit._client_id for visit in self.slots)

    @cached_property
    def commitments(self) -> Commitments:
        """Who is absent, what is pinned or past, and who had which visit."""
        return commitments(self)

    @cached_property
    def away(self) -> Flags:
        """Whether the worker is absent, by `[day, worker]`."""
        return away(self)

    @cached_property
    def kept_off(self) -> Flags:
        """Whether the planner has taken the worker off the slot's visit."""
        table = np.zeros((self.slot_count, self.worker_count), dtype=bool)
        for visit, names in self._standing.kept_off.items():
            slots = self.slots_of.get(visit, range(0))
            workers = [self.worker_index[name] for name in names if name in self.worker_index]
            table[slots.start : slots.stop, workers] = True
        return frozen(table & ~self.commitments.past[:, None], bool)

    @cached_property
    def absent_for(self) -> Flags:
        """Whether the worker is absent for the slot's whole day, or during a slot that is fixed."""
        return absent_for(self)

    @property
    def has_short_absences(self) -> bool:
        """Whether a slot that can move could overlap an absence for a part of its day."""
        return bool(self._timetable.absences.size and self.flexible.any())

    @cached_property
    def _told(self) -> Floats:
        return told(self)

    @cached_property
    def working(self) -> Flags:
        """Whether it is not the worker's day off, by `[day, worker]`."""
        working = np.zeros((self.day_count, self.worker_count), dtype=bool)
        for index, worker in enumerate(self.workers):
            days = [shift.day for shift in worker.days if shift.day < self.day_count]
            working[days if worker.days else slice(None), index] = True
        return frozen(working, bool)

    def by_day(self, field: str, default: float) -> Floats:
        """A number that workers state, such as `max_minutes`, by `[day, worker]`."""
        values = [[getattr(worker, field) for worker in today] for today in self._workers_by_day]
        table = np.array(values, dtype=float).reshape(self.day_count, self.worker_count)
        return frozen(np.where(np.isnan(table), default, table))

    def rule(self, name: str, default: float) -> Floats:
        """Each worker's value of a working rule: their own, the instance's, or `default`."""
        shared = getattr(self.instance.rules, name)
        own = (getattr(worker.rules, name) for worker in self.workers)
        values = np.array([shared if value is None else value for value in own], dtype=float)
        return frozen(np.where(np.isnan(values), default, values))

    def minutes_between(self, origins: Any, destinations: Any) -> Floats:
        """The car's travel time between places such as `place[slot]`. The two broadcast."""
        return self._travel.minutes(np.asarray(origins), np.asarray(destinations), travel.CAR)

    @cached_property
    def distance(self) -> Legs:
        """The length of every leg. Between visits it is the car's."""
        return self._legs(self._travel.distance)

    @cached_property
    def travel_minutes(self) -> Legs:
        """The travel time of every leg. Between visits it is the car's."""
        return self._legs(self._travel.minutes)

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
        latest = np.where(self.flexible, self.latest_on_time.max(axis=1), self.start)
        return inside_hours(self._timetable, self.start, np.maximum(self.start, latest))

    @cached_property
    def latest_on_time(self) -> Floats:
        """The last start that is not late, by `[slot, window]`; infinite without a window.

        A visit with fewer windows than another repeats its last.
        """
        count = self._timetable.opens.shape[1]
        table = np.full((self.slot_count, count), np.inf)
        for slot, visit in enumerate(self.slots):
            if visit.latest_start is not None:
                closes = [visit.latest_start, *(end for _, end in visit.later_windows)]
                table[slot] = closes + closes[-1:] * (count - len(closes))
                table[slot] -= visit.duration * visit.ends_in_window
        return frozen(table)

    @cached_property
    def available(self) -> Flags:
        """Both `inside_area` and `inside_hours`, and not on a day off."""
        return frozen(self.inside_area & self.inside_hours & self.working[self.day_of], bool)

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

    @cached_property
    def _workers_by_day(self) -> list[list[Worker]]:
        """Each worker as they are on each day, with what their shift states for it."""
        days = [list(self.workers) for _ in range(self.day_count)]
        for index, worker in enumerate(self.workers):
            for shift in worker.days:
                fields = attrs.asdict(shift, recurse=False)
                stated = {name: value for name, value in fields.items() if value not in (None, ())}
                if stated.pop("day") < self.day_count:
                    days[shift.day][index] = attrs.evolve(worker, **stated)
        return days

    @cached_property
    def _timetable(self) -> Timetable:
        return draw_up(self)

    def _places(self, names: Sequence[str | None]) -> Ints:
        indices = [self._place_index[name] if name else travel.NOWHERE for name in names]
        return frozen(indices, np.int32)

    def _legs(self, measure: Measurer) -> Legs:
        between = np.empty((self.slot_count, self.slot_count))
        for rows, block in self._blocks_between(measure, travel.CAR):
            between[rows] = block
        first = self._home_legs(measure, outward=True)
        last = self._home_legs(measure, outward=False)
        return Legs(between=frozen(between), first=frozen(first), last=frozen(last))

    def _blocks_between(self, measure: Measurer, mode: int) -> Iterator[tuple[slice, Floats]]:
        """The table `[slot, next slot]`, some rows at a time."""
        places, column_of = np.unique(self.place, return_inverse=True)
        for rows in row_blocks(self.slot_count, self.slot_count):
            yield rows, measure(self.place[rows, None], places, mode)[:, column_of]

    def _home_legs(self, measure: Measurer, *, outward: bool) -> Floats:
        """A new table `[slot, worker]` of the trips from home, or else to the day's end."""
        table = np.empty((self.slot_count, self.worker_count))
        routes = self._timetable.routes.reshape(self.worker_count, self.day_count)
        for mode in np.unique(self._modes).tolist():
            workers = self._modes == mode
            homes = routes["home" if outward else "end"][workers].T
            for rows in row_blocks(*table.shape):
                ends = homes[self.day_of[rows]], self.place[rows, None]
                origins, destinations = ends if outward else ends[::-1]
                table[rows, workers] = measure(origins, destinations, mode)
        return table
