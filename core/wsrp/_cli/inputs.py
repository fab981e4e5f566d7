"""The arguments that several commands share, and loading what they name."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer

from wsrp._cli.reading import Reading
from wsrp._cli.terminal import warn
from wsrp._cost.problem import Problem
from wsrp._defaults import CHANGE_GROUP, CHANGE_TERM
from wsrp._errors import Fault, InputError
from wsrp._io.atomic import check_writable
from wsrp._io.reading import read_instance, read_plan
from wsrp._io.source import Source
from wsrp._io.writing import writer_for
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
from wsrp._model.replan import recorded_replan
from wsrp._plugins.descriptions import Reader
from wsrp._plugins.registry import registry
from wsrp._score.score import Score, score
from wsrp._text import clock

InstancePath = Annotated[
    Path, typer.Argument(metavar="INSTANCE", help="The day, in any installed format.")
]
WorkersPath = Annotated[
    Path | None,
    typer.Option("--workers", metavar="FILE", help="The workers, if INSTANCE is a visits sheet."),
]
TravelPath = Annotated[
    Path | None,
    typer.Option("--travel", metavar="FILE", help="Travel times to go with spreadsheets."),
]
Absent = Annotated[
    list[str] | None,
    typer.Option("--absent", metavar="WORKER", help="A worker who is away. Repeatable."),
]
Terms = Annotated[
    list[str] | None, typer.Option("--term", metavar="NAME", help="Add a fitness term. Repeatable.")
]
Weights = Annotated[
    list[str] | None,
    typer.Option("--weight", metavar="GROUP=VALUE", help="Set a group's weight. Repeatable."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PLUGIN.PARAMETER=VALUE", help="Set a parameter. Repeatable."),
]


def pairs(option: str, given: Sequence[str] | None) -> dict[str, str]:
    """The `NAME=VALUE` items of a repeatable option."""
    items = {}
    for item in given or ():
        name, sign, value = item.partition("=")
        if not (name.strip() and sign):
            raise InputError(f"{option} takes NAME=VALUE, not {item!r}.")
        items[name.strip()] = value.strip()
    return items


def load_instance(
    path: Path,
    workers: Path | None = None,
    travel: Path | None = None,
    reading: Reading | None = None,
) -> Instance:
    """Read an instance, printing any warnings."""
    return read_instance(path, workers=workers, travel=travel, warn=warn, **(reading or Reading()))


def load_plan(instance: Instance, path: Path) -> Plan:
    """Read a plan, and check that it is one for this instance."""
    plan = read_plan(path, instance, warn=warn)
    _check_fit(plan, instance, Source(path))
    return plan


def load_score(
    instance: Instance,
    plan_path: Path,
    terms: Sequence[str] | None = None,
    weights: Sequence[str] | None = None,
    settings: Sequence[str] | None = None,
    absent: Sequence[str] | None = None,
) -> Score:
    """Read a plan and score it, with the values of `--term`, `--weight`, `--set` and `--absent`.

    A plan that was planned again keeps the absences, pins and time that its file records.
    """
    plan = load_plan(instance, plan_path)
    replan = recorded_replan(plan, instance, absent or ())
    problem = Problem(
        instance,
        terms=terms or (),
        weights=({CHANGE_GROUP: 0} if replan else {}) | pairs("--weight", weights),
        parameters=pairs("--set", settings),
        replan=replan,
    )
    scored = score(problem, plan)
    expected = scored.total + _cost_of_changes(plan)
    if plan.cost and not absent and abs(plan.cost.total - expected) > 1e-4 + 1e-9 * abs(expected):
        warn(
            f"{plan_path} states a cost of {plan.cost.total:,.2f}, but scores {scored.total:,.2f}. "
            "It was edited, or made with another instance, other weights or further terms."
        )
    return scored


def _check_fit(plan: Plan, instance: Instance, source: Source) -> None:
    try:
        plan.check(instance)
    except InputError as error:
        faults = error.faults if source.json else [_in_words(f, plan) for f in error.faults]
        raise InputError(*faults, file=str(source.path)) from None


def _in_words(fault: Fault, plan: Plan) -> Fault:
    """A rota has no JSON paths, so name a place by what is written there."""
    match fault.path:
        case ("routes", int(route), "visits", int(place), *_):
            stop, worker = plan.routes[route].visits[place], plan.routes[route].worker
            return Fault(fault.message, f"{worker}'s visit at {clock(stop.start)}", fault.path)
        case ("routes", int(route), *_):
            return Fault(fault.message, f"{plan.routes[route].worker}'s visits", fault.path)
    return fault


def _cost_of_changes(plan: Plan) -> float:
    """The part of a plan's stated cost that only its previous plan could confirm."""
    weights = plan.run.get("weights")
    weight = weights.get(CHANGE_GROUP) if isinstance(weights, dict) else None
    if plan.cost and isinstance(weight, int | float):
        return weight * plan.cost.terms.get(CHANGE_TERM, 0)
    return 0


def check_output(
    output: Path, instance: Instance, inputs: Sequence[Path | None], format: str | None = None
) -> None:
    """Raise `InputError` unless a plan can be written there, and without harm to an input."""
    refuse_overwriting(output, inputs)
    check_writable(output)
    folders = [path.resolve() for path in inputs if path and path.is_dir()]
    if output.is_file() and output.resolve().parent in folders and _may_be_input(output, instance):
        raise InputError("may be an input of this command. Choose another path.", file=str(output))
    writer_for(output, format, instance)


def _may_be_input(path: Path, instance: Instance) -> bool:
    """Whether a file is of a kind that instances are read from, and holds no plan."""
    try:
        read_plan(path, instance, warn=lambda message: None)
    except InputError:
        return any(reader.accepts(Source(path)) for reader in registry().all(Reader))
    return False


def refuse_overwriting(output: Path, inputs: Iterable[Path | None]) -> None:
    for path in filter(None, inputs):
        if os.path.exists(output) and os.path.exists(path) and os.path.samefile(output, path):
            raise InputError("is an input of this command. Choose another path.", file=str(output))
