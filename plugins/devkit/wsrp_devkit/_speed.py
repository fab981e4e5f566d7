"""Times an offer beside the built-in ones of its kind."""

import functools
import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import wsrp
from wsrp_devkit._cases import Case, problem_of
from wsrp_devkit._examine import describe
from wsrp_devkit._trials import TRIALS
from wsrp_devkit._trials.base import default_arguments
from wsrp_devkit._watchdog import Stuck, watchdog

CASE = Case(individuals=100, slots=100, workers=40)
EVALUATIONS = 3000
SECONDS_TIMED = 0.05

PEERS = {
    "crossover": ("1px", "2px", "ux", "hx", "ox", "pmx", "cx", "cbux"),
    "mutation": ("rsm", "im", "sm", "cbm"),
    "repair": ("tcr", "wsr"),
    "parents": ("tournament", "rank"),
    "ruin": ("strings", "random", "client", "slice"),
    "acceptance": ("annealing", "record"),
    "insertion": ("regret",),
    "improver": ("lns",),
    "engine": ("genga", "ssga"),
}

Job = Callable[[], Callable[[], int]]
"""Prepares a call, which does some units of work and counts them."""


def compare(offer: Any) -> list[str]:
    """Lines that give each one's CPU time, the fastest first. Nothing for an untimed kind."""
    unit, jobs = _jobs(offer)
    if not jobs:
        return []
    timings = {name: _timing(job) for name, job in jobs.items()}
    width = max(map(len, timings))
    return [
        f"CPU time for each {unit}, on {CASE.slots} slots and {CASE.workers} workers:",
        *(
            f"{'>' if name == next(iter(jobs)) else ' '} {name:{width}} {timings[name][1]}"
            for name in sorted(timings, key=timings.__getitem__)
        ),
    ]


def _jobs(offer: Any) -> tuple[str, dict[str, Job]]:
    """The unit of work and the jobs, of which the first is the offer's."""
    if isinstance(offer, wsrp.Term):
        return "plan scored", {
            f"with {offer.name}": functools.partial(_scoring, [offer]),
            "the standard terms": functools.partial(_scoring, []),
        }
    engine = isinstance(offer, wsrp.Engine)
    if offer.kind not in PEERS or (engine and not offer.counts_evaluations):
        return "", {}
    peers = [o for o in wsrp.registry().all(type(offer)) if o.name in PEERS[offer.kind]]
    timed = [offer, *(peer for peer in peers if peer.name != offer.name)]
    unit, job = _WORK.get(offer.kind, ("child", _breeding))
    return unit, {each.name: functools.partial(job, each) for each in timed}


def _breeding(operator: Any) -> Callable[[], int]:
    batches = CASE.batches(2 if isinstance(operator, wsrp.Crossover) else 1)
    given = *batches, np.random.default_rng(0), problem_of(CASE)
    arguments = default_arguments(operator)

    def breed() -> int:
        operator.function(*given, **arguments)
        return len(batches) * CASE.individuals

    return breed


def _scoring(terms: list[wsrp.Term]) -> Callable[[], int]:
    problem, (plans,) = wsrp.Problem(CASE.instance, terms=terms), CASE.batches(1)
    return lambda: len(problem.evaluate(plans))


def _searching(offer: wsrp.Engine | wsrp.Insertion) -> Callable[[], int]:
    options: dict[str, Any] = {offer.kind: offer, "max_evaluations": EVALUATIONS, "seed": 0}
    return lambda: wsrp.solve(problem_of(CASE), raise_on_interrupt=True, **options).evaluations


def _improving(offer: wsrp.Improver) -> Callable[[], int]:
    improver, (plans,) = wsrp.open_improver(problem_of(CASE), offer), CASE.batches(1)

    def improve() -> int:
        improver.improve(plans[0], None, EVALUATIONS, np.random.default_rng(0))
        return EVALUATIONS

    return improve


def _drawing(offer: Any) -> Callable[[], int]:
    """For a kind that is asked for a batch: of parents, or of ruins or thresholds for steps."""
    trial = TRIALS[offer.kind](offer, CASE)
    return lambda: len(trial.run())


_WORK = {
    "parents": ("parent", _drawing),
    "ruin": ("step", _drawing),
    "acceptance": ("step", _drawing),
    "insertion": ("step", _searching),
    "improver": ("step", _improving),
    "engine": ("evaluation", _searching),
}


def _timing(job: Job) -> tuple[float, str]:
    """Seconds for a unit of work, and the same as text."""
    try:
        with watchdog():
            seconds = _seconds_each(job())
    except Stuck:
        return math.inf, "too slow to time"
    except (Exception, SystemExit) as error:
        return math.inf, f"not timed. {describe(error)}"
    return seconds, f"{seconds * 1e6:10,.2f} µs"


def _seconds_each(work: Callable[[], int]) -> float:
    work()  # compiles
    units, began = 0, time.process_time()
    while (seconds := time.process_time() - began) < SECONDS_TIMED:
        units += work()
    return seconds / max(1, units)
