"""What is valid in an instance of any format, and yet is probably not what was meant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import attrs

from wsrp._errors import brief
from wsrp._model.instance import Instance, Mode, Travel
from wsrp._model.rules import Rules
from wsrp._text import MINUTES_A_DAY, listed

HOURS_A_DAY = 24
HOURS_A_WEEK = 168
MOST_NAMED = 5
FEWEST_FOR_A_PATTERN = 3
"""With fewer visits or places, odd figures may be chance."""
LONGEST_VISIT_IN_HOURS = 4


def slips(instance: Instance) -> list[str]:
    """A sentence for each likely slip."""
    if not instance.visits:
        return ["There are no visits to plan. Is this the right file?"]
    checks = _spellings, _empty_matrices, _visits_in_hours, _limits_in_hours, _weekly_figures
    return [message for check in checks for message in check(instance)]


def _spellings(instance: Instance) -> Iterator[str]:
    visits, workers = instance.visits, instance.workers
    yield from _near_misses(
        "skill",
        (skill for visit in visits for skill in (*visit.skills, *visit.preferred_skills)),
        (skill for worker in workers for skill in worker.skills),
    )
    yield from _near_misses(
        "area",
        (visit.area for visit in visits if visit.area),
        (area for worker in workers for area in (*worker.areas, *worker.preferred_areas)),
    )


def _near_misses(kind: str, of_visits: Iterable[str], of_workers: Iterable[str]) -> Iterator[str]:
    """Names that differ only in letter case or spaces."""
    spellings: dict[str, list[str]] = {}
    for name in dict.fromkeys(of_workers):
        spellings.setdefault(_folded(name), []).append(name)
    for name in dict.fromkeys(of_visits):
        for other in spellings.get(_folded(name), ()):
            if other != name:
                yield (
                    f"A visit has the {kind} {brief(name)} and a worker {brief(other)}, which "
                    f"count as different {kind}s. If they are one, spell them alike."
                )


def _folded(name: str) -> str:
    return "".join(name.casefold().split())


def _empty_matrices(instance: Instance) -> Iterator[str]:
    travel = instance.travel
    modes: dict[str, Travel | Mode] = {
        "": travel,
        " by bicycle": travel.bicycle,
        " on foot": travel.foot,
    }
    for how, mode in modes.items():
        for what, table in ("time", mode.minutes), ("distance", mode.distance):
            if table is not None and len(table) > 1 and not table.any():
                yield f"Every travel {what}{how} is 0. Was the table filled in?"


def _visits_in_hours(instance: Instance) -> Iterator[str]:
    visits = instance.visits
    if len(visits) < FEWEST_FOR_A_PATTERN:
        return
    if (longest := max(visit.duration for visit in visits)) <= LONGEST_VISIT_IN_HOURS:
        yield f"No visit lasts more than {longest:g} min. If those are hours, give them in minutes."
    if 0 < max(visit.latest_start or visit.start for visit in visits) <= HOURS_A_DAY:
        yield "Every visit starts by 00:24. A start is minutes after midnight: 09:30 is 570."


def _limits_in_hours(instance: Instance) -> Iterator[str]:
    shortest = min(visit.duration for visit in instance.visits)
    if names := [
        worker.id
        for worker in instance.workers
        if worker.max_minutes
        and worker.max_minutes <= HOURS_A_DAY
        and worker.max_minutes < shortest
    ]:
        yield (
            f"The maximum of {listed(names, MOST_NAMED)} is fewer minutes than any visit lasts. "
            "Was it meant as hours?"
        )
    stated = [instance.rules, *(worker.rules for worker in instance.workers)]
    for name, value in dict.fromkeys(item for rules in stated for item in _short_limits(rules)):
        yield f"The rule {name} is only {value:g} min. If that is hours, write {60 * value:g}."


def _short_limits(rules: Rules) -> Iterator[tuple[str, float]]:
    daily = "max_stretch", "max_work_minutes", "max_duty_minutes", "min_rest_minutes"
    weekly = "max_week_minutes", "contract_minutes"
    for name, value in attrs.asdict(rules).items():
        if value and name in daily and value <= HOURS_A_DAY:
            yield name, value
        if value and name in weekly and value < HOURS_A_WEEK / 2:
            yield name, value


def _weekly_figures(instance: Instance) -> Iterator[str]:
    """More than 24 hours, yet a figure that a week could hold."""
    if names := [
        worker.id
        for worker in instance.workers
        for limit in [max(worker.min_minutes, worker.max_minutes or 0)]
        if MINUTES_A_DAY < limit <= 60 * HOURS_A_WEEK
    ]:
        yield (
            f"The minimum or maximum of {listed(names, MOST_NAMED)} is more than 24 hours, and "
            "is read as one day's. For a week's, state contracted or maximum weekly hours."
        )
