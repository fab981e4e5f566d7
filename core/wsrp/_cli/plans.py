"""Loads a stored plan, and scores it under what it remembers."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import attrs

from wsrp._cli import inputs
from wsrp._cli.news import read_events
from wsrp._cli.news_flags import News
from wsrp._cli.terminal import warn
from wsrp._defaults import CHANGE_GROUP, CHANGE_TERMS
from wsrp._errors import Fault, InputError
from wsrp._io.reading import read_plan
from wsrp._io.source import Source
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
from wsrp._rota.rota import fitting_rota
from wsrp._score.present import present_plan
from wsrp._score.score import Score
from wsrp._text import clock


def load_plan(path: Path, instance: Instance, instance_path: Path | None) -> tuple[Plan, Instance]:
    """Read a plan. The instance comes back with the warnings that this gave.

    The instance's own path stands for its present plan.
    """
    if instance_path and os.path.exists(path) and os.path.samefile(path, instance_path):
        if plan := present_plan(instance):
            return plan, instance
        message = "is not a wsrp-plan file or a rota, and names no workers who have its visits."
        raise InputError(f"{message} Name a plan.", file=str(path))
    doubts: list[str] = []
    plan = read_plan(path, instance, warn=doubts.append)
    return plan, with_warnings(instance, doubts)


def load_fitting_plan(path: Path, instance: Instance) -> Plan:
    """Read a plan, and check that its routes are for this instance."""
    plan = read_plan(path, instance, warn=warn)
    with _naming_places(plan, path):
        plan.check(instance)
    return plan


def with_warnings(instance: Instance, messages: Iterable[str]) -> Instance:
    """Print the warnings, and keep them for the reports."""
    messages = tuple(messages)
    for message in messages:
        warn(message)
    return attrs.evolve(instance, warnings=(*instance.warnings, *messages))


def load_score(
    instance: Instance,
    plan_path: Path,
    terms: Sequence[str] | None = None,
    weights: Sequence[str] | None = None,
    settings: Sequence[str] | None = None,
    absent: Sequence[str] | None = None,
    *,
    instance_path: Path | None = None,
) -> Score:
    """Read a plan and score it, with the values of `--term`, `--weight`, `--set` and `--absent`.

    A plan keeps the rules and events that its file remembers. If `plan_path` is the
    `instance_path`, the plan is the instance's present one.
    """
    plan, instance = load_plan(plan_path, instance, instance_path)
    with _naming_places(plan, plan_path):
        rota = fitting_rota(instance, plan)
    # A plan without a memory need not list its unassigned visits, so those are not news.
    sentences = (rota.report if plan.memory else attrs.evolve(rota.report, added=())).sentences
    if absent:
        rota = rota.tell(*read_events(News(absent=absent), rota._story.standing))
        sentences += rota.report.sentences
    for sentence in sentences:
        warn(sentence)
    scored = rota.scored(
        terms=terms or (),
        weights=inputs.pairs("--weight", weights),
        parameters=inputs.pairs("--set", settings),
    )
    if not absent and rota.rules == plan.run.get("rules"):
        _compare_with_stated_cost(scored, plan, plan_path)
    return scored


def _compare_with_stated_cost(scored: Score, plan: Plan, path: Path) -> None:
    """A cost that Python's `solve` or an earlier release stated includes that of the changes."""
    totals = scored.total, scored.total + _cost_of_changes(plan)
    if plan.cost and all(abs(plan.cost.total - t) > 1e-4 + 1e-9 * abs(t) for t in totals):
        warn(
            f"{path} states a cost of {plan.cost.total:,.2f}, but scores {scored.total:,.2f}. "
            "It was edited, or made with another instance, other weights or further terms."
        )


@contextlib.contextmanager
def _naming_places(plan: Plan, path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults = error.faults if Source(path).json else [_in_words(f, plan) for f in error.faults]
        raise InputError(*faults, file=str(path)) from None


def _in_words(fault: Fault, plan: Plan) -> Fault:
    """A rota has no JSON paths, so name a place by what is written there."""
    match fault.path:
        case ("routes", int(route), "visits", int(place), *_):
            stop, worker = plan.routes[route].visits[place], plan.routes[route].worker
            message = fault.message
            if message.startswith("there is no visit"):
                message += " If it was cancelled, delete its row, or plan again with --from."
            return Fault(message, f"{worker}'s visit at {clock(stop.start)}", fault.path)
        case ("routes", int(route), *_):
            return Fault(fault.message, f"{plan.routes[route].worker}'s visits", fault.path)
    return fault


def _cost_of_changes(plan: Plan) -> float:
    """The part of a plan's stated cost that only its previous plan could confirm."""
    weights = plan.run.get("weights")
    weight = weights.get(CHANGE_GROUP) if isinstance(weights, dict) else None
    if plan.cost and isinstance(weight, int | float):
        return weight * sum(plan.cost.terms.get(name, 0) for name in CHANGE_TERMS)
    return 0
