"""The rules that relate an instance's records to one another.

These run even when single fields were faulty, and so None, to report everything at once.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from wsrp._defaults import WEIGHTS
from wsrp._errors import InputError, Path, brief, suggest
from wsrp._model.links import check_links
from wsrp._model.schema import Faults

if TYPE_CHECKING:
    from wsrp._model.instance import Instance

MOST_SLOTS = 10_000
MOST_WORKERS = 10_000


def check_size(fields: Mapping[str, Any]) -> None:
    """Refuse a day that is too large, before anything is spent on it."""
    visits, workers = fields.get("visits"), fields.get("workers")
    if isinstance(workers, list) and len(workers) > MOST_WORKERS:
        raise InputError(_too_many(len(workers), "workers", MOST_WORKERS))
    if isinstance(visits, list):
        needs = (v.get("workers_needed") if isinstance(v, dict) else None for v in visits)
        slots = sum(min(n, 10**9) if isinstance(n, int | float) and n > 1 else 1 for n in needs)
        if slots > MOST_SLOTS:
            raise InputError(_too_many(slots, "slots (visits × workers needed)", MOST_SLOTS))


def _too_many(count: float, things: str, limit: int) -> str:
    return f"has {count:,.0f} {things}, and the limit is {limit:,}. Split the day by region."


def check_instance(instance: Instance, fields: Mapping[str, Any], faults: Faults) -> None:
    places = _ids("locations", instance.locations, faults)
    workers = _ids("workers", instance.workers, faults)
    _ids("visits", instance.visits, faults)
    for group in instance.weights:
        check_known(group, WEIGHTS, "weight group", ("weights", group), faults)
    if instance.visits and fields.get("workers") == []:
        faults.add(("workers",), "is empty. Add at least one worker.")
    for path, worker in _each("workers", instance.workers):
        check_known(worker.home, places, "location", (*path, "home"), faults)
        check_known(worker.end, places, "location", (*path, "end"), faults)
    for path, visit in _each("visits", instance.visits):
        check_known(visit.location, places, "location", (*path, "location"), faults)
        for field in ("excluded_workers", "preferred_workers"):
            for name in getattr(visit, field):
                check_known(name, workers, "worker", (*path, field), faults)
        if None not in (visit.start, visit.latest_start) and visit.latest_start < visit.start:
            message = f"the window ends ({visit.latest_start:g}) before it starts ({visit.start:g})"
            faults.add((*path, "latest_start"), f"{message}. Make it end later.")
    if instance.travel is not None:
        _check_travel(instance, fields, faults)
    check_links(instance.visits or (), faults)


def check_known(
    name: str | None, known: Collection[str], kind: str, path: Path, faults: Faults
) -> None:
    if name is not None and name not in known:
        advice = suggest(name, known) or f" Correct it, or add that {kind}."
        faults.add(path, f"there is no {kind} {brief(name)}.{advice}")


def _each(field: str, records: Sequence[Any] | None) -> Iterator[tuple[Path, Any]]:
    return (((field, index), item) for index, item in enumerate(records or ()) if item)


def _ids(field: str, records: Sequence[Any] | None, faults: Faults) -> set[str]:
    seen: set[str] = set()
    for path, item in _each(field, records):
        if item.id in seen:
            faults.add((*path, "id"), f"{brief(item.id)} is used twice. Give each its own id.")
        elif item.id is not None:
            seen.add(item.id)
    return seen


def _check_travel(instance: Instance, fields: Mapping[str, Any], faults: Faults) -> None:
    count = len(instance.locations or ())
    for name in ("minutes", "distance"):
        table = getattr(instance.travel, name)
        if table is not None and len(table) != count:
            message = f"has {len(table)} rows for {count} locations. Give one row a location."
            faults.add(("travel", name), message)
    stated = (fields.get("travel") or {}).get("minutes")
    if stated is not None and not (isinstance(stated, list | str | dict) and not stated):
        return
    if instance.travel.distance is not None:
        faults.add(("travel", "minutes"), "is missing. A distance matrix needs one of minutes.")
        return
    for path, place in _each("locations", instance.locations):
        for name, limit in (("lat", 90), ("lon", 180)):
            value = getattr(place, name)
            if fields["locations"][path[1]].get(name) in (None, "", [], {}):
                faults.add((*path, name), "is missing. Add it, or give a matrix of travel minutes.")
            elif value is not None and abs(value) > limit:
                faults.add((*path, name), f"must be from -{limit} to {limit} degrees, not {value}.")
