"""A scored plan as each worker's round of calls."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import attrs
import numpy as np

import wsrp


@attrs.frozen(kw_only=True)
class Call:
    """One slot. `travel` leads to it, and `wait` is the time to spare: negative in a conflict."""

    visit: wsrp.Visit
    start: float
    worker: str = ""
    travel: float = 0
    wait: float = 0
    partners: tuple[str, ...] = ()
    breaches: tuple[wsrp.Breach, ...] = ()

    @property
    def end(self) -> float:
        return self.start + self.visit.duration

    @property
    def note(self) -> str:
        return " ".join(dict.fromkeys(breach.message for breach in self.breaches))


@attrs.frozen(kw_only=True)
class Round:
    """One worker's day, from leaving home to its end."""

    worker: wsrp.Worker
    calls: tuple[Call, ...]
    last_leg: float
    absent: bool

    @property
    def leaves(self) -> float:
        """Rounded down to the minute, so that a worker who goes by it is on time."""
        return math.floor(self.calls[0].start - self.calls[0].travel)

    @property
    def returns(self) -> float:
        return self.calls[-1].end + self.last_leg

    @property
    def on_duty(self) -> list[tuple[float, float]]:
        """The worker's available spans, which for an absent one end with the round."""
        until = self.returns if self.absent else math.inf
        return [(begin, min(end, until)) for begin, end in self.worker.available or [(0, until)]]

    @property
    def visiting(self) -> float:
        return sum(call.visit.duration for call in self.calls)

    @property
    def travelling(self) -> float:
        return sum(call.travel for call in self.calls) + self.last_leg

    @property
    def waiting(self) -> float:
        return sum(max(call.wait, 0) for call in self.calls)


class Rota:
    """The `rounds` of the workers who have visits, and the `unassigned` slots in start order."""

    def __init__(self, score: wsrp.Score) -> None:
        self._score, self._problem = score, score.problem
        self._breaches: dict[str | None, list[wsrp.Breach]] = {}
        for breach in score.breaches:
            self._breaches.setdefault(breach.visit, []).append(breach)
        order = np.argsort(score.starts, kind="stable")
        routes: dict[int, list[int]] = {}
        for slot, worker in zip(order.tolist(), score.workers[order].tolist(), strict=True):
            routes.setdefault(worker, []).append(slot)
        self.unassigned = tuple(map(self._call, routes.pop(wsrp.UNASSIGNED, [])))
        self.rounds = tuple(self._round(worker, routes[worker]) for worker in sorted(routes))

    @property
    def calls(self) -> list[Call]:
        """Every slot, the unassigned ones first."""
        return [*self.unassigned, *(call for round_ in self.rounds for call in round_.calls)]

    def _round(self, worker: int, slots: list[int]) -> Round:
        return Round(
            worker=self._problem.workers[worker],
            calls=tuple(self._calls(worker, slots)),
            last_leg=float(self._problem.travel_minutes.last[slots[-1], worker]),
            absent=bool(self._problem.commitments.absent[worker]),
        )

    def _calls(self, worker: int, slots: list[int]) -> Iterator[Call]:
        legs, starts = self._problem.travel_minutes, self._score.starts
        yield self._call(slots[0], legs.first[slots[0], worker])
        for before, slot in pairwise(slots):
            travel = legs.between[before, slot]
            arrival = starts[before] + self._problem.duration[before] + travel
            yield self._call(slot, travel, starts[slot] - arrival)

    def _call(self, slot: int, travel: float = 0, wait: float = 0) -> Call:
        visit, people = self._problem.slots[slot], self._problem.workers
        team = {
            other: people[self._score.workers[other]].id
            for other in self._problem.slots_of[visit.id]
            if self._score.workers[other] >= 0
        }
        worker = team.pop(slot, "")
        return Call(
            visit=visit,
            start=float(self._score.starts[slot]),
            worker=worker,
            travel=float(travel),
            wait=float(wait),
            partners=tuple(team.values()),
            breaches=tuple(
                b for b in self._breaches.get(visit.id, ()) if b.worker in (worker, None)
            ),
        )
