"""One measurement, and the file in which the results are kept as they come."""

import json
from collections import defaultdict
from typing import NamedTuple

import wsrp
from benchmarks.days import Day

FIRST_RUN = "(first run)"
"""As a command's last option: run it with no compiled kernels at hand."""
REPLAN = "replan"
"""As the option of a trial on a week: time the command that plans it again."""


class Trial(NamedTuple):
    """One solver on one day. A command of wsrp is timed as a whole instead, and has no day."""

    solver: str
    day: Day | None
    seconds: float
    cores: int = 1
    options: tuple[str, ...] = ()
    seed: int = 1

    @property
    def series(self):
        """What its repeats have in common, whatever their seeds."""
        digest = self.day.digest if self.day else ""
        return " ".join([self.solver, digest, f"{self.cores}x{self.seconds:g}s", *self.options])

    @property
    def has_limit(self):
        """Otherwise its `seconds` are only what it is expected to take."""
        return self.day is not None and REPLAN not in self.options

    @property
    def takes_a_seed(self):
        return FIRST_RUN not in self.options and self.solver != "VROOM"

    def scaled(self, scale):
        return self._replace(seconds=round(self.seconds * scale, 6)) if self.has_limit else self

    def __str__(self):
        where = f" on {self.day.set}/{self.day.name}" if self.day else ""
        limit = f", {self.seconds:g} s" if self.has_limit else ""
        return f"{' '.join([self.solver, *self.options])}{where}{limit}, seed {self.seed}"


class Store:
    """A file with one JSON result a line."""

    def __init__(self, path):
        self._path = path
        self._series = defaultdict(dict)
        for line in path.read_text().splitlines() if path.exists() else ():
            self._index(json.loads(line))

    def __contains__(self, trial):
        return trial.seed in self._series[trial.series]

    def add(self, trial, figures):
        result = {"series": trial.series, "trial": str(trial), "seed": trial.seed, **figures}
        with self._path.open("a") as file:
            file.write(json.dumps(result) + "\n")
        self._index(result)

    def forget(self, trials):
        """Drop the results of these trials, at every seed."""
        for trial in trials:
            self._series.pop(trial.series, None)
        kept = (run for runs in self._series.values() for run in runs.values())
        wsrp.write_file(self._path, "".join(json.dumps(run) + "\n" for run in kept).encode())

    def runs(self, trial):
        """The trial's results at every seed that has been run."""
        return list(self._series[trial.series].values())

    def _index(self, result):
        self._series[result["series"]][result["seed"]] = result
