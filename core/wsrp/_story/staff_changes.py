"""Which workers newer sheets have added, dropped or changed. The days that are past stay."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from wsrp._model.instance import Instance, Shift, Worker
from wsrp._story.event import earliest
from wsrp._story.standing import Standing
from wsrp._text import MINUTES_A_DAY

_ANY_TIME = ((0, 3 * MINUTES_A_DAY),)
"""A shift that states no hours has its worker's, so a day without limits has to say so."""


class StaffChanges:
    """`workers`, `former` and `left` are as in `Sheets`. `days` are those that the sheets cover."""

    def __init__(self, standing: Standing, instance: Instance, days: range) -> None:
        sheets = standing.story.sheets
        self._standing, self._days = standing, days
        self._old = {worker.id: worker for worker in sheets.instance.workers}
        self._past_days: dict[str, set[int]] = {}
        for name, booking in standing.bookings.items():
            for worker in booking.team if standing.has_begun(name) else ():
                self._past_days.setdefault(worker, set()).add(booking.day)

        known = {**sheets.former_workers, **self._old}
        self.workers = tuple(self._with_past(new, known.get(new.id)) for new in instance.workers)
        self._new = {worker.id: worker for worker in self.workers}
        self.came = tuple(name for name in self._new if name not in self._old)
        self.went = tuple(name for name in self._old if name not in self._new)
        self.former = {name: worker for name, worker in known.items() if name not in self._new}
        # Whoever goes counts as absent all day, so that their visits of today are asked about.
        today = MINUTES_A_DAY * int((standing.now or 0) // MINUTES_A_DAY)
        self.left = {
            name: sheets.left.get(name, today) for name in self.former if name in self._past_days
        }

    @property
    def first_day(self) -> int | None:
        """The first day on which anyone differs."""
        return earliest(*self._days_that_differ())

    def _days_that_differ(self) -> Iterator[int]:
        for name in self._old.keys() | self._new.keys():
            old, new = self._old.get(name), self._new.get(name)
            if old == new:
                continue
            is_same_person = old and new and _without_hours(old) == _without_hours(new)
            for day in range(self._standing.calendar.day_count):
                before, after = (worker and worker._shift_on(day) for worker in (old, new))
                if before != after or (after and not is_same_person):
                    yield day

    def _with_past(self, new: Worker, old: Worker | None) -> Worker:
        """With the old shifts of the days that they have worked, or that the sheets leave out."""
        if not old:
            return new
        every_day = range(self._standing.calendar.day_count)
        today = (self._standing.now or 0) // MINUTES_A_DAY
        worked = self._past_days.get(new.id, ())
        settled = [
            day
            for day in every_day
            if day not in self._days or (day in worked and (day < today or not new._shift_on(day)))
        ]
        if all(old._shift_on(day) == new._shift_on(day) for day in settled):
            return new
        shifts = (
            _shift(old, new, day) if day in settled else new._shift_on(day) for day in every_day
        )
        return attrs.evolve(new, days=tuple(filter(None, shifts)) or new.days)


def _shift(old: Worker, new: Worker, day: int) -> Shift | None:
    shift = old._shift_on(day)
    if shift and new.available and not shift.available:
        return attrs.evolve(shift, available=_ANY_TIME)
    return shift


def _without_hours(worker: Worker) -> Worker:
    return attrs.evolve(worker, days=(), available=(), name=None, extra={})
