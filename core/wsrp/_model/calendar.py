"""The days of a plan, and what people call them."""

from __future__ import annotations

import datetime
from collections.abc import Collection
from typing import NamedTuple

from wsrp._text import DAYS_A_WEEK, MINUTES_A_DAY, clock

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class Calendar(NamedTuple):
    """Days are counted from 0. Without a `first_date`, day 0 is a Monday."""

    first_date: datetime.date | None
    day_count: int

    @property
    def first_weekday(self) -> int:
        return self.first_date.weekday() if self.first_date else 0

    def date(self, day: int) -> datetime.date | None:
        return self.first_date + datetime.timedelta(days=day) if self.first_date else None

    def day_name(self, day: int) -> str:
        """Such as `Tuesday`. Beyond one week, `Tuesday 12 January` or `Tuesday of week 2`."""
        weekday = WEEKDAYS[(self.first_weekday + day) % DAYS_A_WEEK]
        if self.day_count <= DAYS_A_WEEK:
            return weekday
        if date := self.date(day):
            return f"{weekday} {date.day} {date:%B}"
        return f"{weekday} of week {day // DAYS_A_WEEK + 1}"

    def days_in_words(self, days: Collection[int]) -> str:
        """Such as `Monday, Thursday` or `Wednesday to Friday`."""
        first, last = min(days), max(days)
        if len(days) > 2 and len(days) == last - first + 1:
            return f"{self.day_name(first)} to {self.day_name(last)}"
        return ", ".join(map(self.day_name, sorted(days)))

    def time_in_words(self, minute: float) -> str:
        """Minutes from day 0 as `08:30`, or among several days as `08:30 on Tuesday`."""
        if self.day_count == 1:
            return clock(minute)
        day, rest = divmod(minute, MINUTES_A_DAY)
        return f"{clock(rest)} on {self.day_name(int(day))}"

    @property
    def extent(self) -> str:
        """A sentence that says which days these are."""
        days = self.day_name(0)
        if self.day_count > 1:
            days += f" to {self.day_name(self.day_count - 1)}"
        since = f", from {self.first_date}" if self.first_date else ""
        return f"The plan is for {days}{since}."
