"""Studies from Python."""

from __future__ import annotations

import contextlib
import numbers
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import wsrp
from wsrp.cli import load_instance
from wsrp_study._configuration import Objective
from wsrp_study._database import opened
from wsrp_study._reporting.export import run_table
from wsrp_study._reporting.results import Results, load_results
from wsrp_study._running import inputs
from wsrp_study._running.admission import Edited
from wsrp_study._running.conduct import Arrangements, carry_out, run_grid
from wsrp_study._running.unpackaged import Namer
from wsrp_study._task import PATIENCE, Day
from wsrp_study._words import counted

File: TypeAlias = str | os.PathLike[str]
OneInstance: TypeAlias = File | wsrp.Instance
Grid: TypeAlias = File | Mapping[str, Any]


class Runs(list[dict[str, Any]]):
    """A dict for each run, with the columns of `wsrp study export`. pandas takes it as it is."""

    _results: Results | None = None

    def ranking(self, measure: str = "cost") -> list[dict[str, Any]]:
        """A dict for each configuration, the best first, on "cost" or "satisfaction"."""
        from wsrp_study._reporting.ranking import rank  # SciPy is slow to import

        if measure not in ("cost", "satisfaction"):
            raise wsrp.InputError(f'The measure is "cost" or "satisfaction", not {measure!r}.')
        if self._results is None:
            raise wsrp.InputError("The study has no finished runs to rank.")
        everyone = range(len(self._results.configurations))
        return rank(self._results.comparable(everyone), measure).rows

    def __repr__(self) -> str:
        extents = (counted(len({run[k] for run in self}), k) for k in ("configuration", "instance"))
        failed = sum(run["status"] == "failed" for run in self)
        return f"<{counted(len(self), 'run')} of {' on '.join(extents)}, {failed:,} failed>"


def load(db: File) -> Runs:
    """All the runs in a study's file."""
    with opened(Path(db)) as database:
        headings, rows = run_table(database)
        runs = Runs(dict(zip(headings, row, strict=True)) for row in rows)
        if any(run["cost"] is not None for run in runs):
            runs._results = load_results(database)
    return runs


def run(
    instances: OneInstance | Iterable[OneInstance] | Mapping[str, OneInstance],
    grid: Grid | Sequence[Grid] = "operators",
    *,
    db: File | None = None,
    runs: int = 8,
    seed: int = 1,
    time_limit: float | None = None,
    max_evaluations: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    terms: Sequence[Any] = (),
    weights: Mapping[str, float] | None = None,
    parameters: Mapping[str, Any] | None = None,
    retry_failed: bool = False,
    patience: float = PATIENCE,
    edited: str = "refuse",
    quiet: bool = False,
) -> Runs:
    """Do what `wsrp study run` does, and return all the runs in the study.

    A grid may also be a dict with the keys of a grid file. There, and in `terms`, a plugin is
    a name, a description or a plain function. Without `db`, nothing is kept on disk.
    """
    if edited not in list(Edited):
        raise wsrp.InputError(f"edited is one of {', '.join(Edited)}, not {edited!r}.")
    with contextlib.ExitStack() as stack:
        if db is None:
            db = Path(stack.enter_context(tempfile.TemporaryDirectory()), "study.db")
        how = Arrangements(
            db=Path(db),
            jobs=None if jobs is None else _whole("jobs", jobs),
            scheduler=scheduler,
            retry_failed=retry_failed,
            edited=Edited(edited),
        )
        namer = Namer(stack)
        objective = Objective(
            terms=sorted({namer.name(wsrp.Term, term) for term in _listed(terms)}),
            weights={group: str(weight) for group, weight in (weights or {}).items()},
            parameters={key: str(value) for key, value in (parameters or {}).items()},
        )
        grids = [namer.block(g) if isinstance(g, Mapping) else str(g) for g in _listed(grid)]
        days = inputs.distinct_days(_days(instances, objective))
        if not days or not grids:
            raise wsrp.InputError("A study needs at least one instance and one grid.")
        design = inputs.read_design(
            days,
            grids,
            objective,
            db=how.db,
            runs=_whole("runs", runs),
            seed=_whole("seed", seed, least=0),
            time_limit=None if time_limit is None else _seconds("time_limit", time_limit),
            max_evaluations=(
                None if max_evaluations is None else _whole("max_evaluations", max_evaluations)
            ),
            patience=_seconds("patience", patience),
        )
        carry_out(run_grid, design, how, announce=not quiet, show_progress=not quiet)
        return load(db)


def _listed(given: Any) -> list[Any]:
    several = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    return list(given) if several else [given]


def _days(instances: Any, objective: Objective) -> Iterator[Day]:
    """An instance goes by its key, or else by the name of its file, or else by its own."""
    keyed = isinstance(instances, Mapping)
    entries = instances.items() if keyed else ((None, given) for given in _listed(instances))
    for number, (key, given) in enumerate(entries, 1):
        if isinstance(given, wsrp.Instance):
            name, instance = given.name or f"instance {number}", given
        elif isinstance(given, str | os.PathLike):
            name, instance = Path(given).stem, load_instance(Path(given))
        else:
            kind = type(given).__name__
            raise wsrp.InputError(f"An instance is a wsrp.Instance or a path, not {kind}.")
        yield Day.named(str(key) if keyed else name, inputs.checked(instance, objective))


def _whole(name: str, given: Any, least: int = 1) -> int:
    if not isinstance(given, numbers.Integral) or not least <= int(given) < 2**63:
        raise wsrp.InputError(f"{name} must be a whole number from {least} up, not {given!r}.")
    return int(given)


def _seconds(name: str, given: Any) -> float:
    if not isinstance(given, numbers.Real):
        raise wsrp.InputError(f"{name} must be a number of seconds, not {given!r}.")
    return float(given)
