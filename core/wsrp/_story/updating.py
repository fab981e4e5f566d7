"""Takes newer sheets into a story. What has begun stays, and the events are replayed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import attrs

from wsrp._errors import InputError
from wsrp._model.instance import Location, Visit
from wsrp._story.aligning import Aligned
from wsrp._story.allocations import with_allocations
from wsrp._story.care_events import Add, Retime, renamed_visit
from wsrp._story.dispatch import event_key
from wsrp._story.event import Entry, earliest
from wsrp._story.identities import FACTS, TIMES, Identities, free_name, same
from wsrp._story.parts import Planned, Sheets
from wsrp._story.staff_changes import StaffChanges
from wsrp._story.story import Story
from wsrp._story.translating import renamed
from wsrp._story.trips import Trip, matrices_of, trips_made
from wsrp._story.update import Update
from wsrp._text import MINUTES_A_DAY


def updated(aligned: Aligned) -> tuple[Story, Update]:
    """Raises `InputError` if the sheets are plainly another day's."""
    story, instance, _ = aligned
    old = story.sheets.instance
    if all(getattr(old, name) == getattr(instance, name) for name in _COMPARED):
        sheets = attrs.evolve(story.sheets, instance=instance, trips=_trips_of_former(story.sheets))
        return _under_rules(story, attrs.evolve(story, sheets=sheets)), Update()
    return _Updating(aligned).result()


_COMPARED = "visits", "workers", "locations"


def _under_rules(before: Story, after: Story) -> Story:
    """A preset that newer sheets no longer name still holds. Other rules touch every day."""
    after = attrs.evolve(after, rules=after.sheets.instance.preset or before.rules)
    old, new = before.ruled_instance(), after.ruled_instance()
    if (old.rules, old.weights) != (new.rules, new.weights):
        return attrs.evolve(after, touched=0)
    return after


def _trips_of_former(sheets: Sheets) -> tuple[Trip, ...]:
    former = sheets.former_places
    return tuple(t for t in sheets.trips if t.origin in former or t.destination in former)


