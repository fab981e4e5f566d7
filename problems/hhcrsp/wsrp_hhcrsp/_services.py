"""A solution names a visit by its patient and service: here, its location and its one skill."""

from __future__ import annotations

import wsrp
from wsrp import InputError


def visits_by_service(instance: wsrp.Instance) -> dict[tuple[str, str], wsrp.Visit]:
    """Raises `InputError` if the format has no name for some visit."""
    visits: dict[tuple[str, str], wsrp.Visit] = {}
    for visit in instance.visits:
        if len(visit.skills) != 1 or visit.workers_needed != 1:
            reason = "does not need exactly one worker and one skill"
        elif visits.setdefault((visit.location, visit.skills[0]), visit) is not visit:
            reason = "has the same location and skill as another"
        else:
            continue
        raise InputError(
            f"The hhcrsp format cannot hold a plan for this instance: visit {visit.id!r} "
            f"{reason}. Use wsrp's own plan format."
        )
    return visits
