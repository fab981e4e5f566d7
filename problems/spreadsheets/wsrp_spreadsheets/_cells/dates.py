"""Reads dates, only to tell which visits are on the same day."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import NamedTuple

from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import plain, quoted
from wsrp_spreadsheets._files.sheet import Cell

SERIAL_ZERO = dt.date(1899, 12, 30)
SERIALS = range(20_000, 80_000)

_MONTHS = (
    *("jan|ene|gen", "feb|f[eé]v", "m[aä]r|mrt", "a[pvb]r", "ma[yig]|mei", "jun|juin|giu"),
    *("jul|juil|lug", "aug|ao[uû]|ago", "se[pt]", "o[ck]t|ott|out", "nov", "d[eé][cz]|dic"),
)
_WEEKDAY = r"(?:[^\W\d]{2,10}\.?,? )?"
_NUMERIC = re.compile(_WEEKDAY + r"(\d{1,4})[-/.] ?(\d{1,2})[-/.] ?(\d{1,4})\.?")
_DAY, _MONTH, _YEAR = (
    r"(\d{1,2})(?:st|nd|rd|th|\.)?",
    r"([^\W\d]{3,10})\.?",
    r"(?:,?[ -](\d{2,4}))?",
)
_DAY_FIRST = re.compile(f"{_WEEKDAY}{_DAY}[ -]{_MONTH}{_YEAR}")
_MONTH_FIRST = re.compile(f"{_WEEKDAY}{_MONTH} {_DAY}{_YEAR}")


class Date(NamedTuple):
    """A date read in both usual orders. One that is impossible is None."""

    day_first: dt.date | None
    month_first: dt.date | None


def date(cell: Cell, style: Style) -> Date | None:
    if isinstance(cell, dt.date):
        return certain(cell)
    found = parse_date(re.sub(r"[ t]0?0:00(:00)?$", "", plain(cell)))
    if not found:
        style.warn(f"{quoted(cell)} is not a date such as 2030-01-31, and was not used.")
    return found


def certain(day: dt.date) -> Date:
    day = dt.date(day.year, day.month, day.day)
    return Date(day, day)


def parse_date(text: str) -> Date | None:
    found = Date(None, None)
    if re.fullmatch(r"\d{5}", text) and int(text) in SERIALS:
        found = certain(SERIAL_ZERO + dt.timedelta(days=int(text)))
    elif match := _NUMERIC.fullmatch(text):
        first, second, third = map(int, match.groups())
        if len(match[1]) == 4:
            found = Date(*[_date(first, second, third)] * 2)
        else:
            found = Date(_date(third, second, first), _date(third, first, second))
    elif match := _DAY_FIRST.fullmatch(text):
        found = _worded(match[1], match[2], match[3])
    elif match := _MONTH_FIRST.fullmatch(text):
        found = _worded(match[2], match[1], match[3])
    return found if any(found) else None


def _worded(day: str, name: str, year: str | None) -> Date:
    month = next((n for n, start in enumerate(_MONTHS, 1) if re.match(start, name)), 0)
    return Date(*[_date(int(year or 2000), month, int(day))] * 2)


def _date(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year + 2000 * (year < 100), month, day)
    except ValueError:
        return None


def settle(dates: Iterable[Date]) -> dict[Date, dt.date]:
    """The dates, read in whichever order keeps them closest together."""
    unique = list(dict.fromkeys(dates))
    readings = [
        [day for date in unique if (day := date[order] or date[1 - order])] for order in (0, 1)
    ]
    closest = min(readings, key=lambda days: max(days) - min(days)) if unique else []
    return dict(zip(unique, closest, strict=True))
