"""The days that are planned."""

import datetime as dt
from collections.abc import Collection, Sequence
from typing import NamedTuple

import attrs

from wsrp_spreadsheets._cells.dates import ORDERS, Date
from wsrp_spreadsheets._cells.days import Days
from wsrp_spreadsheets._cells.words import WEEKDAY_NAMES
from wsrp_spreadsheets._files.sheet import Unreadable

MOST_DAYS = 28

STATE_THE_ORDER = "Write it as in 2030-01-31, or set 'date order' to day first or month first."
STATE_THE_DATE = "Give the visits dates, or pass --date."


class UnknownDay(Unreadable):
    """A cell names days, and the plan's own have no dates or weekdays to compare them with."""


class Period(NamedTuple):
    first: dt.date
    last: dt.date

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}..{self.last}"

    @property
    def length(self) -> int:
        return (self.last - self.first).days + 1


@attrs.frozen
class Calendar:
    """The numbers of the planned `days`, and the date and weekday of day 0 if they are known.

    `orders` are the ways in which the planner may be writing dates.
    """

    days: Sequence[int] = (0,)
    first_date: dt.date | None = None
    first_weekday: int | None = None
    orders: tuple[int, ...] = ORDERS

    @classmethod
    def of(cls, period: Period, orders: tuple[int, ...]) -> "Calendar":
        return cls(range(period.length), period.first, period.first.weekday(), orders)

    def weekday(self, day: int) -> int:
        if self.first_weekday is None:
            raise UnknownDay(f"it is not known which day is being planned. {STATE_THE_DATE}")
        return (self.first_weekday + day) % 7

    def label(self, day: int) -> str:
        """Such as `Tue`, or `Tue wk2`. It has no date, so that ids are the same every week."""
        return WEEKDAY_NAMES[self.weekday(day)] + (f" wk{day // 7 + 1}" if day >= 7 else "")

    def days_in(self, named: Days, orders: Collection[int] = ORDERS) -> list[int]:
        """Those of the planned days that are named. `orders` are the ones that a column allows."""
        found = {day for day in self.days if named.weekdays and self.weekday(day) in named.weekdays}
        likely = [order for order in orders if order in self.orders] or orders
        for span in named.spans:
            found |= self._days_from(*span, likely)
        return sorted(found)

    def _days_from(self, first: Date, last: Date, orders: Collection[int]) -> frozenset[int]:
        zero = self.first_date
        if zero is None:
            raise UnknownDay(f"it is not known which dates are being planned. {STATE_THE_DATE}")
        readings = set()
        for order in orders:
            begin, end = first.read(order, zero), last.read(order, zero)
            if begin and end and begin <= end:
                named = range((begin - zero).days, (end - zero).days + 1)
                readings.add(frozenset(day for day in self.days if day in named))
        if not readings:
            raise Unreadable(f"{impossible(first, last)} Correct it.")
        if len(readings) > 1:
            raise Unreadable(f"{both_readings(first, last)}. {STATE_THE_ORDER}")
        return readings.pop()


def possible_orders(dates: Collection[Date], near: dt.date | None = None) -> list[int]:
    """The orders in which all of a column's dates exist."""
    return [order for order in ORDERS if all(date.read(order, near) for date in dates)]


def period_of(dates: Collection[Date], order: int, near: dt.date | None) -> Period:
    days = [day for date in dates if (day := date.read(order, near))]
    return Period(min(days), max(days))


def likely_orders(dates: Collection[Date], near: dt.date | None) -> list[int]:
    """For the dates of one plan: 04/01, 05/01 and 06/01 are days in a row, and not months."""
    orders = possible_orders(dates, near)
    close = [o for o in orders if not dates or period_of(dates, o, near).length <= MOST_DAYS]
    return close or orders


def both_readings(*dates: Date) -> str:
    date = max(dates, key=lambda date: len(set(date.readings)))
    return "the date could be " + " or ".join(f"{day.day} {day:%B}" for day in date.readings)


def impossible(first: Date, last: Date) -> str:
    if first != last:
        return "these dates end before they start, or are on other weekdays than is written."
    if first.weekday is not None:
        return f"this date is not a {WEEKDAY_NAMES[first.weekday]}."
    return "this date has its day and month the other way round than the others."
