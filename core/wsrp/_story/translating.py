"""The same story with other ids for some visits, or with an earlier day 0."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeVar

import attrs

from wsrp._model.instance import Instance
from wsrp._story.bookings import Booking, Lunch
from wsrp._story.care_events import shifted_visit, shifted_worker
from wsrp._story.event import Entry, Sent
from wsrp._text import MINUTES_A_DAY

if TYPE_CHECKING:
    from wsrp._story.story import Story

Value = TypeVar("Value")
Dated = TypeVar("Dated", Booking, Sent, Lunch)


def renamed(story: Story, names: Mapping[str, str]) -> Story:
    """Its plan and its events with the new ids. Its sheets stay as they are."""

    def rekeyed(table: Mapping[str, Value]) -> dict[str, Value]:
        """What an id holds already is the later, and so stays."""
        moved = {names[name]: value for name, value in table.items() if name in names}
        return moved | {name: value for name, value in table.items() if name not in names}

    planned = story.planned
    planned = attrs.evolve(
        planned,
        bookings=rekeyed(planned.bookings),
        told=rekeyed(planned.told),
        lost=rekeyed(planned.lost),
        before=rekeyed(planned.before),
        new=tuple(names.get(name, name) for name in planned.new),
        regular=rekeyed(planned.regular),
    )
    entries = tuple(
        attrs.evolve(entry, event=entry.event._renamed(names), sent=rekeyed(entry.sent))
        for entry in story.entries
    )
    return attrs.evolve(story, planned=planned, entries=entries)


def shifted(story: Story, days: int) -> Story:
    """The story with this many days put before its day 0."""
    minutes = MINUTES_A_DAY * days
    sheets, planned, earlier = story.sheets, story.planned, story.earlier
    sheets = attrs.evolve(
        sheets,
        instance=shifted_instance(sheets.instance, days),
        former_visits={name: shifted_visit(v, days) for name, v in sheets.former_visits.items()},
        former_workers={name: shifted_worker(w, days) for name, w in sheets.former_workers.items()},
        left=_plus(sheets.left, minutes),
    )
    planned = attrs.evolve(
        planned,
        bookings=_each_later(planned.bookings, days),
        lunches=tuple(_later(lunch, days) for lunch in planned.lunches),
        told={name: _plus(times, minutes) for name, times in planned.told.items()},
        lost=_each_later(planned.lost, days),
        before=_each_later(planned.before, days),
        regular=_each_later(planned.regular, days),
    )
    return attrs.evolve(
        story,
        sheets=sheets,
        planned=planned,
        # The rest before the old day 0 says nothing of that before the new one.
        earlier=attrs.evolve(earlier, last_ends={}, days_in_a_row={}),
        entries=tuple(_shifted_entry(entry, days) for entry in story.entries),
        touched=0,
    )


def shifted_instance(instance: Instance, days: int) -> Instance:
    first = instance._calendar.first_date
    return attrs.evolve(
        instance,
        first_date=(first - datetime.timedelta(days=days)).isoformat() if first else None,
        last_day=instance.day_count - 1 + days,
        visits=tuple(shifted_visit(visit, days) for visit in instance.visits),
        workers=tuple(shifted_worker(worker, days) for worker in instance.workers),
    )


def _shifted_entry(entry: Entry, days: int) -> Entry:
    return attrs.evolve(
        entry,
        event=entry.event._shifted(days),
        at=None if entry.at is None else entry.at + MINUTES_A_DAY * days,
        was=entry.was and _later(entry.was, days),
        sent=_each_later(entry.sent, days),
    )


def _later(item: Dated, days: int) -> Dated:
    return item._replace(day=item.day + days)


def _each_later(table: Mapping[str, Dated], days: int) -> dict[str, Dated]:
    return {name: _later(item, days) for name, item in table.items()}


def _plus(times: Mapping[str, float], minutes: float) -> dict[str, float]:
    return {name: time + minutes for name, time in times.items()}
