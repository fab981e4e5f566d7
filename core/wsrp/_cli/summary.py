"""A scored plan, for a person at a terminal."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Column, Table

from wsrp._cli import rota
from wsrp._cli.terminal import console
from wsrp._defaults import CHANGE_GROUP, UNASSIGNED_TERM
from wsrp._review.attention import attention
from wsrp._review.concern import Concern
from wsrp._review.overview import Overview
from wsrp._review.questions import QUESTIONS
from wsrp._run.result import Result
from wsrp._score.changes import changes
from wsrp._score.score import Score

MOST_CONCERNS = 25


def counted(count: int, thing: str, ending: str = "s") -> str:
    return f"{count:,} {thing}{'' if count == 1 else ending}"


def print_check(score: Score) -> None:
    out, overview = console(), Overview(score)
    rota.print_hours(out, score, overview, brief=False)
    rota.print_carers(out, score, overview, brief=False)
    _print_costs(out, score)
    rota.print_savings(out, overview)
    _print_attention(out, attention(score), None)
    _print_verdict(out, score, overview)


def print_result(result: Result, score: Score, written: bool) -> None:
    """`score` is the result's as it is saved. The verdict comes last, where the eye is by then."""
    out, overview = console(), Overview(score)
    rota.print_routes(out, score, brief=written)
    rota.print_hours(out, score, overview, brief=written)
    rota.print_carers(out, score, overview, brief=written)
    _print_operators(out, result)
    _print_costs(out, score, searched=result.score)
    rota.print_savings(out, overview)
    _print_changes(out, result.score)
    _print_attention(out, attention(score), MOST_CONCERNS if written else None)
    _print_verdict(out, score, overview)
    run = score.plan.run
    work = f"{counted(result.evaluations, 'evaluation')} in " if result.evaluations else ""
    timing = f"{work}{result.seconds:.1f} s, best after {run['seconds_to_best']:.1f} s"
    out.print(f"{run['engine']}, seed {result.seed}: {timing}.", soft_wrap=True)
    if run.get("stopped_by") == "target_cost":
        out.print(f"It stopped on reaching the target cost of {run['target_cost']:,.2f}.")
    elif run.get("stopped_by") == "stall":
        out.print(f"It stopped after {run['stall']:g} s without a better plan.")
    bound = score.plan.cost.bound if score.plan.cost else None
    if result.status == "optimal":
        out.print("This plan is proved optimal.", style="green")
    elif bound is not None:
        gap = (score.total - bound) / max(abs(score.total), 1e-9)
        out.print(f"No plan costs less than {bound:,.2f}: a gap of at most {gap:.2%}.")
    if result.status in ("interrupted", "failed"):
        how = "cut short by an error" if result.status == "failed" else "interrupted"
        out.print(f"The run was {how}; this is the best plan so far.", style="yellow")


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


def _print_costs(out: Console, score: Score, searched: Score | None = None) -> None:
    """What change cost in the search comes below the total, and is no part of it."""
    figures = (Column(name, justify="right") for name in ("amount", "weight", "cost"))
    table = Table("term", *figures, box=None, pad_edge=False)

    def add_terms(scored: Score, of_change: bool) -> None:
        for term in scored.problem.terms:
            amount, cost = scored.terms[term.name], scored.weighted[term.name]
            is_free_change = term.group == CHANGE_GROUP and not score.weighted.get(term.name)
            if amount and is_free_change == of_change:
                weight = scored.problem.weight_of(term)
                table.add_row(term.name, f"{amount:,.2f}", f"{weight:,.7g}", f"{cost:,.2f}")

    add_terms(score, of_change=False)
    table.add_row("total", "", "", f"{score.total:,.2f}", style="bold")
    if searched:
        add_terms(searched, of_change=True)
    out.print(table, "")


def _print_changes(out: Console, score: Score) -> None:
    if score.problem.replan and score.problem.replan.previous:
        found = changes(score)
        out.print(f"{counted(len(found), 'change')}:" if found else "No changes.", style="bold")
        for change in found:
            out.print(f"  {change.message}", soft_wrap=True)
        out.print()


def _print_attention(out: Console, concerns: Sequence[Concern], most: int | None) -> None:
    """Beyond the `most`, only unstaffed visits and questions for the planner are listed."""
    shown = [
        concern
        for place, concern in enumerate(concerns)
        if most is None or place < most or concern.kind in (UNASSIGNED_TERM, *QUESTIONS)
    ]
    for concern in shown:
        context = f" ({concern.context})" if concern.context else ""
        style = "red" if concern.hard else "yellow"
        out.print(f"{concern.kind}: {concern.message}{context}", style=style, soft_wrap=True)
    if len(shown) < len(concerns):
        out.print(f"... and {len(concerns) - len(shown)} more, which `wsrp check` lists.")
    if concerns:
        out.print()


def _print_verdict(out: Console, score: Score, overview: Overview) -> None:
    if overview.conditions:
        out.print(" ".join(overview.conditions), soft_wrap=True)
    colour = "red" if not score.feasible else "yellow" if attention(score) else "green"
    figures = f"cost {score.total:,.2f}, preference satisfaction {score.satisfaction:.1%}"
    staffed = f"{(score.workers >= 0).sum():,} of {counted(len(score.workers), 'slot')} staffed"
    out.print(f"{overview.verdict}: {figures}, {staffed}.", style=f"bold {colour}", soft_wrap=True)
