"""What the reader of each format yields."""

from typing import Any, NamedTuple

UNCALCULATED = "#UNCALCULATED!"
"""The text of a formula that has no stored value."""

Rows = dict[int, list[Any]]
"""The rows that hold anything, by their index from 0. An empty cell is ""."""

HIDDEN = "is hidden"
STRUCK = "has text that is struck out"
Marks = dict[int, str]
"""The rows that are `HIDDEN` or `STRUCK`, by their index."""

Block = tuple[tuple[int, int], tuple[int, int]]
"""The first and last (row, column) of merged cells."""


class Refusal(Exception):
    """Its argument is a key of `workbook._REFUSALS`."""


class Grid(NamedTuple):
    name: str
    rows: Rows
    merged: list[Block]
    marks: Marks

    def unmerged(self) -> Rows:
        """A cell that is merged downwards counts in each of its rows."""
        last = max(self.rows, default=0)
        for (top, left), (bottom, _) in self.merged:
            if left < len(self.rows.get(top, ())):
                for row in filter(None, map(self.rows.get, range(top + 1, min(bottom, last) + 1))):
                    row.extend([""] * (left + 1 - len(row)))
                    row[left] = self.rows[top][left]
        return self.rows


def filled(rows: list[list[Any]]) -> Rows:
    return {index: row for index, row in enumerate(rows) if row.count("") < len(row)}
