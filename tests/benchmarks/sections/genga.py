"""The quality of `genga` with its defaults."""

from benchmarks.days import Kind, of_kind
from benchmarks.page import paragraph
from benchmarks.sections.quality import measured, quality_table, source_of_best
from benchmarks.trials import Trial

title = "genga with its defaults"

SECONDS = 5
NEAR = 5


def trials(days):
    return [Trial("genga", day, SECONDS) for day in of_kind(days, Kind.AGENCY)]


def report(days, store, folder):
    if not (rows := measured(trials(days), store)):
        return []
    near = sum(row.gap <= NEAR and row.runs.median("feasible") == 1 for row in rows)
    return [
        paragraph(f"One core; medians over the runs. {source_of_best(rows)}"),
        quality_table(rows),
        f"The median run is feasible and within {NEAR}% on {near} of {len(rows)} days.",
    ]
