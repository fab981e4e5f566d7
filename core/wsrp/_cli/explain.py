"""`wsrp explain`."""

from typing import Annotated

import typer
from rich.console import Console
from rich.table import Column, Table

from wsrp._cli import inputs
from wsrp._cli.plans import load_score
from wsrp._cli.reading import Reading
from wsrp._cli.terminal import console
from wsrp._explain import explanation
from wsrp._explain.explanation import Alternative, Explanation
from wsrp._score.score import Score
from wsrp._text import clock, listed

MOST_ALTERNATIVES = 5
MOST_WORKERS = 12


def explain(
    instance: inputs.InstancePath,
    plan: inputs.PlanPath,
    visit: Annotated[
        str | None, typer.Argument(metavar="[VISIT]", help="Default: each unassigned visit.")
    ] = None,
    workers: inputs.WorkersPath = None,
    travel: inputs.TravelPath = None,
    absent: inputs.Absent = None,
    term: inputs.Terms = None,
    weight: inputs.Weights = None,
    settings: inputs.Settings = None,
    *,
    reading: Reading,
) -> None:
    """Say why a visit is unassigned, or who else could make it and at what cost."""
    day = inputs.load_instance(instance, workers, travel, reading)
    score = load_score(day, plan, term, weight, settings, absent, instance_path=instance)
    out = console()
    visits = [short.visit for short in score.plan.unassigned] if visit is None else [visit]
    if not visits:
        out.print("Every visit has its workers. Name a VISIT to see who else could make it.")
    for place, name in enumerate(visits):
        found = (explanation.explain if visit else explanation.explain_in_brief)(score, name)
        if place:
            out.print()
        _print_heading(out, score, found)
        _print_alternatives(out, found)
        _print_obstacles(out, found, MOST_WORKERS if visit is None else None)


def _print_heading(out: Console, score: Score, found: Explanation) -> None:
    slot = score.problem.slots_of[found.visit].start
    visit, start = score.problem.slots[slot], score.starts[slot]
    when = f"{clock(start)}-{clock(start + visit.duration)}"
    if visit.latest_start is not None and not found.workers:
        when = f"{visit.duration:g} min, to start {clock(visit.start)}-{clock(visit.latest_start)}"
    if score.problem.day_count > 1:
        when = f"{score.problem.instance.day_name(visit.day)}, {when}"
    state = f"goes to {listed(found.workers)}" if found.workers else "is unassigned"
    lack = f", and lacks {found.missing} more" if found.workers and found.missing else ""
    out.print(f"{visit.id} ({when}) {state}{lack}.", style="bold", soft_wrap=True)
    out.print(found.reason, soft_wrap=True)


def _print_alternatives(out: Console, found: Explanation) -> None:
    table = Table(
        Column("could go to", overflow="fold"),
        "at",
        Column("change in cost", justify="right"),
        Column("by term", overflow="fold"),
        box=None,
        pad_edge=False,
    )
    for other in found.alternatives[:MOST_ALTERNATIVES]:
        swap = f" for {other.replaces}" if other.replaces and len(found.workers) > 1 else ""
        table.add_row(
            other.worker + swap, clock(other.start), f"{other.total:+,.2f}", _terms(other)
        )
    if found.alternatives:
        out.print("", table, sep="")


def _terms(alternative: Alternative) -> str:
    largest = sorted(alternative.terms.items(), key=lambda item: -abs(item[1]))
    return ", ".join(f"{name} {cost:+,.2f}" for name, cost in largest)


def _print_obstacles(out: Console, found: Explanation, most: int | None) -> None:
    """A line for each qualified worker who is blocked, then one for each lasting obstacle."""
    blocked, never = [], dict[str, list[str]]()
    for worker, obstacles in found.obstacles.items():
        words = ", and ".join(obstacle.message for obstacle in obstacles)
        if obstacles and obstacles[0].lasting:
            never.setdefault(words, []).append(worker)
        elif obstacles:
            blocked.append(f"{worker} {words}")
    if most and len(blocked) > most:
        blocked[most:] = [f"... and {len(blocked) - most} more: name the visit to see them"]
    ruled_out = [f"{words}: {listed(names, MOST_WORKERS)}" for words, names in never.items()]
    for heading, lines in ("Qualified, but not free:", blocked), ("Ruled out:", ruled_out):
        if lines:
            out.print(f"\n{heading}")
        for line in lines:
            out.print(f"  {line}", soft_wrap=True)
