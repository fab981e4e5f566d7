"""What became of a visit on the day."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs

from wsrp._model.schema import field, list_of, text
from wsrp._story.bookings import Booking
from wsrp._story.event import (
    Entry,
    Refusal,
    VisitEvent,
    as_tuple,
    contradiction,
    minutes,
    unknown_worker,
)
from wsrp._text import clock, listed

if TYPE_CHECKING:
    from wsrp._story.standing import Standing


@attrs.frozen
class Missed(VisitEvent):
    """A visit was not made, or cannot be on time. It is covered late if anyone can."""

    _kind = "missed"
    _verb = "be missed"
    _rebooks = True

    def _visit_refusal(self, standing: Standing) -> Refusal:
        title = standing.title(self.visit)
        if standing.now is None:
            return "A missed visit needs the time now, from which it can be covered. Give it."
        if self.visit in standing.overran:
            return contradiction(
                f"{title} ran over.", "If it did not", standing.overran[self.visit]
            )
        if standing.visits[self.visit].day > standing.day_at(standing.now):
            return f"{title} is on a later day. Retime it or cancel it instead."
        return None

    def _apply(self, standing: Standing, entry: Entry) -> None:
        standing.made.discard(self.visit)
        standing.pin(self.visit, ())
        if entry.is_news:
            standing.rebook(self.visit, standing.booking(self.visit).with_team(), entry.at)
        standing.missed[self.visit] = entry

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        return f"{standing.title(self.visit)} was missed."


@attrs.frozen
class Made(VisitEvent):
    """A visit was made: as planned, or else at another `start` or by other `workers`."""

    _kind = "made"
    _verb = "be made"
    _rebooks = True

    start: float | None = field(minutes, None)
    workers: tuple[str, ...] = field(list_of(text), (), as_tuple)

    def _misfit(self, standing: Standing) -> str | None:
        unknown = filter(None, (unknown_worker(standing, name) for name in self.workers))
        cannot = (f"{self.visit} cannot have been made so: {reason}" for reason in unknown)
        return super()._misfit(standing) or next(cannot, None)

    def _visit_refusal(self, standing: Standing) -> Refusal:
        title, booking = standing.title(self.visit), self._booking(standing, self._entry(standing))
        needed = standing.visits[self.visit].workers_needed
        if not booking.team:
            return f"{title} has no worker. Say who made it."
        if len(booking.team) > needed:
            return f"{title} needs only {needed} worker(s). Name fewer."
        return _not_yet(standing, self.visit, booking)

    def _undoes_a_miss(self, standing: Standing, entry: Entry) -> bool:
        """Whether it was made after all, rather than by cover that has begun since."""
        cover = entry.was
        has_cover = cover and cover.team and cover.moment <= (entry.at or 0)
        return self.visit in standing.missed and not has_cover

    def _booking(self, standing: Standing, entry: Entry) -> Booking:
        booking = standing.booking(self.visit)
        if not entry.is_news:
            return booking
        if self._undoes_a_miss(standing, entry):
            booking = standing.missed[self.visit].was or booking
        if self.start is not None:
            booking = booking._replace(start=self.start)
        return booking.with_team(*set(self.workers)) if self.workers else booking

    def _apply(self, standing: Standing, entry: Entry) -> None:
        booking = self._booking(standing, entry)
        if self._undoes_a_miss(standing, entry):
            del standing.missed[self.visit]
        visit = standing.visits[self.visit]
        if self.start is not None and (visit.latest_start is None or self.start < visit.start):
            standing.visits[self.visit] = attrs.evolve(visit, start=self.start)
        if self.workers:
            standing.pin(self.visit, ())
        if entry.is_news:
            standing.rebook(self.visit, booking, None, by_hand=True)
        standing.confirm(self.visit)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        when = "" if self.start is None else f" at {clock(self.start)}"
        who = f" by {listed(list(map(standing.label, self.workers)))}" if self.workers else ""
        return f"{standing.title(self.visit)} was made{when}{who}."


@attrs.frozen
class RanOver(VisitEvent):
    """A visit has begun, and lasts or lasted `until` this minute of its day."""

    _kind = "ran_over"
    _verb = "run over"

    until: float = field(minutes)

    def _visit_refusal(self, standing: Standing) -> Refusal:
        title, booking = standing.title(self.visit), standing.booking(self.visit)
        if not booking.team:
            return f"{title} has no worker, so it cannot have run over. Say who made it."
        if self.until <= booking.start:
            start = clock(booking.start)
            return f"{title} starts at {start}, and cannot end at {clock(self.until)}. Check it."
        return _not_yet(standing, self.visit, booking)

    def _apply(self, standing: Standing, entry: Entry) -> None:
        booking, visit = standing.booking(self.visit), standing.visits[self.visit]
        if booking.team and self.until > booking.start:
            duration = self.until - booking.start
            # Its start was on time or not by its booked length.
            standing.visits[self.visit] = attrs.evolve(
                visit, duration=duration, ends_in_window=False
            )
            standing.overran[self.visit] = len(standing.entries)
            standing.confirm(self.visit)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        return f"{standing.title(self.visit)} ran until {clock(self.until)}."


def _not_yet(standing: Standing, visit: str, booking: Booking) -> Refusal:
    if standing.now is None or booking.moment <= standing.now:
        return None
    start = standing.calendar.time_in_words(booking.moment)
    now = standing.calendar.time_in_words(standing.now)
    return f"{standing.title(visit)} starts at {start}, and it is only {now}. Give the time now."
