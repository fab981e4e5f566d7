"""A solution names a visit by its patient and service: here, its location and its one skill."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import wsrp
from wsrp import InputError
from wsrp.patterns import Path

LUNCH = "lunch_break"
"""The service that stands for lunch."""

ROUNDING_SLACK = 2e-3
"""Minutes by which a time may be out, since other tools round to three decimals."""


class Listed(NamedTuple):
    """A stop as a solution lists it, at the place `path` in its file."""

    start: float
    end: float
    patient: str
    service: str
    path: Path


def visits_by_name(instance: wsrp.Instance) -> dict[tuple[str, str], wsrp.Visit]:
    """Raises `InputError` if the format cannot hold a plan for this instance."""
    if instance.day_count > 1:
        raise _cannot_hold("it has several days")
    names = Counter((visit.location, *visit.skills) for visit in instance.visits)
    for visit in instance.visits:
        if len(visit.skills) != 1 or visit.workers_needed != 1 or LUNCH in visit.skills:
            raise _cannot_hold(f"visit {visit.id!r} is not one service by one worker")
        if names[visit.location, visit.skills[0]] > 1:
            raise _cannot_hold(f"visit {visit.id!r} has the same location and skill as another")
    return {(visit.location, visit.skills[0]): visit for visit in instance.visits}


def _cannot_hold(reason: str) -> InputError:
    message = f"The uhhc format cannot hold a plan for this instance: {reason}."
    return InputError(f"{message} Use wsrp's own plan format.")
