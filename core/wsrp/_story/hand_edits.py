"""What was typed into a rota's sheet becomes events, as if the planner had told them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

import attrs

from wsrp._model.plan import Plan
from wsrp._story.answering import with_bookings
from wsrp._story.bookings import Booking, Bookings, bookings_in
from wsrp._story.event import RotaEvent, earliest
from wsrp._story.office_events import Note
from wsrp._story.outcome_events import Made, Missed
from wsrp._story.staffing_events import moves_between
from wsrp._story.standing import Standing
from wsrp._story.story import Story


@attrs.frozen(kw_only=True)
class Typed:
    """The `memory` of a plan that was read from rows, in which people may have typed.

    `stored` is the memory that the rows hold, if it is whole. Else `written` has the bookings
    that the rows still know of. `notes` is the column of notes, or None if there is none.
    """

    stored: Mapping[str, object] | None
    written: Bookings
    notes: Mapping[str, str] | None

    def to_data(self) -> Mapping[str, object] | None:
        return self.stored


def with_hand_edits(story: Story, plan: Plan, typed: Typed, new_visits: Collection[str]) -> Story:
    """Nothing is refused here, since the rows say it: what breaks a rule shows in the score.

    `new_visits` are those of the present sheets, which a typed row may be the first to name.
    """
    standing, rows = story.standing, bookings_in(plan)
    rows = {s.visit: Booking(0, 0) for s in plan.unassigned} | rows
    events: list[RotaEvent] = []
    for name, row in rows.items():
        if name in standing.bookings:
            events += _changes(standing, name, row)
        elif name in new_visits and name not in standing.cancelled:
            events += moves_between(name, (), row.team)
        if typed.notes is not None and (name in standing.bookings or name in new_visits):
            note = typed.notes.get(name, "")
            if note.split() != standing.notes.get(name, "").split():
                events.append(Note(name, note))
    deleted = [name for name, own in standing.bookings.items() if own.team and name not in rows]
    story = _unstaffed(story, [name for name in deleted if not standing.has_begun(name)])
    return story.with_entries(event._entry(standing) for event in events)


def _changes(standing: Standing, name: str, row: Booking) -> Iterator[RotaEvent]:
    """A change to a visit that has begun corrects the record of what happened."""
    written = standing.booking(name)
    is_past = standing.is_past(name)
    may_move = is_past or standing.as_planned(name).latest_start is not None
    start = row.start if row.team and may_move and row.start != written.start else None
    if row.team == written.team and start is None:
        return
    if not is_past:
        yield from moves_between(name, written.team, row.team, start)
    elif row.team:
        yield Made(name, start, () if row.team == written.team else row.team)
    else:
        yield Missed(name)


def _unstaffed(story: Story, names: Collection[str]) -> Story:
    """A row that is gone leaves its visit to be planned again."""
    if not names:
        return story
    standing = story.standing
    emptied = {name: standing.booking(name).with_team() for name in names}
    touched = earliest(story.touched, *(booking.day for booking in emptied.values()))
    return attrs.evolve(story, planned=with_bookings(story, emptied), touched=touched)
