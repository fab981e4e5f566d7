"""Reads a file of further visits or workers as the event that adds them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from wsrp._errors import InputError
from wsrp._io.reading import read_instance
from wsrp._io.source import Source
from wsrp._model import schema
from wsrp._model.instance import Instance
from wsrp._story.care_events import Add


def read_addition(
    path: Path,
    instance: Instance,
    instance_path: Path,
    options: Mapping[str, Any],
    warn: Callable[[str], None],
) -> Add:
    """JSON holds the event's own lists. Rows are read with the instance's sheets, as if in them."""
    source = Source(path)
    if source.json is not None:
        with source.naming():
            faults = schema.Faults(source.json)
            addition: Add = schema.record(Add)(source.json, (), faults)
            faults.raise_any()
        return addition
    if Source(instance_path).json is not None:
        message = "must be JSON, as the instance is, with lists of visits, workers and locations."
        raise InputError(message, file=str(path))

    def warn_if_new(message: str) -> None:
        if message not in instance.warnings:
            warn(message)

    return Add.between(
        instance, read_instance(instance_path, add=path, warn=warn_if_new, **options)
    )
