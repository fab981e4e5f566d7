"""`wsrp.Rota`, and `wsrp.score`, which goes through it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import attrs

from wsrp._arrays import Floats, Ints
from wsrp._cost.problem import Problem
from wsrp._defaults import CHANGE_GROUP, FOLLOWING_CHANGE_COST
from wsrp._errors import InputError
from wsrp._explain.explanation import explain
from wsrp._model.instance import Instance
from wsrp._model.plan import Cost, Plan
from wsrp._model.rules import preset
from wsrp._run.initial import score_arrays
from wsrp._run.result import Result, Solution
from wsrp._score.present import present_plan
from wsrp._score.score import Score, score_routes
from wsrp._story.aligning import aligned
from wsrp._story.answering import answered
from wsrp._story.event import RotaEvent
from wsrp._story.following import followed
from wsrp._story.footing import Footing
from wsrp._story.opening import first_date_if_other, memory_dropped, opened, routes_only
from wsrp._story.staffing_events import Move
from wsrp._story.story import Story
from wsrp._story.telling import told_now, told_together
from wsrp._story.time_events import Now
from wsrp._story.update import Update
from wsrp._story.updating import new_misfits, updated
from wsrp._text import MINUTES_A_DAY


@attrs.frozen(kw_only=True)
class LogLine:
    """One event of a rota. `Rota.take_back` takes its `number`.

    `at` is the rota's time when it was told, if it had one, and `entered` the computer's, in ISO
    form. `misfit` says why it has no effect, if the sheets no longer have what it names.
    """

    number: int
    event: RotaEvent
    at: float | None
    entered: str
    sentence: str
    misfit: str | None


class Rota:
    """An instance, the events that have happened to it, and its plan. It never changes.

    Without a `plan`, it has the workers that the instance has allocated, if any. A saved plan
    brings its events with it, and is updated to the instance: `report` says what that changed.
    Give the time `now`, counted from the instance's day 0, if visits have begun since it was
    saved. A plan for earlier dates is followed.
    """

    def __init__(
        self, instance: Instance, plan: Plan | None = None, *, now: float | None = None
    ) -> None:
        def at_the_time(story: Story, first_day: int) -> Story:
            return story if now is None else told_now(story, Now(now + MINUTES_A_DAY * first_day))

        plan = plan or present_plan(instance) or Plan(routes=())
        story, report = opened(plan, instance._validated(), at_the_time)
        self._set(story, report, plan.run, plan.cost)

    @classmethod
    def _of(
        cls,
        story: Story,
        report: Update | None = None,
        run: Mapping[str, Any] | None = None,
        cost: Cost | None = None,
    ) -> Rota:
        rota = cls.__new__(cls)
        rota._set(story, report or Update(), run or {}, cost)
        return rota

    def _set(self, story: Story, report: Update, run: Mapping[str, Any], cost: Cost | None) -> None:
        """`run` and `cost` are those of the last search."""
        self._story, self._report, self._run, self._cost = story, report, run, cost

    def _with(self, story: Story, report: Update | None = None) -> Rota:
        return Rota._of(story, report, self._run, self._cost)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rota) and self._story == other._story

    def __reduce__(self) -> tuple[Any, ...]:
        return Rota._of, (self._story, self._report, self._run, self._cost)

    def __repr__(self) -> str:
        return f"<Rota of {self.instance!r}, with {len(self.events)} events>"

    @property
    def instance(self) -> Instance:
        """The latest sheets, counted from the rota's day 0, without the events."""
        return self._story.sheets.instance

    @property
    def events(self) -> tuple[RotaEvent, ...]:
        return tuple(entry.event for entry in self._story.entries)

    @property
    def plan(self) -> Plan:
        """The plan with its cost and its memory, from which `Rota` makes this one again."""
        return self.score.plan

    @property
    def now(self) -> float | None:
        """In minutes from the midnight of day 0, if it has been told."""
        return self._story.standing.now

    @property
    def rules(self) -> str | None:
        """The name of its preset of rules."""
        return self._story.preset

    @property
    def report(self) -> Update:
        """What the step that made this rota has changed, beyond what it was asked to."""
        return self._report

    @cached_property
    def log(self) -> tuple[LogLine, ...]:
        """The events, with their times and sentences."""
        story = self._story
        told = zip(story.entries, story.sentences(), strict=True)
        return tuple(
            LogLine(
                number=number,
                event=entry.event,
                at=entry.at,
                entered=entry.entered,
                sentence=sentence,
                misfit=story.standing.misfits.get(number),
            )
            for number, (entry, sentence) in enumerate(told, 1)
        )

    @cached_property
    def score(self) -> Score:
        """Change itself costs nothing here, so that all the plans of a rota compare."""
        return self.scored()

    def scored(
        self,
        *,
        terms: Any = (),
        weights: Mapping[str, Any] | None = None,
        parameters: Mapping[str, Any] | None = None,
    ) -> Score:
        """Its score with further terms or other weights, which are as for a `Problem`."""
        footing = Footing.for_scoring(self._story)
        free_change = {CHANGE_GROUP: 0} if footing.is_replanned else {}
        problem = _problem(footing, terms, {**free_change, **(weights or {})}, parameters)
        plan = attrs.evolve(self._story.standing.plan, run=self._run, cost=self._cost)
        return score_routes(problem, plan)

    def problem(
        self,
        *,
        terms: Any = (),
        weights: Mapping[str, Any] | None = None,
        parameters: Mapping[str, Any] | None = None,
    ) -> Problem:
        """What to `solve` to plan it, or to plan it again. Give the result to `with_plan`.

        The past stays, and so do the days before the first that any news touches.
        """
        footing = Footing.for_search(self._story)
        is_following = self._story.planned.is_seed and footing.is_replanned
        steady = {CHANGE_GROUP: FOLLOWING_CHANGE_COST} if is_following else {}
        return _problem(footing, terms, {**steady, **(weights or {})}, parameters)

    def with_plan(self, found: Result | Plan) -> Rota:
        """With the plan that a search of its `problem` has found."""
        plan = found.plan if isinstance(found, Result) else found
        plan.check(self._story.standing.instance)
        return Rota._of(answered(self._story, plan), None, plan.run, plan.cost)

    def with_rules(self, name: str) -> Rota:
        """Under a preset of rules, which holds wherever the sheets name none."""
        preset(name)
        if name == self._story.rules:
            return self
        return self._with(attrs.evolve(self._story, rules=name, touched=0))

    def tell(self, *events: RotaEvent) -> Rota:
        """With these events. Raises `InputError` if any names nothing known, or contradicts."""
        story, remarks = told_together(self._story, events, self._told)
        return self._with(story, Update(remarks=tuple(remarks)))

    def take_back(self, number: int) -> Rota:
        """Without the event of this number in its `log`. Those after it move up."""
        story = self._story.taken_back(number)
        return self._with(story, Update(misfits=new_misfits(self._story, story)))

    def update(self, instance: Instance) -> Rota:
        """With newer sheets for the same days. Its `report` says what they have changed."""
        return self._with(*updated(aligned(self._story, instance._validated())))

    def follow(self, instance: Instance) -> Rota:
        """A new rota for later days, which starts from this one's regular plan."""
        return Rota._of(*followed(self._story, instance))

    def _told(self, story: Story, event: RotaEvent) -> Story:
        """A move without a start gets the one at which its new worker costs least."""
        after = told_now(story, event)
        if not (isinstance(event, Move) and event.to and event.start is None):
            return after
        if story.standing.as_planned(event.visit).latest_start is None:
            return after
        score = self.score if story is self._story else self._with(story).score
        others = explain(score, event.visit).alternatives
        start = next((other.start for other in others if other.worker == event.to), None)
        return story.with_entries([attrs.evolve(after.entries[-1], start=start)])


