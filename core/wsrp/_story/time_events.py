"""The time, and who is absent."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Self

import attrs

from wsrp._errors import brief, suggest
from wsrp._model.instance import day_number, time_span
from wsrp._model.schema import field, flag, list_of, text
from wsrp._story.absences import Absence, absences_in_words
from wsrp._story.event import Entry, Refusal, RotaEvent, as_tuple, contradiction, minutes
from wsrp._text import MINUTES_A_DAY, clock, listed

if TYPE_CHECKING:
    from wsrp._story.standing import Standing


@attrs.frozen
class Now(RotaEvent):
    """It is this `minute`, counted from the midnight of day 0. What has begun stays as it is."""

    _kind = "now"
    _disrupts = False

    minute: float = field(minutes)

    def _refusal(self, standing: Standing) -> Refusal:
        if standing.now is None or self.minute >= standing.now:
            return None
        then, asked = map(standing.calendar.time_in_words, (standing.now, self.minute))
        state = f"It is {then} already, and time cannot go back to {asked}."
        return contradiction(state, f"If {then} was mistyped", standing.number_of_last(Now))

    def _entry(self, standing: Standing) -> Entry:
        return Entry(event=self, at=self.minute)

    def _apply(self, standing: Standing, entry: Entry) -> None:
        standing.now = self.minute

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        return f"It is {standing.calendar.time_in_words(self.minute)}."

    def _shifted(self, days: int) -> Self:
        return attrs.evolve(self, minute=self.minute + MINUTES_A_DAY * days)


@attrs.frozen
class Absent(RotaEvent):
    """A worker is away on some `days`, or for the same `hours`, as (from, to), of each.

    With `onward`, they stay away after those days too. Without days, the hours are today's, and
    an absence without either lasts from today on.
    """

    _kind = "absent"

    worker: str = field(text)
    days: tuple[int, ...] = field(list_of(day_number), (), as_tuple)
    hours: tuple[float, float] | None = field(time_span, None)
    onward: bool = field(flag, False)

    def _misfit(self, standing: Standing) -> str | None:
        not_working = standing.story.sheets.instance.not_working
        if self.worker in standing.workers or self.worker in not_working:
            return None
        advice = suggest(self.worker, standing.workers)
        return f"There is no worker {brief(self.worker)} to be absent.{advice}"

    def _refusal(self, standing: Standing) -> Refusal:
        name, last = brief(self.worker), standing.calendar.day_count - 1
        if max(self.days, default=0) > last:
            return f"{name} can be absent on days 0 to {last} only, not {sorted(self.days)}."
        if self.hours and self.hours[0] == self.hours[1]:
            return f"The absence of {name} ends as it begins. Give it an end."
        if self.hours and last and not self.days and standing.now is None:
            return (
                f"The absence of {name} has hours but no day. Name the day, or give the time now."
            )
        return None

    def _absences(self, standing: Standing, entry: Entry) -> list[Absence]:
        begin, end = self.hours or (0, MINUTES_A_DAY)
        found: list[Absence] = []
        for day in sorted(set(self.days)) or [standing.day_at(entry.at)]:
            absence = Absence(MINUTES_A_DAY * day + begin, MINUTES_A_DAY * day + end)
            if found and absence.begin <= found[-1].end:
                absence = Absence(found.pop().begin, absence.end)
            found.append(absence)
        if self.onward or not (self.days or self.hours):
            found[-1] = Absence(found[-1].begin, math.inf)
        return found

    def _apply(self, standing: Standing, entry: Entry) -> None:
        standing.absences.setdefault(self.worker, []).extend(self._absences(standing, entry))
        standing.release_pins_of(self.worker)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        when = absences_in_words(standing.calendar, self._absences(standing, entry))
        return f"{standing.label(self.worker)} is absent{f' {when}' if when else ''}."

    def _first_day(self, standing: Standing, entry: Entry) -> int:
        begin = self._absences(standing, entry)[0].begin
        # A night's visit may reach into the absence from the day before.
        visits = (v for v in standing.visits if self.worker in standing.booking(v).team)
        reaching = (standing.visits[v].day for v in visits if standing.end_of(v) > begin)
        return min([int(begin // MINUTES_A_DAY), *reaching])

    def _shifted(self, days: int) -> Self:
        return attrs.evolve(self, days=tuple(day + days for day in self.days))


@attrs.frozen
class Back(RotaEvent):
    """An absent worker can be given visits again, from a `day` and a `time` on it, or from now."""

    _kind = "back"

    worker: str = field(text)
    day: int | None = field(day_number, None)
    time: float | None = field(minutes, None)

    def _misfit(self, standing: Standing) -> str | None:
        if standing.absences.get(self.worker):
            return None
        away = [worker for worker, absences in standing.absences.items() if absences]
        advice = suggest(self.worker, away) or f" It has {listed(away)} absent."
        return f"The plan does not have {brief(self.worker)} absent.{advice}"

    def _moment(self, standing: Standing, entry: Entry) -> float:
        today = standing.day_at(entry.at)
        day = today if self.day is None else self.day
        if self.time is None and day == today and entry.at is not None:
            return entry.at
        return MINUTES_A_DAY * day + (self.time or 0)

    def _apply(self, standing: Standing, entry: Entry) -> None:
        moment = self._moment(standing, entry)
        absences = standing.absences[self.worker]
        # Leave that is booked for later stands, unless there is no other absence to end.
        ended = [a for a in absences if a.begin <= moment < a.end]
        ended = ended or [a for a in absences if a.begin > moment]
        shortened = [Absence(a.begin, moment) for a in ended if a.begin < moment]
        standing.absences[self.worker] = [a for a in absences if a not in ended] + shortened

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        when = "" if self.time is None else f" at {clock(self.time)}"
        if self.day is not None and standing.calendar.day_count > 1:
            when += f" on {standing.calendar.day_name(self.day)}"
        return f"{standing.label(self.worker)} is back{when}."

    def _first_day(self, standing: Standing, entry: Entry) -> int:
        return int(self._moment(standing, entry) // MINUTES_A_DAY)

    def _shifted(self, days: int) -> Self:
        return self if self.day is None else attrs.evolve(self, day=self.day + days)
