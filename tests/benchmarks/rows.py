"""The data file: one row for each solver on each instance, which sums up its runs."""

import csv
import io
import statistics

import wsrp
from benchmarks.sections import SECTIONS, USUAL_PAIR

KEY = "section", "set", "instance", "solver", "options"
MEDIANS = "took", "cost", "unassigned", "bound", "speed", "set_up", "changed", "warnings"
LARGEST = "first_plan", "megabytes"
COUNTS = "feasible", "confirmed", "proved", "past_kept"
LISTED = "version", "revision", "machine"
NUMBERS = (
    *("visits", "clients", "workers", "seeds", "seconds", "cores", "best", "gap", "lowest"),
    *(*MEDIANS, "relative_speed", *LARGEST, *COUNTS),
)
COLUMNS = *KEY, *NUMBERS, *LISTED


def read_rows(path):
    """A figure that was not measured is None."""
    rows = csv.DictReader(path.read_text("utf-8").splitlines()) if path.exists() else ()
    return [row | {n: float(row[n]) if row[n] else None for n in NUMBERS} for row in rows]


def merge_rows(path, rows):
    """Put these rows in the file, each in place of the one with its key. The others stay."""
    merged = {tuple(row[name] for name in KEY): row for row in [*read_rows(path), *rows]}
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for row in sorted(merged.values(), key=lambda row: list(SECTIONS).index(row["section"])):
        numbers = {n: f"{round(row[n], 4) + 0:.12g}" for n in NUMBERS if row.get(n) is not None}
        writer.writerow(row | numbers)
    wsrp.write_file(path, text.getvalue().encode())


def summarise(section, trial, store):
    """The row of a trial that has been run at one seed or more."""
    runs, day = store.runs(trial), trial.day
    row = dict(zip(KEY, (section, "", "", trial.solver, " ".join(trial.options)), strict=True))
    row |= {"seeds": len(runs), "cores": trial.cores}
    row["seconds"] = trial.seconds if trial.has_limit else None
    for names, combine in (MEDIANS, statistics.median), (LARGEST, max), (COUNTS, sum):
        row |= {name: combine(values) for name in names if (values := _values(runs, name))}
    row |= {name: "; ".join(sorted(set(_values(runs, name)))) for name in LISTED}
    if day:
        row |= {"set": day.set, "instance": day.name, "lowest": min(_values(runs, "cost"))}
        row |= {"visits": day.visits, "clients": day.clients, "workers": day.workers}
    if trial.has_limit and day.best:
        row |= {"best": day.best, "gap": gap(row["cost"], day.best)}
    if section == "pairs" and (usual := store.runs(trial._replace(options=USUAL_PAIR))):
        row["relative_speed"] = row["speed"] / statistics.median(_values(usual, "speed"))
    return row


def gap(cost, best):
    """In percent of the best."""
    return 100 * (cost - best) / best


def _values(runs, name):
    return [run[name] for run in runs if run.get(name) is not None]
