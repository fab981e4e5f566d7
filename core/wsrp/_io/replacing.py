"""Tells whether a file may be replaced: it is not open elsewhere, and nothing would be lost."""

from __future__ import annotations

from pathlib import Path

from wsrp._errors import InputError
from wsrp._io.reading import read_plan
from wsrp._io.source import Source
from wsrp._model.instance import Instance
from wsrp._model.plan import FORMAT as PLAN_FORMAT
from wsrp._plugins.extensions import PlanReader, Reader, Writer
from wsrp._plugins.registry import blaming, registry


def check_closed(path: Path) -> None:
    """Raise `InputError` if an office program has the file open, as it would save over ours."""
    # Excel and LibreOffice each keep a small file beside the one that they have open.
    for name in f"~${path.name}", f".~lock.{path.name}#":
        if _exists(path) and _exists(path.with_name(name)):
            message = "is open in Excel or another program. Close it, or choose another path."
            raise InputError(f"{message} If it is closed, pass --force.", file=str(path))


def check_expendable(path: Path, instance: Instance) -> None:
    """Raise `InputError` if a plan in the file's place would destroy someone's work."""
    if _exists(path) and path.stat().st_size and not _is_expendable(Source(path), instance):
        message = "may be an input, or other work that wsrp did not write."
        raise InputError(f"{message} Choose another path, or pass --force.", file=str(path))


def _exists(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name that is too long
        return False


def _is_expendable(source: Source, instance: Instance) -> bool:
    for writer in registry().all(Writer):
        if writer.replaces and source.path.suffix.lower() in writer.extensions:
            with blaming(writer):
                return writer.replaces(source)
    try:
        return _is_plan(source, instance) or not _may_be_input(source)
    except InputError:  # JSON with a slip in it is still someone's work
        return b'"format"' not in source.content or PLAN_FORMAT.encode() in source.content


def _is_plan(source: Source, instance: Instance) -> bool:
    """Whether it is a plan, for any day."""
    if source.json is not None:
        is_own = isinstance(source.json, dict) and source.json.get("format") == PLAN_FORMAT
        return is_own or _is_accepted(source, PlanReader)
    try:
        read_plan(source.path, instance, warn=lambda message: None)
    except InputError:
        return False
    return True


def _may_be_input(source: Source) -> bool:
    return bool(source.json) or _is_accepted(source, Reader)


def _is_accepted(source: Source, kind: type[Reader] | type[PlanReader]) -> bool:
    for reader in registry().all(Reader) if kind is Reader else registry().all(PlanReader):
        with blaming(reader):
            if reader.accepts(source):
                return True
    return False
