"""The tables that concern start times."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._cost import ramps
from wsrp._cost.terms import Part, of_kind
from wsrp._day.commitments import from_now
from wsrp._day.day import Day
from wsrp._day.shapes import Rule, Timing
from wsrp._model.plan import ROUNDING_SLACK

FIXED_SLACK = 1e-6


class Schedule(NamedTuple):
    """Times, links and their weighted costs. A visit's slots are adjacent and start together."""

    earliest: Floats  # [slot]
    duration: Floats  # [slot]
    flexible: Flags  # [slot]: it may start after `earliest`
    slack: Floats  # [slot]: minutes by which an arrival may be late without a conflict
    lead: Ints  # [slot]: the first slot of its visit
    size: Ints  # [slot]: how many slots its visit has
    travel: Floats  # [slot, next slot]: minutes
    from_home: Floats  # [slot, worker]: the earliest arrival as a first visit, or -inf
    spans: Floats  # [worker, span]: (from, to), padded by repeats; (-inf, inf) if none
    link: Ints  # [slot]: the lead of the visit that its visit is after, or -1
    min_gap: Floats  # [slot]
    max_gap: Floats  # [slot]: inf if none
    other_worker: Flags  # [slot]
    late: Floats  # [slot, ramp]: costs on the start, summed over staffed slots; see ramp_cost
    worst: Floats  # [slot, ramp]: the same, but only each ramp's largest charge counts
    conflict_cost: float  # of arriving too late
    hours_cost: float  # of a slot outside its worker's spans
    link_cost: float  # of a broken link


def rule_cost(parts: Sequence[Part], rule: Rule) -> float:
    return float(sum(weight for shape, weight, _ in of_kind(parts, Rule) if shape is rule))


def compile_schedule(day: Day, parts: Sequence[Part]) -> Schedule:
    earliest = day.start.copy()
    late, worst = list[ramps.Ramp](), list[ramps.Ramp]()
    for timing, weight, _ in of_kind(parts, Timing):
        if timing.early:
            earliest = np.where(day.flexible, np.maximum(earliest, timing.at), earliest)
        else:
            (worst if timing.worst else late).append(ramps.Ramp(timing, weight))
    lead = np.array([day.slots_of[visit.id].start for visit in day.slots], dtype=np.int32)
    np.maximum.at(earliest, lead, earliest.copy())
    departures = [w.earliest_departure for w in day.workers]
    links = [visit.after for visit in day.slots]
    from_home = day.travel_minutes.first + [_or(d, -np.inf) for d in departures]
    travel, from_home = from_now(day, day.travel_minutes.between, from_home)
    return Schedule(
        earliest=frozen(earliest[lead]),
        duration=day.duration,
        flexible=day.flexible,
        slack=frozen(
            [FIXED_SLACK if v.latest_start is None else ROUNDING_SLACK for v in day.slots]
        ),
        lead=frozen(lead, np.int32),
        size=frozen([visit.workers_needed for visit in day.slots], np.int32),
        travel=frozen(travel),
        from_home=frozen(from_home),
        spans=_spans(day),
        link=frozen([day.slots_of[k.visit].start if k else -1 for k in links], np.int32),
        min_gap=frozen([link.min_gap if link else 0 for link in links]),
        max_gap=frozen([_or(link.max_gap, np.inf) if link else np.inf for link in links]),
        other_worker=frozen([bool(link and link.other_worker) for link in links], bool),
        late=ramps.stack(late, day.slot_count),
        worst=ramps.stack(worst, day.slot_count),
        conflict_cost=rule_cost(parts, Rule.ON_TIME),
        hours_cost=rule_cost(parts, Rule.WITHIN_HOURS),
        link_cost=rule_cost(parts, Rule.LINKED),
    )


def _or(value: float | None, default: float) -> float:
    return default if value is None else value


def _spans(day: Day) -> Floats:
    listed = [sorted(worker.available) or [(-np.inf, np.inf)] for worker in day.workers]
    most = max(map(len, listed), default=1)
    padded = [spans + spans[-1:] * (most - len(spans)) for spans in listed]
    return frozen(np.array(padded, dtype=float).reshape(len(listed), most, 2))


def late_arrivals(schedule: Schedule) -> tuple[Flags, Flags]:
    """Which legs cannot be on time: `[slot, next slot]`, and `[slot, worker]` from home."""
    deadline = np.where(schedule.flexible, np.inf, schedule.earliest + schedule.slack)
    ends = schedule.earliest + schedule.duration
    return ends[:, None] + schedule.travel > deadline, schedule.from_home > deadline[:, None]