def _problem(
    footing: Footing, terms: Any, weights: Mapping[str, Any], parameters: Mapping[str, Any] | None
) -> Problem:
    instance, replan = footing.story.standing.instance, footing.replan()
    return Problem(instance, terms=terms, weights=weights, parameters=parameters, replan=replan)


def as_saved(found: Score) -> Score:
    """The score that the plan of a search has in its rota, where change costs nothing."""
    if not found.problem.replan:
        return found
    plan = found.plan
    return rescored(Rota._of(plan.memory, None, plan.run, plan.cost), found.problem)


def rescored(rota: Rota, like: Problem) -> Score:
    """A rota's score with the terms, and all but the weight of change, that a problem was given."""
    recipe = like._recipe
    weights = {name: value for name, value in recipe["weights"].items() if name != CHANGE_GROUP}
    return rota.scored(terms=recipe["terms"], weights=weights, parameters=recipe["parameters"])


def fitting_rota(instance: Instance, plan: Plan) -> Rota:
    """The rota of a plan that is to be scored as it is. Raises `InputError` if it does not fit."""
    then = first_date_if_other(plan, instance)
    try:
        rota = Rota(instance, routes_only(plan) if then else plan)
    except InputError:
        plan.check(instance._validated())  # this names the places
        raise
    plan.check(rota._story.standing.instance)
    if not then:
        return rota
    return rota._with(rota._story, Update(remarks=(memory_dropped(then),)))


def score(
    problem: Instance | Problem, plan: Plan | Result | Solution | tuple[Ints, Floats] | Ints
) -> Score:
    """Score a plan. Raises `InputError` if it is not a plan for this day.

    With an instance, the plan is scored under the rules and events that it remembers, as its
    `Rota` does. With a `Problem`, it is scored under that alone.

    The plan may also be arrays over slots: a `Solution`, a pair of workers and starts, or workers
    whose starts are to be decoded. The score's `plan` is then those as a `Plan`.
    """
    plan = plan.plan if isinstance(plan, Result) else plan
    if not isinstance(plan, Plan):
        return score_arrays(problem if isinstance(problem, Problem) else Problem(problem), plan)
    if not isinstance(problem, Problem):
        return fitting_rota(problem, plan).score
    plan.check(problem.instance)
    return score_routes(problem, plan)
