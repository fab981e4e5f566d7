"""Carries a run out at a terminal: progress, signals, files, summary and exit code."""

import contextlib
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import typer

from wsrp._cli import signals, summary
from wsrp._cli.exits import FEASIBLE, INTERRUPTED, NOT_FEASIBLE
from wsrp._cli.outputs import write_outputs, write_spare
from wsrp._cli.terminal import console, warn
from wsrp._errors import InputError
from wsrp._io.reading import read_plan
from wsrp._io.writing import plan_content
from wsrp._plugins.extensions import Observer
from wsrp._plugins.registry import blame, registry
from wsrp._rota.rota import as_saved, fitting_rota, rescored
from wsrp._run.events import Event
from wsrp._run.run import Run
from wsrp._score.score import Score

Listener = Callable[[Event], None]


class Outputs(NamedTuple):
    """The values of `--output`, `--output-format` and `--force`."""

    paths: Sequence[Path]
    format: str | None
    force: bool


def carry_out(run: Run, listeners: list[Listener], outputs: Outputs, *, quiet: bool) -> None:
    with signals.on_signal(run.interrupt):
        ended = search(run, listeners, quiet=quiet)
        result = run.result()
        score = as_saved(result.score)
        paths = _without_better_plans(run, score, outputs)
        written, failure = write_outputs(score, paths, outputs.format, force=outputs.force)
    if failure or not (quiet and outputs.paths):
        summary.print_result(result, score, written=bool(written))
        for path in written:
            console().print(f"Plan written to {path}", soft_wrap=True)
    finish(run, ended, failure, is_feasible=score.feasible)


def search(run: Run, listeners: list[Listener], *, quiet: bool) -> bool:
    """Run it with the displays. Returns whether it has ended, as it may not after a signal."""
    with contextlib.ExitStack() as displays:
        for observer in () if quiet else registry().all(Observer):
            listeners.append(_watch(observer, displays))
        ended = signals.execute(run)
        listeners.clear()
    return ended


def finish(run: Run, ended: bool, failure: Exception | None, *, is_feasible: bool) -> NoReturn:
    if error := run.error or failure:
        raise error
    if not ended:  # a thread that is still in compiled code would crash a normal exit
        sys.stdout.flush()
        os._exit(INTERRUPTED)
    raise typer.Exit(INTERRUPTED if run.interrupted else FEASIBLE if is_feasible else NOT_FEASIBLE)


def _without_better_plans(run: Run, score: Score, outputs: Outputs) -> Sequence[Path]:
    """A run that was cut short replaces files only if its plan is known to be no worse."""
    existing = [path for path in outputs.paths if path.is_file() and path.stat().st_size]
    if not (existing and (run.interrupted or run.error)):
        return outputs.paths
    costs = [cost for path in existing if (cost := _cost_in(path, score)) is not None]
    if not run.ended_empty_handed and costs and score.total <= min(costs):
        return outputs.paths
    for path in existing:
        if run.ended_empty_handed:
            warn(f"No plan was found yet, so {path} is left as it was.")
        elif spare := write_spare(path, plan_content(score, path, outputs.format)):
            warn(f"The run was cut short, so {path} is left as it was. Its plan is in {spare}.")
    return [path for path in outputs.paths if path not in existing]


def _cost_in(path: Path, score: Score) -> float | None:
    """What the plan in a file costs as it stands, if it is one for the same days."""
    instance = score.problem._footing.story.sheets.instance
    try:
        plan = read_plan(path, instance, warn=lambda message: None)
        return rescored(fitting_rota(instance, plan), score.problem).total
    except InputError:
        return None


def _watch(observer: Observer, displays: contextlib.ExitStack) -> Listener:
    """An observer's listener. A display that fails is dropped, and the search goes on."""
    listener: Listener | None = None

    def guarded(action: Callable[[], Any]) -> Any:
        nonlocal listener
        try:
            return action()
        except Exception as error:
            listener = None
            with contextlib.suppress(OSError):
                warn(str(blame(observer, error)))

    own = contextlib.ExitStack()
    displays.callback(guarded, own.close)
    listener = guarded(lambda: own.enter_context(observer.function()))
    return lambda event: guarded(lambda: listener and listener(event))
