"""The sets of instances under test."""

import csv
import hashlib
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import attrs

import wsrp
from support.data import UNPACKED, find_data, new_folder

WINDOWS = "-windows"
"""After a set's name: that set, with each visit free to start this many minutes either way."""
LEEWAY = 15

GENERATED = {"d4000": "--visits 4000 --workers 1280 --seed 1"}


class Day(NamedTuple):
    path: Path
    digest: str
    visits: int
    clients: int
    workers: int
    only_maximum_hours: bool  # no worker has minimum hours or a departure time
    best: float | None

    @property
    def name(self):
        return self.path.stem

    @property
    def set(self):
        return self.path.parent.name


class Sets:
    """Finds each set when it is first asked for: in `folders`, or else where the tests look."""

    def __init__(self, folders=(), derived=UNPACKED):
        self._folders, self._derived, self._days = folders, derived, {}
        self.missing = []

    def __getitem__(self, name):
        """The set's days, smallest first; none if it is not at hand."""
        if name not in self._days:
            if not (folder := self._folder(name)):
                self.missing.append(name)
            paths = [*folder.glob("*.json"), *folder.glob("*.vrp")] if folder else []
            days = map(describe, paths)
            self._days[name] = sorted(days, key=lambda day: (day.visits, day.name))
        return self._days[name]

    def _folder(self, name):
        for given in self._folders:
            for folder in given, given / name:
                if folder.name == name and folder.is_dir():
                    return folder
        derived = self._derived / name
        if name.endswith(WINDOWS) and not derived.exists():
            _add_windows(self._folder(name.removesuffix(WINDOWS)), derived)
        elif name == "generated" and not derived.exists():
            _generate(derived)
        return derived if derived.exists() else find_data(name)


def describe(path):
    instance = wsrp.read_instance(path)
    return Day(
        path=path,
        digest=hashlib.sha256(path.read_bytes()).hexdigest()[:16],
        visits=len(instance.visits),
        clients=len({visit.location for visit in instance.visits}),
        workers=len(instance.workers),
        only_maximum_hours=not any(
            w.min_minutes or w.earliest_departure is not None for w in instance.workers
        ),
        best=_best_known(path),
    )


def _best_known(path):
    table = path.with_name("best.csv")
    rows = csv.DictReader(table.read_text("utf-8-sig").splitlines()) if table.exists() else ()
    return next((float(row["best"]) for row in rows if row["instance"] == path.stem), None)


def _add_windows(source, folder):
    with new_folder(folder) as draft:
        shutil.copyfile(source / "best.csv", draft / "best.csv")
        for path in source.glob("*.json"):
            instance = wsrp.read_instance(path)
            visits = tuple(
                attrs.evolve(v, start=max(0, v.start - LEEWAY), latest_start=v.start + LEEWAY)
                for v in instance.visits
            )
            wsrp.write_instance(attrs.evolve(instance, visits=visits), draft / path.name)


def _generate(folder):
    with new_folder(folder) as draft:
        for name, options in GENERATED.items():
            command = "-m", "wsrp", "generate", *options.split(), "-o", draft / f"{name}.json"
            subprocess.run([sys.executable, *command], check=True, stdout=subprocess.DEVNULL)
