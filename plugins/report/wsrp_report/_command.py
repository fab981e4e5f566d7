"""`wsrp report`."""

from pathlib import Path
from typing import Annotated

import typer

from wsrp import cli


def report(
    instance: cli.InstancePath,
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan, or a rota.")],
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="An .html, .xlsx, .csv, .ics or .zip file. Repeatable. Default: PLAN.html.",
        ),
    ] = None,
    workers: cli.WorkersPath = None,
    travel: cli.TravelPath = None,
    force: cli.Force = False,
    absent: cli.Absent = None,
    term: cli.Terms = None,
    weight: cli.Weights = None,
    settings: cli.Settings = None,
    *,
    reading: cli.Reading,
) -> None:
    """Make a rota, a page or calendars from a stored plan."""
    day = cli.load_instance(instance, workers, travel, reading)
    score = cli.load_score(day, plan, term, weight, settings, absent, instance_path=instance)
    paths = output or [plan.with_suffix(".html")]
    sources = [instance, plan, workers, travel, *reading.files]
    for path in paths:
        cli.check_output(path, day, sources, force=force)
    written, failure = cli.write_outputs(score, paths, force=force)
    for path in written:
        cli.console().print(f"Report written to {path}", soft_wrap=True)
    if failure:
        raise failure
