"""`genga` beside the same algorithm in DEAP and pymoo."""

from benchmarks.days import reference_days
from benchmarks.page import paragraph, percent, table
from benchmarks.sections.genga import SECONDS
from benchmarks.sections.quality import measured, source_of_best
from benchmarks.trials import Trial

title = "genga beside DEAP and pymoo"

SOLVERS = "genga", "DEAP", "pymoo"

METHOD = """One core each; medians over the runs. All three run the generational GA with its
    defaults (`ux`, `rsm`, `tcr`, `wsr`, 100 individuals) on the same summed cost tables, and the
    speed includes repair. DEAP {} has list individuals, a shallow clone and a plain Python cost;
    pymoo {} has a NumPy cost over the whole population. Both use their own tournament and uniform
    crossover, and repairs in plain Python. {}"""


def trials(days):
    return [Trial(solver, day, SECONDS) for day in reference_days(days) for solver in SOLVERS]


def report(days, store, folder):
    each = (measured([t for t in trials(days) if t.day == day], store) for day in days)
    if not (compared := [rows for rows in each if len(rows) == len(SOLVERS)]):
        return []
    versions = [row.runs[0]["version"] for row in compared[0][1:]]
    headings = ["Day", "Solver", "Limit", "Feasible runs", "Gap", "Evaluations a second"]
    lines = [
        [
            *(row.day.name, solver, row.runs.limit, row.runs.count_of("feasible")),
            *(percent(row.gap), f"{row.runs.speed:,.0f}"),
            "" if row is rows[0] else f"{rows[0].runs.speed / row.runs.speed:.1f}×",
        ]
        for rows in compared
        for solver, row in zip(SOLVERS, rows, strict=True)
    ]
    return [
        paragraph(METHOD.format(*versions, source_of_best(rows[0] for rows in compared))),
        table([*headings, "genga is faster by"], lines),
    ]
