"""Reads what a planner types about the day: who is away, what is pinned, and the time."""

import re
from collections.abc import Collection, Sequence

from wsrp._errors import InputError, brief
from wsrp._model.instance import Instance
from wsrp._model.replan import Replan

_TIME = re.compile(r"(\d{1,2})[:.]([0-5]\d)(?::([0-5]\d))?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)


def read_news(
    instance: Instance,
    *,
    absent: Sequence[str] | None = None,
    pins: Sequence[str] | None = None,
    now: str | None = None,
    missed: Sequence[str] | None = None,
    made: Sequence[str] | None = None,
) -> Replan:
    """The values of the options of these names, without any previous plan."""
    workers = {worker.id for worker in instance.workers}
    visits = {visit.id for visit in instance.visits}
    return Replan(
        absent=names(absent, workers),
        pins=_pins(pins or (), visits, workers),
        now=None if now is None else _minutes(now),
        missed=names(missed, visits),
        made=names(made, visits),
    )


def names(items: Sequence[str] | None, known: Collection[str]) -> list[str]:
    """The names of a repeatable option. Each item is one name, or several with commas between."""
    found = []
    for item in items or ():
        found += [item] if item in known else [name.strip() for name in item.split(",")]
    return found


def _pins(
    items: Sequence[str], visits: Collection[str], workers: Collection[str]
) -> dict[str, list[str]]:
    pins: dict[str, list[str]] = {}
    for item in items:
        signs = [place for place, letter in enumerate(item) if letter == "="]
        if item in visits or not signs:
            for visit in names([item], visits):
                pins.setdefault(visit, [])
        else:  # an id may itself hold the sign
            cut = next((place for place in signs if item[:place] in visits), signs[0])
            visit = item[:cut] if item[:cut] in visits else item[:cut].strip()
            pins.setdefault(visit, []).extend(names([item[cut + 1 :]], workers))
    return pins


def _minutes(text: str) -> float:
    match = _TIME.fullmatch(text.strip())
    if not match or (match[4] and not 1 <= int(match[1]) <= 12):
        raise InputError(f"--now takes a time such as 07:30, not {brief(text)}.")
    hours = int(match[1])
    if match[4]:
        hours = hours % 12 + 12 * (match[4].lower() == "p")
    return 60 * hours + int(match[2]) + int(match[3] or 0) / 60
