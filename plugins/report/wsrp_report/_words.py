"""Days, and the names of sheets and files, as reports write them."""

import datetime
import itertools
import re

import wsrp


def date_of(instance: wsrp.Instance, day: int) -> datetime.date | None:
    if not instance.first_date:
        return None
    return datetime.date.fromisoformat(instance.first_date) + datetime.timedelta(days=day)


def day_title(instance: wsrp.Instance, day: int) -> str:
    """Such as `Tuesday 5 January`. A single day without a date has no title."""
    if date := date_of(instance, day):
        return f"{date:%A} {date.day} {date:%B}"
    return instance.day_name(day) if instance.day_count > 1 else ""


def unique_name(name: str, taken: set[str], forbidden: re.Pattern[str], longest: int) -> str:
    """A name for a sheet or a file, as near to `name` as can be. It is added to those `taken`."""
    endings = itertools.chain([""], (f" ({number})" for number in itertools.count(2)))
    names = (forbidden.sub("_", name[: longest - len(end)]) + end for end in endings)
    free = next(name for name in names if name.casefold() not in taken)
    taken.add(free.casefold())
    return free
