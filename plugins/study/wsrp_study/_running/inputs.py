"""Turns the arguments of `run` and `race` into a design."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import wsrp
from wsrp.cli import Reading, load_instance
from wsrp_study._configuration import Budget, Objective
from wsrp_study._database import opened, stored_budgets
from wsrp_study._task import Day

DEFAULT_BUDGET = Budget(1.0, None)


def read_budgets(
    days: Sequence[Day], db: Path, time_limit: float | None, max_evaluations: int | None
) -> dict[str, Budget]:
    """Each instance's budget: the one that is given, or else the one that it had before."""
    if time_limit is not None and not 0.001 <= time_limit <= 1e9:
        raise wsrp.InputError(f"--time-limit must be from 0.001 to 1e9 seconds, not {time_limit}.")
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
    days: dict[str, Day] = {}
    for path in paths:
        instance = load_instance(path, reading=reading)
        if objective != Objective():
            objective.problem(instance)  # refuses a bad term or weight before any run
        day = Day.of(path, instance)
        if days.setdefault(day.name, day).sha256 != day.sha256:
            message = f"another instance is also called {day.name!r}. Rename one of the files."
            raise wsrp.InputError(message, file=str(path))
    return list(days.values())
