"""A table over slots and workers that stores equal rows once."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from wsrp._arrays import Flags, Ints, frozen


@attrs.frozen(eq=False)
class SharedRows:
    """Indexed `[slots]` or `[slots, workers]`, like the full table.

    A term's row mostly follows from the visit's area, skills or length, so few rows differ.
    """

    rows: NDArray[Any]
    row_of: Ints  # [slot]

    def __getitem__(self, index: Any) -> Any:
        slots, workers = index if isinstance(index, tuple) else (index, slice(None))
        return self.rows[self.row_of[slots], workers]

    def positive(self) -> SharedRows:
        """Whether each cell is above 0."""
        flags: Flags = self.rows > 0
        return SharedRows(flags, self.row_of)


def share_rows(table: NDArray[Any]) -> SharedRows:
    if not table.strides[0]:  # one row, broadcast
        return SharedRows(table[:1], frozen(np.zeros(len(table)), np.int32))
    first_with: dict[bytes, int] = {}
    firsts = [first_with.setdefault(row.tobytes(), slot) for slot, row in enumerate(table)]
    first_with.clear()
    kept, row_of = np.unique(np.array(firsts, dtype=int), return_inverse=True)
    return SharedRows(table[kept], frozen(row_of, np.int32))
