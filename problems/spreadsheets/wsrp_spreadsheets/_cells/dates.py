"""Reads dates, which may be written with the day or the month first."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import NamedTuple

from wsrp_spreadsheets._cells.words import WEEKDAYS

SERIAL_ZERO = dt.date(1899, 12, 30)
SERIALS = range(20_000, 80_000)
ORDERS = (0, 1)
"""Day first and month first, as indices of a `Date`."""
ANY_LEAP_YEAR = 2000

_MONTHS = (
    *("jan|ene|gen", "feb|f[eé]v", "m[aä]r|mrt", "a[pvb]r", "ma[yig]|mei", "jun|juin|giu"),
    *("jul|juil|lug", "aug|ao[uû]|ago", "se[pt]", "o[ck]t|ott|out", "nov", "d[eé][cz]|dic"),
)
_WEEKDAY = r"(?:[^\W\d]{2,10}\.?,? )?"
_NUMERIC = re.compile(_WEEKDAY + r"(\d{1,4})[-/.] ?(\d{1,2})[-/.] ?(\d{1,4})\.?")
_COMPACT = re.compile(r"(20\d\d)(\d\d)(\d\d)")
_SHORT = re.compile(_WEEKDAY + r"(\d{1,2})(?:/(\d{1,2})|\.(\d{1,2})\.)")
_DAY, _MONTH, _YEAR = (
    r"(\d{1,2})(?:st|nd|rd|th|\.)?",
    r"([^\W\d]{3,10})\.?",
    r"(?:,?[ /-](\d{2,4}))?",
)
_DAY_FIRST = re.compile(f"{_WEEKDAY}{_DAY}(?: of |[ /-]){_MONTH}{_YEAR}")
_MONTH_FIRST = re.compile(f"{_WEEKDAY}{_MONTH} {_DAY}{_YEAR}")


class Date(NamedTuple):
    """A date read in both usual orders. One that is impossible is None.

    Without a year it falls in `ANY_LEAP_YEAR`. `weekday` is the one that is written beside it.
    """

    day_first: dt.date | None
    month_first: dt.date | None
    has_year: bool = True
    weekday: int | None = None

    @property
    def readings(self) -> list[dt.date]:
        return [day for day in (self.day_first, self.month_first) if day]

    def read(self, order: int, near: dt.date | None = None) -> dt.date | None:
        """The date in that order, if it exists. A missing year is the one that is nearest."""
        day = self.month_first if order else self.day_first
        if day and near and not self.has_year:
            years = (_date(near.year + step, day.month, day.day) for step in (-1, 0, 1))
            day = min(filter(None, years), key=lambda other: abs(other - near), default=None)
        weekday_is_known = self.weekday is not None and (self.has_year or near)
        return None if day and weekday_is_known and day.weekday() != self.weekday else day


def certain(day: dt.date) -> Date:
    day = dt.date(day.year, day.month, day.day)
    return Date(day, day)


def parse_date(text: str) -> Date | None:
    found = Date(None, None)
    if re.fullmatch(r"\d{5}", text) and int(text) in SERIALS:
        found = certain(SERIAL_ZERO + dt.timedelta(days=int(text)))
    elif match := _NUMERIC.fullmatch(text) or _COMPACT.fullmatch(text):
        first, second, third = map(int, match.groups())
        if len(match[1]) == 4:
            found = Date(_date(first, second, third), _date(first, second, third))
        else:
            found = Date(_date(third, second, first), _date(third, first, second))
    elif match := _DAY_FIRST.fullmatch(text):
        found = _worded(match[1], match[2], match[3])
    elif match := _MONTH_FIRST.fullmatch(text):
        found = _worded(match[2], match[1], match[3])
    return _with_weekday(found, text)


def parse_short_date(text: str) -> Date | None:
    """Such as `Mon 4/1` or `4.1.`, which only a cell of days can be taken to hold."""
    if not (match := _SHORT.fullmatch(text)):
        return None
    first, second = int(match[1]), int(match[2] or match[3])
    readings = _date(ANY_LEAP_YEAR, second, first), _date(ANY_LEAP_YEAR, first, second)
    return _with_weekday(Date(*readings, has_year=False), text)


def _with_weekday(date: Date, text: str) -> Date | None:
    first_word = re.split("[ .,]", text)[0]
    return date._replace(weekday=WEEKDAYS.get(first_word)) if date.readings else None


def _worded(day: str, name: str, year: str | None) -> Date:
    month = next((n for n, start in enumerate(_MONTHS, 1) if re.match(start, name)), 0)
    found = _date(int(year or ANY_LEAP_YEAR), month, int(day))
    return Date(found, found, has_year=bool(year))


def _date(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year + 2000 * (year < 100), month, day)
    except ValueError:
        return None


def settle(dates: Iterable[Date]) -> dict[Date, dt.date]:
    """The dates, read in whichever order keeps them closest together."""
    unique = list(dict.fromkeys(dates))
    readings = [[date.readings[-order] for date in unique] for order in ORDERS]
    closest = min(readings, key=lambda days: max(days) - min(days)) if unique else []
    return dict(zip(unique, closest, strict=True))
