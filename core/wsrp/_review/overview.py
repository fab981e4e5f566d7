"""A plan in figures, as every output shows them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import attrs
import numpy as np

from wsrp._arrays import Floats
from wsrp._charges.load import MeasureCharge
from wsrp._cost.problem import Problem
from wsrp._defaults import UNASSIGNED_TERM
from wsrp._review.attention import attention
from wsrp._score.present import present_score
from wsrp._score.rounds import Round
from wsrp._score.score import Score
from wsrp._story.absences import absences_in_words
from wsrp._story.replan import replan_of
from wsrp._story.standing import Standing
from wsrp._text import DAYS_A_WEEK, hours, listed

MOST_NAMED = 30


@attrs.frozen(kw_only=True)
class Hours:
    """One worker's minutes in one `week`, counted from 0, or on the only day.

    `contract` is what they are due for those days, if they have a contract, less any absence.
    """

    worker: str
    week: int
    days: int
    worked: float
    waiting: float
    duty: float
    breaks: int
    contract: float | None


@attrs.frozen(kw_only=True)
class Saving:
    """One figure of the present plan and of this one, and their difference, each in words."""

    name: str
    present: str
    planned: str
    saved: str


class Overview:
    """What is said of a plan as a whole."""

    def __init__(self, score: Score) -> None:
        self._score = score

    @cached_property
    def verdict(self) -> str:
        """Such as `Feasible; 4 things need attention`."""
        verdict = "Feasible" if self._score.feasible else "Not feasible"
        count = len(attention(self._score))
        things = "1 thing needs" if count == 1 else f"{count:,} things need"
        return f"{verdict}; {things} attention" if count else verdict

    @cached_property
    def conditions(self) -> tuple[str, ...]:
        """A sentence for each of the rules, time, absences and pins that it was made under."""
        problem = self._score.problem
        rules = [f"Rules: {problem.instance.preset}."] if problem.instance.preset else []
        return (*rules, *_news(problem._standing))

    @cached_property
    def hours(self) -> tuple[Hours, ...]:
        """For every worker, with visits or without, and each week."""
        problem = self._score.problem
        rounds: dict[tuple[str, int], list[Round]] = {}
        for round_ in self._score.rounds:
            rounds.setdefault((round_.worker, round_.day // DAYS_A_WEEK), []).append(round_)
        found = []
        for worker, contracts in zip(problem.workers, _contracts(problem).T.tolist(), strict=True):
            for week, contract in enumerate(contracts):
                own = rounds.get((worker.id, week), [])
                found.append(_hours(worker.id, week, own, contract or None))
        return tuple(found)

    @cached_property
    def carers(self) -> Mapping[str, tuple[str, ...]]:
        """The different workers who visit each client."""
        problem = self._score.problem
        found: dict[str, set[int]] = {visit._client_id: set() for visit in problem.instance.visits}
        for client, worker in zip(problem.clients, self._score.workers.tolist(), strict=True):
            if worker >= 0:
                found[client].add(worker)
        return {c: tuple(problem.workers[w].id for w in sorted(team)) for c, team in found.items()}

    @cached_property
    def savings(self) -> tuple[Saving, ...]:
        """This plan beside the instance's present one. Empty if there is none, or this is it."""
        present = present_score(self._score.problem.instance)
        if not present or present.plan.routes == self._score.plan.routes:
            return ()
        return tuple(_savings(Overview(present)._totals(), self._totals()))

    def _totals(self) -> dict[str, float]:
        score = self._score
        teams = [len(team) for team in self.carers.values() if team]
        unstaffed = sum(shortfall.missing for shortfall in score.plan.unassigned)
        return {
            "travel": sum(round_.travelling for round_ in score.rounds),
            "waiting": sum(round_.waiting for round_ in score.rounds),
            "carers for each client": sum(teams) / max(len(teams), 1),
            "slots unstaffed": unstaffed,
            "rules broken": sum(b.hard and b.term != UNASSIGNED_TERM for b in score.breaches),
        }


def _contracts(problem: Problem) -> Floats:
    """The minutes that are due by `[week, worker]`, as the term `unused_hours` has them."""
    due = np.zeros((math.ceil(problem.day_count / DAYS_A_WEEK), problem.worker_count))
    for part in problem._parts:
        load = part.shape
        if (
            part.term.name == "unused_hours"
            and isinstance(load, MeasureCharge)
            and load.per == "week"
        ):
            due[:] = load.at
    return due


def _hours(worker: str, week: int, rounds: Sequence[Round], contract: float | None) -> Hours:
    return Hours(
        worker=worker,
        week=week,
        days=len(rounds),
        worked=sum(round_.worked for round_ in rounds),
        waiting=sum(round_.waiting for round_ in rounds),
        duty=sum(round_.duty for round_ in rounds),
        breaks=sum(len(round_.breaks) for round_ in rounds),
        contract=contract,
    )


def _savings(present: Mapping[str, float], planned: Mapping[str, float]) -> Iterator[Saving]:
    for name in present:
        is_time = name in ("travel", "waiting")
        # Rounded first, so that the figures add up as they are shown.
        before, after = (round(plan[name], 0 if is_time else 2) for plan in (present, planned))
        words = hours if is_time else "{:,.6g}".format
        saved = words(round(abs(before - after), 2))
        yield Saving(
            name=name,
            present=words(before),
            planned=words(after),
            saved=saved if after <= before else f"{saved} more",
        )


def _news(standing: Standing) -> Iterator[str]:
    replan = replan_of(standing)
    if standing.now is not None:
        yield f"Planned again at {standing.calendar.time_in_words(standing.now)}."
    absences = []
    for worker, own in standing.absences.items():
        if own and worker in standing.workers:
            when = absences_in_words(standing.calendar, own).removeprefix("on ")
            absences.append(f"{worker} ({when})" if when else worker)
    pins = [f"{visit} to {listed(team)}" if team else visit for visit, team in replan.pins.items()]
    for heading, names in ("Absent", absences), ("Pinned", pins), ("Cancelled", standing.cancelled):
        if names:
            yield f"{heading}: {listed(list(names), MOST_NAMED)}."
    if replan.known_carers or replan.last_ends:
        yield "It follows an earlier plan, whose carers and rest it takes into account."
