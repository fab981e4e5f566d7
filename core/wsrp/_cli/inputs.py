"""The arguments that several commands share, and loading what they name."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from wsrp._cli.reading import Reading
from wsrp._cli.terminal import warn
from wsrp._errors import InputError
from wsrp._io.reading import read_instance
from wsrp._model.instance import Instance

InstancePath = Annotated[
    Path, typer.Argument(metavar="INSTANCE", help="The day, in any installed format.")
]
PlanPath = Annotated[Path, typer.Argument(metavar="PLAN", help="A plan, or a rota.")]
WorkersPath = Annotated[
    Path | None,
    typer.Option("--workers", metavar="FILE", help="The workers, if INSTANCE is a visits sheet."),
]
TravelPath = Annotated[
    Path | None,
    typer.Option("--travel", metavar="FILE", help="Travel times to go with spreadsheets."),
]
Absent = Annotated[
    list[str] | None,
    typer.Option(
        "--absent",
        metavar="WORKER[=WHEN]",
        help="A worker who is away, perhaps as in w1=Wed-Fri or w1=08:30-10:00. Repeatable.",
    ),
]
Terms = Annotated[
    list[str] | None, typer.Option("--term", metavar="NAME", help="Add a fitness term. Repeatable.")
]
Weights = Annotated[
    list[str] | None,
    typer.Option("--weight", metavar="GROUP=VALUE", help="Set a group's weight. Repeatable."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PLUGIN.PARAMETER=VALUE", help="Set a parameter. Repeatable."),
]
TimeLimit = Annotated[
    float | None, typer.Option("--time-limit", metavar="SECONDS", help="Default: the engine's own.")
]
MaxEvaluations = Annotated[
    int | None,
    typer.Option("--max-evaluations", metavar="N", help="With --seed, makes a run repeatable."),
]
Seed = Annotated[
    int | None,
    typer.Option("--seed", metavar="N", help="Default: drawn, and recorded in the plan."),
]


def pairs(option: str, given: Sequence[str] | None) -> dict[str, str]:
    """The `NAME=VALUE` items of a repeatable option."""
    items = {}
    for item in given or ():
        name, sign, value = item.partition("=")
        if not (name.strip() and sign):
            raise InputError(f"{option} takes NAME=VALUE, not {item!r}.")
        items[name.strip()] = value.strip()
    return items


def load_instance(
    path: Path,
    workers: Path | None = None,
    travel: Path | None = None,
    reading: Reading | None = None,
) -> Instance:
    """Read an instance, printing any warnings."""
    return read_instance(path, workers=workers, travel=travel, warn=warn, **(reading or Reading()))
