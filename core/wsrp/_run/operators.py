"""Calls a run's operators, so that whatever they do, kernels get only what is valid."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wsrp._arrays import Floats, Ints, checked_workers, frozen
from wsrp._cost.problem import Problem
from wsrp._jit import clock
from wsrp._jit.lazy import kernel
from wsrp._plugins.descriptions import Acceptance, Ruin, Tunable
from wsrp._plugins.registry import blame, blaming
from wsrp._run.events import OperatorStatistics
from wsrp._run.setup import Bound


class Tallied:
    """A plugin that a search calls, with a tally of how it fares."""

    def __init__(self, bound: Bound[Tunable], problem: Problem, rng: np.random.Generator) -> None:
        self.offer = bound.offer
        self._arguments, self._problem, self._rng = bound.arguments, problem, rng
        self.tally = np.zeros(2)  # improved, new best
        self._uses = 0
        self._seconds = 0.0

    def add(self, uses: float, improved: float, new_best: float) -> None:
        self._uses += int(uses)
        self.tally += improved, new_best

    def _call(self, *given: Any) -> NDArray[Any]:
        """What the plugin returns, as an array of any shape and type."""
        began = clock.now()
        with blaming(self.offer):
            made = np.asarray(self.offer.function(*given, self._problem, **self._arguments))
        self._seconds += clock.now() - began
        return made

    def statistics(self) -> OperatorStatistics:
        return OperatorStatistics(
            name=self.offer.name,
            kind=self.offer.kind,
            uses=self._uses,
            improved=int(self.tally[0]),
            new_best=int(self.tally[1]),
            seconds=self._seconds,
        )


class Guarded(Tallied):
    """One crossover, mutation or repair, with checks on its results."""

    def apply(self, population: Ints, rows: Ints) -> None:
        """Replace some of `population` by what the operator makes of it.

        `rows` holds one array of row numbers for each batch: two for a crossover, or else one.
        """
        given = population.take(rows, 0)
        given.setflags(write=False)
        offer, began = self.offer, clock.now()
        batches = (given[0],) if len(rows) == 1 else (given[0], given[1])
        try:
            made = offer.function(*batches, self._rng, self._problem, **self._arguments)
        except (Exception, SystemExit) as error:
            raise blame(offer, error) from error
        self._seconds += clock.now() - began
        if len(rows) == 1:
            self._store(made, population, rows[0])
        elif _is_pair(made):
            self._store(made[0], population, rows[0])
            self._store(made[1], population, rows[1])
        else:
            raise blame(offer, "must return two batches of children.")
        self._uses += rows.size

    def _store(self, batch: Any, population: Ints, rows: Ints) -> None:
        count = self._problem.worker_count
        usual = type(batch) is np.ndarray and batch.dtype is population.dtype and batch.ndim == 2
        if usual and batch.flags.carray and _store_if_valid(batch, population, rows, count):
            return
        try:
            population[rows] = checked_workers(batch, (len(rows), population.shape[1]), 0, count)
        except (ValueError, TypeError) as error:
            raise blame(self.offer, f"returned {error}.") from None


class GuardedParents(Tallied):
    """A plugin's choice of parents, checked to be rows of the population."""

    def choose(self, population: Ints, costs: Floats, count: int) -> Ints:
        rows = self._call(frozen(population, np.int32), frozen(costs), count, self._rng)
        if rows.shape != (count,):
            raise blame(self.offer, f"returned an array of shape {rows.shape}, not {(count,)}.")
        if rows.dtype.kind not in "iu":
            raise blame(self.offer, f"returned an array of {rows.dtype}, not of integers.")
        if rows.min() < 0 or rows.max() >= len(costs):
            unknown = rows[(rows < 0) | (rows >= len(costs))][0]
            known = f"rows are 0 to {len(costs) - 1}"
            raise blame(self.offer, f"returned the unknown row {unknown} ({known}).")
        self._uses += count
        return rows.astype(np.int32)


class GuardedRuin(Tallied):
    """A plugin's ruins, checked to be rows of slots."""

    def draw(self, workers: Ints, starts: Floats, count: int, rng: np.random.Generator) -> Ints:
        rows = self._call(workers, starts, count, rng)
        if rows.ndim != 2 or len(rows) != count:
            wanted = f"one with a row of slots for each of {count} steps"
            raise blame(self.offer, f"returned an array of shape {rows.shape}, not {wanted}.")
        if rows.dtype.kind not in "iu":
            raise blame(self.offer, f"returned an array of {rows.dtype}, not of slot numbers.")
        if rows.size and (rows.min() < Ruin.OWN or rows.max() >= len(workers)):
            unknown = rows.min() if rows.min() < Ruin.OWN else rows.max()
            known = f"slots are 0 to {len(workers) - 1}"
            raise blame(self.offer, f"returned the unknown slot {unknown} ({known}).")
        return rows.astype(np.int32, order="C")  # a copy, which the plugin cannot change later


class GuardedAcceptance(Tallied):
    """A plugin's thresholds, checked to be finite numbers."""

    offer: Acceptance

    def draw(
        self, temperature: float, cooled: float, count: int, rng: np.random.Generator
    ) -> Floats:
        thresholds = self._call(temperature, cooled, count, rng)
        if thresholds.shape != (count,):
            shape = thresholds.shape
            raise blame(self.offer, f"returned an array of shape {shape}, not {(count,)}.")
        if thresholds.dtype.kind not in "iuf":
            raise blame(self.offer, f"returned an array of {thresholds.dtype}, not of numbers.")
        if not np.isfinite(thresholds).all():
            raise blame(self.offer, "returned a threshold that is not finite.")
        return thresholds.astype(np.float64)


GUARDS: dict[str, type[Tallied]] = {
    "crossover": Guarded,
    "mutation": Guarded,
    "repair": Guarded,
    "parents": GuardedParents,
    "ruin": GuardedRuin,
    "acceptance": GuardedAcceptance,
}


@kernel
def _store_if_valid(batch: Ints, population: Ints, rows: Ints, worker_count: int) -> bool:
    if batch.shape != (len(rows), population.shape[1]) or not are_workers(batch, worker_count):
        return False
    for index in range(len(rows)):
        copy_row(batch, index, population, rows[index])
    return True


@kernel(inline=True)
def are_workers(batch: Ints, worker_count: int) -> bool:
    largest = np.uint32(0)
    for index in range(batch.size):
        largest = max(largest, np.uint32(batch.flat[index]))  # a negative one wraps round
    return bool(largest < worker_count)


@kernel(inline=True)
def copy_row(source: Ints, row: int, target: Ints, place: int) -> None:
    genes, copy = source[row], target[place]
    for slot in range(len(genes)):
        copy[slot] = genes[slot]


def _is_pair(made: Any) -> bool:
    listed = isinstance(made, (tuple, list)) or (isinstance(made, np.ndarray) and made.ndim == 3)
    return listed and len(made) == 2
