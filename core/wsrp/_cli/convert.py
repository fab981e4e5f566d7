"""`wsrp convert`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from wsrp._cli import inputs
from wsrp._cli.outputs import Force, refuse_overwriting
from wsrp._cli.reading import Reading
from wsrp._errors import InputError
from wsrp._io.source import Source
from wsrp._io.writing import instance_content, write_instance


def convert(
    instance: inputs.InstancePath,
    target: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="Default: standard output.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="The same as FILE.")
    ] = None,
    workers: inputs.WorkersPath = None,
    travel: inputs.TravelPath = None,
    force: Force = False,
    *,
    reading: Reading,
) -> None:
    """Write any readable instance in wsrp's own JSON format."""
    if target and output:
        raise typer.BadParameter("Name the file to write once.")
    day = inputs.load_instance(instance, workers, travel, reading)
    if path := target or output:
        refuse_overwriting(path, [instance, workers, travel, *reading.files])
        if not force and _holds_other_work(path):
            message = "exists, and is not JSON. Choose another path, or pass --force."
            raise InputError(message, file=str(path))
        write_instance(day, path)
    else:
        sys.stdout.buffer.write(instance_content(day))


def _holds_other_work(path: Path) -> bool:
    """Such as a workbook. An earlier conversion is not, as it is there to be made again."""
    if not os.path.isfile(path) or not os.path.getsize(path) or path.suffix.lower() == ".json":
        return False
    return Source(path).json is None
