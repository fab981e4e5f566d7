"""`wsrp events`."""

import datetime
from pathlib import Path
from typing import Annotated

import typer
from rich.table import Column, Table

from wsrp._cli import inputs, replanning
from wsrp._cli.news_flags import News, with_news_flags
from wsrp._cli.outputs import Force, check_output, write_outputs
from wsrp._cli.reading import Reading
from wsrp._cli.terminal import console, warn
from wsrp._review.overview import Overview
from wsrp._rota.rota import Rota


@with_news_flags
def events(
    instance: inputs.InstancePath,
    plan: inputs.PlanPath,
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the rota. Repeatable."),
    ] = None,
    workers: inputs.WorkersPath = None,
    travel: inputs.TravelPath = None,
    force: Force = False,
    *,
    news: News,
    reading: Reading,
) -> None:
    """List what has happened to a rota; or tell it more, without planning again."""
    files = replanning.Files(instance, workers, travel, reading)
    day = files.load()
    for path in output or ():
        check_output(path, day, [*files.paths, *(news.add or ())], force=force)
    rota = replanning.Start(previous=plan).load(day, files, news)
    _print_log(rota)
    if news.given and not output:
        warn(f"Nothing was saved. To keep this, add --output {plan}.")
    if output:
        written, failure = write_outputs(rota.score, output, force=force)
        console().print(f"{Overview(rota.score).verdict}.")
        for path in written:
            console().print(f"Rota written to {path}", soft_wrap=True)
        if failure:
            raise failure


def _print_log(rota: Rota) -> None:
    columns = (
        Column("", justify="right"),
        "entered",
        "rota's time",
        Column("event", overflow="fold"),
    )
    table = Table(*columns, box=None, pad_edge=False)
    for line in rota.log:
        at = "" if line.at is None else rota.instance._calendar.time_in_words(line.at)
        misfit = f" This has no effect. {line.misfit}" if line.misfit else ""
        table.add_row(str(line.number), _briefly(line.entered), at, line.sentence + misfit)
    console().print(table if rota.log else "Nothing has happened to this rota.")


def _briefly(entered: str) -> str:
    try:
        return f"{datetime.datetime.fromisoformat(entered):%d %b %H:%M}"
    except ValueError:
        return ""
