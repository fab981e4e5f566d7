"""Reads lengths of time, as minutes."""

import datetime as dt
import re

from wsrp_spreadsheets._cells.dates import certain
from wsrp_spreadsheets._cells.numbers import number
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import plain, quoted
from wsrp_spreadsheets._cells.times import DAY, days_since_zero, minutes_of, moment, of_a_day
from wsrp_spreadsheets._files.sheet import Cell, Unreadable

SHORTEST_LIKELY_VISIT = 5
MINUTES_IN = {"minutes": 1, "metres": 1, "hours": 60, "seconds": 1 / 60}  # "(m)" is minutes here

_AMOUNT = r"(\d+(?:[.,]\d+)?|[.,]\d+)"
_WORDED = re.compile(
    rf"(?:pt)?(?:{_AMOUNT} ?(?:hours?|hrs?|h|std|stunden?|heures?|uur)\.?,? ?(?:and )?)?"
    rf"(?:{_AMOUNT} ?(minutes?|minuten|minutos|mins?|mn|m|['’\u2032])?\.? ?)??"
    rf"(?:{_AMOUNT} ?(?:seconds?|secs?|s))?"
)
_COLONS = re.compile(r"(\d{0,3}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?(?:h|hrs?|hours?))?")
_BARE = re.compile(r"[+-]?[\d.,]*\d[\d., ]*(e[+-]?\d+)?")
_DOTTED_HOURS = re.compile(r"(\d{0,2})[.,](\d\d?)( ?(?:h|hrs?|hours?))?")
_FRACTIONS = {"1\u20442": ".5", "1\u20444": ".25", "3\u20444": ".75"}


def minutes(cell: Cell, style: Style) -> float:
    """A length of time. A bare number is minutes, unless the heading names another unit."""
    return _length(cell, style, style.unit or "minutes")


def hours(cell: Cell, style: Style) -> float:
    """The same, where a bare number is hours."""
    length = _length(cell, style, style.unit or "hours")
    if style.unit != "minutes" and re.fullmatch(r"\d+[.,](15|30?|45)", plain(cell)):
        style.warn(
            f"{quoted(cell)} was read as decimal hours, which is {length:g} minutes. "
            "For hours and minutes, write a colon."
        )
    return length


def is_bare(cell: Cell) -> bool:
    """Whether a cell is a number without a unit."""
    return bool(_BARE.fullmatch(plain(cell)))


def visit_length(cell: Cell, style: Style) -> float:
    length = minutes(cell, style)
    if length <= 0:
        raise Unreadable(f"{quoted(cell)} is no time at all. Write the minutes, such as 45.")
    if length > DAY:
        raise Unreadable(f"{quoted(cell)} is more than a day. Write the minutes, such as 45.")
    _refuse_dotted_clock(cell, style)
    if length < SHORTEST_LIKELY_VISIT and not style.unit and is_bare(cell):
        if length % 1 or style.numbers[len(style.numbers) // 2 :][:1] < [SHORTEST_LIKELY_VISIT]:
            raise Unreadable(
                f"{quoted(cell)} could be hours or minutes. "
                "Add h or min to it, or (hours) or (minutes) to the heading."
            )
        style.warn(f"{quoted(cell)} was read as minutes. For hours, write {length:g} h.")
    return length


def _refuse_dotted_clock(cell: Cell, style: Style) -> None:
    """Under `Hours`, 0.30 is as likely half an hour as 18 minutes."""
    match = _DOTTED_HOURS.fullmatch(plain(cell))
    if not match or not (match[3] or style.unit == "hours"):
        return
    whole, hundredths = int(match[1] or 0), int(match[2].ljust(2, "0"))
    if hundredths in (5, 10, 15, 20, 30, 35, 40, 45, 55):
        as_clock, as_decimal = 60 * whole + hundredths, 60 * whole + 0.6 * hundredths
        if style.decimal_hours:
            style.warn(f"{quoted(cell)} was read as {as_decimal:g} minutes, and not {as_clock}.")
            return
        raise Unreadable(
            f"{quoted(cell)} could be {as_clock} minutes or {as_decimal:g}. "
            f"Write {whole}:{hundredths:02d}, or {as_decimal:g} min."
        )


def gap(cell: Cell, style: Style) -> float:
    """The minutes between two linked visits, which planners often think of in hours."""
    length = minutes(cell, style)
    if 0 < length < SHORTEST_LIKELY_VISIT and not style.unit and is_bare(cell):
        style.warn(f"{quoted(cell)} was read as minutes. For hours, write {length:g} h.")
    return length


def _length(cell: Cell, style: Style, unit: str) -> float:
    if isinstance(cell, dt.time | dt.timedelta) and minutes_of(cell) >= 0:
        return minutes_of(cell)
    if isinstance(cell, dt.date) and (days := days_since_zero(certain(cell))) is not None:
        return DAY * days + (minutes_of(cell) if isinstance(cell, dt.datetime) else 0)
    text = plain(cell)
    if _BARE.fullmatch(text) and unit in MINUTES_IN:
        value = number(cell, style)
        if unit == "minutes" and not style.unit and style.day_fractions and style.numbers[-1] < 1:
            return of_a_day(value, len(text) - 2)
        return round(value * MINUTES_IN[unit], 9) if MINUTES_IN[unit] != 1 else value
    if match := _COLONS.fullmatch(text):
        return _sum(*match.groups())
    if re.fullmatch(r"(12:\d\d(:\d\d)?|\d:\d\d(:\d\d)?) ?am|0 days .*|.*1899.* \d+:.*", text):
        return moment(cell, style).minutes  # a length that was formatted as a time of day
    if isinstance(cell, str) and (match := _WORDED.fullmatch(_with_decimals(cell))):
        whole_hours, whole_minutes, minute_word, seconds = match.groups()
        if whole_hours or minute_word or seconds:
            return _sum(whole_hours, whole_minutes, seconds)
    raise Unreadable(f"{quoted(cell)} is not a length of time. Write as in 45 min, 0:45 or 1.5 h.")


def _with_decimals(cell: str) -> str:
    """`1½ h` as `1.5 h`."""
    return plain(re.sub(r" ?[½¼¾]", lambda match: _FRACTIONS[plain(match[0])], cell[:200]))


def _sum(*parts: str | None) -> float:
    whole_hours, whole_minutes, seconds = (float((p or "0").replace(",", ".")) for p in parts)
    return round(whole_hours * 3600 + whole_minutes * 60 + seconds, 7) / 60
