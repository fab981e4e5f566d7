"""Reads days and times as a planner types them, such as `Wed-Fri` and `Wed 08:30`."""

import datetime
import re

from wsrp._errors import InputError, brief
from wsrp._model.instance import WEEKDAYS, Instance
from wsrp._text import DAYS_A_WEEK, MINUTES_A_DAY

_DATE = r"\d{4}-\d\d-\d\d"
_DAY = rf"{_DATE}|day ?\d{{1,2}}|[^\W\d]+[1-9]?"
_SPAN = re.compile(rf"({_DAY})\s*(?:(-|–|\.\.|\bto\b)\s*({_DAY})?)?", re.IGNORECASE)
_TIME = r"(\d{1,2})[:.]([0-5]\d)(?::([0-5]\d))?\s*(?:([ap])\.?m\.?)?"
_DAY_AND_TIME = re.compile(rf"(?:({_DAY})[\s,@=:T]+)?{_TIME}", re.IGNORECASE)


def read_now(text: str, instance: Instance) -> float:
    """Minutes after the midnight of day 0. A day without a time stands for its beginning."""
    match = _DAY_AND_TIME.fullmatch(text.strip())
    several = instance.day_count > 1
    if not match and several and re.fullmatch(_DAY, text.strip(), re.IGNORECASE):
        return MINUTES_A_DAY * read_day(text, instance)
    if not match or (match[5] and not 1 <= int(match[2]) <= 12) or (several and not match[1]):
        example = f'a day and a time such as "{_example(instance)} 07:30"'
        wanted = example if several else "a time such as 07:30"
        raise InputError(f"--now takes {wanted}, not {brief(text)}.")
    day = read_day(match[1], instance) if match[1] else 0
    hours = int(match[2])
    if match[5]:
        hours = hours % 12 + 12 * (match[5].lower() == "p")
    return MINUTES_A_DAY * day + 60 * hours + int(match[3]) + int(match[4] or 0) / 60


def read_days(text: str, instance: Instance) -> list[int]:
    """Days and spans with commas between. A span without an end, as `Wed-`, runs to the last."""
    days: set[int] = set()
    for part in text.split(","):
        match = _SPAN.fullmatch(part.strip())
        if not match:
            raise _not_a_day(part, instance)
        first = last = read_day(match[1], instance)
        if match[2]:
            last = read_day(match[3], instance) if match[3] else instance.day_count - 1
        if last < first:
            raise InputError(f"The days {brief(part)} end before they begin. {_extent(instance)}")
        days.update(range(first, last + 1))
    return sorted(days)


def read_day(text: str, instance: Instance) -> int:
    """A weekday, with the number of its week if need be; a date; or `day 2`, counted from 0."""
    days = _days_named(text.strip().casefold(), instance)
    if days is None:
        raise _not_a_day(text, instance)
    days = [day for day in days if 0 <= day < instance.day_count]
    if not days:
        raise InputError(f"{brief(text)} is not among the days planned. {_extent(instance)}")
    if len(days) > 1:
        advice = f"Write a date, or add the number of its week, as in {text.strip()}2."
        raise InputError(f"{brief(text)} could be any of {len(days)} days. {advice}")
    return days[0]


def _days_named(text: str, instance: Instance) -> list[int] | None:
    first = datetime.date.fromisoformat(instance.first_date) if instance.first_date else None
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
    offset = (weekdays[0] - (first.weekday() if first else 0)) % DAYS_A_WEEK
    if number:
        return [offset + DAYS_A_WEEK * (int(number) - 1)]
    return list(range(offset, instance.day_count, DAYS_A_WEEK))


def _not_a_day(text: str, instance: Instance) -> InputError:
    dates = f", a date such as {instance.first_date}" if instance.first_date else ""
    advice = f"Write a weekday such as {_example(instance)}{dates}, or a span such as Wed-Fri."
    return InputError(f"{brief(text)} is not a day. {advice}")


def _example(instance: Instance) -> str:
    return instance.day_name(0)[:3] + ("1" if instance.day_count > DAYS_A_WEEK else "")


def _extent(instance: Instance) -> str:
    first, last = instance.day_name(0), instance.day_name(instance.day_count - 1)
    since = f", from {instance.first_date}" if instance.first_date else ""
    return f"The plan is for {first}{f' to {last}' * (instance.day_count > 1)}{since}."
