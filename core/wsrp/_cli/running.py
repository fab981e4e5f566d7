"""Carries a run out at a terminal: progress, signals, files, summary and exit code."""

import contextlib
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import typer

from wsrp._cli import signals, summary
from wsrp._cli.exits import FEASIBLE, INTERRUPTED, NOT_FEASIBLE
from wsrp._cli.outputs import write_outputs
from wsrp._cli.terminal import console, warn
from wsrp._plugins.descriptions import Observer
from wsrp._plugins.registry import blame, registry
from wsrp._run.events import Event
from wsrp._run.run import Run

Listener = Callable[[Event], None]


def carry_out(
    run: Run,
    listeners: list[Listener],
    outputs: Sequence[Path],
    format: str | None,
    *,
    quiet: bool,
    force: bool,
) -> None:
    with signals.on_signal(run.interrupt):
        with contextlib.ExitStack() as displays:
            for observer in () if quiet else registry().all(Observer):
                listeners.append(_watch(observer, displays))
            ended = signals.execute(run)
            listeners.clear()
        result = run.result()
        if run.ended_empty_handed:
            outputs = [output for output in outputs if not _is_spared(output)]
        written, failure = write_outputs(result.score, outputs, format, force=force)
    if failure or not (quiet and outputs):
        summary.print_result(result, written=bool(written))
        for path in written:
            console().print(f"Plan written to {path}", soft_wrap=True)
    if error := run.error or failure:
        raise error
    if not ended:  # a thread that is still in compiled code would crash a normal exit
        sys.stdout.flush()
        os._exit(INTERRUPTED)
    verdict = FEASIBLE if result.score.feasible else NOT_FEASIBLE
    raise typer.Exit(INTERRUPTED if run.interrupted else verdict)


def _is_spared(output: Path) -> bool:
    """An earlier plan is worth more than an empty one."""
    if spared := output.is_file() and output.stat().st_size > 0:
        warn(f"No plan was found yet, so {output} is left as it was.")
    return spared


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
