"""Puts a story and newer sheets on one calendar."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import attrs

from wsrp._errors import InputError
from wsrp._model.instance import Instance
from wsrp._model.validation import MOST_DAYS
from wsrp._story.story import Story
from wsrp._story.translating import shifted, shifted_instance


class Aligned(NamedTuple):
    """Both count from the earlier of their first days. `days` are those that the sheets cover."""

    story: Story
    instance: Instance
    days: range


def days_between(old: Instance, new: Instance) -> int:
    """From the old day 0 to the new one."""
    then, now = old._calendar.first_date, new._calendar.first_date
    if then and now:
        return (now - then).days
    if not (then or now) and (old.day_count == 1) == (new.day_count == 1):
        return 0
    # One has no dates or is a single weekday, so the visits that both have must tell.
    old_days = {visit.id: visit.day for visit in old.visits}
    votes = Counter(old_days[v.id] - v.day for v in new.visits if v.id in old_days)
    return max(votes, key=lambda days: (votes[days], days == 0), default=0)


def is_later(old: Instance, new: Instance) -> bool:
    """Whether the new dates begin after the old ones end."""
    return bool(old.first_date and new.first_date) and days_between(old, new) >= old.day_count


def is_earlier(old: Instance, new: Instance) -> bool:
    return is_later(new, old)


def aligned(story: Story, instance: Instance) -> Aligned:
    """Raises `InputError` if the two have no day in common, or too many days together."""
    old = story.sheets.instance
    if is_later(old, instance) or is_earlier(old, instance):
        raise InputError(
            f"These sheets begin on {instance.first_date}, and have none of the rota's days. "
            f"{old._calendar.extent} Check their dates, or make a new rota of them."
        )
    offset = days_between(old, instance)
    days = range(max(offset, 0), max(offset, 0) + instance.day_count)
    day_count = max(days.stop, old.day_count - min(offset, 0))
    if day_count > MOST_DAYS:
        raise InputError(
            f"With these sheets the rota would run for {day_count} days, and the limit is "
            f"{MOST_DAYS}. Plan the later days as a new rota that follows this one."
        )
    if offset < 0:
        story = shifted(story, -offset)
    elif offset > 0:
        instance = shifted_instance(instance, offset)
    first_date = instance.first_date or story.sheets.instance.first_date
    widened = _over(story.sheets.instance, first_date, day_count)
    story = attrs.evolve(story, sheets=attrs.evolve(story.sheets, instance=widened))
    return Aligned(story, _over(instance, first_date, day_count), days)


def _over(instance: Instance, first_date: str | None, day_count: int) -> Instance:
    if (instance.first_date, instance.day_count) == (first_date, day_count):
        return instance
    return attrs.evolve(instance, first_date=first_date, last_day=day_count - 1)
