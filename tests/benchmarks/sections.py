"""What is measured. A section is a function from the sets to its trials, at their usual limits."""

from benchmarks.trials import FIRST_RUN, REPLAN, Trial

CORES = 2

SHIFTS = {"r2": 2, "r4": 10, "r5": 10, "r6": 30, "r7": 120}
WEEKS = {"w1": 5, "w2": 5, "w3": 10, "w4": 30, "w5": 60, "w6": 60, "w7": 240}
"""Seconds for each day."""

REFERENCE_DAYS = "a1", "b3", "c1"
"""One day of `sized` from each of the paper's scenarios."""
MOST_WORKERS_OF_AN_AGENCY = 100

CROSSOVERS = "ux", "1px", "2px", "hx", "ox", "pmx", "cx", "cbux"
MUTATIONS = "rsm", "im", "sm", "cbm"
USUAL_PAIR = CROSSOVERS[0], MUTATIONS[0]

SECONDS_OF_COMMANDS = {
    "--help": 1,
    "list-operators": 1,
    "solve --sample --engine genga --max-evaluations 300": 3,
    "solve --sample --engine lns --max-evaluations 300": 3,
}
SECONDS_TO_COMPILE = 20
"""These two only serve the estimate."""


def _lns(days, seconds):
    """`seconds(day)` is the time limit, or None to leave the day out."""
    return [Trial("lns", day, seconds(day), CORES) for day in days if seconds(day)]


def _by_clients(limits, beyond):
    """`limits` maps a number of clients to the seconds for days with up to that many."""
    return lambda day: next((s for most, s in limits.items() if day.clients <= most), beyond)


def _is_agency(day):
    return day.workers <= MOST_WORKERS_OF_AN_AGENCY


def _named(days, names):
    return [day for day in days if day.name in names]


def sized(sets):
    return _lns(sets["sized"], lambda day: 5)


def cities(sets):
    return _lns(sets["cities"], lambda day: 10 if day.visits <= 230 else 60)


def large(sets):
    return _lns(sets["large"], lambda day: 30 if day.visits <= 1000 else 120)


def shifts(sets):
    return _lns(sets["shifts"], lambda day: SHIFTS.get(day.name))


def shifts_windows(sets):
    days = _named(sets["shifts-windows"], ("r2", "r4", "r5", "r6"))
    return _lns(days, lambda day: SHIFTS[day.name])


def weeks(sets):
    return _lns(sets["weeks"], lambda day: WEEKS.get(day.name))


def weeks_windows(sets):
    return _lns(_named(sets["weeks-windows"], ("w2", "w3", "w4")), lambda day: 2 * WEEKS[day.name])


def replanning(sets):
    return [Trial("lns", day, 5, CORES, (REPLAN,)) for day in _named(sets["weeks"], ("w5",))]


def memory(sets):
    largest_week = _lns(_named(sets["weeks"], ("w7",)), lambda day: 30)
    return largest_week + _lns(sets["generated"], lambda day: 10)


def hhcrsp(sets):
    return _lns(sets["hhcrsp"], _by_clients({25: 5, 99: 30, 100: 15}, beyond=60))


def uhhc(sets):
    return _lns(sets["uhhc"], _by_clients({50: 10, 200: 15, 400: 30}, beyond=120))


def long_routes(sets):
    solvers = "lns", "PyVRP", "VROOM"
    return [Trial(solver, day, 10) for day in sets["long-routes"] for solver in solvers]


def vrplib(sets):
    return [Trial(solver, day, 10) for day in sets["vrplib"] for solver in ("lns", "PyVRP")]


def pyvrp(sets):
    pools = [day for day in sets["sized"] if not _is_agency(day)]
    days = [day for day in sets["cities"] + pools if day.only_maximum_hours]
    return [trial for day in days for trial in (Trial("lns", day, 1), Trial("PyVRP", day, 10))]


def exact(sets):
    trials = [Trial("exact", day, 5 if _is_agency(day) else 30, CORES) for day in sets["sized"]]
    return trials + [Trial("exact", day, 60, CORES) for day in sets["cities"]]


def genga(sets):
    return [Trial("genga", day, 5) for day in sets["sized"] if _is_agency(day)]


def frameworks(sets):
    days = _named(sets["sized"], REFERENCE_DAYS)
    return [Trial(solver, day, 5) for day in days for solver in ("genga", "DEAP", "pymoo")]


def pairs(sets):
    return [
        Trial("genga", day, 0.5, options=(crossover, mutation))
        for day in _named(sets["sized"], REFERENCE_DAYS)
        for crossover in CROSSOVERS
        for mutation in MUTATIONS
    ]


def start_up(sets):
    usual = [
        Trial("wsrp", None, seconds, CORES, tuple(command.split()))
        for command, seconds in SECONDS_OF_COMMANDS.items()
    ]
    return usual + [
        trial._replace(seconds=SECONDS_TO_COMPILE, options=(*trial.options, FIRST_RUN))
        for trial in usual
        if "solve" in trial.options
    ]


SECTIONS = {
    section.__name__.replace("_", "-"): section
    for section in (
        *(sized, cities, large, shifts, shifts_windows, weeks, weeks_windows, hhcrsp, uhhc),
        *(long_routes, vrplib, pyvrp, exact, genga, frameworks, pairs, memory, replanning),
        start_up,
    )
}
