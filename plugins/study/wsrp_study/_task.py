"""One run: all that a process needs in order to make it, and what it sends back."""

from __future__ import annotations

import contextlib
import hashlib
import json
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import wsrp
from wsrp_study._code import Code, CodeReader, is_installed, source
from wsrp_study._configuration import Budget, Configuration, Objective
from wsrp_study._deadline import Deadline

CHECKPOINTS = np.geomspace(0.001, 1, 25)
"""The shares of the budget at which a thinned trace still gives the best cost exactly."""

PATIENCE = 30.0
"""The seconds by which a run may overstay its time limit, or go without an evaluation."""

WARM_UP_SECONDS = 0.1
MOST_CACHED_CELLS = 10_000_000

Outcome = dict[str, Any]
"""Columns of the table `runs`, and the `plan`."""


@attrs.frozen
class Day:
    """An instance under the name of its file, packed for sending."""

    name: str
    path: str
    sha256: str
    slots: int
    packed: bytes = attrs.field(repr=False)
    flags: tuple[str, ...] = ()
    """The options with which the file was read."""

    @classmethod
    def of(cls, path: Path, instance: wsrp.Instance, flags: tuple[str, ...] = ()) -> Day:
        return attrs.evolve(cls.named(path.stem, instance), path=str(path), flags=flags)

    @classmethod
    def named(cls, name: str, instance: wsrp.Instance) -> Day:
        # No run depends on these two, and warnings name the file's path.
        data = attrs.evolve(instance, warnings=(), not_working=()).to_data()
        content = json.dumps(data | {"name": ""}, sort_keys=True).encode()
        slots = sum(visit.workers_needed for visit in instance.visits)
        packed = zlib.compress(json.dumps(data).encode())
        return cls(wsrp.printable(name), "", hashlib.sha256(content).hexdigest(), slots, packed)


@attrs.frozen
class Task:
    day: Day
    configuration: Configuration
    number: int
    seed: int
    budget: Budget
    objective: Objective
    code: Code = attrs.Factory(Code)
    patience: float = PATIENCE


def run_seed(study_seed: int, day: Day, number: int) -> int:
    """The same for every configuration, so that run k starts from one population."""
    digest = hashlib.sha256(f"{study_seed}/{number}/{day.sha256}".encode()).digest()
    return int.from_bytes(digest[:4]) >> 1


def failure(error: str) -> Outcome:
    return {"status": "failed", "error": wsrp.printable(error)}


def perform(task: Task, deadline: Deadline | None = None) -> Outcome:
    """Make the run in this process. Raises `InputError` if a plugin is not what it was."""
    offers = []
    try:
        with task.code.included():
            offers = [*task.configuration.offers(), *task.objective.offers()]
            outcome = _outcome(_solve(task, offers, deadline), task.budget)
    except (wsrp.InputError, wsrp.PluginError) as error:
        outcome = failure(str(error))
    except Exception as error:
        outcome = failure(f"{type(error).__name__}: {error}")
    # After the run, by when even the modules that a plugin imports late have been read.
    for offer in filter(is_installed, offers):
        expected = task.code.fingerprints.get(source(offer))
        if expected and expected != _reader.fingerprint(offer):
            message = f"The {source(offer)} was edited while the study ran."
            advice = "The runs of its old code are stored. Repeat the command to go on."
            raise wsrp.InputError(f"{message} {advice}")
    return outcome


def _solve(task: Task, offers: list[Any], deadline: Deadline | None) -> wsrp.Result:
    options = {**task.configuration.options, **attrs.asdict(task.budget)}
    with contextlib.ExitStack() as stack:
        if deadline:
            seconds = (task.budget.time_limit or 0) + task.patience
            stack.enter_context(deadline.running(seconds, offers))
            # A listener takes time, which would be unfair under a time limit.
            options["listeners"] = [] if task.budget.time_limit else [deadline.listen]
        _warm_up(task)
        return wsrp.solve(_problem(task), seed=task.seed, **options)


def _outcome(result: wsrp.Result, budget: Budget) -> Outcome:
    if result.status == "interrupted":
        return failure("The run was interrupted.")
    plan = attrs.evolve(result.plan, memory=None)  # that would repeat the instance in every row
    return {
        "status": result.status,
        "cost": result.score.total,
        "satisfaction": result.score.satisfaction,
        "feasible": result.score.feasible,
        "seconds": result.seconds,
        "evaluations": result.evaluations,
        "seconds_to_best": result.trace[-1].seconds,
        "evaluations_to_best": result.trace[-1].evaluations,
        "terms": json.dumps(result.score.terms),
        "plugins": json.dumps(result.plan.run["plugins"]),
        "trace": json.dumps([(round(s, 5), e, c) for s, e, c in thin(result.trace, budget)]),
        "plan": json.dumps(plan.to_data(), separators=(",", ":")),
    }


def thin(trace: Sequence[wsrp.Improvement], budget: Budget) -> list[wsrp.Improvement]:
    """The first and the last improvement, and the latest one at each checkpoint."""
    spent = [budget.fraction(step.seconds, step.evaluations) for step in trace]
    latest = np.maximum(0, np.searchsorted(spent, CHECKPOINTS, side="right") - 1)
    return [trace[index] for index in sorted({0, len(trace) - 1, *latest.tolist()})]


_reader = CodeReader()
_warm_engines: set[str] = set()
_problems: dict[tuple[str, str, str], wsrp.Problem] = {}


def _warm_up(task: Task) -> None:
    """An engine's first run in a process is slower, which would be unfair under a time limit."""
    if task.budget.time_limit and task.configuration.engine not in _warm_engines:
        _warm_engines.add(task.configuration.engine)
        options = task.configuration.options
        wsrp.solve(_problem(task), seed=task.seed, time_limit=WARM_UP_SECONDS, **options)


def cached_cells() -> int:
    """The size of the tables that this process keeps on purpose."""
    return sum(p.slot_count * (p.slot_count + p.worker_count) for p in _problems.values())


def _problem(task: Task) -> wsrp.Problem:
    """Tables take longer to build than a short run takes, so they are kept while they fit."""
    key = task.day.name, task.day.sha256, repr(task.objective)
    if key not in _problems:
        if cached_cells() > MOST_CACHED_CELLS:
            _problems.clear()
        instance = wsrp.Instance.from_data(json.loads(zlib.decompress(task.day.packed)))
        _problems[key] = task.objective.problem(instance)
    return _problems[key]
