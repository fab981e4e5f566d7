"""Reads times of day, as minutes after midnight."""

import datetime as dt
import re
from typing import NamedTuple

from wsrp import clock
from wsrp_spreadsheets._cells.dates import SERIAL_ZERO, SERIALS, Date, certain, parse_date, settle
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import plain, quoted
from wsrp_spreadsheets._files.sheet import Cell, Unreadable

DAY = 1440
NOON = 720

_CLOCK = re.compile(
    r"(?:kl\.? ?)?(\d{1,3})(?: ?[:.,hu] ?(\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)?"
    r" ?(?:([ap])\.? ?(?:m\.?)?|h|hrs?|uhr|uur|o'clock)?"
)
_DATED = re.compile(
    r"(.*?\w\.?)(?:t|,? (?:at )?)(\d{1,2}[:.h]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?(?: ?[ap]\.? ?m\.?)?"
    r"|\d{1,2} ?[ap]m)( ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?))?"
)
_DAYS_AND_TIME = re.compile(r"(\d) days?,? (\d{1,2}:\d\d:\d\d(?:\.\d+)?)")
_BARE = re.compile(r"(\d{1,5})(?:[.,](\d+))?")
_WORDS = {"noon": NOON, "midday": NOON, "12 noon": NOON, "midnight": 0}


class Moment(NamedTuple):
    """`half` is `a` or `p` where the cell says AM or PM."""

    minutes: float
    date: Date | None = None
    half: str = ""


def moment(cell: Cell, style: Style) -> Moment:
    """A time of day, perhaps with a date."""
    found = _from_object(cell) or _from_text(cell, style)
    if found.date and (days := days_since_zero(found.date)) is not None:
        days = 0 if style.one_date else days  # then it only stands in for no date
        found = Moment(found.minutes + DAY * days, None, found.half)
    if found.minutes > 7 * DAY:
        raise _not_a_time(cell)
    return found


def minutes_of(cell: dt.time | dt.datetime | dt.timedelta) -> float:
    """To the millisecond, which is all that a spreadsheet keeps."""
    if isinstance(cell, dt.timedelta):
        return round(cell.total_seconds(), 3) / 60
    return round(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6, 3) / 60


def days_since_zero(date: Date) -> int | None:
    """Spreadsheets show a time past 24:00 on a date just after the one that they count from."""
    day = min(date.readings)
    if day.year == 1899:
        return max(0, (day - SERIAL_ZERO).days)
    if day.year in (1900, 1904) and day.month == 1:
        return day.day - (day.year == 1904)
    return None


