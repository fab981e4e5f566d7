"""Goes through a chromosome in start order, knowing every worker's slots on either side.

This is a third of a GA's time. Indices are cast to unsigned, which spares numba its test for
negative ones, and all that is asked about a slot is one row of one table:

    column                    whether the slot
    2 × worker                is allowed for that worker
    2 × worker + 1            can be reached from that worker's home
    2 × workers + other slot  can be reached from that other slot
"""

from __future__ import annotations

import weakref
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Flags, Floats, Ints
from wsrp.kernels import Stream, are_equal, kernel, random_below, random_stream

BLIND_DRAWS = 6
"""Candidates tried at random before all are listed. Either way the choice is uniform."""

_tables: weakref.WeakKeyDictionary[wsrp.Problem, Flags] = weakref.WeakKeyDictionary()


class Sweep(NamedTuple):
    """The problem's limits, and where a pass through one chromosome stands."""

    table: Flags
    duration: Floats  # [slot]
    max_minutes: Floats  # [worker]
    candidates: Ints  # [slot, :candidate_count[slot]]: the allowed workers
    candidate_count: Ints  # [slot]
    comes_from: Ints  # [worker]: the column for their home, or their slot before the one in hand
    upcoming: Ints  # [worker]: their slot after the one in hand, or -1
    minutes: Floats  # [worker]: of all their slots
    following: Ints  # [slot]: its worker's next when the pass began, or -1
    suitable: Ints  # room for a list of workers


def repair_in_place(population: Ints, rng: Generator, problem: wsrp.Problem) -> None:
    limits = problem.limits
    table = _tables.get(problem)
    if table is None:
        by_worker = np.stack([limits.allowed, limits.opens], axis=2).reshape(problem.slot_count, -1)
        table = np.empty((len(by_worker), by_worker.shape[1] + len(by_worker)), bool)
        _tables[problem] = np.concatenate([by_worker, limits.follows.T], axis=1, out=table)
    _repair(
        random_stream(rng),
        population,
        table,
        limits.duration,
        limits.max_minutes,
        limits.candidates,
        limits.candidate_count,
        np.empty((4, max(problem.worker_count, problem.slot_count)), np.int32),
        np.zeros(problem.worker_count),
    )


@kernel
def _repair(
    stream: Stream,
    population: Ints,
    table: Flags,
    duration: Floats,
    max_minutes: Floats,
    candidates: Ints,
    candidate_count: Ints,
    scratch: Ints,
    minutes: Floats,
) -> None:
    """Most children of a settled population are one sound chromosome, which is checked once.

    A running majority vote keeps `common` on it.
    """
    sweep = Sweep(
        table,
        duration,
        max_minutes,
        candidates,
        candidate_count,
        comes_from=scratch[0],
        upcoming=scratch[1],
        minutes=minutes,
        following=scratch[2],
        suitable=scratch[3],
    )
    for worker in range(len(minutes)):
        _send_home(sweep, worker)
        sweep.upcoming[worker] = -1  # which is also how every pass leaves it
    common = votes = 0
    for row in range(len(population)):
        if votes and are_equal(population[row], population[common]):
            votes += 1
        elif _repair_one(stream, population[row], sweep):
            if votes > 1:
                votes -= 1
            else:
                common = row
                votes = 1


@kernel(inline=True)
def _repair_one(stream: Stream, genes: Ints, sweep: Sweep) -> bool:
    """Returns whether the chromosome was sound as it stood."""
    for back in range(len(genes)):
        place = np.uint64(len(genes) - 1 - back)
        worker = np.uint32(genes[place])
        sweep.following[place] = sweep.upcoming[worker]
        sweep.upcoming[worker] = place
        sweep.minutes[worker] += sweep.duration[place]
    slot = _next_fault(genes, sweep, 0)
    sound = slot == len(genes)
    while slot < len(genes):
        _replace(stream, genes, sweep, slot)
        slot = _next_fault(genes, sweep, slot + 1)
    # Clear up by the shorter way: through all the workers, or through those with a slot.
    if len(sweep.minutes) < 2 * len(genes):
        for each in range(len(sweep.minutes)):
            _send_home(sweep, each)
    else:
        for slot in range(len(genes)):
            _send_home(sweep, genes[slot])
    return sound


@kernel(inline=True)
def _next_fault(genes: Ints, sweep: Sweep, begin: int) -> int:
    """Move the pass on to the next slot whose worker does not suit it, or to the end."""
    for slot in range(np.uint64(begin), np.uint64(len(genes))):
        worker = np.uint32(genes[slot])
        sweep.upcoming[worker] = sweep.following[slot]
        row = sweep.table[slot]
        if not (
            row[np.uint32(2 * worker)]
            and row[np.uint32(sweep.comes_from[worker])]
            and sweep.minutes[worker] <= sweep.max_minutes[worker]
        ):
            return int(np.int64(slot))
        sweep.comes_from[worker] = _column_of(sweep, slot)
    return len(genes)


@kernel(inline=True)
def _replace(stream: Stream, genes: Ints, sweep: Sweep, slot: int) -> None:
    """Give the slot to a random suitable worker, if there is any."""
    place = np.uint32(slot)
    worker = np.uint32(genes[place])
    sweep.minutes[worker] -= sweep.duration[place]
    other = _draw(stream, sweep, slot)
    if other >= 0:
        # Subtraction can leave a trace, but a worker without slots has exactly 0 minutes.
        has_left_home = sweep.comes_from[worker] >= _column_of(sweep, 0)
        sweep.minutes[worker] *= has_left_home | (sweep.upcoming[worker] >= 0)
        genes[place] = worker = np.uint32(other)
    sweep.minutes[worker] += sweep.duration[place]
    sweep.comes_from[worker] = _column_of(sweep, slot)


@kernel(inline=True)
def _draw(stream: Stream, sweep: Sweep, slot: int) -> int:
    """A random suitable worker, or -1."""
    candidates = sweep.candidates[np.uint32(slot)]
    count = sweep.candidate_count[np.uint32(slot)]
    for _ in range(min(count, BLIND_DRAWS)):
        worker = candidates[np.uint32(random_below(stream, count))]
        if _fits(sweep, slot, worker):
            return worker
    found = 0
    for index in range(count):
        sweep.suitable[np.uint32(found)] = candidates[index]
        found += _fits(sweep, slot, candidates[index])
    return sweep.suitable[random_below(stream, found)] if found else -1


@kernel(inline=True)
def _fits(sweep: Sweep, slot: int, candidate: int) -> bool:
    """Whether the worker has the hours for this slot, and the time between two of their own."""
    place, worker = np.uint32(slot), np.uint32(candidate)
    after = sweep.upcoming[worker]
    return bool(
        (sweep.minutes[worker] + sweep.duration[place] <= sweep.max_minutes[worker])
        & sweep.table[place, np.uint32(sweep.comes_from[worker])]
        & (sweep.table[np.uint32(max(after, 0)), _column_of(sweep, slot)] | (after < 0))
    )


@kernel(inline=True)
def _column_of(sweep: Sweep, slot: int) -> np.uint32:
    return np.uint32(2 * len(sweep.minutes) + np.int64(slot))


@kernel(inline=True)
def _send_home(sweep: Sweep, worker: int) -> None:
    sweep.comes_from[np.uint64(worker)] = 2 * worker + 1
    sweep.minutes[np.uint64(worker)] = 0.0
