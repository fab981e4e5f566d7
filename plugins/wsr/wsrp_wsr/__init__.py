"""Worker suitability repair."""

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Floats, Ints, Problem
from wsrp.kernels import Limits, Stream, kernel, random_below, random_stream

LATEST, UPCOMING, SUITABLE = range(3)

BLIND_DRAWS = 6
"""Candidates tried at random before all are listed. Either way the choice is uniform."""


def repair_suitability(population: Ints, rng: Generator, problem: Problem) -> Ints:
    """Replaces workers who are unqualified, over their hours or in a time conflict"""
    repaired = population.copy()
    _repair(random_stream(rng), repaired, problem.limits, *_scratch(problem))
    return repaired


def _scratch(problem: Problem) -> tuple[Ints, Ints, Floats]:
    workers, slots = problem.worker_count, problem.slot_count
    return np.empty((3, workers), np.int32), np.empty(slots, np.int32), np.zeros(workers)


@kernel(inline=True)
def _on_time(limits: Limits, slot: int, worker: int, before: int) -> bool:
    """In arithmetic, as below: these tests are too unpredictable to branch on."""
    follows = limits.follows[np.uint32(max(before, 0)), slot]
    return bool((follows & (before >= 0)) | (limits.opens[slot, np.uint32(worker)] & (before < 0)))


@kernel(inline=True)
def _fits(limits: Limits, slot: int, worker: int, by_worker: Ints, minutes: Floats) -> bool:
    """Whether the worker has the hours for this slot, and the time between two of their own."""
    index = np.uint32(worker)
    before, after = by_worker[LATEST, index], by_worker[UPCOMING, index]
    return bool(
        (minutes[index] + limits.duration[slot] <= limits.max_minutes[index])
        & _on_time(limits, slot, worker, before)
        & (limits.follows[slot, np.uint32(max(after, 0))] | (after < 0))
    )


@kernel(inline=True)
def _draw(stream: Stream, limits: Limits, slot: int, by_worker: Ints, minutes: Floats) -> int:
    """A random suitable worker, or -1."""
    candidates, count = limits.candidates[slot], limits.candidate_count[slot]
    for _ in range(min(count, BLIND_DRAWS)):
        worker = candidates[np.uint32(random_below(stream, count))]
        if _fits(limits, slot, worker, by_worker, minutes):
            return worker
    found = 0
    for index in range(count):
        by_worker[SUITABLE, found] = candidates[index]
        found += _fits(limits, slot, candidates[index], by_worker, minutes)
    return by_worker[SUITABLE, random_below(stream, found)] if found else -1


@kernel
def _repair(
    stream: Stream,
    population: Ints,
    limits: Limits,
    by_worker: Ints,
    following: Ints,
    minutes: Floats,
) -> None:
    """Sweep each chromosome in start order, knowing every worker's slots on either side."""
    latest, upcoming = by_worker[LATEST], by_worker[UPCOMING]
    for index in range(len(minutes)):
        latest[index] = upcoming[index] = -1
    for row in range(len(population)):
        genes = population[row]
        for back in range(len(genes)):
            place = np.uint32(len(genes) - 1 - back)
            worker = np.uint32(genes[place])
            following[place], upcoming[worker] = upcoming[worker], place
            minutes[worker] += limits.duration[place]
        for slot in range(len(genes)):
            worker = np.uint32(genes[slot])
            upcoming[worker], before = following[slot], latest[worker]
            suitable = limits.allowed[slot, worker] & _on_time(limits, slot, genes[slot], before)
            if not (suitable & (minutes[worker] <= limits.max_minutes[worker])):
                minutes[worker] -= limits.duration[slot]
                other = _draw(stream, limits, slot, by_worker, minutes)
                if other >= 0:
                    minutes[worker] *= (before >= 0) | (upcoming[worker] >= 0)  # exactly 0 if idle
                    genes[slot], worker = other, np.uint32(other)
                minutes[worker] += limits.duration[slot]
            latest[worker] = slot
        for slot in range(len(genes)):
            worker = np.uint32(genes[slot])
            latest[worker], minutes[worker] = -1, 0.0


@wsrp.hookimpl
def wsrp_repairs() -> list[wsrp.Repair]:
    return [wsrp.Repair("wsr", repair_suitability)]
