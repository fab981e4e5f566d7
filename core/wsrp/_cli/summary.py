"""A scored plan, for a person at a terminal."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Column, Table

from wsrp._cli.terminal import console
from wsrp._defaults import UNASSIGNED_TERM
from wsrp._explain.explanation import explain
from wsrp._run.result import Result
from wsrp._score.changes import changes
from wsrp._score.score import Breach, Score
from wsrp._text import clock

MOST_ROUTES = 60
MOST_BREACHES = 25


def counted(count: int, thing: str, ending: str = "s") -> str:
    return f"{count:,} {thing}{'' if count == 1 else ending}"


def print_check(score: Score) -> None:
    out = console()
    _print_costs(out, score)
    _print_breaches(out, score.breaches, None)
    _print_verdict(out, score)


def print_result(result: Result, written: bool) -> None:
    """The verdict comes last, where the eye is when a run ends."""
    out, score = console(), result.score
    _print_routes(out, score, MOST_ROUTES if written else None)
    _print_operators(out, result)
    _print_costs(out, score)
    _print_changes(out, score)
    breaches = score.breaches
    if result.status in ("finished", "optimal"):  # else being cut short is the reason
        _print_reasons(out, score)
        breaches = tuple(breach for breach in breaches if breach.term != UNASSIGNED_TERM)
    _print_breaches(out, breaches, MOST_BREACHES if written else None)
    _print_verdict(out, score)
    run = score.plan.run
    work = f"{counted(result.evaluations, 'evaluation')} in " if result.evaluations else ""
    timing = f"{work}{result.seconds:.1f} s, best after {run['seconds_to_best']:.1f} s"
    out.print(f"{run['engine']}, seed {result.seed}: {timing}.", soft_wrap=True)
    bound = score.plan.cost.bound if score.plan.cost else None
    if result.status == "optimal":
        out.print("This plan is proved optimal.", style="green")
    elif bound is not None:
        gap = (score.total - bound) / max(abs(score.total), 1e-9)
        out.print(f"No plan costs less than {bound:,.2f}: a gap of at most {gap:.2%}.")
    if result.status in ("interrupted", "failed"):
        how = "cut short by an error" if result.status == "failed" else "interrupted"
        out.print(f"The run was {how}; this is the best plan so far.", style="yellow")


def _print_routes(out: Console, score: Score, most: int | None) -> None:
    routes = score.plan.routes
    table = Table(
        Column("worker", overflow="fold"),
        Column("visits", overflow="fold"),
        box=None,
        pad_edge=False,
    )
    for route in routes[:most]:
        stops = (f"{clock(stop.start)} {stop.visit}" for stop in route.visits)
        table.add_row(route.worker, ", ".join(stops))
    if most and len(routes) > most:
        table.add_row("...", f"{len(routes) - most} more in the plan file")
    if routes:
        out.print(table, "")


def _print_operators(out: Console, result: Result) -> None:
    figures = (
        Column(name, justify="right") for name in ("uses", "improved", "new best", "seconds")
    )
    table = Table("operator", *figures, box=None, pad_edge=False)
    for entry in result.operators:
        credited = entry.kind != "repair"
        counts = (f"{count:,}" if credited else "" for count in (entry.improved, entry.new_best))
        table.add_row(entry.name, f"{entry.uses:,}", *counts, f"{entry.seconds:.2f}")
    if result.operators:
        out.print(table, "")


def _print_costs(out: Console, score: Score) -> None:
    figures = (Column(name, justify="right") for name in ("amount", "weight", "cost"))
    table = Table("term", *figures, box=None, pad_edge=False)
    for term in score.problem.terms:
        if amount := score.terms[term.name]:
            weight, cost = score.problem.weight_of(term), score.weighted[term.name]
            table.add_row(term.name, f"{amount:,.2f}", f"{weight:,.7g}", f"{cost:,.2f}")
    table.add_row("total", "", "", f"{score.total:,.2f}", style="bold")
    out.print(table, "")


def _print_changes(out: Console, score: Score) -> None:
    if score.problem.replan and score.problem.replan.previous:
        found = changes(score)
        out.print(f"{counted(len(found), 'change')}:" if found else "No changes.", style="bold")
        for change in found:
            out.print(f"  {change.message}", soft_wrap=True)
        out.print()


def _print_breaches(out: Console, breaches: Sequence[Breach], most: int | None) -> None:
    for breach in breaches[:most]:
        style = "red" if breach.hard else "yellow"
        out.print(f"{breach.term}: {breach.message}", style=style, soft_wrap=True)
    if most and len(breaches) > most:
        out.print(f"... and {len(breaches) - most} more, which `wsrp check` lists.")
    if breaches:
        out.print()


def _print_reasons(out: Console, score: Score) -> None:
    for shortfall in score.plan.unassigned:
        lack = "a worker" if shortfall.missing == 1 else f"{shortfall.missing} workers"
        words = f"{shortfall.visit} lacks {lack}. {explain(score, shortfall.visit).reason}"
        out.print(f"{UNASSIGNED_TERM}: {words}", style="red", soft_wrap=True)
    if score.plan.unassigned:
        out.print()


def _print_verdict(out: Console, score: Score) -> None:
    verdict, style = ("Feasible", "bold green") if score.feasible else ("Not feasible", "bold red")
    figures = f"cost {score.total:,.2f}, preference satisfaction {score.satisfaction:.1%}"
    staffed = f"{(score.workers >= 0).sum():,} of {counted(len(score.workers), 'slot')} staffed"
    out.print(f"{verdict}: {figures}, {staffed}.", style=style, soft_wrap=True)
