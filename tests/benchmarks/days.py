"""The instances under test, told apart by their kind and size alone."""

import csv
import hashlib
import subprocess
import sys
from enum import Enum
from pathlib import Path
from typing import NamedTuple

import attrs

import wsrp

MOST_WORKERS_OF_AN_AGENCY = 100
FEWEST_VISITS_OF_A_LARGE_DAY = 500

REFERENCE_SIZES = (31, 23), (69, 34), (177, 1037)
"""Visits and workers of three days of the paper's Table 3, one from each scenario."""

GENERATED = {
    "a1": "--preset a1",
    "b3": "--preset b3",
    "c1": "--preset c1",
    "large": "--visits 500 --workers 160",
    "windows": "--preset a1 --windows",
}


class Kind(Enum):
    AGENCY = "few workers, as in the paper's scenarios A and B"
    POOL = "hundreds of workers, as in its scenario C"
    LARGE = "hundreds of visits or more"
    ROADS = "travel by a matrix"
    WINDOWS = "time windows"


class Day(NamedTuple):
    path: Path
    digest: str
    kind: Kind
    visits: int
    clients: int
    workers: int
    only_maximum_hours: bool  # no worker has minimum hours or a departure time
    best: float | None

    @property
    def name(self):
        return self.path.stem


def find_days(folders):
    """The instances in each folder, or else in its subfolders, with their costs in best.csv."""
    days = {}
    for folder in folders:
        paths = sorted(folder.glob("*.json")) or sorted(folder.glob("*/*.json"))
        if not paths:
            raise wsrp.InputError("holds no .json instance. Name another folder.", file=str(folder))
        days |= {day.digest: day for day in map(describe, paths)}
    return list(days.values())


def generate_days(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name, options in GENERATED.items():
        if not (path := folder / f"{name}.json").exists():
            command = "-m", "wsrp", "generate", *options.split(), "--seed", "1", "--output", path
            subprocess.run([sys.executable, *command], check=True, stdout=subprocess.DEVNULL)
    _drop_minimum_hours(folder / "c1.json")  # so that PyVRP has a day that it can express
    return find_days([folder])


def _drop_minimum_hours(path):
    instance = wsrp.read_instance(path)
    workers = tuple(attrs.evolve(worker, min_minutes=0) for worker in instance.workers)
    wsrp.write_instance(attrs.evolve(instance, workers=workers), path)


def describe(path):
    instance = wsrp.read_instance(path)
    return Day(
        path=path,
        digest=hashlib.sha256(path.read_bytes()).hexdigest()[:16],
        kind=_kind(instance),
        visits=len(instance.visits),
        clients=len({visit.location for visit in instance.visits}),
        workers=len(instance.workers),
        only_maximum_hours=not any(
            w.min_minutes or w.earliest_departure is not None for w in instance.workers
        ),
        best=_best_known(path),
    )


def of_kind(days, *kinds):
    return [day for day in days if day.kind in kinds]


def reference_days(days):
    """The fixed-time days that are nearest in size to `REFERENCE_SIZES`."""
    candidates = of_kind(days, Kind.AGENCY, Kind.POOL) or of_kind(days, Kind.ROADS)
    nearest = (
        min(candidates, key=lambda day: abs(day.visits - visits) + abs(day.workers - workers))
        for visits, workers in REFERENCE_SIZES
    )
    return list(dict.fromkeys(nearest)) if candidates else []


def _kind(instance):
    if any(visit.latest_start is not None or visit.after for visit in instance.visits):
        return Kind.WINDOWS
    if instance.travel.minutes is not None:
        return Kind.ROADS
    if len(instance.visits) >= FEWEST_VISITS_OF_A_LARGE_DAY:
        return Kind.LARGE
    return Kind.POOL if len(instance.workers) > MOST_WORKERS_OF_AN_AGENCY else Kind.AGENCY


def _best_known(path):
    table = path.with_name("best.csv")
    rows = csv.DictReader(table.read_text("utf-8-sig").splitlines()) if table.exists() else ()
    return next((float(row["best"]) for row in rows if row["instance"] == path.stem), None)
