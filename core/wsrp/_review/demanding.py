"""Flags the days and weeks that the preset would forbid, where no such rule is in force."""

from __future__ import annotations

import math
from collections.abc import Iterator

import attrs
import numpy as np

from wsrp._arrays import SLACK, Flags, Floats
from wsrp._charges.routes import Routes, stops_of
from wsrp._day.day import Day
from wsrp._day.shapes import Measure
from wsrp._model.rules import PRESETS
from wsrp._review.concern import Concern, on_day
from wsrp._score.score import Score
from wsrp._text import DAYS_A_WEEK, hours

PRESET = "home-care"
_RULES = PRESETS[PRESET].rules


def demanding_days(score: Score) -> Iterator[Concern]:
    problem = score.problem
    stated = attrs.asdict(problem.instance.rules)
    if all(stated[name] is not None for name, value in attrs.asdict(_RULES).items() if value):
        return
    # What counts as worked depends on the rules, so the routes are measured again under them.
    facts = problem._timetable.routes.copy()
    for name in "long_gap", "max_stretch", "min_break":
        usual = getattr(_RULES, name)
        own = problem.rule(name, usual)
        own = np.where(own > 0, own, usual) if name == "min_break" else own
        facts[name] = own[facts["worker"]]
    stops = stops_of(problem, score.workers, score.starts)
    measures = Routes(problem, stops, facts=facts).measures
    yield from _days(problem, measures)
    yield from _weeks(problem, measures)


def _days(problem: Day, measures: Floats) -> Iterator[Concern]:
    findings: dict[tuple[int, int], list[str]] = {}

    def note(rule: str, beyond: Flags, amounts: Floats, words: str) -> None:
        for day, worker in np.argwhere(beyond & _is_free_of(problem, rule)).tolist():
            told = words.format(amount=hours(amounts[day, worker]), limit=hours(_limit(rule)))
            findings.setdefault((worker, day), []).append(told)

    for rule, amounts, words in [
        ("max_duty_minutes", measures[Measure.DUTY], "is on duty for {amount} (at most {limit})"),
        ("max_work_minutes", measures[Measure.WORKED], "works {amount} (at most {limit})"),
    ]:
        note(rule, amounts > _limit(rule) + SLACK, amounts, words)
    stretches = measures[Measure.LONG_STRETCHES]
    note("max_stretch", stretches > 0, stretches, "has no break for over {limit}")
    rest = np.maximum(measures[Measure.REST], 0)
    too_short = rest < _limit("min_rest_minutes") - SLACK
    note("min_rest_minutes", too_short, rest, "has had {amount} of rest (at least {limit})")
    for (worker, day), told in sorted(findings.items()):
        yield _concern(problem, worker, day, on_day(problem.instance, day), told)


def _weeks(problem: Day, measures: Floats) -> Iterator[Concern]:
    for first in range(0, problem.day_count, DAYS_A_WEEK):
        week = measures[:, first : first + DAYS_A_WEEK].sum(axis=1)
        worked, days = week[Measure.WORKED], week[Measure.DAYS]
        most_minutes, most_days = _limit("max_week_minutes"), _limit("max_days")
        too_long = (worked > most_minutes + SLACK) & _is_free_of(problem, "max_week_minutes")
        too_often = (days > most_days) & _is_free_of(problem, "max_days")
        for worker in np.flatnonzero(too_long | too_often).tolist():
            told = []
            if too_long[worker]:
                told.append(f"works {hours(worked[worker])} (at most {hours(most_minutes)})")
            if too_often[worker]:
                told.append(f"works on {days[worker]:g} days (at most {most_days:g})")
            yield _concern(problem, worker, None, f"Week {first // DAYS_A_WEEK + 1}: ", told)


def _concern(problem: Day, worker: int, day: int | None, when: str, told: list[str]) -> Concern:
    name = problem.workers[worker].id
    message = f"{when}{name} {' and '.join(told)}, which the rules {PRESET} would forbid."
    return Concern(kind="demanding", message=message, worker=name, day=day)


def _limit(rule: str) -> float:
    return float(getattr(_RULES, rule))


def _is_free_of(problem: Day, rule: str) -> Flags:
    """For each worker, whether no such rule is stated. One that is has its own term."""
    return np.isinf(problem.rule(rule, math.inf))
