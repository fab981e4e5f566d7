"""The facts of time, as records that kernels and NumPy both read.

A route is one worker's day, and has the number `worker × days + day`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from wsrp._arrays import SLACK, Flags, Floats, Records, frozen, records, row_blocks
from wsrp._model.plan import ROUNDING_SLACK
from wsrp._text import MINUTES_A_DAY

if TYPE_CHECKING:
    from wsrp._day.day import Day

Span = tuple[float, float]

SLOT_FIELDS: dict[str, Any] = {
    "earliest": float,
    "duration": float,
    "slack": float,  # minutes by which an arrival may be late without a conflict
    "min_gap": float,  # from the start of `link`, as if that were on the same day
    "max_gap": float,
    "day": np.int32,
    "lead": np.int32,  # the first slot of its visit
    "workers_needed": np.int32,  # how many slots its visit has
    "link": np.int32,  # the lead of the visit that its visit is after, or -1
    "site": np.int32,  # its row and column in a `Routing`'s tables of trips
    "flexible": bool,
    "past": bool,
    "other_worker": bool,
    "same_window": bool,
}
ROUTE_FIELDS: dict[str, Any] = {
    "departure": float,  # the earliest, or -inf
    "latest_return": float,  # or inf
    "now": float,  # when the day is planned again, counted from this day's midnight; or -inf
    "rests_from": float,  # the end of the worker's last route before day 0, or NaN
    "long_gap": float,
    "min_break": float,
    "max_stretch": float,
    "lunch_minutes": float,
    "lunch_from": float,
    "lunch_until": float,
    "worker": np.int32,
    "day": np.int32,
    "mode": np.int32,
    "home": np.int32,  # a place, as is the next
    "end": np.int32,
    "site": np.int32,  # its row is the trips from home, and its column those to the end
    "lunch_on_route": bool,
    "lunch_before_visit": bool,
    "leaves_at_once": bool,
}


class Timetable(NamedTuple):
    slots: Records
    routes: Records
    spans: Floats  # [route, span]: (from, to), padded by repeats; (-inf, inf) if none
    opens: Floats  # [slot, window]: -inf for the first, and padded with inf
    absences: Floats  # [route, absence]: (from, to) of those for a part of the day, padded with 0
    open_spans: Floats  # `spans` without the absences, which is what a slot that can move has


def draw_up(day: Day) -> Timetable:
    by_route = (worker for days in zip(*day._workers_by_day, strict=True) for worker in days)
    hours = [sorted(worker.available) or [(-np.inf, np.inf)] for worker in by_route]
    absences = _absences(day)
    spans = open_spans = _padded_spans(hours)
    if absences.size:
        open_spans = _padded_spans(list(map(_without, hours, absences.tolist())))
    return Timetable(_slots(day), _routes(day), spans, _openings(day), absences, open_spans)


def _slots(day: Day) -> Records:
    slots = records(day.slot_count, **SLOT_FIELDS)
    slots["earliest"] = day.start
    slots["duration"] = day.duration
    slots["slack"] = [SLACK if v.latest_start is None else ROUNDING_SLACK for v in day.slots]
    slots["day"] = day.day_of
    slots["lead"] = [day.slots_of[visit.id].start for visit in day.slots]
    slots["workers_needed"] = [visit.workers_needed for visit in day.slots]
    slots["flexible"] = day.flexible
    slots["past"] = day.commitments.past
    slots["link"] = -1
    slots["max_gap"] = np.inf
    for slot, visit in enumerate(day.slots):
        if link := visit.after:
            other = day.slots_of[link.visit].start
            days_between = MINUTES_A_DAY * (visit.day - day.slots[other].day)
            slots["link"][slot] = other
            slots["min_gap"][slot] = link.gaps[0] - days_between
            slots["max_gap"][slot] = link.gaps[1] - days_between
            slots["other_worker"][slot] = link.other_worker
            # A visit that has been retimed, or has begun, has no windows left to match.
            both_move = day.flexible[slot] and day.flexible[other]
            windows_match = len(visit.later_windows) == len(day.slots[other].later_windows) > 0
            slots["same_window"][slot] = link.same_window and both_move and windows_match
    return slots


def _routes(day: Day) -> Records:
    routes = records(day.worker_count * day.day_count, **ROUTE_FIELDS)
    table = routes.reshape(day.worker_count, day.day_count).T  # a view, by [day, worker]
    days = np.arange(day.day_count)[:, None]
    table["worker"] = np.arange(day.worker_count)
    table["day"] = days
    table["mode"] = day._modes
    for today, workers in enumerate(day._workers_by_day):
        table["home"][today] = day._places([worker.home for worker in workers])
        table["end"][today] = day._places([worker.end or worker.home for worker in workers])
    table["departure"] = day.by_day("earliest_departure", -np.inf)
    table["latest_return"] = day.by_day("latest_return", np.inf)
    now = day._standing.now
    table["now"] = -np.inf if now is None else now - MINUTES_A_DAY * days
    last_ends = day._standing.story.earlier.last_ends
    table["rests_from"] = [last_ends.get(worker.id, np.nan) for worker in day.workers]
    for name in ("long_gap", "max_stretch", "lunch_until"):
        table[name] = day.rule(name, np.inf)
    for name in ("min_break", "lunch_from", "lunch_on_route", "leaves_at_once"):
        table[name] = day.rule(name, 0)
    table["lunch_before_visit"] = day.rule("lunch_before_visit", 0)
    table["lunch_on_route"] |= table["lunch_before_visit"]
    table["lunch_minutes"] = day.rule("lunch_minutes", 0) * (day.working & ~day.away)
    table["leaves_at_once"] &= np.isfinite(table["departure"])
    return routes


def _padded_spans(listed: list[list[Span]]) -> Floats:
    most = max(map(len, listed), default=1)
    padded = [spans + spans[-1:] * (most - len(spans)) for spans in listed]
    return frozen(np.array(padded, dtype=float).reshape(len(listed), most, 2))


def _absences(day: Day) -> Floats:
    """A route runs into the next day at night, so that day's absences count too."""
    by_route: dict[int, list[Span]] = {}
    for name, absences in day._standing.absences.items():
        for today in range(day.day_count) if name in day.worker_index else ():
            worker, midnight = day.worker_index[name], MINUTES_A_DAY * today
            own = [(begin - midnight, end - midnight) for begin, end in absences]
            own = [(begin, end) for begin, end in own if end > 0 and begin < 2 * MINUTES_A_DAY]
            if not day.away[today, worker]:
                by_route[worker * day.day_count + today] = own
    most = max(map(len, by_route.values()), default=0)
    table = np.zeros((day.worker_count * day.day_count, most, 2))
    for route, own in by_route.items():
        table[route, : len(own)] = np.reshape(own, (-1, 2))
    return frozen(table)


