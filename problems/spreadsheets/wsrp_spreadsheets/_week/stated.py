"""Reads the days that each row of the visits sheet states."""

import contextlib

from wsrp_spreadsheets._cells import words
from wsrp_spreadsheets._cells.days import DayHeading, Days, day_heading, days, on, union
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import text_of
from wsrp_spreadsheets._cells.times import Moment
from wsrp_spreadsheets._files.sheet import Cell, Unreadable
from wsrp_spreadsheets._tables.table import Row, Table

LONGEST_NUMBERING = 3
"""`Mon 2` is a second column for Mondays, but `Mon 11` is one Monday."""


def day_columns(table: Table) -> dict[int, DayHeading]:
    """The columns that are headed by a day, such as `Mon`, by position."""
    found: dict[int, DayHeading] = {}
    for index in table.indices("weekday"):
        if heading := day_heading(table.layout.meant(table.header.titles[index])):
            numbers = {other.number for other in found.values() if other.days == heading.days}
            if numbers - {heading.number} and max(*numbers, heading.number) > LONGEST_NUMBERING:
                message = "is on the same weekday as another column. Head each with its full date."
                table.report.fault(table.header.spot(table.header.line.number, index), message)
            found[index] = heading
    return found


def has_patterns(table: Table) -> bool:
    """Whether the sheet has ticks for days, or cells that name several weekdays."""
    for index in table.indices("days"):
        style = table.style(index)
        for cell in set(style.cells):
            with contextlib.suppress(Unreadable):  # it is reported in its own row
                if len(days(cell, style).weekdays) > 1:
                    return True
    return "weekday" in table


class StatedDays:
    """Reads a row's date, or else its weekdays and ticks."""

    def __init__(self, table: Table) -> None:
        self._ticks = day_columns(table)
        # On a single day nothing hangs on these cells, so one that is unreadable does no harm.
        self._may_differ = {
            name: len({text for cell in table.cells(name) if (text := text_of(cell))}) > 1
            for name in ("date", "days")
        }

    def of(self, row: Row, start: Moment | None) -> Days | None:
        """None if the row names no day."""
        dated = on(start.date) if start and start.date else self._named(row, "date")
        ticked = [h.days for i, h in self._ticks.items() if _is_ticked(row, i)]
        pattern = union(filter(None, [self._named(row, "days"), *ticked]))
        if not dated or pattern == Days():
            return dated or (pattern if pattern != Days() else None)
        if len(set(dated.dates)) == 1 and len(pattern.weekdays) == 1 and not pattern.spans:
            return on(dated.dates[0]._replace(weekday=min(pattern.weekdays)))
        if dated != pattern:
            message = "has both a date and a pattern of days. Keep one of them."
            row.table.report.fault(row.spot("date", "start"), message)
        return dated

    def _named(self, row: Row, column: str) -> Days | None:
        return row.get(column, days if self._may_differ[column] else _days_or_warning)


def _is_ticked(row: Row, index: int) -> bool:
    return index in row.filled("weekday") and bool(row.read(index, words.flag))


def _days_or_warning(cell: Cell, style: Style) -> Days | None:
    try:
        return days(cell, style)
    except Unreadable as error:
        style.warn(f"{error} It was not used.")
        return None
