"""The array types that cross the plugin boundary."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records = NDArray[Any]

CELLS_IN_A_BLOCK = 250_000

SLACK = 1e-6
"""Minutes by which a time may pass a limit without breaching it."""

UNASSIGNED = -1
"""The worker of an empty slot."""


def frozen(values: ArrayLike, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """A read-only, contiguous view or copy: the one layout that kernels are compiled for."""
    array = np.ascontiguousarray(values, dtype)
    if array.flags.writeable:
        array = array.view()
        array.setflags(write=False)
    return array


def checked_workers(values: Any, shape: tuple[int, ...], least: int, count: int) -> Ints:
    """A private copy of `values`, fit for kernels. Raises ValueError, saying what they are."""
    array = np.asarray(values)
    if array.shape != shape:
        raise ValueError(f"an array of shape {array.shape}, not {shape}")
    if array.dtype.kind not in "iu":
        raise ValueError(f"an array of {array.dtype}, not of integers")
    if array.size and (array.min() < least or array.max() >= count):
        unknown = array[(array < least) | (array >= count)][0]
        raise ValueError(f"the unknown worker {unknown} (workers are 0 to {count - 1})")
    copy = array.astype(np.int32, order="C")
    copy.flags.writeable = False
    return copy


def records(count: int, **fields: DTypeLike) -> Records:
    """An array of zeroed records. Kernels read a field of one as an attribute."""
    layout = np.dtype(list(fields.items()), align=True)
    return np.zeros(count, np.dtype((np.record, layout)))


def row_blocks(rows: int, columns: int) -> Iterator[slice]:
    """Slices of a large table's rows, so that NumPy's intermediate results stay small."""
    height = max(1, CELLS_IN_A_BLOCK // max(1, columns))
    return (slice(top, top + height) for top in range(0, rows, height))


def plain(value: Any) -> Any:
    """A NumPy scalar or array as Python's own numbers and lists; anything else as it is.

    JSON can hold those, and they do not overflow as a small NumPy type does.
    """
    if isinstance(value, np.floating):
        return float(value)  # `tolist` leaves a long double as it is
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value