class _Updating(Identities):
    """Makes the new story, once it is known which visit is which."""

    def __init__(self, aligned: Aligned) -> None:
        super().__init__(aligned)
        self.staff = StaffChanges(self.standing, self.instance, self.days)

    def result(self) -> tuple[Story, Update]:
        remarks = self._question_the_day()
        story = renamed(self.story, self.names)
        entries, overtaken = self._entries(story.entries)
        story = attrs.evolve(
            story,
            sheets=self._sheets(),
            planned=self._planned(story.planned),
            entries=entries,
            touched=earliest(story.touched, self.staff.first_day, *self._days_touched()),
        )
        story = _under_rules(self.story, story)
        before = {new.id: self.old[name].allocated for name, new in self.matches.sure.items()}
        story, refused = with_allocations(story, before)
        return story, self._report(story, (*overtaken, *refused), remarks)

    def _question_the_day(self) -> tuple[str, ...]:
        shared = [name for name, visit in self.stated.items() if visit.day in self.days]
        most = min(len(shared), len(self.new))
        alike = sum(
            self.old[name]._client_id == new._client_id
            for table in self.matches
            for name, new in table.items()
        )
        if 2 * alike >= most or not self.standing.plan.routes:
            return ()
        count = f"only {alike}" if alike else "none"
        doubt = (
            f"The previous plan has {count} of this day's visits, so these sheets may be another's."
        )
        if not alike or (self.story.entries and not self.instance.first_date):
            raise InputError(f"{doubt} Name a plan for this day, or make a rota that follows it.")
        return (f"{doubt} Check them.",)

    def _sheets(self) -> Sheets:
        sheets, sure = self.story.sheets, self.matches.sure
        kept = [name for name in self.facts if self.is_kept(name)]
        gone = [name for name in self.old if name not in sure and name not in self.added]
        places = {**sheets.former_places, **{p.id: p for p in sheets.instance.locations}}
        moved = {
            name: free_name(name, places.keys() | self.new_places.keys())
            for name in {self.facts[name].location for name in kept}
            if self.has_moved(name)
        }
        former = {name: self.old[name] for name in gone} | {name: self.facts[name] for name in kept}
        for name in kept:
            if (visit := former[name]).location in moved:
                where = moved[visit.location]
                former[name] = attrs.evolve(visit, location=where, client=visit._client_id)
        former_places = {name: p for name, p in places.items() if name not in self.new_places}
        former_places |= {new: attrs.evolve(places[old], id=new) for old, new in moved.items()}
        return Sheets(
            instance=attrs.evolve(self.instance, workers=self.staff.workers),
            former_visits={
                self.name(name): renamed_visit(visit, self.names) for name, visit in former.items()
            },
            former_workers=self.staff.former,
            former_places=former_places,
            trips=self._trips(former_places, moved),
            kept={self.name(name): (sure[name].id,) if name in sure else () for name in kept},
            left=self.staff.left,
            doubts=self._doubts(),
            origin=sheets.origin,
            first_keys=self._first_keys(),
        )

    def _trips(self, former: Mapping[str, Location], moved: Mapping[str, str]) -> tuple[Trip, ...]:
        """Those that the routes made from and to the places that have just gone."""
        sheets = self.story.sheets
        made = sheets.trips
        if matrices_of(sheets.instance.travel):
            made = trips_made(self.standing.instance, self.standing.plan)
        stated = {place.id for place in sheets.instance.locations}
        made = tuple(
            trip._replace(
                origin=moved.get(trip.origin, trip.origin),
                destination=moved.get(trip.destination, trip.destination),
            )
            for trip in made
            if {trip.origin, trip.destination} <= stated
        )
        known = dict.fromkeys((*_trips_of_former(sheets), *made))
        return tuple(trip for trip in known if trip.origin in former or trip.destination in former)

    def _doubts(self) -> dict[str, str]:
        sure = self.matches.sure
        standing = {
            sure[new].id: self.name(old)
            for new, old in self.story.sheets.doubts.items()
            if new in sure and old not in sure
        }
        return standing | {new.id: self.name(old) for old, new in self.matches.doubtful.items()}

    def _first_keys(self) -> dict[str, str]:
        """A visit keeps the key that it first had, so that calendars keep their events."""
        origin, calendar = self.story.sheets.origin, self.standing.calendar
        keys = {}
        for name, old in self.old.items():
            visit = self.facts.get(name, old)
            key = self.story.sheets.first_keys.get(name)
            key = key or event_key(origin, calendar, name, visit)
            after = visit if self.is_kept(name) else self.matches.sure.get(name, visit)
            if key != event_key(origin, calendar, self.name(name), after):
                keys[self.name(name)] = key
        return keys

    def _retimed(self) -> dict[str, Visit]:
        """By their old names, but without those that are past."""
        matched = self.matches.sure.items()
        changed = ((name, new) for name, new in matched if not same(self.old[name], new, *TIMES))
        return {name: new for name, new in changed if name not in self.facts}

    def _planned(self, planned: Planned) -> Planned:
        """Workers learn of a new time now. One that has passed cannot have been kept."""
        now, bookings, told = self.standing.now, dict(planned.bookings), dict(planned.told)
        for name in self.facts:
            bookings.setdefault(self.name(name), self.standing.booking(name).with_team())
        for visit in self._retimed().values():
            if now is None or not (booking := bookings.get(visit.id)):
                continue
            start = visit.start if visit.latest_start is None else max(visit.start, booking.start)
            if MINUTES_A_DAY * visit.day + start < now:
                bookings[visit.id] = booking.with_team()
            elif MINUTES_A_DAY * visit.day + start < booking.moment:
                told[visit.id] = dict.fromkeys(booking.team, now)
        return attrs.evolve(planned, bookings=bookings, told=told)

    def _entries(self, entries: tuple[Entry, ...]) -> tuple[tuple[Entry, ...], list[str]]:
        """Without what the sheets have overtaken, and a sentence for each such thing."""
        retimed = {visit.id for visit in self._retimed().values()}
        stated = {worker.id for worker in self.instance.workers}
        left, overtaken = [], []
        for entry in entries:
            event = entry.event
            if isinstance(event, Retime) and event.visit in retimed:
                overtaken.append(f"{event.visit} has a new time in the sheets, which now holds.")
                continue
            if isinstance(event, Add):
                visits = tuple(visit for visit in event.visits if visit.id not in self.new)
                workers = tuple(worker for worker in event.workers if worker.id not in stated)
                if len(visits) + len(workers) < len(event.visits) + len(event.workers):
                    overtaken.append("The sheets now have what was added by hand, and they hold.")
                    event = attrs.evolve(event, visits=visits, workers=workers)
                if not (visits or workers):
                    continue
            left.append(attrs.evolve(entry, event=event))
        return tuple(left), overtaken

    def _new_visits(self) -> list[Visit]:
        """Also those that are back after earlier sheets had dropped them."""
        present = {**self.stated, **self.added, **self.facts}
        known = {new.id for name, new in self.matches.sure.items() if name in present}
        return [visit for visit in self.new.values() if visit.id not in known]

    def _removed(self) -> list[str]:
        gone = (name for name in self.stated if name not in self.matches.sure)
        return [name for name in gone if name not in self.facts]

    def _days_touched(self) -> Iterator[int]:
        yield from (visit.day for visit in self._new_visits())
        yield from (self.old[name].day for name in self._removed())
        for name, new in self.matches.sure.items():
            old = self.old[name]
            is_changed = not same(old, new, *FACTS, "excluded_workers", "preferred_workers")
            if name not in self.facts and (is_changed or self.has_moved(old.location)):
                yield min(old.day, new.day)

    def _report(self, story: Story, remarks: tuple[str, ...], more: tuple[str, ...]) -> Update:
        was_kept = self.story.sheets.kept
        return Update(
            added=tuple(visit.id for visit in self._new_visits()),
            removed=tuple(self._removed()),
            retimed=tuple(visit.id for visit in self._retimed().values()),
            kept=tuple(name for name in self.facts if self.is_kept(name) and name not in was_kept),
            came=self.staff.came,
            went=self.staff.went,
            misfits=new_misfits(self.story, story),
            remarks=(*remarks, *more),
        )


def new_misfits(before: Story, after: Story) -> tuple[str, ...]:
    """A sentence for each event that has no effect in the later story, and had one or is new."""
    known = [before.entries[number - 1].event for number in before.standing.misfits]
    numbers = [n for n in after.standing.misfits if after.entries[n - 1].event not in known]
    sentences = list(after.sentences()) if numbers else []
    reasons = after.standing.misfits
    return tuple(f"Event {n} no longer fits: {sentences[n - 1]} {reasons[n]}" for n in numbers)
