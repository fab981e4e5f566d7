"""What has gone out to the carers, for the writers of handouts and calendars."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TypeVar

from wsrp._model.calendar import Calendar
from wsrp._model.instance import Visit, Worker
from wsrp._story.bookings import Booking
from wsrp._story.event import Sent
from wsrp._story.standing import Standing

Held = TypeVar("Held", Booking, Sent)


def event_key(origin: str | None, calendar: Calendar, name: str, visit: Visit | None) -> str:
    """What the id of a visit's calendar event is made from.

    A rota without an `origin` comes from a release whose ids had only the date and the visit.
    """
    key = f"{calendar.date(visit.day if visit else 0)}/{name}"
    return json.dumps([origin, key, visit and visit._client_id]) if origin else key


class Dispatch:
    """The handouts of a rota as it stands.

    `version` counts them from 1. `lost` has the workers who have had a visit in any saved plan,
    and no longer do: wsrp cannot know of every plan that was sent, so each gets its cancellation.
    """

    def __init__(self, standing: Standing) -> None:
        self._standing = standing
        handouts = standing.handouts
        is_sent = bool(handouts) and not standing.unsent()
        self.version = len(handouts) + (not is_sent)
        self.lost = standing.lost
        self._lost_by = _by_worker(self.lost)
        self._earlier = _by_worker(handouts[self.version - 2] if self.version > 1 else {})

    def lost_by(self, worker: str) -> Mapping[str, Booking]:
        return self._lost_by.get(worker, {})

    def earlier_of(self, worker: str) -> Mapping[str, Sent]:
        """The worker's visits as the version before showed them."""
        return self._earlier.get(worker, {})

    def was_sent(self, visit: str, worker: str) -> bool:
        """Whether any handout that the rota knows of gave the visit to the worker."""
        return any(
            visit in shown and worker in shown[visit].team for shown in self._standing.handouts
        )

    def key(self, name: str) -> str:
        """The same for a visit throughout its rota, and for no visit of another rota."""
        sheets = self._standing.story.sheets
        stated = self._standing.before_retiming.get(name) or self._standing.stated_visit(name)
        calendar = self._standing.calendar
        return sheets.first_keys.get(name) or event_key(sheets.origin, calendar, name, stated)

    def client_of(self, name: str) -> str:
        """Also for a visit that is cancelled, or that the sheets no longer have."""
        visit = self._standing.stated_visit(name)
        return (visit.client_name or visit._client_id) if visit else name

    @property
    def former_workers(self) -> list[Worker]:
        """Those who have left the sheets, and had visits that they must be told of."""
        standing = self._standing
        former = standing.story.sheets.former_workers
        gone = sorted(self._lost_by.keys() - standing.workers.keys())
        return [former.get(name) or Worker(id=name) for name in gone]


def _by_worker(table: Mapping[str, Held]) -> dict[str, dict[str, Held]]:
    found: dict[str, dict[str, Held]] = {}
    for visit, held in table.items():
        for worker in held.team:
            found.setdefault(worker, {})[visit] = held
    return found
