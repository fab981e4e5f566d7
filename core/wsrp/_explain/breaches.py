"""Puts into words what a trial would breach."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from wsrp._charges.load import MeasureCharge, QuantityCharge
from wsrp._charges.rules import Linked, Present
from wsrp._charges.tally import TallyCharge
from wsrp._charges.timing import TimingCharge
from wsrp._cost.terms import Part
from wsrp._day.shapes import Measure
from wsrp._explain.obstacles import Obstacle
from wsrp._explain.trials import Trials
from wsrp._explain.vacancy import Vacancy
from wsrp._text import DAYS_A_WEEK, clock, hours, listed


def link_obstacles(vacancy: Vacancy, worker: int) -> Iterator[Obstacle]:
    for link in vacancy.links:
        if link.follower.other_worker and worker in link.team:
            message = f"has {link.visit}, which must have another worker"
            yield Obstacle("link", message, (link.visit,))
    if not vacancy.keeps_its_links:
        visits = tuple(link.visit for link in vacancy.links)
        yield Obstacle("link", f"could not keep it in step with {listed(visits)}", visits)


def breached(trials: Trials, trial: int, *, at_its_start: bool) -> Iterator[Obstacle]:
    """Links aside. Without `at_its_start`, only what would be breached at any start."""
    for index in np.flatnonzero(trials.breaches[:, trial]).tolist():
        part = trials.parts[index]
        if not isinstance(part.shape, Linked) and (at_its_start or part.shape.ignores_time):
            yield _obstacle(trials, trial, part)


def _obstacle(trials: Trials, trial: int, part: Part) -> Obstacle:
    name = part.term.name
    match part.shape:
        case Present():
            return Obstacle("absent", "is absent then", term=name)
        case QuantityCharge(below=False) as load:
            return Obstacle("rule", _of_quantity(trials, trial, load), term=name)
        case MeasureCharge() as load if words := _of_load(trials, trial, load):
            return Obstacle("hours" if load.of is Measure.VISITING else "rule", words, term=name)
        case TimingCharge() if trials.vacancy.visit.hard_window:
            return Obstacle("rule", "would miss its window, which is hard", term=name)
        case TallyCharge(of_workers=False) as groups if others := _left_out(trials.vacancy, groups):
            words = f"cannot make it without {listed(others, 3)}, which nobody makes"
            return Obstacle("rule", words, others, term=name)
    return Obstacle("rule", f"would break {name}", term=name)


def _left_out(vacancy: Vacancy, groups: TallyCharge) -> tuple[str, ...]:
    """The other visits of the same group that have no worker."""
    score = vacancy.score
    in_group = groups.group_of == groups.group_of[vacancy.slot]
    made = {
        score.problem.slots[slot].id for slot in np.flatnonzero(in_group & (score.workers >= 0))
    }
    names = dict.fromkeys(score.problem.slots[slot].id for slot in np.flatnonzero(in_group))
    return tuple(name for name in names if name not in made and name != vacancy.visit.id)


def _of_load(trials: Trials, trial: int, load: MeasureCharge) -> str | None:
    """None for a limit that has no words of its own."""
    problem = trials.vacancy.score.problem
    worker = trials.workers[trial]
    without = trials.without[trial]
    day = trials.vacancy.visit.day
    if load.below:
        return _of_rest(trials, trial, load) if load.of is Measure.REST else None
    period = day // DAYS_A_WEEK if load.per == "week" else day
    values = load.values(trials.routes, [trial, without])[period]
    value = float(values[0])
    limit = float(load.at[period, worker])
    if load.per == "week":
        when = f" in week {period + 1}" if problem.day_count > DAYS_A_WEEK else " in the week"
    else:
        when = f" on {problem.instance.day_name(day)}" if problem.day_count > 1 else ""
    over = f"over the limit of {length(limit)}"
    match load.of:
        case Measure.VISITING:
            return f"has only {max(limit - values[1], 0):g} min of their hours left{when}"
        case Measure.WORKED:
            return f"would work {length(value)}{when}, {over}"
        case Measure.DUTY:
            return f"would be on duty for {length(value)}{when}, {over}"
        case Measure.OVERTIME:
            return f"would have {length(value)} of overtime{when}, {over}"
        case Measure.DAYS if load.per == "week":
            return f"would work {value:g} days{when}, over the limit of {limit:g}"
        case Measure.LONG_STRETCHES:
            most = problem._timetable.routes["max_stretch"][worker * problem.day_count + day]
            return f"would go more than {length(most)} without a break{when}"
        case Measure.MISSED_LUNCH:
            return f"would have no time for lunch{when}"
    return None


def _of_quantity(trials: Trials, trial: int, load: QuantityCharge) -> str:
    period = trials.vacancy.visit.day // (DAYS_A_WEEK if load.is_weekly else 1)
    limit = round(float(load.at[period, trials.workers[trial]]), 3)
    return f"would have a load of {load.values(trials.routes, trial)[period]:g}, over {limit:g}"


def _of_rest(trials: Trials, trial: int, load: MeasureCharge) -> str:
    """The visit may shorten the rest before its own day, or that before the next one worked."""
    measures = trials.routes.measures
    needed = load.at[:, trials.workers[trial]]
    rests = measures[Measure.REST][:, [trial, trials.without[trial]]]
    short_with, short_without = np.fmax(needed[:, None] - rests, 0).T
    day = int(np.argmax(short_with - short_without))
    day_name = trials.vacancy.score.problem.instance.day_name(day)
    when = f"{day_name} {clock(measures[Measure.FIRST_START, day, trial])}"
    rest = length(max(float(rests[day, 0]), 0))
    return f"would have {rest} of rest before {when}, and needs {length(needed[day])}"


def length(minutes: float) -> str:
    """Such as `9 h`, `9 h 30` or `45 min`."""
    return hours(float(minutes)).removesuffix(" 00")
