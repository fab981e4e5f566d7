"""Reads what a planner types about the day: who is away, what is pinned, and the time."""

from collections.abc import Collection, Sequence

from wsrp._cli.days import read_days, read_now
from wsrp._model.instance import Instance
from wsrp._model.replan import Replan

_BEFORE_DAYS = "=:@ "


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
    away = workers_and_days(absent, instance)
    return Replan(
        absent=[name for name, days in away.items() if days is None],
        absent_days={name: days for name, days in away.items() if days is not None},
        pins=_pins(pins or (), visits, workers),
        now=None if now is None else read_now(now, instance),
        missed=names(missed, visits),
        made=names(made, visits),
    )


def workers_and_days(
    items: Sequence[str] | None, instance: Instance
) -> dict[str, list[int] | None]:
    """Reads `w1`, `w1,w2` or `w1=Wed-Fri`. A worker who is named without days gets None."""
    known = {*(worker.id for worker in instance.workers), *instance.not_working}
    found: dict[str, list[int] | None] = {}
    for item in items or ():
        who, when = _split_off_days(item, known)
        for name in names([who], known):
            if when and found.get(name, []) is not None:
                found[name] = sorted({*(found.get(name) or ()), *read_days(when, instance)})
            else:
                found[name] = None
    return found


def _split_off_days(item: str, known: Collection[str]) -> tuple[str, str]:
    """An id may itself hold any sign, so the longest known beginning is taken for the names."""
    if item in known:
        return item, ""
    cuts = [len(item), *(i for i in reversed(range(len(item))) if item[i] in _BEFORE_DAYS)]
    for cut in cuts:
        if all(name in known for name in names([item[:cut].rstrip(_BEFORE_DAYS)], known)):
            return item[:cut].rstrip(_BEFORE_DAYS), item[cut + 1 :].strip()
    who, _, when = item.partition("=")
    return who, when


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
