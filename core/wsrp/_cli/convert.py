"""`wsrp convert`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from wsrp._cli import inputs
from wsrp._cli.reading import Reading
from wsrp._io.native import to_json
from wsrp._io.writing import write_instance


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
    *,
    reading: Reading,
) -> None:
    """Write any readable instance in wsrp's own JSON format."""
    if target and output:
        raise typer.BadParameter("Name the file to write once.")
    day = inputs.load_instance(instance, workers, travel, reading)
    if path := target or output:
        inputs.refuse_overwriting(path, [instance, workers, travel, *reading.files])
        write_instance(day, path)
    else:
        sys.stdout.buffer.write(to_json(day.to_data()))
