"""A solution names a visit by its patient and service: here, its location and its one skill."""

from wsrp import InputError, Instance, Visit


def visits_by_service(instance: Instance) -> dict[tuple[str, str], Visit]:
    """Raises `InputError` if the format has no name for some visit."""
    visits: dict[tuple[str, str], Visit] = {}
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
