"""All that a rota knows, as one frozen value."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

import attrs

from wsrp._errors import InputError, brief
from wsrp._model import schema
from wsrp._model.instance import Instance
from wsrp._story.answering import with_bookings
from wsrp._story.bookings import Bookings
from wsrp._story.event import Entry, RotaEvent, VisitEvent, earliest
from wsrp._story.office_events import Match
from wsrp._story.parts import Earlier, Planned, Sheets
from wsrp._story.standing import Standing
from wsrp._story.storing import to_data
from wsrp._story.translating import renamed


@attrs.frozen(kw_only=True, repr=False)
class Story:
    """The sheets, the plan as the last search left it, and the events.

    `rules` names the preset that holds unless the sheets name one. `touched` is the first day
    that has changed since the last search in a way that no entry shows, as by newer sheets.
    """

    sheets: Sheets
    planned: Planned = attrs.Factory(Planned)
    earlier: Earlier = attrs.Factory(Earlier)
    entries: tuple[Entry, ...] = ()
    rules: str | None = None
    touched: int | None = None

    @classmethod
    def of(cls, instance: Instance) -> Story:
        """A story without a plan. Raises `InputError` if the instance is faulty."""
        sheets = Sheets(instance=instance._validated(), origin=instance.name or "wsrp")
        return cls(sheets=sheets, rules=instance.preset)

    def to_data(self) -> dict[str, Any]:
        """The JSON data of a plan's `memory`."""
        return to_data(self)

    @property
    def preset(self) -> str | None:
        """The name of the preset of rules that holds."""
        return self.sheets.instance.preset or self.rules

    def ruled_instance(self) -> Instance:
        """The sheets under that preset, before any event."""
        instance = self.sheets.instance
        return instance.with_rules(self.rules) if self.rules and not instance.preset else instance

    @cached_property
    def standing(self) -> Standing:
        standing = self._before_any_event()
        for entry in standing.story.entries:
            standing.take(entry)
        standing.finish()
        return standing

    def sentences(self) -> Iterator[str]:
        """What each event says, in the light of those before it."""
        standing = self._before_any_event()
        for entry in standing.story.entries:
            yield entry.event._sentence(standing, entry)
            standing.take(entry)

    def _before_any_event(self) -> Standing:
        """A visit that the planner has matched with a former one takes over its plan and events."""
        events = (entry.event for entry in self.entries)
        same = {event.visit for event in events if isinstance(event, Match) and event.same}
        doubts = self.sheets.doubts.items()
        names = {old: new for new, old in doubts if new in same and old not in self.sheets.kept}
        return Standing(renamed(self, names) if names else self)

    @property
    def is_plain(self) -> bool:
        """Whether nothing has happened to it that a cost could depend on."""
        has_changes = self.planned.before or self.planned.new
        has_past = self.sheets.kept or self.sheets.left or self.earlier != Earlier()
        return not (self.entries or has_changes or has_past)

    @cached_property
    def first_day_of_news(self) -> int | None:
        """The first day that anything has touched since the last search. None if nothing has."""
        standing = self.standing
        days = [
            entry.event._first_day(standing, entry)
            for entry in standing.entries
            if entry.is_news and not entry.event._misfit(standing)
        ]
        return earliest(self.touched, *days)

    def told(self, event: RotaEvent) -> Story:
        """With one more event. Raises `InputError` if that names nothing known, or contradicts."""
        event, standing = _well_formed(event), self.standing
        if refusal := event._misfit(standing) or event._refusal(standing):
            raise InputError(refusal)
        return self.with_entries([event._entry(standing)])

    def with_entries(self, entries: Iterable[Entry]) -> Story:
        """With further entries, which nothing checks."""
        return attrs.evolve(self, entries=(*self.entries, *entries))

    def taken_back(self, number: int) -> Story:
        """Without the event of this number, counted from 1."""
        if number not in range(1, len(self.entries) + 1):
            known = (
                f"They are numbered 1 to {len(self.entries)}." if self.entries else "It has none."
            )
            raise InputError(f"The rota has no event {brief(number)} to take back. {known}")
        standing, entry = self.standing, self.standing.entries[number - 1]
        story = attrs.evolve(self, entries=self.entries[: number - 1] + self.entries[number:])
        if entry.is_news or entry.event._misfit(standing):
            return story
        touched = earliest(self.touched, entry.event._first_day(standing, entry))
        return attrs.evolve(story, planned=self._planned_without(number), touched=touched)

    def _planned_without(self, number: int) -> Planned:
        """The search's plan holds what an answered event did, so that is undone there."""
        standing = self.standing
        entry, later = standing.entries[number - 1], standing.entries[number:]
        event = entry.event
        if not (isinstance(event, VisitEvent) and event._rebooks and entry.was):
            return self.planned
        is_overtaken = any(
            isinstance(other.event, VisitEvent)
            and other.event._rebooks
            and other.event.visit == event.visit
            for other in later
        )
        was_before_it_began = entry.at is None or entry.was.moment > entry.at
        has_begun_since = was_before_it_began and standing.has_begun(event.visit)
        if is_overtaken or (has_begun_since and event.visit not in standing.made):
            return self.planned
        return with_bookings(self, {event.visit: entry.was})

    @cached_property
    def bookings_before_the_search(self) -> Bookings | None:
        """None unless the last search changed a plan, and nothing has touched it since."""
        planned = self.planned
        if not (planned.before or planned.new) or self.first_day_of_news is not None:
            return None
        older = {name: own for name, own in planned.bookings.items() if name not in planned.new}
        return older | dict(planned.before)


def _well_formed(event: RotaEvent) -> RotaEvent:
    """A copy whose fields have been read as those of a stored event are."""
    if not isinstance(event, RotaEvent):
        raise InputError(f"An event is one of those in wsrp.events, not {brief(event)}.")
    data: Mapping[str, Any] = schema.to_data(event)
    faults = schema.Faults({})
    copy: RotaEvent = schema.record(type(event))(data, (type(event).__name__,), faults)
    faults.raise_any()
    return copy
