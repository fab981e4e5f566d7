"""Finds the writer for a file."""

from __future__ import annotations

from pathlib import Path

import attrs

from wsrp._errors import InputError
from wsrp._io import native
from wsrp._io.atomic import PathLike, write_file
from wsrp._model.instance import Instance
from wsrp._model.slips import slips
from wsrp._plugins.extensions import Writer
from wsrp._plugins.registry import blaming, registry
from wsrp._run.result import Result
from wsrp._score.score import Score


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance in wsrp's own format."""
    write_file(path, instance_content(instance))


def instance_content(instance: Instance) -> bytes:
    # Each reading finds the slips anew. Stored, their warnings would outlive the mending.
    found = tuple(f": {slip}" for slip in slips(instance))
    kept = tuple(warning for warning in instance.warnings if not warning.endswith(found))
    return native.to_json(attrs.evolve(instance, warnings=kept).to_data())


def write_plan(scored: Result | Score, path: PathLike, *, format: str | None = None) -> None:
    """Write a plan in the named format, or else in the one that the file's extension implies."""
    score = scored.score if isinstance(scored, Result) else scored
    write_file(path, plan_content(score, path, format))


def plan_content(score: Score, path: PathLike, format: str | None) -> bytes:
    writer = writer_for(path, format, score.problem.instance)
    with blaming(writer):
        return writer.function(score)


def writer_for(path: PathLike, format: str | None, instance: Instance) -> Writer:
    extension = Path(path).suffix.lower()
    writers = [native.WRITER, *registry().all(Writer)]
    if format == native.WRITER.name or not (format or extension):
        return native.WRITER
    if format:
        writer = registry().get(Writer, format)
    elif matches := [writer for writer in writers if extension in writer.extensions]:
        writer = matches[0]
    else:
        known = ", ".join(extension for writer in writers for extension in writer.extensions)
        message = f"no installed writer makes {extension} files. Use {known}, or name a format."
        raise InputError(message + registry()._broken_advice(), file=str(path))
    if writer.check:
        with blaming(writer):
            writer.check(instance)
    return writer
