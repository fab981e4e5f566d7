"""A span of time for which a worker is away."""

from collections.abc import Sequence
from typing import NamedTuple

from wsrp._model.calendar import Calendar
from wsrp._text import MINUTES_A_DAY, clock


class Absence(NamedTuple):
    """In minutes from the midnight of day 0."""

    begin: float
    end: float


def absences_in_words(calendar: Calendar, absences: Sequence[Absence]) -> str:
    """Such as `on Monday, Thursday`. It is empty for an absence throughout."""
    whole_days, parts = list[int](), []
    for begin, end in sorted(absences):
        end = min(end, MINUTES_A_DAY * calendar.day_count)
        day, since = divmod(begin, MINUTES_A_DAY)
        if since == 0 and end % MINUTES_A_DAY == 0:
            whole_days += range(int(day), int(end // MINUTES_A_DAY))
        elif begin < end <= MINUTES_A_DAY * (day + 1):
            on_day = f" on {calendar.day_name(int(day))}" if calendar.day_count > 1 else ""
            parts.append(f"from {clock(since)} to {clock(end - MINUTES_A_DAY * day)}{on_day}")
        elif begin < end:
            parts.append(f"from {calendar.time_in_words(begin)} to {calendar.time_in_words(end)}")
    if whole_days and len(set(whole_days)) < calendar.day_count:
        parts.insert(0, f"on {calendar.days_in_words(set(whole_days))}")
    return " and ".join(parts)
