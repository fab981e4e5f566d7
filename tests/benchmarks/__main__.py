"""Measures wsrp and its peers, and rewrites docs/benchmarks.csv and the tables of its page."""

import argparse
import fnmatch
import math
import os
import sys
from pathlib import Path

import wsrp
from benchmarks import page, plots
from benchmarks.days import Sets
from benchmarks.public import derive_sets
from benchmarks.rows import merge_rows, read_rows, summarise
from benchmarks.runner import Runner, estimate_minutes, revision
from benchmarks.sections import SECTIONS
from benchmarks.tables import TABLES
from benchmarks.trials import Store
from support.data import ROOT


def positive(kind):
    def number(text):
        if not 0 < kind(text) < math.inf:
            raise argparse.ArgumentTypeError("must be more than 0")
        return kind(text)

    return number


def folder(text):
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {text}")
    return Path(text).resolve()


def parse(arguments):
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=folder, help="sets, or folders of sets, to be looked in first")
    add("--checkout", action="append", type=folder, help="of a public repository; repeatable")
    add("--section", action="append", choices=SECTIONS, help="repeatable; by default, all")
    add("--only", action="append", metavar="PATTERN", help="measure just these days, as in 'b*'")
    add("--seeds", type=positive(int), default=3, metavar="N", help="seeds 1 to N; by default 3")
    add("--scale", type=positive(float), default=1.0, help="multiplies every time limit")
    add("--lanes", type=positive(int), default=1, help="one-core trials to run side by side")
    add("--minutes", type=positive(float), default=math.inf, help="start no trial after this long")
    add("--scorers", type=folder, help="a folder of scripts that score plans independently")
    add("--results", type=Path, default=ROOT / ".bench", help="the folder of runs and plans")
    add("--page", type=Path, default=ROOT / "docs" / "benchmarks.md", help="its .csv is beside it")
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--fresh", action="store_true", help="drop the kept runs of the chosen trials first")
    mode("--estimate", action="store_true", help="only print how long it would take")
    mode("--tables", action="store_true", help="only rewrite the page from its data file")
    return parser.parse_intermixed_args(arguments)


def trials_of(section, sets, options):
    return [trial.scaled(options.scale) for trial in SECTIONS[section](sets)]


def is_chosen(trial, patterns):
    name = trial.day.name if trial.day else ""
    return any(fnmatch.fnmatch(name, pattern) for pattern in patterns or ["*"])


def missing_trials(chosen, store, options):
    """The trials that have no result yet, each once. Prints how long they will take."""
    missing = []
    for name, trials in chosen.items():
        seeded = (
            trial._replace(seed=seed)
            for trial in trials
            for seed in range(1, 1 + (options.seeds if trial.takes_a_seed else 1))
        )
        new = [trial for trial in seeded if trial not in store and trial not in missing]
        print_estimate(name, new, options.lanes)
        missing += new
    print_estimate("in all", missing, options.lanes)
    kept = (run for trials in chosen.values() for trial in trials for run in store.runs(trial))
    if stale := sum(run["revision"] != revision() for run in kept):
        print(f"{stale} kept runs come from another commit. --fresh measures them again.")
    return missing


def print_estimate(name, trials, lanes):
    print(f"{name:15}{len(trials):5} trials, up to about {estimate_minutes(trials, lanes):.1f} min")


def merge(chosen, store, data_file):
    measured = ((name, t) for name, trials in chosen.items() for t in trials if store.runs(t))
    merge_rows(data_file, [summarise(name, trial, store) for name, trial in measured])


def write_page(path):
    rows = read_rows(path.with_suffix(".csv"))
    for name, blocks_of in TABLES.items():
        page.rewrite(path, name, blocks_of(rows))
    plots.draw_gaps(rows, path.parent / "images" / "gaps.png")
    print(f"Wrote {path}")


def main(arguments=None):
    options = parse(arguments)
    wsrp.check_writable(options.page)
    if options.tables:
        write_page(options.page)
        return 0
    plans = options.results / "plans"
    plans.mkdir(parents=True, exist_ok=True)
    if options.checkout:
        derive_sets(options.checkout, options.results / "data")
    sets = Sets(options.folders, options.results / "data")
    store = Store(options.results / "runs.jsonl")
    chosen = {
        name: [t for t in trials_of(name, sets, options) if is_chosen(t, options.only)]
        for name in options.section or SECTIONS
    }
    for name in sets.missing:
        print(f"The set {name} is left out. Name a checkout of its repository with --checkout.")
    if not any(chosen.values()):
        raise wsrp.InputError("There is nothing to measure. Check --section and --only.")
    if options.fresh:
        store.forget(trial for trials in chosen.values() for trial in trials)
    trials = missing_trials(chosen, store, options)
    if options.estimate:
        return 0
    runner = Runner(
        store, plans, lanes=options.lanes, scorers=options.scorers, minutes=options.minutes
    )
    try:
        runner.run(trials)
    except KeyboardInterrupt:
        runner.failures.append("Interrupted. The same command resumes the run.")
    merge(chosen, store, options.page.with_suffix(".csv"))
    write_page(options.page)
    if not chosen.keys().isdisjoint(plots.CONVERGENCE_SECTIONS):
        compared = {name: trials_of(name, sets, options) for name in plots.CONVERGENCE_SECTIONS}
        plots.draw_convergence(compared, store, options.page.parent / "images" / "convergence.png")
    for failure in runner.failures:
        print(failure, file=sys.stderr)
    return 1 if runner.failures else 0


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    try:
        sys.exit(main())
    except wsrp.InputError as error:
        sys.exit(str(error))
