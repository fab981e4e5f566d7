"""What an earlier plan means for this one: clients know its carers, and its workers need rest."""

from __future__ import annotations

import datetime
import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from wsrp._errors import InputError
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
from wsrp._model.replan import Replan
from wsrp._text import DAYS_A_WEEK, MINUTES_A_DAY

LONGEST_REST = 3 * MINUTES_A_DAY
"""Work that ended longer ago than this is left out, which keeps plans' records short."""


def outline(instance: Instance) -> dict[str, Any]:
    """What a plan records of its instance, so that it can serve as history without it."""
    visits = {v.id: [v._client_id, v.duration] for v in instance.visits}
    return {"first_date": instance.first_date, "visits": visits}


def first_date_of(plan: Plan) -> datetime.date | None:
    match plan.run.get("outline"):
        case {"first_date": str(text)}:
            try:
                return datetime.date.fromisoformat(text)
            except ValueError:
                return None
    return None


def history(
    plan: Plan, instance: Instance, *, warn: Callable[[str], None] = warnings.warn
) -> Replan:
    """The `known_carers` and `last_ends` that an earlier plan, such as last week's, leaves.

    A visit that the plan does not describe is taken to be the instance's visit of that id.
    """
    described = _descriptions(outline(instance)) | _descriptions(plan.run.get("outline"))
    clients = {visit._client_id for visit in instance.visits}
    workers = {worker.id for worker in instance.workers}
    days_ago = _days_ago(plan, instance)
    stops = [(route, stop) for route in plan.routes for stop in route.visits]
    carers: dict[str, dict[str, None]] = {}
    ends: dict[str, float] = {}
    for route, stop in stops:
        client, duration = described.get(stop.visit, ("", 0))
        if route.worker in workers and client in clients:
            carers.setdefault(client, {})[route.worker] = None
        end = MINUTES_A_DAY * (route.day - days_ago) + stop.start + duration
        if route.worker in workers and end > ends.get(route.worker, -LONGEST_REST):
            ends[route.worker] = end
    unknown = sum(stop.visit not in described for _, stop in stops)
    if unknown and unknown == len(stops):
        message = "does not say whom its visits were to, and these days have none of them."
        raise InputError(f"{message} Write it again with `wsrp report` and its own instance.")
    if unknown:
        warn(f"The history has {unknown:,} calls on clients that it does not name.")
    elif stops and not carers:
        warn("No client has a carer from the history. Are their ids the same as then?")
    return Replan(known_carers={c: tuple(team) for c, team in carers.items()}, last_ends=ends)


def _descriptions(recorded: object) -> dict[str, tuple[str, float]]:
    """The client and the duration of each visit of an outline."""
    visits = recorded.get("visits") if isinstance(recorded, Mapping) else None
    found = {}
    for visit, description in visits.items() if isinstance(visits, Mapping) else ():
        match description:
            case [str(client), int(duration) | float(duration)] if 0 < duration < 1e9:
                found[visit] = client, duration
    return found


def _days_ago(plan: Plan, instance: Instance) -> int:
    """From the plan's day 0 to the instance's. Without dates, it is the day or the weeks before."""
    length = 1 + max((route.day for route in plan.routes), default=0)
    then = first_date_of(plan)
    if not (then and instance.first_date):
        return 1 if length == 1 else DAYS_A_WEEK * math.ceil(length / DAYS_A_WEEK)
    days = (datetime.date.fromisoformat(instance.first_date) - then).days
    if days < length:
        message = f"is a plan from {then}, and does not end before {instance.first_date}."
        raise InputError(f"{message} Name an earlier plan, or plan again with --from.")
    return days
