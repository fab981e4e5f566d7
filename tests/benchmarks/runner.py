"""Runs trials in worker processes: one-core ones side by side if asked, all others alone."""

import functools
import itertools
import multiprocessing
import os
import platform
import re
import subprocess
import time
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from pathlib import Path

from benchmarks.measure import is_large, measure
from benchmarks.rows import gap

SECONDS_AROUND_A_TRIAL = 0.3


def estimate_minutes(trials, lanes):
    """An upper estimate: `exact` stops as soon as it has a proof."""
    seconds = ((t.seconds + SECONDS_AROUND_A_TRIAL) / _width(t, lanes) for t in trials)
    return sum(seconds) / 60


@functools.cache
def machine():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = named[1] if named else platform.processor() or platform.machine()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {system}"


@functools.cache
def revision():
    """The checkout's commit, or nothing."""
    command = ["git", "-C", str(Path(__file__).parent), "rev-parse", "--short", "HEAD"]
    try:
        return subprocess.run(command, capture_output=True, text=True).stdout.strip()
    except OSError:
        return ""


class Runner:
    def __init__(self, store, plans, *, lanes, scorers, minutes):
        self._store, self._lanes = store, lanes
        self._measure = functools.partial(measure, plans=plans, scorers=scorers)
        self._deadline = time.monotonic() + 60 * minutes
        self._left = 0
        self.failures = []

    def run(self, trials):
        """Seed by seed, so that a run cut short has every row of its tables."""
        self._left = len(trials)
        ordered = sorted(trials, key=lambda trial: (trial.seed, trial.cores))
        for (width, _), group in itertools.groupby(ordered, self._pool_for):
            self._run_in_pool(list(group), width)

    def _pool_for(self, trial):
        return _width(trial, self._lanes), is_large(trial) and trial

    def _run_in_pool(self, trials, width):
        with ProcessPoolExecutor(width, multiprocessing.get_context("spawn")) as pool:
            running = {}
            while running or (trials and time.monotonic() < self._deadline):
                while trials and len(running) < width and time.monotonic() < self._deadline:
                    trial = trials.pop(0)
                    running[pool.submit(self._measure, trial)] = trial
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    self._record(running.pop(future), future)

    def _record(self, trial, future):
        self._left -= 1
        try:
            figures = future.result()
        except Exception as error:
            self.failures.append(f"{trial}: {error!r}")
            outcome = f"failed: {error!r}"
        else:
            self._store.add(trial, figures | {"machine": machine(), "revision": revision()})
            outcome = _describe(trial, figures)
            if figures.get("confirmed") is False:
                self.failures.append(f"{trial}: the independent scorer does not confirm its cost")
        print(f"[{self._left} left] {trial}: {outcome}", flush=True)


def _describe(trial, figures):
    if not trial.has_limit:
        return f"{figures['took']:.2f} s"
    behind = f" ({gap(figures['cost'], trial.day.best):+.2f}%)" if trial.day.best else ""
    return f"{figures['cost']:.2f}{behind}{'' if figures['feasible'] else ', infeasible'}"


def _width(trial, lanes):
    return lanes if trial.cores == 1 else 1
