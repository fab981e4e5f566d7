"""Which days the user asks for, by `--date` or in the settings."""

import datetime as dt
from typing import NamedTuple

from wsrp_spreadsheets._cells.dates import ORDERS
from wsrp_spreadsheets._cells.days import days
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import quoted
from wsrp_spreadsheets._files.sheet import Cell, Unreadable
from wsrp_spreadsheets._week.calendar import (
    MOST_DAYS,
    STATE_THE_ORDER,
    Period,
    both_readings,
    likely_orders,
    period_of,
)


class Request(NamedTuple):
    """A `period`, or `weekdays`, or those weekdays of that period. `orders` are for all dates.

    A period that `is_stored` comes from the settings, where it may be left over from last week.
    """

    period: Period | None = None
    weekdays: frozenset[int] = frozenset()
    orders: tuple[int, ...] = ORDERS
    is_stored: bool = False

    def asking(self, cell: Cell, style: Style) -> "Request":
        """This request, with the date, span of dates or weekdays that a cell or option names."""
        named = days(cell, style)
        if not named.spans:
            return self._replace(weekdays=named.weekdays)
        if named.weekdays or len(named.spans) > 1:
            raise Unreadable(f"{quoted(cell)} is a list. Write a span: 2030-01-07..2030-01-13.")
        if not all(date.has_year for date in named.dates):
            raise Unreadable(f"{quoted(cell)} has no year. Write as in 2030-01-31.")
        orders = [order for order in likely_orders(named.dates, None) if order in self.orders]
        periods = {period_of(named.dates, order, None) for order in orders}
        if len(periods) > 1:
            raise Unreadable(f"{both_readings(*named.dates)}. {STATE_THE_ORDER}")
        if not periods or named.dates[0].read(orders[0]) != min(periods).first:
            raise Unreadable(f"{quoted(cell)} names no days. Check its order and its weekdays.")
        period = periods.pop()
        if period.length > MOST_DAYS:
            raise Unreadable(f"{quoted(cell)} is {period.length} days. Plan {MOST_DAYS} at most.")
        return Request(period, frozenset(), self.orders)

    def for_a_week(self, cell: Cell, style: Style) -> "Request":
        """This request, with the seven days from a date."""
        period = self.asking(cell, style).period
        if not period or period.length > 1 or period.first.year == dt.MAXYEAR:
            raise Unreadable(f"{quoted(cell)} is not one date. Write as in 2030-01-07.")
        return self._replace(period=Period(period.first, period.first + dt.timedelta(days=6)))
