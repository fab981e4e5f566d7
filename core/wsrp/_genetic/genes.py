"""Helpers for operators."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from wsrp._arrays import Flags, Ints, frozen
from wsrp._jit.lazy import kernel
from wsrp._jit.random import Stream, random_below, random_stream
from wsrp._jit.rows import are_equal, are_workers


def two_different(rng: np.random.Generator, count: int, choices: int) -> tuple[Ints, Ints]:
    """`count` uniform pairs of different numbers below `choices`, the smaller first.

    With `slots` as the choices they are positions; with `slots + 1`, the ends of a segment
    `[begin:end]`. With fewer than two choices, both are 0.
    """
    pairs = np.zeros((2, count), dtype=np.int32)
    if choices >= 2:
        _draw_pairs(random_stream(rng), int(choices), pairs)
    return pairs[0], pairs[1]


@kernel
def _draw_pairs(stream: Stream, choices: int, pairs: Ints) -> None:
    for index in range(pairs.shape[1]):
        one, other = random_below(stream, choices), random_below(stream, choices - 1)
        other += other >= one
        pairs[0, index], pairs[1, index] = min(one, other), max(one, other)


def exchange(first: Ints, second: Ints, where: Flags) -> tuple[Ints, Ints]:
    """Two children: the parents, with their genes swapped `where` a mask of their shape is true."""
    if not first.shape == second.shape == where.shape or first.ndim != 2:
        raise ValueError("exchange needs two batches and a mask of one shape")
    one, other = np.empty(first.shape, np.int32), np.empty(first.shape, np.int32)
    _exchange(frozen(first, np.int32), frozen(second, np.int32), frozen(where, bool), one, other)
    return one, other


@kernel
def _exchange(first: Ints, second: Ints, where: Flags, one: Ints, other: Ints) -> None:
    for pair in range(len(first)):
        for slot in range(first.shape[1]):
            difference = (first[pair, slot] ^ second[pair, slot]) * where[pair, slot]
            one[pair, slot] = first[pair, slot] ^ difference
            other[pair, slot] = second[pair, slot] ^ difference


def match_genes(first: Ints, second: Ints, worker_count: int) -> tuple[Ints, Ints]:
    """Where each gene of `first` stands in `second`, and the other way round; -1 if nowhere.

    A worker's k-th appearance in one parent matches their k-th in the other. This gives
    permutation operators the unique labels that they need, with workers that repeat.
    """
    if first.shape != second.shape or first.ndim != 2:
        raise ValueError("match_genes needs two batches of one shape")
    places = np.empty((2, *first.shape), dtype=np.int32)
    upcoming = np.full(worker_count, -1, dtype=np.int32)
    if not _match(first, second, upcoming, np.empty(first.shape[1], np.int32), places):
        raise ValueError(f"match_genes needs workers from 0 to {worker_count - 1}")
    return places[0], places[1]


@kernel
def _match(first: Ints, second: Ints, upcoming: Ints, following: Ints, places: Ints) -> bool:
    if not (are_workers(first, len(upcoming)) and are_workers(second, len(upcoming))):
        return False
    slots = first.shape[1]
    for pair in range(len(first)):
        if are_equal(first[pair], second[pair]):  # as most pairs of a settled population are
            for slot in range(slots):
                places[0, pair, slot] = places[1, pair, slot] = slot
            continue
        for slot in range(slots - 1, -1, -1):
            worker = np.uint32(second[pair, slot])
            following[slot], upcoming[worker] = upcoming[worker], slot
            places[1, pair, slot] = -1
        for slot in range(slots):
            worker = np.uint32(first[pair, slot])
            places[0, pair, slot] = match = upcoming[worker]
            if match >= 0:
                places[1, pair, match] = slot
                upcoming[worker] = following[match]
        for slot in range(slots):
            upcoming[np.uint32(second[pair, slot])] = -1
    return True


def per_pair(function: Callable[..., Any]) -> Callable[..., tuple[Ints, Ints]]:
    """Make a crossover of `function(first, second, rng, problem)`, written for one pair.

    It gets copies, which it may change and return.
    """

    @functools.wraps(function)
    def crossover(first: Ints, second: Ints, *context: Any, **given: Any) -> tuple[Ints, Ints]:
        pairs = zip(first.copy(), second.copy(), strict=True)
        made = [function(one, other, *context, **given) for one, other in pairs]
        ones, others = zip(*made, strict=True) if made else (first, second)
        return _batch(ones, first), _batch(others, first)

    return crossover


def per_individual(function: Callable[..., Any]) -> Callable[..., Ints]:
    """The same for a mutation or repair, `function(individual, rng, problem)`."""

    @functools.wraps(function)
    def operator(population: Ints, *context: Any, **given: Any) -> Ints:
        return _batch(
            [function(genes, *context, **given) for genes in population.copy()], population
        )

    return operator


def _batch(rows: Any, like: Ints) -> Ints:
    if not len(rows):
        return like.copy()
    batch = np.array(rows)
    fits = batch.dtype.kind in "iu" and np.array_equal(batch, batch.astype(np.int32))
    return batch.astype(np.int32) if fits else batch
