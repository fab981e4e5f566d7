"""The lunches that a solution lists.

A plan states when a lunch begins. It cannot state that none is taken, or that one is taken at home.
So the listed lunches are checked here, and their cost is then compared with the plan's.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import wsrp
from wsrp.patterns import Faults
from wsrp_uhhc._stops import LUNCH, ROUNDING_SLACK, Listed

Routes = Mapping[str, Sequence[Listed]]


class Leg(NamedTuple):
    """The way to a stop, or to the end of the day if there is none."""

    stop: Listed | None
    trip: float
    arrival: float


class Amounts(NamedTuple):
    """What one worker's day, with its listed lunch, adds to the terms that lunch can affect."""

    travel: float
    waiting: float
    overtime: float
    idle: float
    busy: float
    missed_lunch: bool


def check_lunches(instance: wsrp.Instance, routes: Routes, faults: Faults) -> None:
    patients = {visit.location for visit in instance.visits}
    served = _served(routes)
    for worker in instance.workers:
        stops, rules = routes.get(worker.id, ()), worker.rules.over(instance.rules)
        places = [place for place, stop in enumerate(stops) if stop.service == LUNCH]
        for place in places:
            lunch = stops[place]
            faults.require_known(lunch.patient, patients, "patient", (*lunch.path, "patient"))
            near = stops[max(0, place - 1) : place + 2]
            beside = {stop.patient for stop in near if stop.service != LUNCH}
            if not rules.lunch_minutes or place != places[0]:
                faults.add(lunch.path, f"is a lunch too many for {worker.id!r}. Remove it.")
            elif lunch.patient in served - beside:
                faults.add(lunch.path, "is a lunch elsewhere. Take it at the stop before or after.")
            elif not _keeps_to(lunch, rules):
                message = f"lunch takes {rules.lunch_minutes:g} minutes, inside its window."
                faults.add(lunch.path, f"{message} Correct its times.")
    faults.raise_any()
    for worker in instance.workers if _has_shifts_and_matrix(instance) else ():
        previous = None
        for leg in _legs(instance, worker, routes, served):
            is_beside_lunch = any(stop and stop.service == LUNCH for stop in (previous, leg.stop))
            if leg.stop and is_beside_lunch and leg.stop.start < leg.arrival - ROUNDING_SLACK:
                message = f"cannot be reached before minute {leg.arrival:g}, with this lunch."
                faults.add(leg.stop.path, f"{message} Move the lunch, or remove it.")
            previous = leg.stop


def doubt_about_lunches(instance: wsrp.Instance, plan: wsrp.Plan, routes: Routes) -> str | None:
    """A warning, if the solution would cost otherwise with its lunches as they are listed."""
    if not any(worker.rules.over(instance.rules).lunch_minutes for worker in instance.workers):
        return None
    method = (
        "wsrp takes a lunch that is missing, or at home, in the first gap that it fits,"
        " and counts it as missed unless it comes just before a service, at that patient's."
    )
    if not _has_shifts_and_matrix(instance):
        return method
    score, served = wsrp.score(instance, plan), _served(routes)
    days = [_amounts(instance, worker, routes, served) for worker in instance.workers]
    mean = statistics.fmean(day.busy for day in days)
    listed = {
        "distance": sum(day.travel for day in days),
        "waiting": sum(day.waiting for day in days),
        "overtime": sum(day.overtime for day in days),
        "missed_lunch": sum(day.missed_lunch for day in days),
        "worst_idle": max(day.idle for day in days),
        "busy_time": sum(day.busy for day in days),
        "imbalance": sum(math.ceil(abs(day.busy - mean)) for day in days),
    }
    total = score.total + sum(
        score.problem.weight_of(term) * listed[term.name] - score.weighted[term.name]
        for term in score.problem.terms
        if term.name in listed
    )
    if math.isclose(total, score.total, abs_tol=0.005):
        return None
    costs = f"costs {total:,.2f} with its lunches as listed, and {score.total:,.2f} with wsrp's."
    return f"This solution {costs} {method}"


def _keeps_to(lunch: Listed, rules: wsrp.Rules) -> bool:
    closes = math.inf if rules.lunch_until is None else rules.lunch_until
    too_early = (rules.lunch_from or 0) - lunch.start
    wrong_length = abs(lunch.end - lunch.start - (rules.lunch_minutes or 0))
    return max(too_early, wrong_length, lunch.end - closes) <= ROUNDING_SLACK


def _has_shifts_and_matrix(instance: wsrp.Instance) -> bool:
    """As every UHHC instance has. A solution may also be read for an instance of another kind."""
    has_shifts = all(
        None not in (worker.home, worker.earliest_departure, worker.latest_return)
        for worker in instance.workers
    )
    return has_shifts and instance.travel.minutes is not None and instance.travel.distance is None


def _served(routes: Routes) -> set[str]:
    return {stop.patient for stops in routes.values() for stop in stops if stop.service != LUNCH}


def _legs(
    instance: wsrp.Instance, worker: wsrp.Worker, routes: Routes, served: set[str]
) -> Iterator[Leg]:
    """A lunch at a patient whom nobody serves is taken at home."""
    minutes = instance.travel.minutes
    assert minutes is not None
    rows: dict[str | None, int] = {place.id: row for row, place in enumerate(instance.locations)}
    here, free_from = rows[worker.home], worker.earliest_departure or 0
    stops = routes.get(worker.id, ())
    for stop in stops:
        there = rows[stop.patient if stop.patient in served else worker.home]
        yield Leg(stop, minutes[here, there], free_from + minutes[here, there])
        here, free_from = there, stop.end
    trip_back = minutes[here, rows[worker.end or worker.home]] if stops else 0
    yield Leg(None, trip_back, free_from + trip_back)


def _amounts(
    instance: wsrp.Instance, worker: wsrp.Worker, routes: Routes, served: set[str]
) -> Amounts:
    legs, stops = list(_legs(instance, worker, routes, served)), routes.get(worker.id, ())
    waits = [max(0, leg.stop.start - leg.arrival) for leg in legs if leg.stop]
    services = [stop for stop in stops if stop.service != LUNCH]
    # Time before the first service is not waiting, whether or not lunch is taken in it.
    first_service = stops.index(services[0]) if services else len(stops)
    travel = sum(leg.trip for leg in legs)
    spare = (worker.latest_return or 0) - legs[-1].arrival
    is_due_lunch = bool(worker.rules.over(instance.rules).lunch_minutes)
    return Amounts(
        travel=travel,
        waiting=sum(waits[first_service + 1 :]),
        overtime=max(0, -spare),
        idle=sum(waits) + max(0, spare),
        busy=travel + sum(stop.end - stop.start for stop in services),
        missed_lunch=is_due_lunch and len(services) == len(stops),
    )
