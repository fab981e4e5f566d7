"""`lns` beside PyVRP."""

from benchmarks.days import Kind, of_kind
from benchmarks.page import paragraph, percent, table
from benchmarks.sections.quality import SAME_COST, measured, source_of_best
from benchmarks.trials import Trial

title = "lns beside PyVRP"

METHOD = """One core each; medians over the runs. PyVRP {version} has its default parameters and a
    vehicle type for each worker, whose distance profile carries that worker's assignment costs.
    A slot is an optional client, with the cost of leaving it empty as its prize; maximum hours are
    a capacity. It cannot express minimum hours, so days that have them are left out. Building its
    model and its first solution are not counted in its time. {source}"""


def trials(days):
    compared = [day for day in of_kind(days, Kind.ROADS, Kind.POOL) if day.only_maximum_hours]
    return [trial for day in compared for trial in (Trial("lns", day, 1), Trial("PyVRP", day, 10))]


def report(days, store, folder):
    listed = trials(days)
    both = (measured(listed[index : index + 2], store) for index in range(0, len(listed), 2))
    if not (pairs := [pair for pair in both if len(pair) == 2]):
        return []
    headings = ["Day", "Visits", "Workers", "Runs"]
    for solver in ("lns", "PyVRP"):
        headings += [f"{solver} limit", "Gap", "Unassigned"]
    rows = [_line(*pair) for pair in pairs]
    better = sum(ours.cost < theirs.cost - SAME_COST for ours, theirs in pairs)
    worse = sum(ours.cost > theirs.cost + SAME_COST for ours, theirs in pairs)
    equal = len(pairs) - better - worse
    version, source = pairs[0][1].runs[0]["version"], source_of_best(pair[0] for pair in pairs)
    return [
        paragraph(METHOD.format(version=version, source=source)),
        table(headings, rows),
        f"`lns` is better on {better}, equal on {equal} and worse on {worse}.",
    ]


def _line(ours, theirs):
    day, runs = ours.day, min(len(ours.runs), len(theirs.runs))
    return [day.name, day.visits, day.workers, runs, *_cells(ours), *_cells(theirs)]


def _cells(row):
    return [row.runs.limit, percent(row.gap), f"{row.runs.median('unassigned'):g}"]
