"""What a plan remembers of how it came about, so that nothing has to be said twice.

The record is the entry `replan` of a plan's `run`. People edit it and the day changes under it,
so whatever in it no longer makes sense is left out.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import attrs

from wsrp._errors import InputError, brief, suggest
from wsrp._model.history import first_date_of, outline
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
from wsrp._model.replan import Replan
from wsrp._model.schema import LARGEST_NUMBER
from wsrp._text import MINUTES_A_DAY, listed

Warn = Callable[[str], None]


def made_under(instance: Instance, replan: Replan | None) -> dict[str, Any]:
    """The entries of a plan's `run` that say which rules and news it respects."""
    record: dict[str, Any] = {"rules": instance.preset} if instance.preset else {}
    if instance.day_count > 1 or instance.first_date:
        record["outline"] = outline(instance)
    if replan:
        seldom = {
            "missed": dict(replan._missed_at),
            "made": list(replan.made),
            "notes": dict(replan.notes),
            "absent_days": {
                name: sorted(map(int, days)) for name, days in replan.absent_days.items()
            },
            "known_carers": {client: list(team) for client, team in replan.known_carers.items()},
            "last_ends": dict(replan.last_ends),
        }
        record["replan"] = {
            "absent": list(replan.absent),
            "pins": {visit: list(workers) for visit, workers in replan.pins.items()},
            "now": replan.now,
            **{name: value for name, value in seldom.items() if value},
        }
    return record


