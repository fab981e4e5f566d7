"""The options with which a day is planned again."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Annotated

import typer

from wsrp._cli.terminal import warn
from wsrp._errors import InputError, brief
from wsrp._io.reading import read_plan
from wsrp._model.instance import Instance
from wsrp._model.replan import Replan, recorded_replan
from wsrp._text import listed

Previous = Annotated[
    Path | None,
    typer.Option("--from", metavar="PLAN", help="Plan again, changing little of this plan."),
]
Pins = Annotated[
    list[str] | None,
    typer.Option(
        "--pin",
        metavar="VISIT[=WORKER]",
        help="Keep a visit as it is, or give it to this worker. Repeatable.",
    ),
]
Now = Annotated[
    str | None,
    typer.Option("--now", metavar="HH:MM", help="Visits begun by this time stay as they are."),
]
ChangeCost = Annotated[
    float | None,
    typer.Option(
        "--change-cost", metavar="COST", help="For each worker taken off a visit. Default: 20."
    ),
]

_TIME = re.compile(r"(\d{1,2})[:.]([0-5]\d)(?::([0-5]\d))?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)


def load_replan(
    instance: Instance,
    previous: Path | None,
    absent: Sequence[str] | None,
    pins: Sequence[str] | None,
    now: str | None,
) -> Replan | None:
    """What `--from`, `--absent`, `--pin` and `--now` ask for, if any is given."""
    if now is not None and not previous:
        raise InputError("--now needs --from PLAN, to tell who has begun what.")
    if not (previous or absent or pins):
        return None
    workers = {worker.id for worker in instance.workers}
    replan = Replan(
        previous=read_plan(previous, instance, warn=warn) if previous else None,
        absent=[name for item in absent or () for name in _names(item, workers)],
        pins=_pins(pins or (), {visit.id for visit in instance.visits}, workers),
        now=None if now is None else _minutes(now),
    )
    earlier = recorded_replan(replan.previous, instance) if replan.previous else None
    if earlier and (back := [name for name in earlier.absent if name not in replan.absent]):
        warn(f"{previous} was made without {listed(back)}. If still away, repeat --absent.")
    return replan


def _names(item: str, known: Collection[str]) -> list[str]:
    """One name, or several with commas between."""
    return [item] if item in known else [name.strip() for name in item.split(",")]


def _pins(
    items: Sequence[str], visits: Collection[str], workers: Collection[str]
) -> dict[str, list[str]]:
    pins: dict[str, list[str]] = {}
    for item in items:
        signs = [place for place, letter in enumerate(item) if letter == "="]
        if item in visits or not signs:
            for visit in _names(item, visits):
                pins.setdefault(visit, [])
        else:  # an id may itself hold the sign
            cut = next((place for place in signs if item[:place] in visits), signs[0])
            visit = item[:cut] if item[:cut] in visits else item[:cut].strip()
            pins.setdefault(visit, []).extend(_names(item[cut + 1 :], workers))
    return pins


def _minutes(text: str) -> float:
    match = _TIME.fullmatch(text.strip())
    if not match or (match[4] and not 1 <= int(match[1]) <= 12):
        raise InputError(f"--now takes a time such as 07:30, not {brief(text)}.")
    hours = int(match[1])
    if match[4]:
        hours = hours % 12 + 12 * (match[4].lower() == "p")
    return 60 * hours + int(match[2]) + int(match[3] or 0) / 60
