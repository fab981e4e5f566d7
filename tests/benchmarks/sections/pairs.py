"""The speed of each of the paper's 32 operator pairs."""

from benchmarks.days import reference_days
from benchmarks.page import paragraph, table
from benchmarks.trials import Trial

title = "Speed of the operator pairs"

CROSSOVERS = "ux", "1px", "2px", "hx", "ox", "pmx", "cx", "cbux"
MUTATIONS = "rsm", "im", "sm", "cbm"
PAIRS = [(crossover, mutation) for crossover in CROSSOVERS for mutation in MUTATIONS]


def trials(days):
    return [
        Trial("genga", day, 0.5, options=pair) for day in reference_days(days) for pair in PAIRS
    ]


def report(days, store, folder):
    runs = {(trial.day, trial.options): store.runs(trial) for trial in trials(days)}
    whole = [day for day in reference_days(days) if all(runs[day, pair] for pair in PAIRS)]
    if not whole:
        return []
    shares = {
        (day, pair): runs[day, pair].speed / runs[day, PAIRS[0]].speed
        for day in whole
        for pair in PAIRS
    }
    columns = [(day, mutation) for day in whole for mutation in MUTATIONS]
    headings = ["", *(f"{day.name} `{mutation}`" for day, mutation in columns)]
    rows = [
        [f"`{crossover}`", *(f"{shares[day, (crossover, m)]:.2f}" for day, m in columns)]
        for crossover in CROSSOVERS
    ]
    slowest = day, (crossover, mutation) = min(shares, key=shares.get)
    method = f"""Evaluations a second of `genga` on one core, as a share of `ux` with `rsm`; medians
        of {len(runs[slowest])} run(s) of {runs[slowest].limit}. Repair is included: a pair that
        disturbs more genes leaves more to mend."""
    finding = (
        f"The slowest is `{crossover}` with `{mutation}` on {day.name}: {shares[slowest]:.2f}."
    )
    return [paragraph(method), table(headings, rows), finding]
