"""Scores equal chromosomes once. In a settled population, most children have a twin."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._jit.lazy import kernel
from wsrp._jit.rows import Rows, are_equal, copy_row

if TYPE_CHECKING:
    from wsrp._cost.problem import Problem

BUCKET_BITS = 8


def evaluate_once_each(problem: Problem, plans: Ints) -> Floats:
    """The same costs as `problem._evaluate(plans)`."""
    distinct = np.empty(plans.shape, np.int32)
    place = np.empty(len(plans), np.intp)
    count = _list_distinct(plans, np.empty(1 << BUCKET_BITS, np.int32), distinct, place)
    distinct.setflags(write=False)
    return problem._evaluate(distinct[:count]).take(place)


@kernel
def _list_distinct(plans: Ints, buckets: Ints, distinct: Ints, place: Rows) -> int:
    """Copy plans to `distinct` and count them, so that `distinct[place]` equals `plans`.

    A bucket remembers only its latest plan. A twin that is missed so is merely scored again.
    """
    for bucket in range(len(buckets)):
        buckets[bucket] = -1
    count = 0
    for row in range(len(plans)):
        index = _bucket(plans[row])
        if buckets[index] < 0 or not are_equal(plans[row], distinct[buckets[index]]):
            copy_row(plans, row, distinct, count)
            buckets[index] = count
            count += 1
        place[row] = buckets[index]
    return count


@kernel(inline=True)
def _bucket(genes: Ints) -> np.uint32:
    """A multiplicative hash. The casts keep it in 32 bits, of which a core does eight at once."""
    total = np.uint32(0)
    for slot in range(len(genes)):
        total = np.uint32(total + np.uint32(genes[slot]) * np.uint32(2 * slot + 1))
    return np.uint32(np.uint32(total * np.uint32(0x9E3779B1)) >> (32 - BUCKET_BITS))
