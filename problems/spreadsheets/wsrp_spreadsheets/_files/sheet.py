"""A sheet of cells, whatever kind of file it came from."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

import attrs

MOST_CELLS = 17_000_000
"""Enough for a travel matrix of 4,000 places."""

Cell = str | float | dt.time | dt.date | dt.timedelta


class Line(NamedTuple):
    """A row that is not empty, with the number that a spreadsheet program shows beside it.

    A `mark` says how it is set apart, such as `is hidden`.
    """

    number: int
    cells: Sequence[Cell]
    mark: str = ""


@attrs.frozen(eq=False)
class Sheet:
    """A sheet of a workbook has a `name`; a text file has a `delimiter` instead."""

    file: str
    lines: Sequence[Line]
    name: str = ""
    delimiter: str = ""


class Unreadable(Exception):
    """A cell cannot be used. The message says why, and how to mend it."""


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def column_letters(index: int) -> str:
    """A, B, ..., Z, AA, ... for 0, 1, ..."""
    higher, last = divmod(index, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)
