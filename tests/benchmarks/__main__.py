"""Measures wsrp and its peers, and rewrites the tables of docs/benchmarks.md."""

import argparse
import fnmatch
import math
import os
import sys
from pathlib import Path

import wsrp
from benchmarks import page
from benchmarks.days import find_days, generate_days
from benchmarks.measure import FIRST_RUN
from benchmarks.runner import Runner, estimate_minutes, revision
from benchmarks.sections import SECTIONS
from benchmarks.trials import Store

ROOT = Path(__file__).parents[2]


def positive(kind):
    def number(text):
        if not 0 < kind(text) < math.inf:
            raise argparse.ArgumentTypeError("must be more than 0")
        return kind(text)

    return number


def parse(arguments):
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, help="of instances; by default, generated days")
    add("--section", action="append", choices=SECTIONS, help="repeatable; by default, all")
    add("--only", action="append", metavar="PATTERN", help="measure just these days, as in 'b*'")
    add("--seeds", type=positive(int), default=3, metavar="N", help="seeds 1 to N; by default 3")
    add("--scale", type=positive(float), default=1.0, help="multiplies every time limit")
    add("--lanes", type=positive(int), default=1, help="one-core trials to run side by side")
    add("--minutes", type=positive(float), default=math.inf, help="start no trial after this long")
    add("--scorer", type=Path, help="a script that scores HHCRSP solutions independently")
    add("--results", type=Path, default=ROOT / ".bench", help="the folder of results and plans")
    add("--page", type=Path, help="by default docs/benchmarks.md; for generated days, in RESULTS")
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--fresh", action="store_true", help="drop the kept results of the chosen trials first")
    mode("--estimate", action="store_true", help="only print how long it would take")
    mode("--tables", action="store_true", help="only rewrite the tables from the kept results")
    options = parser.parse_intermixed_args(arguments)
    if options.scorer and not options.scorer.is_file():
        parser.error(f"there is no scorer {options.scorer}")
    published = ROOT / "docs" if options.folders else options.results
    options.page = options.page or published / "benchmarks.md"
    return options


def chosen_trials(section, days, options):
    def is_chosen(day):
        patterns = options.only or ["*"]
        return day is None or any(fnmatch.fnmatch(day.name, pattern) for pattern in patterns)

    return [
        trial.scaled(options.scale)._replace(seed=seed)
        for trial in section.trials(days)
        if is_chosen(trial.day)
        for seed in range(1, 2 if FIRST_RUN in trial.options else options.seeds + 1)
    ]


def print_estimate(name, trials, lanes):
    print(f"{name:12}{len(trials):5} trials, up to about {estimate_minutes(trials, lanes):.1f} min")


def missing_trials(sections, days, store, options):
    """The trials that have no result yet, each once. Prints how long they will take."""
    chosen = {name: chosen_trials(section, days, options) for name, section in sections.items()}
    if options.fresh:
        store.forget(trial for trials in chosen.values() for trial in trials)
    missing = []
    for name, trials in chosen.items():
        new = [trial for trial in trials if trial not in store and trial not in missing]
        print_estimate(name, new, options.lanes)
        missing += new
    print_estimate("in all", missing, options.lanes)
    if stale := sum(result["revision"] != revision() for result in store):
        print(f"{stale} kept results come from another commit. --fresh measures them again.")
    return missing


def write_sections(sections, days, store, path):
    for name, section in sections.items():
        store.machines_read.clear()
        if blocks := section.report(days, store, path.parent):
            machines = page.paragraph(f"Measured on: {'; '.join(sorted(store.machines_read))}.")
            page.rewrite(path, name, [f"## {section.title}", *blocks, machines])
            print(f"Wrote {name} in {path}")
        else:
            print(f"Left {name} alone: none of these days suits it, or none has been measured")


def main(arguments=None):
    options = parse(arguments)
    plans = options.results / "plans"
    plans.mkdir(parents=True, exist_ok=True)
    wsrp.check_writable(options.page)
    days = find_days(options.folders) or generate_days(options.results / "days")
    sections = {name: SECTIONS[name] for name in options.section or SECTIONS}
    store = Store(options.results / "results.jsonl", options.scale)
    trials = [] if options.tables else missing_trials(sections, days, store, options)
    if options.estimate:
        return 0
    runner = Runner(
        store, plans, lanes=options.lanes, scorer=options.scorer, minutes=options.minutes
    )
    try:
        runner.run(trials)
    except KeyboardInterrupt:
        runner.failures.append("Interrupted. The same command resumes the run.")
    write_sections(sections, days, store, options.page)
    for failure in runner.failures:
        print(failure, file=sys.stderr)
    return 1 if runner.failures else 0


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    try:
        sys.exit(main())
    except wsrp.InputError as error:
        sys.exit(str(error))
