"""Turns the arguments of `run` and `race` into a design."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import wsrp
from wsrp.cli import Reading, load_instance
from wsrp_study._configuration import Budget, Objective
from wsrp_study._database import opened, stored_budgets
from wsrp_study._running.design import Design
from wsrp_study._running.grid import Block, read_grids
from wsrp_study._task import Day

DEFAULT_BUDGET = Budget(1.0, None)


def read_design(
    days: Sequence[Day],
    grids: Sequence[str | Block],
    objective: Objective,
    *,
    db: Path,
    runs: int,
    seed: int,
    time_limit: float | None,
    max_evaluations: int | None,
    patience: float,
) -> Design:
    _check_seconds("--patience", patience)
    budgets = read_budgets(days, db, time_limit, max_evaluations)
    most_demanding = max(budgets.values(), key=lambda budget: budget.max_evaluations or 0)
    return Design(
        days=days,
        configurations=read_grids(grids, most_demanding),
        runs=runs,
        seed=seed,
        budgets=budgets,
        objective=objective,
        patience=patience,
    )


def _check_seconds(option: str, seconds: float | None) -> None:
    if seconds is not None and not 0.001 <= seconds <= 1e9:
        raise wsrp.InputError(f"{option} must be from 0.001 to 1e9 seconds, not {seconds}.")


def read_budgets(
    days: Sequence[Day], db: Path, time_limit: float | None, max_evaluations: int | None
) -> dict[str, Budget]:
    """Each instance's budget: the one that is given, or else the one that it had before."""
    _check_seconds("--time-limit", time_limit)
    if time_limit or max_evaluations:
        return {day.name: Budget(time_limit, max_evaluations) for day in days}
    stored = {}
    if db.is_file() and db.stat().st_size:
        with opened(db) as database:
            stored = stored_budgets(database)
    usual, *others = set(stored.values()) or [DEFAULT_BUDGET]
    if others and (new := [day.name for day in days if day.name not in stored]):
        message = f"has several budgets. Give {new[0]!r} a --time-limit or --max-evaluations."
        raise wsrp.InputError(message, file=str(db))
    return {day.name: stored.get(day.name, usual) for day in days}


def read_objective(
    terms: Sequence[str] | None, weights: Sequence[str] | None, settings: Sequence[str] | None
) -> Objective:
    parameters = _pairs("--set", settings)
    known = {term.name for term in wsrp.registry().all(wsrp.Term)}
    for key in parameters:
        if key.partition(".")[0] not in known:
            advice = "Put those of engines and operators in a grid file."
            raise wsrp.InputError(
                f"--set {key}: a study's --set is for terms' parameters. {advice}"
            )
    return Objective(sorted(set(terms or ())), _pairs("--weight", weights), parameters)


def _pairs(option: str, given: Sequence[str] | None) -> dict[str, str]:
    parts = [item.partition("=") for item in given or ()]
    for name, sign, _ in parts:
        if not (name.strip() and sign):
            raise wsrp.InputError(f"{option} takes NAME=VALUE, not {name!r}.")
    return {name.strip(): value.strip() for name, _, value in parts}


def read_days(
    paths: Sequence[Path], objective: Objective, reading: Reading | None = None
) -> list[Day]:
    flags = tuple(_flags(reading or Reading()))
    instances = ((path, load_instance(path, reading=reading)) for path in paths)
    return distinct_days(
        Day.of(path, checked(instance, objective), flags) for path, instance in instances
    )


def checked(instance: wsrp.Instance, objective: Objective) -> wsrp.Instance:
    """Refuses a bad term or weight before any run."""
    if objective != Objective():
        objective.problem(instance)
    return instance


def distinct_days(given: Iterable[Day]) -> list[Day]:
    days: dict[str, Day] = {}
    for day in given:
        if days.setdefault(day.name, day).sha256 != day.sha256:
            message = f"another instance is also called {day.name!r}. Rename one of them."
            raise wsrp.InputError(message, file=day.path)
    return list(days.values())


def _flags(reading: Reading) -> Iterator[str]:
    for name, given in reading.items():
        for value in given if isinstance(given, list) else [given]:
            yield from (f"--{name.replace('_', '-')}", str(value))
