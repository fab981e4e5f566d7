"""What some events would mean, in a planner's terms: the difference of two rotas."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import attrs

from wsrp._defaults import UNASSIGNED_TERM
from wsrp._explain.offers import times_to_offer
from wsrp._model.instance import Visit
from wsrp._review.attention import attention
from wsrp._review.overview import Overview
from wsrp._rota.rota import Rota
from wsrp._score.score import Score
from wsrp._story.regular import series_of
from wsrp._text import clock, hours, listed

KM_A_MILE = 1.609344
MOST_NAMED = 12

NOTICED_SHIFT = 5
"""A visit that moves by fewer minutes has the same time, as far as its client is concerned."""


class _Figures(NamedTuple):
    visit_pay: float
    pay: float
    distance: float
    over_contract: float


@attrs.frozen(kw_only=True)
class WhatIf:
    """How one rota differs from another. Each figure is the second's less the first's.

    `unstaffed` are the visits to come that lack a worker in the second, and `problems` the
    sentences of all that keeps it from being feasible and did not keep the first. `pay` is for all
    hours worked, and `visit_pay` for those in visits. `distance` is in kilometres, or in the unit
    of a matrix, and `over_contract` in minutes. `other_carer` and `other_time` name clients.

    `offers` has, for each new call with a window, the spans of starts at which it can be made on
    all its days, with every other visit as the second rota has it.
    """

    unstaffed: tuple[str, ...]
    problems: tuple[str, ...]
    pay: float
    visit_pay: float
    distance: float
    over_contract: float
    other_carer: tuple[str, ...]
    other_time: tuple[str, ...]
    offers: Mapping[str, tuple[tuple[float, float], ...]]

    @classmethod
    def between(cls, before: Rota, after: Rota) -> WhatIf:
        old, new = before._story.standing, after._story.standing
        change = _Figures(*(b - a for a, b in zip(*map(_figures, (before, after)), strict=True)))
        other_carer, other_time = set(), set()
        for name in old.bookings.keys() & new.bookings.keys():
            was, becomes = old.bookings[name], new.bookings[name]
            if was.team and not set(becomes.team) <= set(was.team):
                other_carer.add(_client(new.visits[name]))
            if was.team and becomes.team and abs(becomes.moment - was.moment) >= NOTICED_SHIFT:
                other_time.add(_client(new.visits[name]))
        lacking = [shortfall.visit for shortfall in after.plan.unassigned]
        due = [name for name in lacking if not (new.is_past(name) or new.visits[name].optional)]
        return cls(
            unstaffed=tuple(due),
            problems=tuple(_new_problems(before.score, after.score, due)),
            **change._asdict(),
            other_carer=tuple(sorted(other_carer)),
            other_time=tuple(sorted(other_time)),
            offers=_offers(after.score, [v for v in new.instance.visits if v.id not in old.visits]),
        )

    @property
    def sentences(self) -> tuple[str, ...]:
        """All of it for people."""
        return tuple(self._sentences())

    def _sentences(self) -> Iterator[str]:
        if self.unstaffed:
            yield f"Not all is covered: {listed(self.unstaffed, MOST_NAMED)} would lack a worker."
        else:
            yield (
                "All is covered."
                if self.problems
                else "All is covered, and no rule is broken anew."
            )
        yield from (f"  {problem}" for problem in self.problems)
        yield f"Pay: {self.pay:+,.2f} for all hours worked, and {self.visit_pay:+,.2f} for visits."
        yield f"Travel: {self.distance / KM_A_MILE:+,.1f} miles ({self.distance:+,.1f} km)."
        sign = "-" if round(self.over_contract) < 0 else "+"
        yield f"Hours over contract: {sign}{hours(abs(self.over_contract))}."
        for what, clients in ("carer", self.other_carer), ("time", self.other_time):
            yield f"Clients who get another {what}: {listed(clients, MOST_NAMED)}."
        for call, spans in self.offers.items():
            times = [clock(a) if a == b else f"{clock(a)} to {clock(b)}" for a, b in spans]
            if times:
                yield f"{call} can be offered at {', '.join(times)}."
            else:
                yield f"{call} has no one time that suits all its days."


def _client(visit: Visit) -> str:
    return visit.client_name or visit._client_id


def _figures(rota: Rota) -> _Figures:
    score = rota.score
    rates = {worker.id: worker.hourly_cost for worker in score.problem.workers}
    weeks = Overview(score).hours
    return _Figures(
        visit_pay=sum(rates[round_.worker] * round_.visiting for round_ in score.rounds) / 60,
        pay=sum(rates[week.worker] * week.worked for week in weeks) / 60,
        distance=score.terms.get("distance", 0),
        over_contract=sum(max(week.worked - week.contract, 0) for week in weeks if week.contract),
    )


def _new_problems(before: Score, after: Score, unstaffed: list[str]) -> Iterator[str]:
    known = {(breach.term, breach.visit, breach.worker, breach.day) for breach in before.breaches}
    for breach in after.breaches:
        is_new = (breach.term, breach.visit, breach.worker, breach.day) not in known
        if breach.hard and is_new and breach.term != UNASSIGNED_TERM:
            yield breach.message
    for concern in attention(after) if unstaffed else ():
        if concern.kind == UNASSIGNED_TERM and concern.visit in unstaffed:
            yield concern.message


def _offers(score: Score, visits: list[Visit]) -> dict[str, tuple[tuple[float, float], ...]]:
    calls: dict[object, list[Visit]] = {}
    for visit in visits:
        if visit.latest_start is not None and not score.problem._standing.is_past(visit.id):
            calls.setdefault(series_of(visit), []).append(visit)
    return {
        own[0].series or own[0].id: times_to_offer(score, [visit.id for visit in own])
        for own in calls.values()
    }
