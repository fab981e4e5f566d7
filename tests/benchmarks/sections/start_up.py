"""How long commands take before they are of use."""

from benchmarks.measure import FIRST_RUN
from benchmarks.page import paragraph, table
from benchmarks.trials import Trial

title = "Start-up"

METHOD = f"""Wall-clock time of the whole process; medians over the runs. A search this short is
    all start-up. A {FIRST_RUN.strip("()")} has an empty cache, and so compiles its kernels."""

EXPECTED_SECONDS = {
    "--help": 1,
    "list-operators": 1,
    "solve --sample --engine genga --max-evaluations 300": 3,
    "solve --sample --engine lns --max-evaluations 300": 3,
}
EXPECTED_SECONDS_TO_COMPILE = 20


def trials(days):
    usual = [
        Trial("wsrp", None, seconds, cores=2, options=tuple(command.split()))
        for command, seconds in EXPECTED_SECONDS.items()
    ]
    return usual + [
        trial._replace(seconds=EXPECTED_SECONDS_TO_COMPILE, options=(*trial.options, FIRST_RUN))
        for trial in usual
        if "solve" in trial.options
    ]


def report(days, store, folder):
    rows = [
        [_name(trial.options), len(runs), f"{runs.median('seconds'):.2f} s"]
        for trial in trials(days)
        if (runs := store.runs(trial))
    ]
    return [paragraph(METHOD), table(["Command", "Runs", "Time"], rows)] if rows else []


def _name(options):
    command = f"`wsrp {' '.join(word for word in options if word != FIRST_RUN)}`"
    return f"{command} {FIRST_RUN}" if FIRST_RUN in options else command
