"""Where a visit would fit into a worker's day, with every other visit left at its time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wsrp._explain.obstacles import Obstacle
from wsrp._score.score import Score
from wsrp._text import clock, listed


class Bond(NamedTuple):
    """A staffed visit that is linked to ours, and the starts that it leaves ours."""

    visit: str
    earliest: float
    latest: float
    barred: frozenset[int]


class Openings:
    """One visit, taken out of a plan, against each worker's route.

    A visit with a window may get a new start, unless a worker who stays on it is held to the
    present one.
    """

    def __init__(self, score: Score, slots: range) -> None:
        self._score, self._schedule = score, score.problem.schedule
        self._slot = slot = slots.start
        self._duration = float(self._schedule.duration[slot])
        self._slack = float(self._schedule.slack[slot])
        self._bonds = list(self._linked())
        self._earliest, self._latest, self._on_time = self._range(slots)
        starts, travel = score.starts, self._schedule.travel
        self._arrive_after = (starts + self._schedule.duration + travel[:, slot]).tolist()
        self._start_before = (starts - travel[slot] - self._duration).tolist()
        self._routes: list[list[int]] = [[] for _ in score.problem.workers]
        order = score._itemiser.routes.slots
        for other, worker in zip(order.tolist(), score.workers[order].tolist(), strict=True):
            if other not in slots:
                self._routes[worker].append(other)

    def obstacles(self, worker: int) -> Iterator[Obstacle]:
        """What in the plan keeps the worker from making the visit on time."""
        yield from self._hard_obstacles(worker)
        if self._earliest > self._latest:
            return
        blockers = self._blockers(worker)
        if blockers is None:
            arrival = self._schedule.from_home[self._slot, worker]
            yield Obstacle("visits", f"could not be there before {clock(math.ceil(arrival))}")
        elif blockers:
            visits = tuple(self._score.problem.slots[slot].id for slot in blockers)
            yield Obstacle("visits", f"has {listed(list(map(self._timed, blockers)))}", visits)

    def starts(self, worker: int) -> list[float]:
        """The starts, on time or late, among which is the cheapest that breaks no hard rule."""
        if any(self._hard_obstacles(worker)):
            return []
        begins = self._schedule.spans[worker, :, 0].tolist()
        found: set[float] = set()
        for place in range(len(self._routes[worker]) + 1):
            if gap := self._gap(worker, place, place, self._latest):
                found |= {gap[0], *(begin for begin in begins if gap[0] < begin <= gap[1])}
        return sorted(found)

    def _hard_obstacles(self, worker: int) -> Iterator[Obstacle]:
        worked = sum(self._schedule.duration[slot] for slot in self._routes[worker])
        most = self._score.problem.limits.max_minutes[worker]
        if worked + self._duration > most:
            yield Obstacle("hours", f"has only {max(most - worked, 0):g} min of their hours left")
        for bond in self._bonds:
            if worker in bond.barred:
                message = f"has {bond.visit}, which must have another worker"
                yield Obstacle("link", message, (bond.visit,))
        if self._earliest > self._latest:
            visits = tuple(bond.visit for bond in self._bonds)
            yield Obstacle("link", f"could not keep it in step with {listed(visits)}", visits)

    def _blockers(self, worker: int) -> list[int] | None:
        """The fewest visits that would have to go. None if no number of them would do."""
        route = self._routes[worker]
        for count in range(len(route) + 1):
            for first in range(len(route) - count + 1):
                if self._gap(worker, first, first + count, self._on_time):
                    return route[first : first + count]
        return None

    def _gap(self, worker: int, kept: int, resumed: int, by: float) -> tuple[float, float] | None:
        """The possible starts between a route's first `kept` stops and those from `resumed` on."""
        route = self._routes[worker]
        if kept:
            arrival = self._arrive_after[route[kept - 1]]
        else:
            arrival = float(self._schedule.from_home[self._slot, worker])
        if resumed < len(route):
            following = route[resumed]
            by = min(by, self._start_before[following] + self._schedule.slack[following])
        if self._earliest > by or arrival > by + self._slack:
            return None
        return max(self._earliest, min(arrival, by)), by

    def _range(self, slots: range) -> tuple[float, float, float]:
        """The earliest start, the latest that breaks no hard rule, and the latest on time."""
        score, slot = self._score, self._slot
        planned, staffed = float(score.starts[slot]), (score.workers[slots] >= 0).any()
        if not self._schedule.flexible[slot] or (staffed and len(slots) > 1):
            kept = all(b.earliest <= planned <= b.latest for b in self._loose_bonds())
            return planned, planned if kept else -math.inf, planned
        earliest = max([float(self._schedule.earliest[slot]), *(b.earliest for b in self._bonds)])
        latest = min([math.inf, *(bond.latest for bond in self._bonds)])
        if latest < earliest <= latest + self._slack:
            latest = earliest
        due = max(score.problem.slots[slot].latest_start or 0, earliest, planned * staffed)
        return earliest, latest, min(due, latest)

    def _loose_bonds(self) -> Iterator[Bond]:
        """The bonds with the slack that scoring allows a link."""
        for bond in self._bonds:
            other = self._score.problem.slots_of[bond.visit].start
            slack = max(self._slack, self._schedule.slack[other])
            yield bond._replace(earliest=bond.earliest - slack, latest=bond.latest + slack)

    def _linked(self) -> Iterator[Bond]:
        schedule, slot = self._schedule, self._slot
        later = np.unique(schedule.lead[schedule.link == slot]).tolist()
        pairs = [(child, child, -1) for child in later]
        pairs += [(schedule.link[slot], slot, 1)] if schedule.link[slot] >= 0 else []
        for other, child, sign in pairs:
            team = self._score.workers[other : other + schedule.size[other]]
            if (team >= 0).any():
                gaps = sign * schedule.min_gap[child], sign * schedule.max_gap[child]
                earliest, latest = sorted(float(self._score.starts[other] + gap) for gap in gaps)
                barred = frozenset(team.tolist() if schedule.other_worker[child] else ())
                yield Bond(self._score.problem.slots[other].id, earliest, latest, barred)

    def _timed(self, slot: int) -> str:
        visit, start = self._score.problem.slots[slot], self._score.starts[slot]
        return f"{visit.id} ({clock(start)}-{clock(start + visit.duration)})"
