"""A mixed-integer program, written down a block of rows or columns at a time."""

from typing import Any

import highspy
import numpy as np

from wsrp import Floats, Ints


class Program:
    """Minimises. Every column lies between 0 and its `upper`, and has a feasible `start`."""

    def __init__(self, offset: float) -> None:
        self._offset = offset
        self._columns: list[Floats] = []
        self._rows: list[Floats] = []
        self._entries: list[Floats] = []

    def columns(self, cost: Any, start: Any, upper: Any = 1, whole: bool = True) -> Ints:
        """Adds variables, and returns their numbers."""
        return _append(self._columns, cost, start, upper, whole)

    def rows(self, count: int, lower: Any, upper: Any) -> Ints:
        """Adds constraints, each a sum that lies between two limits, and returns their numbers."""
        return _append(self._rows, np.broadcast_to(lower, count), upper)

    def put(self, rows: Any, columns: Any, values: Any = 1) -> None:
        """Adds value × column to the sum of each row."""
        _append(self._entries, rows, columns, values)

    def load_into(self, highs: Any) -> None:
        cost, start, upper, whole = np.hstack(self._columns)
        # Huge costs blunt HiGHS's arithmetic, so those that cannot beat the start are left out.
        most_to_spend = cost @ start - np.minimum(cost, 0) @ upper
        useless = (whole > 0) & (start == 0) & (cost > most_to_spend)
        cost[useless] = upper[useless] = 0
        row_lower, row_upper = np.hstack(self._rows)
        entries = np.hstack(self._entries)
        by_column = np.argsort(entries[1], kind="stable")
        rows, columns, values = entries[:, by_column]
        first_entry_of_column = np.searchsorted(columns, np.arange(len(cost)))
        status = highs.passModel(
            len(cost),
            len(row_lower),
            len(values),
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            self._offset,
            cost,
            np.zeros(len(cost)),
            upper,
            row_lower,
            row_upper,
            first_entry_of_column.astype(np.int32),
            rows.astype(np.int32),
            np.ascontiguousarray(values),
            whole.astype(np.int32),
        )
        if status == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused the model")
        solution = highspy.HighsSolution()
        solution.col_value = start
        highs.setSolution(solution)


def _append(blocks: list[Floats], *fields: Any) -> Ints:
    """Adds a block, and returns the indices of its members."""
    begin = sum(block.shape[1] for block in blocks)
    blocks.append(np.array(np.broadcast_arrays(*fields), dtype=float))
    return np.arange(begin, begin + blocks[-1].shape[1], dtype=np.int32)
