"""Calls a run's operators, so that whatever they do, kernels get only what is valid."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wsrp._arrays import Floats, Ints, checked_workers, frozen
from wsrp._jit import clock
from wsrp._jit.lazy import kernel
from wsrp._jit.rows import Rows, are_workers, copy_row
from wsrp._plugins.descriptions import Acceptance, Ruin, Tunable
from wsrp._plugins.registry import blame, blaming
from wsrp._run.events import OperatorStatistics
from wsrp._run.setup import Bound

if TYPE_CHECKING:
    from wsrp._cost.problem import Problem

_GENES = np.dtype(np.int32)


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

    def cross(self, population: Ints, rows: Rows) -> None:
        """Replace pairs by their children. `rows` has the first of each pair, then the seconds."""
        given = population.take(rows, 0)
        given.setflags(write=False)
        pairs = len(rows) // 2
        made = self._make(given[:pairs], given[pairs:])
        if not (_is_list(made) and len(made) == 2):
            raise blame(self.offer, "must return two batches of children.")
        self._store(population, rows, made[0], made[1])

    def change(self, population: Ints, rows: Rows) -> None:
        """Replace some of `population` by what a mutation makes of it."""
        given = population.take(rows, 0)
        given.setflags(write=False)
        self._store(population, rows, self._make(given))

    def changed(self, batch: Ints) -> Ints:
        """A new array, with what it makes of a whole batch. The batch is given away uncopied."""
        batch.setflags(write=False)
        made = self._make(batch)
        result = np.empty(batch.shape, np.int32)
        if _is_usual(made) and _copy_if_valid(made, result, self._problem.worker_count):
            self._uses += len(batch)
        else:
            self._store(result, np.arange(len(batch)), made)
        return result

    def _make(self, *batches: Ints) -> Any:
        began = clock.now()
        try:
            made = self.offer.function(*batches, self._rng, self._problem, **self._arguments)
        except (Exception, SystemExit) as error:
            raise blame(self.offer, error) from error
        self._seconds += clock.now() - began
        return made

    def _store(self, population: Ints, rows: Rows, *batches: Any) -> None:
        """Each batch goes to its share of the rows."""
        workers = self._problem.worker_count
        first, last = batches[0], batches[-1]
        fit_for_kernels = _is_usual(first) and (last is first or _is_usual(last))
        if not (
            fit_for_kernels
            and _store_if_valid(first, last, len(batches), population, rows, workers)
        ):
            for batch, share in zip(batches, np.split(rows, len(batches)), strict=True):
                shape = len(share), population.shape[1]
                try:
                    population[share] = checked_workers(batch, shape, 0, workers)
                except (ValueError, TypeError) as error:
                    raise blame(self.offer, f"returned {error}.") from None
        self._uses += len(rows)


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


def _is_list(made: Any) -> bool:
    return isinstance(made, (tuple, list)) or (isinstance(made, np.ndarray) and made.ndim == 3)


def _is_usual(batch: Any) -> bool:
    return (
        type(batch) is np.ndarray
        and batch.dtype is _GENES
        and batch.ndim == 2
        and batch.flags.carray
    )


@kernel
def _store_if_valid(
    first: Ints, last: Ints, batches: int, population: Ints, rows: Rows, worker_count: int
) -> bool:
    """Stores one batch, which is then both `first` and `last`, or two."""
    size = len(rows) // batches
    for index in range(batches):
        batch = last if index else first
        if batch.shape != (size, population.shape[1]) or not are_workers(batch, worker_count):
            return False
        for row in range(size):
            copy_row(batch, row, population, rows[index * size + row])
    return True


@kernel
def _copy_if_valid(batch: Ints, copy: Ints, worker_count: int) -> bool:
    if batch.shape != copy.shape:
        return False
    largest = np.uint32(0)
    for index in range(batch.size):
        copy.flat[index] = gene = batch.flat[index]
        largest = max(largest, np.uint32(gene))  # a negative one wraps round
    return bool(largest < worker_count)
