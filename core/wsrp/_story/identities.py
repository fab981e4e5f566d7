"""Which visit of newer sheets is which of a story, and which of those are past and so stay."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from wsrp._model.instance import Location, Visit
from wsrp._story.aligning import Aligned
from wsrp._story.care_events import Add
from wsrp._story.matching import Matches, has_made_up_id, match

TIMES = "day", "start", "latest_start", "later_windows", "duration"
FACTS = *TIMES, "location", "client", "area", "workers_needed", "skills", "ends_in_window"
"""What later sheets cannot change about a visit that has begun."""


class Identities:
    """An old visit is known here by its name in the story. A kept one's twin has another."""

    def __init__(self, aligned: Aligned) -> None:
        self.story, self.instance, self.days = aligned
        self.standing, sheets = self.story.standing, self.story.sheets
        self.new = {visit.id: visit for visit in self.instance.visits}
        self.new_places = {place.id: place for place in self.instance.locations}

        kept_for = {twin: name for name, twins in sheets.kept.items() for twin in twins}
        self.stated = {kept_for.get(v.id, v.id): v for v in sheets.instance.visits}
        events = (entry.event for entry in self.story.entries)
        self.added = {v.id: v for event in events if isinstance(event, Add) for v in event.visits}
        self.old = {**sheets.former_visits, **self.added, **self.stated}
        self.matches = self._matches()
        self.facts = dict(self._facts())
        self._unmatch_strangers()
        self.names = self._names()

    def _matches(self) -> Matches:
        """The visits of the last sheets come first, and then any that earlier ones had."""

        def lacks_id(visit: Visit) -> bool:
            return has_made_up_id(visit) or visit.id in self.added

        present = {**self.added, **self.stated}
        matches = match(present, self.new.values(), lacks_id=lacks_id)
        taken = {visit.id for table in matches for visit in table.values()}
        former = {name: visit for name, visit in self.old.items() if name not in present}
        matches.sure.update(match(former, (v for v in self.new.values() if v.id not in taken)).sure)
        return matches

    def _facts(self) -> Iterator[tuple[str, Visit]]:
        """The past visits, as they were before any event."""
        standing, sheets = self.standing, self.story.sheets
        for name, booking in standing.bookings.items():
            if name in self.added or not standing.is_past(name):
                continue
            if booking.team or name in standing.missed or booking.day not in self.days:
                yield name, sheets.former_visits[name] if name in sheets.kept else self.stated[name]

    def _unmatch_strangers(self) -> None:
        """A visit that is still to come must not pass for one that has been made."""
        for name, fact in self.facts.items():
            new = self.matches.sure.get(name)
            if not new or same(self.old[name], new, "day", "start", "client", "location"):
                continue
            is_to_come = new.start > self.standing.now_on(new.day)
            if new.day != fact.day or (new.client and new.client != fact.client):
                del self.matches.sure[name]
            elif is_to_come and has_made_up_id(new):
                self.matches.doubtful[name] = self.matches.sure.pop(name)

    def is_kept(self, name: str) -> bool:
        if name not in self.facts:
            return False
        fact, new = self.facts[name], self.matches.sure.get(name)
        if not (new and same(fact, new, *FACTS)) or self.has_moved(fact.location):
            return True
        team = self.standing.booking(name).team
        return any(w in new.excluded_workers and w not in fact.excluded_workers for w in team)

    def has_moved(self, place: str) -> bool:
        old, new = self._old_place(place), self.new_places.get(place)
        return new is not None and (old.lat, old.lon) != (new.lat, new.lon)

    def _old_place(self, name: str) -> Location:
        return self.standing.places.get(name) or self.story.sheets.former_places[name]

    def _names(self) -> dict[str, str]:
        """The new name of each old visit that gets one."""
        names = {}
        for name in self.old:
            new = self.matches.sure.get(name)
            if new and not self.is_kept(name):
                names[name] = new.id
            elif name in self.new and not (new and new.id == name):
                names[name] = free_name(name, self.new.keys() | self.old.keys())
        return {old: new for old, new in names.items() if old != new}

    def name(self, old: str) -> str:
        return self.names.get(old, old)


def same(one: Visit, other: Visit, *fields: str) -> bool:
    return all(getattr(one, name) == getattr(other, name) for name in fields)


def free_name(name: str, taken: set[str]) -> str:
    endings = itertools.chain([""], (f" {number}" for number in itertools.count(2)))
    names = (f"{name} (earlier{ending})" for ending in endings)
    return next(free for free in names if free not in taken)
