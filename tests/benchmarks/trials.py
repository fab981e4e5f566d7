"""What is measured, and the file in which the results are kept as they come."""

import json
import statistics
from collections import defaultdict
from typing import NamedTuple

from benchmarks.days import Day


class Trial(NamedTuple):
    """One solver on one day. A `command` of wsrp is timed as a whole instead, and has no day."""

    solver: str
    day: Day | None
    seconds: float
    cores: int = 1
    options: tuple[str, ...] = ()
    seed: int = 1

    @property
    def series(self):
        """What its repeats have in common, whatever their seeds and time limits."""
        digest = self.day.digest if self.day else ""
        return " ".join([self.solver, digest, str(self.cores), *self.options])

    def scaled(self, scale):
        return self._replace(seconds=round(self.seconds * scale, 6)) if self.day else self

    def __str__(self):
        where = f" on {self.day.name}, {self.seconds:g} s" if self.day else ""
        return f"{' '.join([self.solver, *self.options])}{where}, seed {self.seed}"


class Runs(list):
    """The results of one trial at several seeds."""

    def median(self, field):
        return statistics.median(run[field] for run in self)

    def count_of(self, field):
        return f"{sum(bool(run[field]) for run in self)} of {len(self)}"

    @property
    def limit(self):
        return f"{self[0]['limit']:g} s"

    @property
    def speed(self):
        return statistics.median(run["evaluations"] / run["seconds"] for run in self)


class Store:
    """A file with one JSON result a line."""

    def __init__(self, path, scale=1.0):
        self._path, self._scale = path, scale
        self._series = defaultdict(dict)
        self.machines_read = set()
        for line in path.read_text().splitlines() if path.exists() else ():
            self._index(json.loads(line))

    def __iter__(self):
        return (run for runs in self._series.values() for run in runs.values())

    def __contains__(self, trial):
        return (trial.seconds, trial.seed) in self._series[trial.series]

    def add(self, trial, figures):
        result = {
            "series": trial.series,
            "day": trial.day and trial.day.name,
            "digest": trial.day and trial.day.digest,
            "limit": trial.seconds,
            "seed": trial.seed,
            **figures,
        }
        with self._path.open("a") as file:
            file.write(json.dumps(result) + "\n")
        self._index(result)

    def forget(self, trials):
        """Drop every result of these trials, at any seed and time limit."""
        for trial in trials:
            self._series.pop(trial.series, None)
        draft = self._path.with_suffix(".draft")
        draft.write_text("".join(json.dumps(result) + "\n" for result in self))
        draft.replace(self._path)

    def runs(self, trial):
        """The results at the trial's scaled time limit, or failing that at the longest kept."""
        kept = self._series[trial.series]
        limits, wanted = {limit for limit, _ in kept}, trial.scaled(self._scale).seconds
        chosen = wanted if wanted in limits else max(limits, default=None)
        runs = Runs(run for (limit, _), run in kept.items() if limit == chosen)
        self.machines_read |= {run["machine"] for run in runs}
        return runs

    def best(self, day):
        """The cost in best.csv, or failing that the lowest that any kept run has reached."""
        if day.best is not None:
            return day.best
        return min(run["cost"] for run in self if run["digest"] == day.digest)

    def gap(self, day, cost):
        """In percent of the best."""
        best = self.best(day)
        return 100 * (cost - best) / (abs(best) or 1)

    def _index(self, result):
        self._series[result["series"]][result["limit"], result["seed"]] = result
