"""A score's rounds, with the names, notes and concerns that a report shows beside them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import attrs
import numpy as np

import wsrp


def severity(concerns: Iterable[wsrp.Concern]) -> str:
    """The class that colours what these concern: `hard`, `soft` or none."""
    kinds = {concern.hard for concern in concerns}
    return "hard" if True in kinds else "soft" if kinds else ""


@attrs.frozen(kw_only=True)
class Call:
    """One slot. `travel` leads to it, and `gap` is the time to spare: negative in a conflict."""

    visit: wsrp.Visit
    client: str
    address: str | None
    start: float
    end: float
    worker: str
    travel: float
    gap: float
    partners: tuple[str, ...]
    note: str
    concerns: tuple[wsrp.Concern, ...]

    @property
    def whom(self) -> str:
        """The client's name, or else what the sheets call them."""
        return self.visit.client_name or self.client

    @property
    def severity(self) -> str:
        return severity(self.concerns)

    @property
    def attention(self) -> str:
        return " ".join(dict.fromkeys(concern.message for concern in self.concerns))


@attrs.frozen(kw_only=True)
class Round:
    """One worker's day. The `worker` has that day's home and hours; `times` are the score's."""

    worker: wsrp.Worker
    times: wsrp.Round
    calls: tuple[Call, ...]
    absent: bool
    concerns: tuple[wsrp.Concern, ...]

    @property
    def day(self) -> int:
        return self.times.day

    @property
    def severity(self) -> str:
        return severity(self.concerns)

    @property
    def attention(self) -> str:
        return " ".join(concern.message for concern in self.concerns)

    @property
    def lunch(self) -> str:
        """Such as `12:00–12:30`, if the rules give them one."""
        return "–".join(map(wsrp.clock, self.times.lunch or ()))

    @property
    def leaves(self) -> float:
        """Rounded down to the minute, so that a worker who goes by it is on time."""
        return math.floor(self.times.leaves)

    @property
    def on_duty(self) -> list[tuple[float, float]]:
        """The worker's available spans, which for an absent one end with the round."""
        until = self.times.returns if self.absent else math.inf
        return [(begin, min(end, until)) for begin, end in self.worker.available or [(0, until)]]


class Client(NamedTuple):
    id: str
    name: str | None
    address: str | None
    carers: list[wsrp.Worker]
    calls: list[Call]

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.name != self.id else self.id

    @property
    def visit_count(self) -> int:
        return len({call.visit.id for call in self.calls})


class Layout:
    """A score's `rounds` by worker and day, and its `unassigned` slots by day and start."""

    def __init__(self, score: wsrp.Score) -> None:
        self.score = score
        self.instance = score.problem.instance
        self.overview = wsrp.Overview(score)
        self.concerns = wsrp.attention(score)
        self.workers = {worker.id: worker for worker in self.instance.workers}
        self._addresses = {place.id: place.address for place in self.instance.locations}
        self._of_visit: dict[str, list[wsrp.Concern]] = {}
        self._of_worker: dict[tuple[str, int | None], list[wsrp.Concern]] = {}
        for concern in self.concerns:
            if concern.visit:
                self._of_visit.setdefault(concern.visit, []).append(concern)
            elif concern.worker:
                self._of_worker.setdefault((concern.worker, concern.day), []).append(concern)
        self.rounds = tuple(map(self._round, score.rounds))
        empty = map(self._call, np.flatnonzero(score.workers < 0).tolist())
        self.unassigned = tuple(sorted(empty, key=lambda call: (call.visit.day, call.start)))

    @cached_property
    def calls(self) -> Sequence[Call]:
        """Every slot: the unassigned ones, and then day after day."""
        rounds = sorted(self.rounds, key=lambda round_: round_.day)
        return [*self.unassigned, *(call for round_ in rounds for call in round_.calls)]

    @cached_property
    def rounds_of(self) -> Mapping[str, Sequence[Round]]:
        """The rounds of each worker who has any."""
        found: dict[str, list[Round]] = {}
        for round_ in self.rounds:
            found.setdefault(round_.worker.id, []).append(round_)
        return found

    @cached_property
    def clients(self) -> Sequence[Client]:
        calls: dict[str, list[Call]] = {client: [] for client in self.overview.carers}
        for call in sorted(self.calls, key=lambda call: (call.visit.day, call.start)):
            calls[call.client].append(call)
        return [
            Client(
                id=client,
                name=next(filter(None, (call.visit.client_name for call in own)), None),
                address=own[0].address,
                carers=[self.workers[worker] for worker in self.overview.carers[client]],
                calls=own,
            )
            for client, own in calls.items()
        ]

    def total(self, measure: str) -> float:
        """The sum over all rounds of one of the lengths of `wsrp.Round`."""
        return sum(getattr(round_, measure) for round_ in self.score.rounds)

    def concerns_of_worker(self, worker: str, day: int | None) -> Sequence[wsrp.Concern]:
        """Those that are about a whole day, or without a day about a week."""
        return self._of_worker.get((worker, day), ())

    def _round(self, times: wsrp.Round) -> Round:
        problem = self.score.problem
        return Round(
            worker=on_day(self.workers[times.worker], times.day),
            times=times,
            calls=tuple(self._call(call.slot, call) for call in times.calls),
            absent=bool(problem.away[times.day, problem.worker_index[times.worker]]),
            concerns=tuple(self.concerns_of_worker(times.worker, times.day)),
        )

    def _call(self, slot: int, times: wsrp.Call | None = None) -> Call:
        score, problem = self.score, self.score.problem
        visit = problem.slots[slot]
        team = {
            other: problem.workers[score.workers[other]].id
            for other in problem.slots_of[visit.id]
            if score.workers[other] >= 0
        }
        worker = team.pop(slot, "")
        start = float(score.starts[slot])
        concerns = self._of_visit.get(visit.id, ())
        return Call(
            visit=visit,
            client=problem.clients[slot],
            address=self._addresses[visit.location],
            start=start,
            end=times.end if times else start + visit.duration,
            worker=worker,
            travel=times.travel if times else 0,
            gap=times.gap if times else 0,
            partners=tuple(team.values()),
            note=problem.replan.notes.get(visit.id, "") if problem.replan else "",
            concerns=tuple(c for c in concerns if c.worker in (worker, None)),
        )


def on_day(worker: wsrp.Worker, day: int) -> wsrp.Worker:
    """The worker with that day's home and hours."""
    shift = next((shift for shift in worker.days if shift.day == day), None)
    if not shift:
        return worker
    return attrs.evolve(
        worker,
        home=shift.home or worker.home,
        end=shift.end or worker.end,
        available=shift.available or worker.available,
    )
