"""What a planner decides about who makes a visit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs

from wsrp._errors import brief, suggest
from wsrp._model.schema import field, list_of, text
from wsrp._story.bookings import Booking
from wsrp._story.event import Entry, Refusal, VisitEvent, as_tuple, minutes, unknown_worker
from wsrp._text import clock, listed

if TYPE_CHECKING:
    from wsrp._story.standing import Standing


@attrs.frozen
class Pin(VisitEvent):
    """A visit must have these `workers`. Without any, it keeps its workers and its start."""

    _kind = "pin"
    _verb = "pin"

    workers: tuple[str, ...] = field(list_of(text), (), as_tuple)

    def _misfit(self, standing: Standing) -> str | None:
        unknown = filter(None, (unknown_worker(standing, name) for name in self.workers))
        return super()._misfit(standing) or self._cannot(next(unknown, None))

    def _visit_refusal(self, standing: Standing) -> Refusal:
        return self._cannot(self._obstacle(standing))

    def _cannot(self, reason: str | None) -> str | None:
        return reason and f"Visit {brief(self.visit)} cannot be pinned: {reason}"

    def _obstacle(self, standing: Standing) -> str | None:
        booking, needed = standing.booking(self.visit), standing.visits[self.visit].workers_needed
        wanted = set(self.workers or booking.team)
        if not wanted:
            return "it has no worker so far. Name the one that it must have."
        if len(wanted) > needed:
            return f"it needs only {needed} worker(s). Name fewer."
        if standing.is_past(self.visit):
            is_as_it_was = wanted <= set(booking.team)
            passed = f"its start, {clock(booking.start)}, has passed. Drop the pin."
            return None if is_as_it_was else passed
        for name in sorted(wanted):
            if standing.cannot_come(name, self.visit, at_its_start=not self.workers):
                return f"{brief(name)} is absent. Name another worker, or drop the pin."
        return None

    def _apply(self, standing: Standing, entry: Entry) -> None:
        booking = standing.booking(self.visit)
        team = tuple(dict.fromkeys(self.workers or (entry.was or booking).team))
        standing.pin(self.visit, team, keeps_start=not self.workers)
        if entry.is_news and self.workers:
            others = [name for name in booking.team if name not in team]
            others.sort(key=lambda name: standing.cannot_come(name, self.visit))
            seated = [*team, *others][: standing.visits[self.visit].workers_needed]
            standing.rebook(self.visit, booking.with_team(*seated), entry.at)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        to = f" to {listed(list(map(standing.label, self.workers)))}" if self.workers else ""
        return f"{standing.title(self.visit)} is pinned{to}."


@attrs.frozen
class Unpin(VisitEvent):
    """A visit that was pinned or moved may change again, and may go to anyone."""

    _kind = "unpin"
    _verb = "unpin"

    def _visit_refusal(self, standing: Standing) -> Refusal:
        if self.visit in standing.pins or self.visit in standing.kept_off:
            return None
        return f"The plan has no pin on {brief(self.visit)}.{suggest(self.visit, standing.pins)}"

    def _apply(self, standing: Standing, entry: Entry) -> None:
        standing.pin(self.visit, ())
        standing.kept_off.pop(self.visit, None)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        return f"{standing.title(self.visit)} is no longer pinned."


@attrs.frozen
class Move(VisitEvent):
    """A visit goes `to` a worker, who is then pinned to it, or with None to nobody.

    Whoever is taken off stays off. `instead_of` names them, which is needed only among several.
    A `start` is pinned too. Without one, a visit with a window starts when it suits `to` best.
    """

    _kind = "move"
    _verb = "move"
    _rebooks = True

    to: str | None = field(text, None)
    instead_of: str | None = field(text, None)
    start: float | None = field(minutes, None)

    def _misfit(self, standing: Standing) -> str | None:
        unknown = self.to and unknown_worker(standing, self.to)
        cannot = unknown and f"{self.visit} cannot be moved: {unknown}"
        return super()._misfit(standing) or cannot or None

    def _visit_refusal(self, standing: Standing) -> Refusal:
        title, booking = standing.title(self.visit), standing.booking(self.visit)
        if standing.is_past(self.visit):
            return f"{title} has begun. If it was not made, mark it as missed."
        if self.instead_of is not None and self.instead_of not in booking.team:
            return f"{brief(self.instead_of)} is not on {self.visit}."
        leaver = self._leaver(standing, booking)
        is_full = len(booking.team) >= standing.visits[self.visit].workers_needed
        if self.to in booking.team and self.to != leaver:
            return f"{self.to} is on {title} already. Choose someone else."
        if leaver is None and (self.to is None or is_full):
            return f"{self.visit} has {len(booking.team)} workers. Say who is to leave it."
        return self._start_refusal(standing) or self._absence_refusal(standing)

    def _start_refusal(self, standing: Standing) -> Refusal:
        visit = standing.visits[self.visit]
        if self.start is None:
            return None
        if visit.latest_start is None and self.start != visit.start:
            return f"{visit.id} is fixed at {clock(visit.start)}. To change that, retime it."
        earliest = max(visit.start, standing.now_on(visit.day))
        if self.start < earliest:
            return f"{visit.id} cannot start before {clock(earliest)}."
        return None

    def _absence_refusal(self, standing: Standing) -> Refusal:
        if self.to and standing.cannot_come(self.to, self.visit, start=self.start):
            return (
                f"{brief(self.to)} is absent then. Name another worker, or say that they are back."
            )
        return None

    def _leaver(self, standing: Standing, booking: Booking) -> str | None:
        if self.instead_of is not None:
            return self.instead_of
        if self.to in booking.team and self.start is not None:
            return self.to  # only the start changes
        visit = standing.stated_visit(self.visit)
        has_room = visit and len(booking.team) < visit.workers_needed
        if len(booking.team) != 1 or (has_room and self.to is not None):
            return None
        return booking.team[0]

    def _apply(self, standing: Standing, entry: Entry) -> None:
        booking = standing.booking(self.visit)
        leaver = self._leaver(standing, booking if entry.is_news else entry.was or booking)
        joining = [self.to] if self.to else []
        pinned = [name for name in standing.pins.get(self.visit, ()) if name != leaver]
        keeps_start = self.start is not None and bool(joining)
        standing.pin(self.visit, (*joining, *pinned), keeps_start=keeps_start)
        if leaver and leaver != self.to:
            standing.kept_off.setdefault(self.visit, set()).add(leaver)
        if entry.is_news:
            staying = [name for name in booking.team if name != leaver]
            team = [*joining, *staying][: standing.visits[self.visit].workers_needed]
            moved = booking.with_team(*team)._replace(start=self._start(booking, entry))
            standing.rebook(self.visit, moved, entry.at, by_hand=True)

    def _start(self, booking: Booking, entry: Entry) -> float:
        return next(s for s in (self.start, entry.start, booking.start) if s is not None)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        was = entry.was or Booking(0, 0)
        leaver = self._leaver(standing, was)
        old, new = (standing.label(name) if name else "nobody" for name in (leaver, self.to))
        handover = f"stays with {new}" if leaver == self.to else f"goes from {old} to {new}"
        start = self._start(was, entry)
        when = f", at {clock(start)}" if start != was.start else ""
        return f"{standing.title(self.visit)} {handover}{when}."


def moves_between(
    visit: str, before: tuple[str, ...], after: tuple[str, ...], start: float | None = None
) -> list[Move]:
    """The moves that turn one team into another, and that pin a `start` if there is one."""
    leavers: list[str | None] = [name for name in before if name not in after]
    comers: list[str | None] = [name for name in after if name not in before]
    count = max(len(leavers), len(comers))
    pairs = list(zip(_padded(comers, count), _padded(leavers, count), strict=True))
    if start is not None and after and not comers:
        pairs.append((after[0], after[0]))
    # Those who only leave go first, since a move without a start would release the pinned one.
    pairs.sort(key=lambda pair: pair[0] is not None)
    return [Move(visit, to, leaver, start if to else None) for to, leaver in pairs]


def _padded(names: list[str | None], count: int) -> list[str | None]:
    return names + [None] * (count - len(names))
