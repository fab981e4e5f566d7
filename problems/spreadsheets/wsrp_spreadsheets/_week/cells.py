"""Lays the days that a cell names on the calendar."""

import contextlib
import datetime as dt

from wsrp_spreadsheets._cells.dates import ORDERS, Date, certain
from wsrp_spreadsheets._cells.days import Days, days
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import plain, quoted
from wsrp_spreadsheets._files.sheet import Cell, Unreadable
from wsrp_spreadsheets._tables.table import Row, Table
from wsrp_spreadsheets._week.calendar import Calendar, UnknownDay, likely_orders, possible_orders

_OPEN_ENDS = {"ongoing", "open", "tbc", "until further notice", "ufn"}


class DayCells:
    """The cells of one table. A column's other dates help to tell day from month."""

    def __init__(self, table: Table, calendar: Calendar) -> None:
        self._table, self._calendar = table, calendar
        self._orders: dict[int, list[int]] = {}

    def named(self, row: Row, index: int, *, is_vital: bool = False) -> list[int] | None:
        """The planned days in a cell; or None, if that cannot be told.

        Where a single day has no date, the cell is passed over with a warning, unless it is vital.
        """

        def parse(cell: Cell, style: Style) -> list[int] | None:
            try:
                return self._calendar.days_in(days(cell, style), self._orders_of(index))
            except UnknownDay as error:
                if is_vital or len(self._calendar.days) > 1:
                    raise
                style.warn(f"was not used, as {error}")
                return None

        return row.read(index, parse)

    def between(self, row: Row, first: str, last: str) -> list[int] | None:
        """The planned days from the date in one column to that in another. Either may be empty."""
        begin, end = row.get(first, _one_date), row.get(last, _one_date)
        if not (begin or end):
            return None
        indices = row.filled(first) + row.filled(last)
        orders = [order for order in ORDERS if all(order in self._orders_of(i) for i in indices)]
        span = begin or certain(dt.date.min), end or certain(dt.date.max)
        try:
            return self._calendar.days_in(Days(spans=(span,)), orders or ORDERS)
        except UnknownDay as error:
            self._table.style(indices[0]).warn(f"was not used, as {error}")
        except Unreadable as error:
            row.fault(first if begin else last, str(error))
        return None

    def _orders_of(self, index: int) -> list[int]:
        """Shifts lie within one plan, but leave and the like may be months apart."""
        if index not in self._orders:
            style, dates = self._table.style(index), set()
            for cell in set(style.cells):
                with contextlib.suppress(Unreadable):  # it is reported in its own row
                    dates.update(days(cell, style).dates)
            are_shifts = index in self._table.indices("date") + self._table.indices("days")
            orders = likely_orders if are_shifts else possible_orders
            self._orders[index] = orders(dates, self._calendar.first_date) or list(ORDERS)
        return self._orders[index]


def _one_date(cell: Cell, style: Style) -> Date | None:
    if plain(cell) in _OPEN_ENDS:
        return None
    dates = set(days(cell, style).dates)
    if len(dates) != 1:
        raise Unreadable(f"{quoted(cell)} is not one date. Write as in 2030-01-31.")
    return dates.pop()
