"""`wsrp check`."""

import json
from pathlib import Path
from typing import Annotated

import attrs
import typer

from wsrp._cli import inputs, summary
from wsrp._cli.exits import FEASIBLE, NOT_FEASIBLE
from wsrp._cli.plans import load_score
from wsrp._cli.reading import Reading
from wsrp._cli.terminal import console
from wsrp._model.instance import Instance
from wsrp._review.attention import attention
from wsrp._review.overview import Overview
from wsrp._score.score import Score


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
    """Validate an instance; score a plan and list what needs attention.

    Without PLAN, the workers that the instance has allocated are scored, if there are any.
    """
    day = inputs.load_instance(instance, workers, travel, reading)
    if plan is None and not any(visit.allocated for visit in day.visits):
        if absent or term or weight or settings:
            message = "--absent, --term, --weight and --set are for scoring. Name a PLAN."
            raise typer.BadParameter(message)
        _print_sizes(day, instance, as_json)
        return
    score = load_score(
        day, plan or instance, term, weight, settings, absent, instance_path=instance
    )
    if plan is None and not as_json:
        _print_sizes(day, instance, as_json)
        console().print("Its present plan, from the workers that it has allocated:\n")
    if as_json:
        print(json.dumps(_figures(score), indent=1))
    else:
        summary.print_check(score)
    raise typer.Exit(FEASIBLE if score.feasible else NOT_FEASIBLE)


def _figures(score: Score) -> dict[str, object]:
    overview = Overview(score)
    return {
        "total": score.total,
        "terms": score.terms,
        "feasible": score.feasible,
        "satisfaction": score.satisfaction,
        "breaches": [attrs.asdict(breach) for breach in score.breaches],
        "attention": [attrs.asdict(concern) for concern in attention(score)],
        "hours": [attrs.asdict(hours) for hours in overview.hours],
        "carers": overview.carers,
    }


def _print_sizes(day: Instance, path: Path, as_json: bool) -> None:
    slots = sum(visit.workers_needed for visit in day.visits)
    sizes = {"visits": len(day.visits), "slots": slots, "workers": len(day.workers)}
    if day.day_count > 1:
        sizes["days"] = day.day_count
    if as_json:
        print(json.dumps(sizes, indent=1))
    else:
        listed = ", ".join(summary.counted(count, name[:-1]) for name, count in sizes.items())
        console().print(f"{path} is valid: {listed}.", soft_wrap=True)
