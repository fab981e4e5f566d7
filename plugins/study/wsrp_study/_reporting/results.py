"""A study's results as arrays."""

from __future__ import annotations

import fnmatch
import json
import re
import sqlite3
from collections.abc import Sequence

import attrs
import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp_study._configuration import Budget, Configuration
from wsrp_study._database import UNKNOWN_CODE, stored_code, stored_configurations

COLUMNS = ("cost", "satisfaction", "feasible", "seconds_to_best")


@attrs.frozen
class Results:
    """Each of `values` is indexed by instance, configuration and run. A missing run is NaN."""

    instances: list[str]
    budgets: list[Budget]
    configurations: list[Configuration]
    values: dict[str, Floats]
    notes: list[str]

    def losses(self, measure: str) -> Floats:
        """The values of a measure, signed so that lower is better."""
        return -self.values[measure] if measure == "satisfaction" else self.values[measure]

    @property
    def counts(self) -> Ints:
        return (~np.isnan(self.values["cost"])).sum(axis=2)

    def only(self, instances: Sequence[int], configurations: Sequence[int]) -> Results:
        return Results(
            [self.instances[index] for index in instances],
            [self.budgets[index] for index in instances],
            [self.configurations[index] for index in configurations],
            {name: array[np.ix_(instances, configurations)] for name, array in self.values.items()},
            self.notes,
        )

    def comparable(self, configurations: Sequence[int]) -> Results:
        """The largest part in which each configuration has a run on each instance."""
        present = self.counts[:, configurations] > 0
        patterns = np.unique(np.column_stack([present, present.all(axis=1)]), axis=1).T

        def merit(pattern: wsrp.Flags) -> tuple[bool, int]:
            rivals = present[pattern].all(axis=0).sum()
            return bool(rivals > 1 and pattern.any()), int(rivals * pattern.sum())

        pattern = max(patterns, key=merit)
        kept = np.asarray(configurations)[present[pattern].all(axis=0)]
        return self.only(np.flatnonzero(pattern).tolist(), kept.tolist())


def means(values: Floats) -> Floats:
    """The mean over runs, or NaN where there is none."""
    with np.errstate(invalid="ignore"):
        return np.nansum(values, axis=2) / (~np.isnan(values)).sum(axis=2)


def load_results(database: sqlite3.Connection, patterns: Sequence[str] = ()) -> Results:
    """The finished runs on the instances whose names match one of the patterns."""
    query = "SELECT id, name, time_limit, max_evaluations FROM instances ORDER BY id"
    instances = {row[0]: row[1:] for row in database.execute(query)}
    chosen = _matching({id: row[0] for id, row in instances.items()}, patterns)
    among = f"instance IN ({', '.join(map(str, chosen))})"
    query = f"SELECT instance, configuration, run, {', '.join(COLUMNS)} FROM runs WHERE {among}"
    rows = np.array(database.execute(f"{query} AND cost IS NOT NULL").fetchall(), dtype=float)
    if not rows.size:
        raise wsrp.InputError("The study has no finished runs yet. `wsrp study run` makes them.")
    axes = [np.unique(rows[:, axis].astype(int), return_inverse=True) for axis in range(3)]
    values = np.full((*(len(ids) for ids, _ in axes), len(COLUMNS)), np.nan)
    values[tuple(places for _, places in axes)] = rows[:, 3:]
    configurations = stored_configurations(database)
    kept = sorted(enumerate(axes[0][0]), key=lambda pair: _natural(instances[pair[1]][0]))
    return Results(
        [instances[id][0] for _, id in kept],
        [Budget(*instances[id][1:]) for _, id in kept],
        [configurations[id] for id in axes[1][0]],
        dict(zip(COLUMNS, np.moveaxis(values[[row for row, _ in kept]], 3, 0), strict=True)),
        _notes(database, among) + _notes_on_code(database, configurations),
    )


def _natural(name: str) -> str:
    """Sorts day2 before day10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), name)


def _matching(names: dict[int, str], patterns: Sequence[str]) -> list[int]:
    def matches(pattern: str) -> set[int]:
        found = {id for id, n in names.items() if n == pattern or fnmatch.fnmatchcase(n, pattern)}
        if not found:
            known = ", ".join(names.values()) or "none"
            raise wsrp.InputError(f"--instance {pattern!r} matches none of the study's: {known}.")
        return found

    return sorted(set().union(*map(matches, patterns)) if patterns else names)


def _notes(database: sqlite3.Connection, among: str) -> list[str]:
    query = f"""SELECT label, count(*) FROM runs JOIN configurations c ON c.id = configuration
        WHERE cost IS NULL AND {among} GROUP BY label ORDER BY 2 DESC, 1"""
    notes = []
    if failed := dict(database.execute(query)):
        most = ", ".join(f"{count:,} of {label}" for label, count in list(failed.items())[:3])
        notes.append(f"{sum(failed.values()):,} failed runs are left out, among them {most}.")
    versions: dict[str, set[str]] = {}
    query = f"SELECT DISTINCT plugins FROM runs WHERE {among}"
    for (text,) in database.execute(query).fetchall():
        for name, version in json.loads(text or "{}").items():
            versions.setdefault(name, set()).add(version)
    mixed = {name: sorted(used) for name, used in versions.items() if len(used) > 1}
    return notes + [f"The runs mix versions {' and '.join(v)} of {n}." for n, v in mixed.items()]


def _notes_on_code(
    database: sqlite3.Connection, configurations: dict[int, Configuration]
) -> list[str]:
    used = stored_code(database)
    names = {name for code in used.values() for name in code}
    notes = []
    for name in sorted(names):
        versions = {id: code[name] for id, code in used.items() if name in code}
        if pooled := [id for id, fingerprints in versions.items() if len(fingerprints) > 1]:
            label = configurations[pooled[0]].label
            notes.append(f"The {name} was edited, and its versions are pooled, as in {label}.")
        elif len(set().union(*versions.values())) > 1:
            notes.append(f"The {name} was edited: configurations differ in which version they ran.")
    if names > {UNKNOWN_CODE}:
        notes.append("An older wsrp made some runs. Whether their plugins differ is not known.")
    return notes
