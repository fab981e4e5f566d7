"""`wsrp check`."""

import json
from pathlib import Path
from typing import Annotated

import attrs
import typer

from wsrp._cli import inputs, summary
from wsrp._cli.exits import FEASIBLE, NOT_FEASIBLE
from wsrp._cli.reading import Reading
from wsrp._cli.terminal import console


def check(
    instance: inputs.InstancePath,
    plan: Annotated[Path | None, typer.Argument(metavar="[PLAN]", help="A plan to score.")] = None,
    workers: inputs.WorkersPath = None,
    travel: inputs.TravelPath = None,
    absent: inputs.Absent = None,
    term: inputs.Terms = None,
    weight: inputs.Weights = None,
    settings: inputs.Settings = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    *,
    reading: Reading,
) -> None:
    """Validate an instance; score a plan and list its breaches."""
    if plan is None and (absent or term or weight or settings):
        raise typer.BadParameter(
            "--absent, --term, --weight and --set are for scoring. Name a PLAN."
        )
    day = inputs.load_instance(instance, workers, travel, reading)
    if plan is None:
        slots = sum(visit.workers_needed for visit in day.visits)
        sizes = {"visits": len(day.visits), "slots": slots, "workers": len(day.workers)}
        if as_json:
            print(json.dumps(sizes, indent=1))
        else:
            listed = ", ".join(summary.counted(count, name[:-1]) for name, count in sizes.items())
            console().print(f"{instance} is valid: {listed}.", soft_wrap=True)
        return
    score = inputs.load_score(day, plan, term, weight, settings, absent)
    if as_json:
        figures = {"total": score.total, "terms": score.terms, "feasible": score.feasible}
        breaches = [attrs.asdict(breach) for breach in score.breaches]
        print(
            json.dumps(
                {**figures, "satisfaction": score.satisfaction, "breaches": breaches}, indent=1
            )
        )
    else:
        summary.print_check(score)
    raise typer.Exit(FEASIBLE if score.feasible else NOT_FEASIBLE)
