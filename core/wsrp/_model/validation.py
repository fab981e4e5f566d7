"""The rules that relate an instance's records to one another.

These run even when single fields were faulty, and so None, to report everything at once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from wsrp._defaults import WEIGHT_NAMES
from wsrp._errors import InputError, Path, brief, suggest
from wsrp._model.links import check_links
from wsrp._model.rules import Rules, check_rules
from wsrp._model.schema import Faults

if TYPE_CHECKING:
    from wsrp._model.instance import Instance, Visit, Worker

MOST_SLOTS_A_DAY = 10_000
MOST_SLOTS = 50_000
MOST_WORKERS = 10_000
MOST_DAYS = 28
MODES = ("car", "bicycle", "foot")


def check_size(fields: Mapping[str, Any]) -> None:
    """Refuse a day that is too large, before anything is spent on it."""
    visits, workers = fields.get("visits"), fields.get("workers")
    if isinstance(workers, list) and len(workers) > MOST_WORKERS:
        raise InputError(_too_many(len(workers), "workers", MOST_WORKERS))
    slots_by_day: Counter[Any] = Counter()
    for visit in visits if isinstance(visits, list) else ():
        stated = visit if isinstance(visit, dict) else {}
        day, needed = stated.get("day"), stated.get("workers_needed")
        slots = int(min(needed, 10**9)) if isinstance(needed, int | float) and needed > 1 else 1
        slots_by_day[day if isinstance(day, int | float) else 0] += slots
    things = "slots (visits × workers needed)"
    if len(slots_by_day) > 1 and slots_by_day.total() > MOST_SLOTS:
        raise InputError(_too_many(slots_by_day.total(), things, MOST_SLOTS))
    if (busiest := max(slots_by_day.values(), default=0)) > MOST_SLOTS_A_DAY:
        raise InputError(_too_many(busiest, f"{things} on one day", MOST_SLOTS_A_DAY))


def _too_many(count: float, things: str, limit: int) -> str:
    return f"has {count:,.0f} {things}, and the limit is {limit:,}. Split it by region."


def check_instance(instance: Instance, fields: Mapping[str, Any], faults: Faults) -> None:
    if instance.visits and fields.get("workers") == []:
        faults.add(("workers",), "is empty. Add at least one worker.")
    check_records(instance, faults)
    if instance.travel is not None:
        _check_travel(instance, fields, faults)
    check_links(instance.visits or (), faults)


def check_records(instance: Instance, faults: Faults) -> None:
    """All but the travel and the links."""
    places = _ids("locations", instance.locations, faults)
    workers = _ids("workers", instance.workers, faults)
    _ids("visits", instance.visits, faults)
    for group in instance.weights:
        check_known(group, WEIGHT_NAMES, "weight group", ("weights", group), faults)
    shared_rules = instance.rules or Rules()
    check_rules(shared_rules, Rules(), ("rules",), faults)
    for path, worker in _each("workers", instance.workers):
        check_known(worker.home, places, "location", (*path, "home"), faults)
        check_known(worker.end, places, "location", (*path, "end"), faults)
        check_rules(worker.rules or Rules(), shared_rules, (*path, "rules"), faults)
        _check_shifts(worker, places, path, faults)
    for path, visit in _each("visits", instance.visits):
        check_known(visit.location, places, "location", (*path, "location"), faults)
        for field in ("excluded_workers", "preferred_workers", "allocated"):
            for name in getattr(visit, field):
                check_known(name, workers, "worker", (*path, field), faults)
        _check_allocated(visit, (*path, "allocated"), faults)
        if None not in (visit.start, visit.latest_start) and visit.latest_start < visit.start:
            message = f"the window ends ({visit.latest_start:g}) before it starts ({visit.start:g})"
            faults.add((*path, "latest_start"), f"{message}. Make it end later.")
        _check_windows(visit, path, faults)


def _check_allocated(visit: Visit, path: Path, faults: Faults) -> None:
    counts = Counter(filter(None, visit.allocated))
    if repeated := [name for name, count in counts.items() if count > 1]:
        faults.add(path, f"names {brief(repeated[0])} twice. Keep one.")
    elif visit.workers_needed is not None and len(counts) > visit.workers_needed:
        message = f"names {len(counts)} workers, and the visit needs {visit.workers_needed}."
        faults.add(path, f"{message} Remove some, or raise workers_needed.")


def _check_shifts(worker: Worker, places: set[str], path: Path, faults: Faults) -> None:
    seen: set[int] = set()
    _check_return(worker.earliest_departure, worker.latest_return, path, faults)
    for inner, shift in _each("days", worker.days):
        _check_return(shift.earliest_departure, shift.latest_return, (*path, *inner), faults)
        check_known(shift.home, places, "location", (*path, *inner, "home"), faults)
        check_known(shift.end, places, "location", (*path, *inner, "end"), faults)
        if shift.day in seen:
            faults.add((*path, *inner, "day"), f"day {shift.day} is listed twice. Merge the two.")
        elif shift.day is not None:
            seen.add(shift.day)


def _check_return(leaves: float | None, returns: float | None, path: Path, faults: Faults) -> None:
    if leaves is not None and returns is not None and returns < leaves:
        message = "is before earliest_departure. For a time past midnight, add 1440."
        faults.add((*path, "latest_return"), message)


def _check_windows(visit: Visit, path: Path, faults: Faults) -> None:
    if visit.latest_start is None:
        for name in ("later_windows", "ends_in_window", "hard_window"):
            if getattr(visit, name):
                faults.add((*path, name), "needs a first window. Give the visit a latest_start.")
        return
    closes = visit.latest_start
    for index, window in enumerate(visit.later_windows):
        if not window or None in window:
            return
        if window[0] < closes:
            message = "opens before the window before it closes. List them in order, apart."
            faults.add((*path, "later_windows", index), message)
        closes = window[1]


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
    stated = fields.get("travel") or {}
    count = len(instance.locations or ())
    by_car = _check_matrices(instance.travel, stated, count, ("travel",), faults)
    guessed = [] if by_car else ["car"]
    used = {worker.mode for _, worker in _each("workers", instance.workers)}
    for name in MODES[1:]:
        mode = getattr(instance.travel, name)
        if mode is None:
            continue
        has_matrix = _check_matrices(mode, stated.get(name) or {}, count, ("travel", name), faults)
        if name in used and not has_matrix:
            guessed.append(name)
    if guessed:
        _check_coordinates(instance, fields, guessed[0], faults)


def _check_matrices(
    travel: Any, stated: Mapping[str, Any], count: int, path: Path, faults: Faults
) -> bool:
    """Returns whether any matrix was given, sound or not."""
    for name in ("minutes", "distance"):
        table = getattr(travel, name)
        if table is not None and len(table) != count:
            message = f"has {len(table)} rows for {count} locations. Give one row a location."
            faults.add((*path, name), message)
    minutes = stated.get("minutes")
    if minutes is not None and not (isinstance(minutes, list | str | dict) and not minutes):
        return True
    if travel.distance is not None:
        faults.add((*path, "minutes"), "is missing. A distance matrix needs one of minutes.")
    return travel.distance is not None


def _check_coordinates(
    instance: Instance, fields: Mapping[str, Any], mode: str, faults: Faults
) -> None:
    matrix = "a matrix of travel minutes" + ("" if mode == "car" else f" for the mode {mode}")
    for path, place in _each("locations", instance.locations):
        for name, limit in (("lat", 90), ("lon", 180)):
            value = getattr(place, name)
            stated = fields["locations"][path[1]].get(name)
            if stated is None or (isinstance(stated, str | list | dict) and not stated):
                faults.add((*path, name), f"is missing. Add it, or give {matrix}.")
            elif value is not None and abs(value) > limit:
                faults.add((*path, name), f"must be from -{limit} to {limit} degrees, not {value}.")
