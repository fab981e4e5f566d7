"""The command line of `wsrp generate`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

import wsrp
from wsrp.cli import console
from wsrp_generator import _sizes
from wsrp_generator._days import make_day
from wsrp_generator._weeks import make_days


def _count(flag: str, least: int, most: int, help: str) -> Any:
    return typer.Option(flag, metavar="N", min=least, max=most, help=help)


def generate(
    preset: Annotated[
        str | None,
        typer.Option("--preset", metavar="NAME", help="a1 to c7: a size from the paper's Table 3."),
    ] = None,
    visits: Annotated[int | None, _count("--visits", 0, 10_000, "Default: 50.")] = None,
    workers: Annotated[
        int | None, _count("--workers", 1, 10_000, "Default: a third of the visits.")
    ] = None,
    areas: Annotated[int | None, _count("--areas", 1, 1000, "Default: to suit the visits.")] = None,
    days: Annotated[
        int, _count("--days", 1, 28, "Days on which the visits recur, under the home-care rules.")
    ] = 1,
    windows: Annotated[
        bool, typer.Option("--windows", help="Give visits time windows, and link some of them.")
    ] = False,
    seed: Annotated[
        int, typer.Option("--seed", metavar="N", min=0, help="Each seed gives another day.")
    ] = 1,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: standard output."),
    ] = None,
) -> None:
    """Make up a home-care day of any size, or several days.

    Calls peak at morning, lunch and evening, clients have regular carers, and some need two.
    Every day has a plan without a breach. The same options give the same day.
    """
    size = _sizes.choose(preset, visits, workers, areas, days)
    resized = preset is None or size != _sizes.PRESETS[preset.lower()]
    label = f"{size.visits}x{size.workers}" if resized else str(preset).lower()
    label += f"-{days}days" if days > 1 else ""
    name = f"{label}{'-windows' if windows else ''}-seed{seed}"
    if days == 1:
        day, _ = make_day(size, seed, windows=windows, name=name)
    else:
        day, _ = make_days(size, days, seed, windows=windows, name=name)
    if output is None:
        print(json.dumps(day.to_data(), indent=1))
        return
    wsrp.write_instance(day, output)
    made = size._replace(visits=len(day.visits))
    counts = ", ".join(f"{thing} {count:,}" for thing, count in made._asdict().items())
    console().print(
        f"{'Day' if days == 1 else f'{days} days'} written to {output}: {counts}.", soft_wrap=True
    )
