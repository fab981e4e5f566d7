"""Time conflict reduction: the repair of the first population."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Flags, Ints
from wsrp.kernels import Stream, kernel, random_below, random_stream

if TYPE_CHECKING:
    from wsrp.kernels import Choices


def reduce_time_conflicts(population: Ints, rng: Generator, problem: wsrp.Problem) -> Ints:
    """Moves the later of two clashing visits to another, preferred worker"""
    repaired = population.copy()
    if problem.worker_count > 1:
        ends = np.empty((2, problem.worker_count), dtype=np.int32)
        following = np.empty(problem.slot_count, dtype=np.int32)
        follows = problem.limits.follows
        _reduce(random_stream(rng), repaired, follows, problem.preferred, ends, following)
    return repaired


@kernel(inline=True)
def _replacement(stream: Stream, preferred: Choices, slot: int, worker: int, workers: int) -> int:
    """Another preferred worker, or any other if the visit prefers nobody."""
    count = preferred.count[slot]
    if count == 0:
        other = random_below(stream, workers - 1)
        return other + (other >= worker)
    while True:
        other = preferred.workers[slot, random_below(stream, count)]
        if other != worker or count == 1:
            return other


@kernel
def _reduce(
    stream: Stream,
    population: Ints,
    follows: Flags,
    preferred: Choices,
    ends: Ints,
    following: Ints,
) -> None:
    """Meet each pair i < j once, but look only along the route of j's present worker."""
    firsts, lasts = ends[0], ends[1]
    for genes in population:
        for worker in range(len(firsts)):
            firsts[worker] = -1
        for slot in range(len(genes)):
            worker, compared = genes[slot], -1
            earlier = firsts[worker]
            while earlier >= 0:
                if earlier > compared and not follows[earlier, slot]:
                    worker = _replacement(stream, preferred, slot, worker, len(firsts))
                    compared, earlier = earlier, firsts[worker]
                else:
                    earlier = following[earlier]
            if firsts[worker] < 0:
                firsts[worker] = slot
            else:
                following[lasts[worker]] = slot
            genes[slot], lasts[worker], following[slot] = worker, slot, -1


@wsrp.hookimpl
def wsrp_repairs() -> list[wsrp.Repair]:
    return [wsrp.Repair("tcr", reduce_time_conflicts, initial_only=True)]
