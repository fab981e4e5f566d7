"""Chromosomes inside kernels."""

import numpy as np
from numpy.typing import NDArray

from wsrp._arrays import Ints
from wsrp._jit.lazy import kernel

Rows = NDArray[np.intp]
"""Row numbers, of the type that NumPy indexes with."""


@kernel(inline=True)
def are_workers(batch: Ints, worker_count: int) -> bool:
    largest = np.uint32(0)
    for index in range(batch.size):
        largest = max(largest, np.uint32(batch.flat[index]))  # a negative one wraps round
    return bool(largest < worker_count)


@kernel(inline=True)
def copy_row(source: Ints, row: int, target: Ints, place: int) -> None:
    """`target[place] = source[row]`, which numba is slow to compile and to run."""
    genes, copy = source[row], target[place]
    for slot in range(len(genes)):
        copy[slot] = genes[slot]


@kernel(inline=True)
def are_equal(genes: Ints, others: Ints) -> bool:
    """Whether two chromosomes are the same. Without an early exit, many genes go at once."""
    difference = np.int32(0)
    for slot in range(len(genes)):
        difference = np.int32(difference | (genes[slot] ^ others[slot]))
    return bool(difference == 0)
