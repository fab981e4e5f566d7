"""Writes a solution."""

from __future__ import annotations

import json
import math
from itertools import pairwise
from typing import Any

import wsrp
from wsrp_uhhc._objective import TERM_OF
from wsrp_uhhc._stops import LUNCH, ROUNDING_SLACK, visits_by_name

TICKS_A_MINUTE = 2**30
"""Floats add and subtract whole ticks without error."""


def check(instance: wsrp.Instance) -> None:
    visits_by_name(instance)


def write(score: wsrp.Score) -> bytes:
    """A solution of the public unified home-care benchmark"""
    instance = score.problem.instance
    visits = {visit.id: visit for visit in instance.visits}
    starts = _exact_starts(score, visits)
    routes: dict[str, list[dict[str, Any]]] = {worker.id: [] for worker in instance.workers}
    for round_ in score.rounds:
        routes[round_.worker] = _stops(round_, starts, visits)
    served = (visits[name].location for name in sorted(starts, key=starts.__getitem__))
    solution = {
        "cost": {
            "objective": _plain(score.total),
            "violations": sum(breach.hard for breach in score.breaches),
        },
        "cost_components": {
            component: _plain(score.weighted[term])
            for component, term in TERM_OF.items()
            if score.weighted.get(term)
        },
        "global_ordering": list(dict.fromkeys([*served, *(v.location for v in instance.visits)])),
        "routes": [_route(name, stops) for name, stops in routes.items()],
    }
    return (json.dumps(solution, indent=1) + "\n").encode()


def _route(caregiver: str, stops: list[dict[str, Any]]) -> dict[str, Any]:
    """The authors' validator fails on an empty list of locations."""
    return {"caregiver_id": caregiver} | ({"locations": stops} if stops else {})


def _stops(
    round_: wsrp.Round, starts: dict[str, float], visits: dict[str, wsrp.Visit]
) -> list[dict[str, Any]]:
    stops = [
        {
            "patient": visits[call.visit].location,
            "service": visits[call.visit].skills[0],
            "arrival_time": _plain(starts[call.visit]),
            "departure_time": _plain(starts[call.visit] + visits[call.visit].duration),
        }
        for call in round_.calls
    ]
    if round_.lunch and round_.lunch_at:
        begin = _tick_from(_whole_if_near(round_.lunch[0]))
        place = sum(call.start < round_.lunch[0] for call in round_.calls)
        if place:
            previous = round_.calls[place - 1].visit
            trip = 0 if round_.lunch_at == previous else round_.calls[place].travel
            begin = max(begin, _tick_from(starts[previous] + visits[previous].duration + trip))
        lunch = {
            "patient": visits[round_.lunch_at].location,
            "service": LUNCH,
            "start_time": _plain(begin),
            "end_time": _plain(begin + round(round_.lunch[1] - round_.lunch[0], 6)),
        }
        stops.insert(place, lunch)
    return stops


def _exact_starts(score: wsrp.Score, visits: dict[str, wsrp.Visit]) -> dict[str, float]:
    """Each visit's start, without rounding errors: the format's rules allow for none.

    A start that is a hair too early for the stop or the link before it is moved that hair later.
    A real breach stays.
    """
    calls = [call for round_ in score.rounds for call in round_.calls]
    starts = {call.visit: _tick_from(_whole_if_near(call.start)) for call in calls}
    gaps = _least_gaps(score, visits, set(starts))
    for _ in calls:
        before = dict(starts)
        for earlier, later, gap in gaps:
            if 0 < starts[earlier] + gap - starts[later] <= ROUNDING_SLACK:
                starts[later] = _tick_from(starts[earlier] + gap)
        if starts == before:
            break
    return starts


def _least_gaps(
    score: wsrp.Score, visits: dict[str, wsrp.Visit], made: set[str]
) -> list[tuple[str, str, float]]:
    """Pairs of visits, with the least minutes from the start of the one to that of the other."""
    gaps = []
    for round_ in score.rounds:
        for previous, call in pairwise(round_.calls):
            gap = visits[previous.visit].duration + _tick_from(call.travel)
            if round_.lunch and previous.start < round_.lunch[0] < call.start:
                gap += _tick_from(round(round_.lunch[1] - round_.lunch[0], 6))
            gaps.append((previous.visit, call.visit, gap))
    for visit in visits.values():
        if (link := visit.after) and {visit.id, link.visit} <= made:
            least, most = link.gaps
            gaps += [(link.visit, visit.id, least), (visit.id, link.visit, -most)]
    return gaps


def _whole_if_near(minutes: float) -> float:
    return round(minutes) if abs(minutes - round(minutes)) < ROUNDING_SLACK / 10 else minutes


def _tick_from(minutes: float) -> float:
    return math.ceil(minutes * TICKS_A_MINUTE) / TICKS_A_MINUTE


def _plain(number: float) -> float:
    """A whole number is written without a decimal point."""
    return int(number) if number == int(number) else float(number)
