"""The instance that a story's events leave."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import attrs

from wsrp._model.instance import Instance, Shift, Visit, Worker
from wsrp._story.trips import with_places

if TYPE_CHECKING:
    from wsrp._story.standing import Standing


def present_instance(standing: Standing) -> Instance:
    instance = standing.story.ruled_instance()
    visits = tuple(
        without_strangers(standing, standing.as_planned(name)) for name in standing.bookings
    )
    workers = tuple(standing.workers.values())
    if (visits, workers) == (instance.visits, instance.workers):
        return instance
    instance = attrs.evolve(
        instance,
        visits=visits,
        workers=workers,
        last_day=standing.calendar.day_count - 1,
        not_working=tuple(name for name in instance.not_working if name not in standing.workers),
    )
    homes: list[Worker | Shift] = [*workers, *(shift for w in workers for shift in w.days)]
    wanted = {v.location for v in visits} | {p for h in homes for p in (h.home, h.end) if p}
    wanted -= {place.id for place in instance.locations}
    known = {**standing.story.sheets.former_places, **standing.places}
    return with_places(instance, [known[name] for name in sorted(wanted)], standing.trips)


def without_strangers(standing: Standing, visit: Visit) -> Visit:
    """The visit without the workers, and the link to a visit, that the rota no longer has."""
    changes: dict[str, Any] = {}
    link = visit.after
    if link and (link.visit not in standing.visits or link.visit in standing.cancelled):
        changes["after"] = None
    named = *visit.excluded_workers, *visit.preferred_workers, *visit.allocated
    if not all(map(standing.workers.__contains__, named)):
        levels = visit.preferred_workers.items()
        changes["preferred_workers"] = {w: level for w, level in levels if w in standing.workers}
        for name in "excluded_workers", "allocated":
            changes[name] = tuple(w for w in getattr(visit, name) if w in standing.workers)
    return attrs.evolve(visit, **changes) if changes else visit
