"""What the tables of cost against the best known have in common."""

import statistics
from typing import NamedTuple

from benchmarks.days import Day
from benchmarks.page import percent, table
from benchmarks.trials import Runs

SAME_COST = 0.005
"""Best known costs are rounded, as are the times of the solutions that they come from."""


class Row(NamedTuple):
    day: Day
    runs: Runs
    best: float
    cost: float
    gap: float


def measured(trials, store):
    """A row for each trial that has results."""
    return [
        Row(trial.day, runs, store.best(trial.day), cost, store.gap(trial.day, cost))
        for trial in trials
        if (runs := store.runs(trial))
        for cost in [runs.median("cost")]
    ]


def quality_table(rows, **columns):
    """Further `columns` map a heading to a function of a row."""
    columns = {
        "Day": lambda row: row.day.name,
        "Visits": lambda row: row.day.visits,
        "Workers": lambda row: row.day.workers,
        "Limit": lambda row: row.runs.limit,
        "Feasible runs": lambda row: row.runs.count_of("feasible"),
        "Best known": lambda row: f"{row.best:,.2f}",
        "Cost": lambda row: f"{row.cost:,.2f}",
        "Gap": lambda row: percent(row.gap),
        **columns,
    }
    return table(list(columns), [[cell(row) for cell in columns.values()] for row in rows])


def gaps(rows):
    mean, worst = statistics.mean(row.gap for row in rows), max(row.gap for row in rows)
    reached = sum(row.cost <= row.best + SAME_COST for row in rows)
    return (
        f"mean gap {percent(mean)}, worst {percent(worst)}, "
        f"the best known reached on {reached} of {len(rows)}"
    )


def source_of_best(rows):
    if all(row.day.best is not None for row in rows):
        return ""
    return "Where no best.csv lists a day, its best known cost is the lowest that any run reached."