def _without(spans: list[Span], absences: list[Span]) -> list[Span]:
    for begin, end in absences:
        if begin < end:
            parts = ([(first, min(last, begin)), (max(first, end), last)] for first, last in spans)
            spans = [(first, last) for pair in parts for first, last in pair if first < last]
    return spans or [(0, 0)]


def _openings(day: Day) -> Floats:
    most = 1 + max((len(visit.later_windows) for visit in day.slots), default=0)
    opens = np.full((day.slot_count, most), np.inf)
    opens[:, 0] = -np.inf
    for slot, visit in enumerate(day.slots):
        for window, (begin, _) in enumerate(visit.later_windows, start=1):
            opens[slot, window] = begin
    return frozen(opens)


def sets_off(day: Day, slots: Any, workers: Any, free_from: Any) -> Floats:
    """When workers who are free from some time can leave for slots: not before being told."""
    if not day._told.size:
        return np.asarray(free_from, dtype=float)
    return np.maximum(free_from, day._told[slots, workers])


def meets_an_absence(absences: Floats, start: Any, duration: Any) -> Flags:
    """Whether a visit overlaps one of `absences[..., absence, 2]`."""
    begins, ends = absences[..., 0], absences[..., 1]
    return np.asarray(
        ((begins < (start + duration)[..., None]) & (start[..., None] < ends)).any(-1)
    )


def fits_a_span(spans: Floats, earliest: Any, latest: Any, duration: Any) -> Flags:
    """Whether a visit lies inside one of `spans[..., span, 2]`, for some start in a range."""
    starts = np.maximum(spans[..., 0], earliest[..., None])
    fits = (starts <= latest[..., None]) & (starts + duration[..., None] <= spans[..., 1])
    return np.asarray(fits.any(axis=-1))


def inside_hours(timetable: Timetable, earliest: Floats, latest: Floats) -> Flags:
    """`fits_a_span` for each slot and each worker, on the slot's day."""
    slots = timetable.slots
    days = int(timetable.routes["day"].max(initial=0)) + 1
    spans = timetable.spans.reshape(-1, days, *timetable.spans.shape[1:]).swapaxes(0, 1)
    inside = np.empty((len(slots), spans.shape[1]), dtype=bool)
    for rows in row_blocks(len(slots), spans[0].size):
        times = earliest[rows, None], latest[rows, None], slots["duration"][rows, None]
        inside[rows] = fits_a_span(spans[slots["day"][rows]], *times)
    return frozen(inside, bool)
