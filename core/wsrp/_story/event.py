"""What every event can do, and the entry that a rota makes of one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import attrs

from wsrp._errors import Fault, brief, suggest
from wsrp._model.instance import day_number
from wsrp._model.schema import field, list_of, number, row_of, text
from wsrp._story.bookings import Booking

if TYPE_CHECKING:
    from wsrp._story.standing import Standing

Refusal = Fault | str | None

minutes = number(0, 1e7)


class Sent(NamedTuple):
    """A visit as a handout showed it. Without a `team`, it has gone since the handout before."""

    day: int
    start: float
    duration: float
    team: tuple[str, ...]


read_sent = row_of(Sent, day_number, number(), number(), list_of(text))


@attrs.frozen
class RotaEvent:
    """Something that has happened to a rota. Give it to `Rota.tell`."""

    _kind: ClassVar[str]
    _disrupts: ClassVar[bool] = True
    """Whether what is planned in answer to it is cover, and so no part of the regular plan."""

    def _misfit(self, standing: Standing) -> str | None:
        """What it names that the rota lacks. Such an event has no effect."""
        return None

    def _refusal(self, standing: Standing) -> Refusal:
        """Why it cannot be told now, and the fix."""
        return None

    def _entry(self, standing: Standing) -> Entry:
        return Entry(event=self, at=standing.now)

    def _apply(self, standing: Standing, entry: Entry) -> None:
        raise NotImplementedError

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        """For people. `standing` is the rota just before the event."""
        raise NotImplementedError

    def _first_day(self, standing: Standing, entry: Entry) -> int | None:
        """The first day whose plan may have to change because of it."""
        return None

    def _renamed(self, names: Mapping[str, str]) -> Self:
        """The same event, after some visits have got other ids."""
        return self

    def _shifted(self, days: int) -> Self:
        """The same event, after that many days were put before day 0."""
        return self


@attrs.frozen
class VisitEvent(RotaEvent):
    """An event that concerns one visit."""

    _verb: ClassVar[str]
    _rebooks: ClassVar[bool] = False
    """Whether taking it back gives the visit the booking that it had before."""

    visit: str = field(text)

    def _misfit(self, standing: Standing) -> str | None:
        if self.visit in standing.visits:
            return None
        advice = suggest(self.visit, standing.visits)
        return f"There is no visit {brief(self.visit)} to {self._verb}.{advice}"

    def _refusal(self, standing: Standing) -> Refusal:
        if self.visit in standing.cancelled:
            state = f"{standing.title(self.visit)} is cancelled."
            return contradiction(state, "If it goes ahead", standing.cancelled[self.visit])
        return self._visit_refusal(standing)

    def _visit_refusal(self, standing: Standing) -> Refusal:
        return None

    def _entry(self, standing: Standing) -> Entry:
        was = standing.booking(self.visit) if self.visit in standing.visits else None
        return Entry(event=self, at=standing.now, was=was)

    def _first_day(self, standing: Standing, entry: Entry) -> int | None:
        return standing.visits[self.visit].day

    def _renamed(self, names: Mapping[str, str]) -> Self:
        return attrs.evolve(self, visit=names.get(self.visit, self.visit))


@attrs.frozen(kw_only=True)
class Entry:
    """An event, with what the rota knew when it was told.

    `at` is the rota's time then, and `entered` the computer's. `was` is the booking that its visit
    had, and `start` the one that wsrp chose for it. `sent` is what a handout changed.

    An entry `is_news` until a search has answered it. While it is, it changes the bookings at each
    replay; afterwards the search's plan holds that change.
    """

    event: RotaEvent
    at: float | None = None
    entered: str = attrs.field(default="", eq=False)
    is_news: bool = True
    was: Booking | None = None
    start: float | None = None
    sent: Mapping[str, Sent] = attrs.Factory(dict)


def contradiction(state: str, condition: str, number: int) -> Fault:
    """A refusal whose fix is to take an earlier event back. Its path has that event's number."""
    return Fault(f"{state} {condition}, take back event {number} first.", path=("events", number))


def unknown_worker(standing: Standing, name: str) -> str | None:
    """For an event that would give someone a visit."""
    if name in standing.workers:
        return None
    if name in standing.story.sheets.instance.not_working:
        return f"{brief(name)} is not working. Name another worker, or change that in the sheets."
    return f"there is no worker {brief(name)}.{suggest(name, standing.workers)}"


def earliest(*days: int | None) -> int | None:
    return min((day for day in days if day is not None), default=None)


def as_tuple(given: Any) -> Any:
    """One name stands for a list of one."""
    return (given,) if isinstance(given, str | int) else tuple(given or ())
