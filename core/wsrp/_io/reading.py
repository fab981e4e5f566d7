"""Finds the reader for a file."""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import attrs

from wsrp._errors import InputError
from wsrp._io import native
from wsrp._io.atomic import PathLike
from wsrp._io.options import completions, flag, option_values, reading_options
from wsrp._io.source import Source, UnknownHeading
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
from wsrp._model.slips import slips
from wsrp._plugins.extensions import PlanReader, Reader
from wsrp._plugins.registry import blaming, registry

SAMPLE = Path(__file__).parents[1] / "sample.json"
SAMPLE_WEEK = SAMPLE.with_name("sample-week.json")

AnyReader = TypeVar("AnyReader", bound=Reader | PlanReader)


def read_instance(
    path: PathLike,
    *,
    warn: Callable[[str], None] = warnings.warn,
    unknown: Callable[[UnknownHeading], None] = lambda heading: None,
    trusted: bool = True,
    **companions: Any,
) -> Instance:
    """Read an instance in any installed format. Raises `InputError` with every fault.

    Further files and options go by name, as in `read_instance("visits.csv", workers="staff.csv")`.
    Each warning goes to `warn`, and is kept in the instance's `warnings`. Each column that is
    not understood goes to `unknown`. A file that is not `trusted`, such as an upload, is refused
    if its own settings name a map or another file.
    """
    said: list[str] = []

    def note(message: str) -> None:
        if message not in said:
            said.append(message)
            warn(message)

    offered = reading_options()
    files = {n: Path(p) for n, p in companions.items() if p is not None and n not in offered}
    options = option_values(companions)
    instance = _read_instance(Source(path, files, note, options, unknown=unknown, trusted=trusted))
    for message in instance.warnings:
        note(message)
    for message in slips(instance):
        note(f"{Path(path)}: {message}")
    # A file's name may hold bytes that are no text, which an instance cannot.
    kept = (message.encode(errors="backslashreplace").decode() for message in said)
    return attrs.evolve(instance, warnings=tuple(filter(None, kept)))


def _read_instance(source: Source) -> Instance:
    with source.naming():
        reader = _reader_for(source, native.READER)
        for name in sorted(source.companions.keys() - reader.companions):
            raise InputError(f"is read as {reader.name}, which has no use for a {name} file.")
        for_completions = source.options.keys() - {option.name for option in reader.options}
        completing = {option.name for offer in completions() for option in offer.options}
        for name in sorted(for_completions - completing):
            raise InputError(f"is read as {reader.name}, which has no use for {flag(name)}.")
        with blaming(reader):
            instance = reader.function(source)
        if for_completions and not source._is_completed:
            # The reader made its instance without `source.instance`.
            return source.instance(instance.to_data())
        return instance


def read_plan(
    path: PathLike, instance: Instance, *, warn: Callable[[str], None] = warnings.warn
) -> Plan:
    """Read a plan in any installed format. `wsrp.score` checks that it fits the instance."""
    source = Source(path, warn=warn)
    with source.naming():
        reader = _reader_for(source, native.PLAN_READER)
        with blaming(reader):
            return reader.function(source, instance)


def sample_instance(*, week: bool = False) -> Instance:
    """A small generated day, or a `week`, for trying things out."""
    return Instance.from_data(json.loads((SAMPLE_WEEK if week else SAMPLE).read_bytes()))


def _reader_for(source: Source, own: AnyReader) -> AnyReader:
    """The first plugin's reader that accepts the file, or else the core's own."""
    _ = source.content  # so that a missing file is called missing, whatever its name
    readers = [*registry().all(type(own)), own]
    for reader in readers:
        with blaming(reader):
            if reader.accepts(source):
                return reader
    formats = ", ".join(reader.name for reader in readers)
    message = f"is in no format that an installed {own.kind} knows ({formats})."
    raise InputError(message + registry()._broken_advice())
