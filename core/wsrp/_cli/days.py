"""Reads days and times as a planner types them, such as `Wed-Fri` and `Wed 08:30`."""

import contextlib
import datetime
import re
from typing import NamedTuple

from wsrp._errors import InputError, brief
from wsrp._model.calendar import WEEKDAYS, Calendar
from wsrp._text import DAYS_A_WEEK, MINUTES_A_DAY

_DATE = r"\d{4}-\d\d-\d\d"
_DAY = rf"{_DATE}|day ?\d{{1,2}}|[^\W\d]+[1-9]?"
_SPAN = re.compile(rf"({_DAY})\s*(?:(-|–|\.\.|\bto\b)\s*({_DAY})?)?", re.IGNORECASE)
TIME = r"\d{1,2}[:.][0-5]\d(?::[0-5]\d)?(?:\s*[ap]\.?m\.?)?"
_TIME_PARTS = re.compile(r"(\d+)[:.](\d+)(?::(\d+))?\s*([ap])?.*", re.IGNORECASE)
_TO = r"\s*(?:-|–|\.\.|\bto\b)\s*"
_DAYS_AND_HOURS = re.compile(rf"(?:(.*?)[\s,@=:T]+)??({TIME})(?:({_TO})({TIME})?)?", re.IGNORECASE)


class When(NamedTuple):
    """Some `days`, which run `onward` if they end in a dash, and a time or some hours on each.

    Hours without an end, as `14:00-`, run to midnight.
    """

    days: tuple[int, ...] = ()
    onward: bool = False
    begin: float | None = None
    end: float | None = None


def read_when(text: str, calendar: Calendar) -> When:
    """Such as `Wed-Fri`, `Wed-`, `08:30`, `08:30-10:00` or `Mon,Thu 08:30-10:00`."""
    named, hours = _days_and_hours(text)
    days = tuple(read_days(named, calendar) if named else ())
    onward = bool(re.search(rf"{_TO}$", named))
    if not hours:
        return When(days, onward)
    begin = read_time(hours[2])
    end = read_time(hours[4]) if hours[4] else MINUTES_A_DAY if hours[3] else None
    if end is not None and end < begin:
        end += MINUTES_A_DAY  # through the night
    return When(days, onward, begin, end)


def _days_and_hours(text: str) -> tuple[str, re.Match[str] | None]:
    match = _DAYS_AND_HOURS.fullmatch(text.strip())
    # The separator may be a T, as in an ISO time, and that must not take the last letter of `Sat`.
    named = text.strip()[: match.start(2)] if match else text.strip()
    return re.sub(r"(?:[\s,@=:]|(?<=\d)T)+$", "", named), match


def read_time(text: str) -> float:
    """Minutes after midnight."""
    match = _TIME_PARTS.fullmatch(text.strip()) if re.fullmatch(TIME, text.strip(), re.I) else None
    if not match or (match[4] and not 1 <= int(match[1]) <= 12):
        raise InputError(f"{brief(text)} is not a time. Write as in 07:30.")
    hours = int(match[1])
    if match[4]:
        hours = hours % 12 + 12 * (match[4].lower() == "p")
    return 60 * hours + int(match[2]) + int(match[3] or 0) / 60


def read_now(text: str, calendar: Calendar) -> float:
    """Minutes after the midnight of day 0. A day without a time stands for its beginning."""
    several = calendar.day_count > 1
    if several and re.fullmatch(_DAY, text.strip(), re.IGNORECASE):
        return MINUTES_A_DAY * read_day(text, calendar)
    named, hours = _days_and_hours(text)
    if hours and not hours[3] and (named or not several):
        day = read_day(named, calendar) if named else 0
        with contextlib.suppress(InputError):
            return MINUTES_A_DAY * day + read_time(hours[2])
    example = f'a day and a time such as "{_example(calendar)} 07:30"'
    wanted = example if several else "a time such as 07:30"
    raise InputError(f"--now takes {wanted}, not {brief(text)}.")


def read_days(text: str, calendar: Calendar) -> list[int]:
    """Days and spans with commas between. A span without an end, as `Wed-`, runs to the last."""
    days: set[int] = set()
    for part in text.split(","):
        match = _SPAN.fullmatch(part.strip())
        if not match:
            raise _not_a_day(part, calendar)
        first = last = read_day(match[1], calendar)
        if match[2]:
            last = read_day(match[3], calendar) if match[3] else calendar.day_count - 1
        if last < first:
            raise InputError(f"The days {brief(part)} end before they begin. {calendar.extent}")
        days.update(range(first, last + 1))
    return sorted(days)


def read_day(text: str, calendar: Calendar) -> int:
    """A weekday, with the number of its week if need be; a date; or `day 2`, counted from 0."""
    days = _days_named(text.strip().casefold(), calendar)
    if days is None:
        raise _not_a_day(text, calendar)
    days = [day for day in days if 0 <= day < calendar.day_count]
    if not days:
        raise InputError(f"{brief(text)} is not among the days planned. {calendar.extent}")
    if len(days) > 1:
        advice = f"Write a date, or add the number of its week, as in {text.strip()}2."
        raise InputError(f"{brief(text)} could be any of {len(days)} days. {advice}")
    return days[0]


def _days_named(text: str, calendar: Calendar) -> list[int] | None:
    first = calendar.first_date
    if re.fullmatch(_DATE, text):
        try:
            return [(datetime.date.fromisoformat(text) - first).days] if first else None
        except ValueError:
            return None
    word = text.rstrip("0123456789 ")
    number = text.removeprefix(word).strip()
    if word == "day" and number:
        return [int(number)]
    weekdays = [index for index, name in enumerate(WEEKDAYS) if name.casefold().startswith(word)]
    if len(word) < 2 or not weekdays:
        return None
    offset = (weekdays[0] - calendar.first_weekday) % DAYS_A_WEEK
    if number:
        return [offset + DAYS_A_WEEK * (int(number) - 1)]
    return list(range(offset, calendar.day_count, DAYS_A_WEEK))


def _not_a_day(text: str, calendar: Calendar) -> InputError:
    dates = f", a date such as {calendar.first_date}" if calendar.first_date else ""
    advice = f"Write a weekday such as {_example(calendar)}{dates}, or a span such as Wed-Fri."
    return InputError(f"{brief(text)} is not a day. {advice}")


def _example(calendar: Calendar) -> str:
    return calendar.day_name(0)[:3] + ("1" if calendar.day_count > DAYS_A_WEEK else "")
