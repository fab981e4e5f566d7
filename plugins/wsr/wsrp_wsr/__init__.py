"""Worker suitability repair."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

import wsrp
from wsrp import Floats, Ints, Problem
from wsrp.kernels import Limits, Stream, kernel, random_below, random_stream

Stamps = NDArray[np.int64]

LATEST, UPCOMING, SUITABLE = range(3)

BLIND_DRAWS = 6
"""Candidates tried at random before all are listed. Either way the choice is uniform."""


def repair_suitability(population: Ints, rng: Generator, problem: Problem) -> Ints:
    """Replaces workers who are unqualified, over their hours or in a time conflict"""
    repaired = population.copy()
    _repair(random_stream(rng), repaired, problem.limits, *_scratch(problem))
    return repaired


def _scratch(problem: Problem) -> tuple[Ints, Ints, Floats, Stamps]:
    workers, slots = problem.worker_count, problem.slot_count
    by_worker, following = np.empty((3, workers), np.int32), np.empty(slots, np.int32)
    return by_worker, following, np.zeros((2, workers)), np.zeros(workers, np.int64)


@kernel(inline=True)
def _on_time(limits: Limits, slot: int, worker: int, before: int) -> bool:
    if before < 0:
        return limits.opens[slot, np.uint32(worker)]
    return limits.follows[np.uint32(before), slot]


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


@kernel(inline=True)
def _is_sound(genes: Ints, limits: Limits, seen: Stamps, minutes: Floats, origin: int) -> bool:
    """Whether no slot needs repair, as with most children.

    Slots are numbered from `origin`, so what earlier chromosomes left behind needs no clearing.
    """
    for slot in range(len(genes)):
        worker = np.uint32(genes[slot])
        before = seen[worker] - origin
        if before < 0:
            worked, on_time = limits.duration[slot], limits.opens[slot, worker]
        else:
            worked = minutes[worker] + limits.duration[slot]
            on_time = limits.follows[np.uint32(before), slot]
        if not (on_time and limits.allowed[slot, worker] and worked <= limits.max_minutes[worker]):
            return False
        seen[worker], minutes[worker] = origin + slot, worked
    return True


@kernel(inline=True)
def _sweep(
    stream: Stream, genes: Ints, limits: Limits, by_worker: Ints, following: Ints, minutes: Floats
) -> None:
    """Repair a chromosome in start order, knowing every worker's slots on either side."""
    latest, upcoming = by_worker[LATEST], by_worker[UPCOMING]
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


@kernel
def _repair(
    stream: Stream,
    population: Ints,
    limits: Limits,
    by_worker: Ints,
    following: Ints,
    minutes: Floats,
    seen: Stamps,
) -> None:
    for index in range(len(seen)):
        by_worker[LATEST, index] = by_worker[UPCOMING, index] = -1
    for row in range(len(population)):
        genes = population[row]
        if not _is_sound(genes, limits, seen, minutes[0], 1 + row * len(genes)):
            _sweep(stream, genes, limits, by_worker, following, minutes[1])


@wsrp.hookimpl
def wsrp_repairs() -> list[wsrp.Repair]:
    return [wsrp.Repair("wsr", repair_suitability)]
