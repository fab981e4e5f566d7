"""What `exact` proves, and how soon."""

import math
import statistics

from benchmarks.days import Kind, of_kind
from benchmarks.page import paragraph
from benchmarks.sections.quality import measured, quality_table, source_of_best
from benchmarks.trials import Trial

title = "exact"

TIME_LIMITS = {Kind.AGENCY: 5, Kind.POOL: 30, Kind.ROADS: 60}


def trials(days):
    return [
        Trial("exact", day, limit, cores=2)
        for kind, limit in TIME_LIMITS.items()
        for day in of_kind(days, kind)
    ]


def report(days, store, folder):
    if not (rows := measured(trials(days), store)):
        return []
    columns = {
        "Bound": _bound,
        "Proved": lambda row: row.runs.count_of("proved"),
        "Time": lambda row: f"{row.runs.median('seconds'):.2f} s",
    }
    groups = {
        "of the paper's sizes": [row for row in rows if row.day.kind is not Kind.ROADS],
        "on road networks": [row for row in rows if row.day.kind is Kind.ROADS],
    }
    proved = " and ".join(
        f"{sum(row.runs.median('proved') == 1 for row in members)} of {len(members)} days {name}"
        for name, members in groups.items()
        if members
    )
    return [
        paragraph(f"`exact` with two cores free; medians over the runs. {source_of_best(rows)}"),
        quality_table(rows, **columns),
        paragraph(f"The median run proves its plan optimal on {proved}."),
    ]


def _bound(row):
    bound = statistics.median(-math.inf if r["bound"] is None else r["bound"] for r in row.runs)
    return f"{bound:,.2f}" if math.isfinite(bound) else "none"
