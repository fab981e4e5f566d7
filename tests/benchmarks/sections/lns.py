"""The quality of `lns` on two cores."""

from collections.abc import Callable
from typing import NamedTuple

from benchmarks.days import Kind, of_kind
from benchmarks.page import paragraph, percent
from benchmarks.sections.quality import SAME_COST, gaps, measured, quality_table, source_of_best
from benchmarks.trials import Trial

CORES = 2


def time_limit(day):
    match day.kind:
        case Kind.ROADS:
            return 10 if day.visits <= 230 else 60
        case Kind.LARGE:
            return 30 if day.visits <= 1000 else 120
        case Kind.WINDOWS:
            return 5 if day.clients <= 25 else 30 if day.clients <= 100 else 120
    return 5


class Quality(NamedTuple):
    title: str
    kinds: tuple[Kind, ...]
    describe: Callable

    def trials(self, days):
        days = of_kind(days, *self.kinds)
        if Kind.AGENCY not in self.kinds:
            days.sort(key=lambda day: day.clients if day.kind is Kind.WINDOWS else day.visits)
        return [Trial("lns", day, time_limit(day), CORES) for day in days]

    def report(self, days, store, folder):
        if not (rows := measured(self.trials(days), store)):
            return []
        method = f"`lns` with `--jobs {CORES}`; medians over the runs. {source_of_best(rows)}"
        return [paragraph(method), *self.describe(rows)]


def _plain(rows):
    unassigned = {
        "Most slots unassigned": lambda row: f"{max(r['unassigned'] for r in row.runs):g}"
    }
    return [quality_table(rows, **unassigned), paragraph(f"In all: {gaps(rows)}.")]


def _large(rows):
    columns = {
        "Set-up": lambda row: f"{row.runs.median('set_up'):.2f} s",
        "First plan": lambda row: f"{max(run['trace'][0][0] for run in row.runs):.2f} s",
        "Peak memory": lambda row: f"{max(run['megabytes'] for run in row.runs):,.0f} MB",
    }
    note = """Each run has a process of its own. Set-up is reading the file and building the cost
        tables; the search then has its first plan after the time shown. That and the peak resident
        memory are the largest of any run."""
    return [quality_table(rows, **columns), paragraph(note)]


def _windows(rows):
    def lowest(row):
        return min(run["cost"] for run in row.runs)

    def lowest_gap(row):
        return percent(100 * (lowest(row) - row.best) / (row.best or 1))

    classes = {5: "Up to 25 patients", 30: "26 to 100 patients", 120: "Over 100 patients"}
    findings = [
        f"- {name}: {gaps(members)}."
        for limit, name in classes.items()
        if (members := [row for row in rows if time_limit(row.day) == limit])
    ]
    if beaten := [row for row in rows if lowest(row) < row.best - SAME_COST]:
        costs = ", ".join(f"{row.day.name} ({lowest(row):,.3f})" for row in beaten)
        findings.append(f"- A run beat the best known cost on {costs}.")
    verdicts = [run["confirmed"] for row in rows for run in row.runs if "confirmed" in run]
    if verdicts:
        count = f"{sum(verdicts)} of the {len(verdicts)} solutions that it was given"
        findings.append(f"- An independent scorer accepted, at the reported cost, {count}.")
    columns = {"Gap of the best run": lowest_gap, "Patients": lambda row: row.day.clients}
    return [quality_table(rows, **columns), "\n".join(findings)]


SIZED = Quality("lns on days of the paper's sizes", (Kind.AGENCY, Kind.POOL), _plain)
CITIES = Quality("lns on road networks", (Kind.ROADS,), _plain)
LARGE = Quality("lns on large days", (Kind.LARGE,), _large)
WINDOWS = Quality("lns with time windows and links", (Kind.WINDOWS,), _windows)