def replan_from(
    plan: Plan,
    instance: Instance,
    news: Replan | None = None,
    *,
    back: Iterable[str] | Mapping[str, int | None] = (),
    unpin: Iterable[str] = (),
    warn: Warn = warnings.warn,
) -> Replan:
    """All that `plan` was made under, with the `news` since then, for planning again from it.

    The workers in `back` are no longer absent, and the visits in `unpin` no longer pinned. Among
    several days, absences and returns count from today on, or from the day that `back` maps to.
    """
    earlier, news = _recorded(plan, instance, warn), news or Replan()
    now = earlier.now if news.now is None else news.now
    today = min(int((now or 0) // MINUTES_A_DAY), instance.day_count - 1)
    named = back if isinstance(back, Mapping) else dict.fromkeys(back)
    returns = {name: today if day is None else day for name, day in named.items()}
    unpin = tuple(unpin)
    _check_retractions(earlier, news, returns, unpin)
    absences = _absences(earlier, news, returns, range(today, instance.day_count))
    history = news if news.known_carers or news.last_ends else earlier
    newly_missed = attrs.evolve(news, now=now)._missed_at
    missed = {visit: at for visit, at in earlier.missed.items() if visit not in news.made}
    replan = Replan(
        previous=plan,
        absent=[name for name, days in absences.items() if len(days) == instance.day_count],
        absent_days={n: days for n, days in absences.items() if 0 < len(days) < instance.day_count},
        now=now,
        missed={**missed, **news.missed, **newly_missed},
        made=[*(visit for visit in earlier.made if visit not in news.missed), *news.made],
        notes={**earlier.notes, **news.notes},
        known_carers=history.known_carers,
        last_ends=history.last_ends,
    )
    overruled = {*unpin, *news.pins, *news.missed}
    pins = {visit: team for visit, team in earlier.pins.items() if visit not in overruled}
    standing = _standing_pins(attrs.evolve(replan, pins=pins), instance, warn)
    return attrs.evolve(replan, pins={**standing, **news.pins})


def with_missed_visits(instance: Instance, plan: Plan) -> Instance:
    """The instance in which the visits that the plan covers late may start late."""
    if "replan" not in plan.run:
        return instance
    return _recorded(plan, instance, warn=lambda message: None)._applied(instance)


def _absences(
    earlier: Replan, news: Replan, returns: Mapping[str, int], remaining: range
) -> dict[str, list[int]]:
    """Each absent worker's days."""
    days = {name: set(range(remaining.stop)) for name in earlier.absent}
    for name, own in earlier.absent_days.items():
        days.setdefault(name, set()).update(own)
    for name, first_day_back in returns.items():
        days[name] = {day for day in days[name] if day < first_day_back}
    for name, own in [*((name, remaining) for name in news.absent), *news.absent_days.items()]:
        days.setdefault(name, set()).update(own)
    return {name: sorted(own) for name, own in days.items()}


def _recorded(plan: Plan, instance: Instance, warn: Warn) -> Replan:
    """The plan's record, as far as it concerns the workers and visits of this instance."""
    record = _mapping(plan.run.get("replan"))
    then = first_date_of(plan)
    if record and then and instance.first_date and str(then) != instance.first_date:
        warn(f"The plan was made for {then}, so its absences, pins, time and notes are dropped.")
        return Replan()
    workers = {worker.id for worker in instance.workers}
    visits = {visit.id for visit in instance.visits}

    def by_visit(name: str) -> Iterable[tuple[str, Any]]:
        return (item for item in _mapping(record.get(name)).items() if item[0] in visits)

    def by_worker(name: str) -> Iterable[tuple[str, Any]]:
        return (item for item in _mapping(record.get(name)).items() if item[0] in workers)

    return Replan(
        absent=[worker for worker in _texts(record.get("absent")) if worker in workers],
        pins={visit: _texts(team) for visit, team in by_visit("pins")},
        now=record["now"] if _is_minute(record.get("now")) else None,
        missed={visit: minute for visit, minute in by_visit("missed") if _is_minute(minute)},
        made=[visit for visit in _texts(record.get("made")) if visit in visits],
        notes={visit: note for visit, note in by_visit("notes") if isinstance(note, str)},
        absent_days={
            worker: [day for day in range(instance.day_count) if day in days]
            for worker, days in by_worker("absent_days")
            if isinstance(days, list)
        },
        known_carers={
            client: [worker for worker in _texts(team) if worker in workers]
            for client, team in _mapping(record.get("known_carers")).items()
        },
        last_ends={worker: end for worker, end in by_worker("last_ends") if _is_number(end)},
    )


def _check_retractions(
    earlier: Replan, news: Replan, back: Iterable[str], unpin: Iterable[str]
) -> None:
    faults = []
    away = [*earlier.absent, *earlier.absent_days]
    for worker in back:
        if worker in news.absent:
            faults.append(f"{brief(worker)} cannot be both absent and back. Say one of the two.")
        elif worker not in away:
            advice = suggest(worker, away) or f" It has {listed(away)} absent."
            faults.append(f"The plan does not have {brief(worker)} absent.{advice}")
    for visit in unpin:
        if visit not in earlier.pins:
            faults.append(f"The plan has no pin on {brief(visit)}.{suggest(visit, earlier.pins)}")
    if faults:
        raise InputError(*faults)


def _standing_pins(replan: Replan, instance: Instance, warn: Warn) -> dict[str, tuple[str, ...]]:
    """The pins that can still be kept. Of a pinned team, those who are not absent stay pinned."""
    workers = {worker.id for worker in instance.workers}
    standing = {}
    for visit in replan._applied(instance).visits:
        if visit.id not in replan.pins:
            continue
        if not replan._pin_fault(visit, workers):
            standing[visit.id] = replan.pins[visit.id]
            continue
        team = replan.pins[visit.id] or replan._teams.get(visit.id, ())
        able = tuple(n for n in team if n in workers and not replan._is_away(n, visit.day))
        if not able or len(able) > visit.workers_needed or replan._is_past(visit):
            able = ()
        else:
            standing[visit.id] = able
        if released := [name for name in team if name not in able]:
            warn(f"{visit.id} is no longer pinned to {listed(released)}, who cannot make it now.")
    return standing


def _mapping(value: object) -> Mapping[str, Any]:
    return value if isinstance(value, Mapping) else {}


def _texts(value: object) -> list[str]:
    return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and abs(value) < LARGEST_NUMBER


def _is_minute(value: Any) -> bool:
    return _is_number(value) and value >= 0