def until(begin: Moment, end: Moment) -> float:
    """The minute of an end, which is on the next day if it would else come first."""
    if begin.date and end.date:
        days = settle([begin.date, end.date])
        if apart := (days[end.date] - days[begin.date]).days:
            return end.minutes + DAY * apart
    if end.minutes >= begin.minutes:
        return end.minutes
    return end.minutes + DAY * -((end.minutes - begin.minutes) // DAY)


def _from_object(cell: Cell) -> Moment | None:
    if isinstance(cell, dt.datetime):
        return Moment(minutes_of(cell), certain(cell))
    if isinstance(cell, dt.time | dt.timedelta) and minutes_of(cell) >= 0:
        return Moment(minutes_of(cell))
    return None


def _from_text(cell: Cell, style: Style) -> Moment:
    text = plain(cell)
    if isinstance(cell, dt.date):
        return _midnight(cell, style)
    if text in _WORDS:
        return Moment(_WORDS[text])
    if bare := _BARE.fullmatch(text):
        return _from_number(cell, int(bare[1]), bare[2] or "", style)
    if found := _clock(text):
        return found
    if (match := _DAYS_AND_TIME.fullmatch(text)) and (found := _clock(match[2])):
        return Moment(found.minutes + DAY * int(match[1]))
    match = _DATED.fullmatch(text)
    if match and (date := parse_date(match[1])) and (found := _clock(match[2])):
        if match[3]:
            style.warn("times are taken as written, and their time zone is ignored.")
        return found._replace(date=date)
    if re.fullmatch(r"\d\d:\d\d[.,]\d", text):
        raise Unreadable(f"{quoted(cell)} has lost its hour. Format the column as hh:mm:ss.")
    raise _not_a_time(cell)


def _clock(text: str) -> Moment | None:
    match = _CLOCK.fullmatch(text)
    if not match or _may_be_date(text):
        return None
    hours, minutes, seconds = int(match[1]), int(match[2] or 0), (match[3] or "0").replace(",", ".")
    half = match[4] or ""
    if minutes > 59 or float(seconds) >= 60 or (half and hours > (12 if half == "a" else 23)):
        return None
    if half:
        hours = hours % 12 + 12 * (half == "p")
    return Moment((hours * 3600 + minutes * 60 + float(seconds)) / 60, None, half)


def _may_be_date(text: str) -> bool:
    """Finnish and Danish write 09.30.00; but 21.12.26 is more likely a date."""
    return ":" not in text and not text.endswith(".00") and parse_date(text) is not None


def _midnight(cell: dt.date, style: Style) -> Moment:
    """A workbook gives a date with the time 00:00 as a date alone."""
    if style.dated or days_since_zero(certain(cell)) is not None:
        return Moment(0, certain(cell))
    raise Unreadable(f"{quoted(cell)} is a date without a time. Write a time such as 09:30.")


def _from_number(cell: Cell, whole: int, fraction: str, style: Style) -> Moment:
    value = float(f"{whole}.{fraction or 0}")
    if style.unit == "minutes":
        return Moment(value)
    if whole in SERIALS and (fraction or style.day_fractions):
        return Moment(of_a_day(value % 1, len(fraction)), parse_date(str(whole)))
    if whole < 2 and style.day_fractions:
        return Moment(of_a_day(value, len(fraction)))
    if (not fraction.strip("0") and 24 < whole < 4800) or re.fullmatch(r"0\d{3}", plain(cell)):
        return _from_digits(cell, whole, style)
    hundredths = int(fraction.ljust(2, "0")[:2])
    if whole > 48 or hundredths > 59 or len(fraction.rstrip("0")) > 2:
        raise _not_a_time(cell)
    minutes = whole * 60 + hundredths
    if hundredths and not style.dotted_clock:
        other = clock(value * (60 if whole else DAY))
        if not whole or (hundredths in (25, 50) and not _has_two_decimals(cell)):
            raise Unreadable(f"{quoted(cell)} could be {clock(minutes)} or {other}. Write which.")
        if hundredths in (25, 50):
            style.warn(f"{quoted(cell)} was read as {clock(minutes)}. For {other}, write that.")
    return Moment(minutes)


def _has_two_decimals(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.search(r"[.,]\d\d$", plain(cell)))


def _from_digits(cell: Cell, digits: int, style: Style) -> Moment:
    hours, minutes = divmod(digits, 100)
    if minutes < 60 and style.four_digit_clock:
        return Moment(hours * 60 + minutes)
    readings = f"{hours:02d}:{minutes:02d} or " * (minutes < 60)
    raise Unreadable(
        f"{quoted(cell)} could be {readings}minute {digits} of the day ({clock(digits)}). "
        "Write a time with a colon, or add (minutes) to the heading."
    )


def of_a_day(fraction: float, decimals: int) -> float:
    """A fraction of a day in minutes: whole ones, if its decimals allow that."""
    minutes = fraction * DAY
    if abs(minutes - round(minutes)) <= max(DAY * 10.0 ** -max(decimals, 4), 1e-5):
        return round(minutes)
    return round(minutes * 60, 3) / 60


def _not_a_time(cell: Cell) -> Unreadable:
    return Unreadable(f"{quoted(cell)} is not a time of day. Write one such as 09:30 or 17:45.")
