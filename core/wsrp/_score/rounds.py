"""A scored plan as each worker's rounds, with every time that a report may show."""

from __future__ import annotations

import math
from collections.abc import Iterator

import attrs
import numpy as np

from wsrp._arrays import SLACK
from wsrp._charges.routes import Routes
from wsrp._day.day import Day
from wsrp._day.shapes import Measure

USUAL_BREAK = 20
"""The shortest gap that is shown as a break where no `min_break` is stated."""


@attrs.frozen(kw_only=True)
class Call:
    """One stop of a round. `travel` leads to it, after a `gap` that is negative in a conflict."""

    visit: str
    slot: int
    start: float
    end: float
    travel: float
    gap: float


@attrs.frozen(kw_only=True)
class Round:
    """One worker's day, from leaving home to its end. The lengths are minutes, as in `Measure`.

    `travelling` includes the trips from and to home. `breaks` and `lunch` are (from, to), and
    `lunch_at` is the visit at whose place lunch is taken. `rest` is the time since their round
    before, if there is one.
    """

    worker: str
    day: int
    calls: tuple[Call, ...]
    leaves: float
    returns: float
    visiting: float
    travelling: float
    waiting: float
    worked: float
    duty: float
    runs: int
    breaks: tuple[tuple[float, float], ...]
    lunch: tuple[float, float] | None
    lunch_at: str | None
    rest: float | None


def rounds(day: Day, routes: Routes) -> Iterator[Round]:
    columns = routes.slots, routes.start, routes.end, routes.trip, routes.gap
    calls = [
        Call(visit=day.slots[slot].id, slot=slot, start=start, end=end, travel=trip, gap=gap)
        for slot, start, end, trip, gap in zip(*(c.tolist() for c in columns), strict=True)
    ]
    firsts, lasts = np.flatnonzero(routes.is_first), np.flatnonzero(routes.is_last)
    for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True):
        facts, route = routes.facts[first], routes.route[first]
        measures = routes.measures[:, facts.day, facts.worker].tolist()
        own = tuple(calls[first : last + 1])
        lunch_begins = float(routes.lunches.begin[route])
        has_lunch = not math.isnan(lunch_begins)
        leaves = own[0].start - own[0].travel
        if has_lunch and facts.lunch_on_route and lunch_begins < own[0].start:
            leaves = lunch_begins - own[0].travel
        yield Round(
            worker=day.workers[facts.worker].id,
            day=int(facts.day),
            calls=own,
            leaves=leaves,
            returns=float(routes.returns[route]),
            visiting=measures[Measure.VISITING],
            travelling=measures[Measure.BUSY] - measures[Measure.VISITING],
            waiting=measures[Measure.WAITING],
            worked=measures[Measure.WORKED],
            duty=measures[Measure.DUTY],
            runs=int(measures[Measure.RUNS]),
            breaks=tuple(_breaks(own, float(facts.min_break) or USUAL_BREAK)),
            lunch=(lunch_begins, lunch_begins + float(facts.lunch_minutes)) if has_lunch else None,
            lunch_at=calls[routes.lunches.at[route]].visit if has_lunch else None,
            rest=None if math.isnan(measures[Measure.REST]) else measures[Measure.REST],
        )


def _breaks(calls: tuple[Call, ...], shortest: float) -> Iterator[tuple[float, float]]:
    """A break is taken before the trip that follows it."""
    for call in calls[1:]:
        if call.gap >= shortest - SLACK:
            yield call.start - call.travel - call.gap, call.start - call.travel
