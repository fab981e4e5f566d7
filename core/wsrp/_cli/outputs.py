"""Checks the files that a command is to write, and writes them so that no plan is lost."""

from __future__ import annotations

import itertools
import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer

from wsrp._cli.terminal import complain, warn
from wsrp._errors import InputError, PluginError
from wsrp._io import native
from wsrp._io.atomic import check_writable, write_file
from wsrp._io.replacing import check_closed, check_expendable
from wsrp._io.writing import plan_content, writer_for
from wsrp._model.instance import Instance
from wsrp._score.score import Score
from wsrp._story.office_events import HandedOut
from wsrp._story.telling import told_now

Force = Annotated[
    bool, typer.Option("--force", help="Replace an output file even if wsrp did not write it.")
]


def check_output(
    output: Path,
    instance: Instance,
    inputs: Sequence[Path | None],
    format: str | None = None,
    *,
    force: bool = False,
) -> None:
    """Raise `InputError` unless a plan can be written there, and without harm to anyone's work.

    With `force`, only the `inputs` of this command are spared.
    """
    refuse_overwriting(output, inputs)
    writer_for(output, format, instance)
    if not force:
        check_closed(output)
    check_writable(output)
    if not force:
        check_expendable(output, instance)


def refuse_overwriting(output: Path, inputs: Iterable[Path | None]) -> None:
    for path in filter(None, inputs):
        if os.path.exists(output) and os.path.exists(path) and os.path.samefile(output, path):
            raise InputError("is an input of this command. Choose another path.", file=str(output))


def write_outputs(
    score: Score, outputs: Sequence[Path], format: str | None = None, *, force: bool = False
) -> tuple[list[Path], Exception | None]:
    """Write the plan to each output, or else to a new file. One failure stops no other output.

    Returns the files that were written, and a failure for the command to end with, if any.
    """
    written: list[Path] = []
    failures: list[Exception] = []
    handouts = [o for o in outputs if writer_for(o, format, score.problem.instance).hands_out]
    for output in sorted(outputs, key=lambda output: output not in handouts):
        content = None
        try:
            content = plan_content(score, output, format)
            if not force:
                check_closed(output)  # it may have been opened during the search
            write_file(output, content)
            written.append(output)
            if output in handouts:
                score = _handed_out(score)
        except (InputError, PluginError) as error:
            failures.append(error)
            if content is None:  # the writer failed, so fall back on wsrp's own format
                output, content = output.with_suffix(".json"), native.WRITER.function(score)
            if spare := write_spare(output, content):
                written.append(spare)
    if handouts and len(handouts) == len(outputs):
        warn(
            "The rota does not know that these handouts went out, so the next will not mark what "
            "has changed. Write it with them, or tell it with `wsrp events --handed-out`."
        )
    for failure in failures[:-1]:
        complain(failure)
    return written, failures[-1] if failures else None


def _handed_out(score: Score) -> Score:
    story = score.plan.memory
    return score._with_memory(told_now(story, HandedOut())) if story.standing.unsent() else score


def write_spare(output: Path, content: bytes) -> Path | None:
    """Write under a name like `rota-2.xlsx`, in the nearest folder that takes it."""
    for folder in output.parent, Path(), Path(tempfile.gettempdir()):
        paths = (folder / f"{output.stem}-{n}{output.suffix}" for n in itertools.count(2))
        path = next(path for path in paths if not os.path.lexists(path))
        try:
            write_file(path, content)
        except InputError:
            continue
        return path
    return None
