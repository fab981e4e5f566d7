"""Works out on which of the planned days each worker works, and at what hours."""

from typing import Any

from wsrp_spreadsheets._cells import words
from wsrp_spreadsheets._cells.days import Days
from wsrp_spreadsheets._cells.shifts import Span
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import plain
from wsrp_spreadsheets._day import hours
from wsrp_spreadsheets._files.sheet import Cell, Unreadable
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row, Table
from wsrp_spreadsheets._week.calendar import Calendar, likely_orders
from wsrp_spreadsheets._week.cells import DayCells
from wsrp_spreadsheets._week.stated import day_columns


class Roster:
    """The workers sheet, laid on the calendar."""

    def __init__(self, table: Table, calendar: Calendar, days_with_visits: set[int]) -> None:
        self._table, self._calendar = table, calendar
        self._cells = DayCells(table, calendar)
        self._some_have_hours = any(_has_hours(row) for row in table.rows)
        self._columns_by_day = self._lay_out_columns()
        if self._columns_by_day is not None:
            self._warn_of_missing_columns(days_with_visits - self._columns_by_day.keys())

    def fields(self, rows: list[Row]) -> dict[str, Any] | None:
        """A worker's hours, limits and `days`; or None, if they work on none of the days."""
        by_day: dict[int, list[tuple[Row, list[Span]]]] = {}
        for row in rows:
            for day, spans in self._shifts(row, is_only_row=len(rows) == 1).items():
                by_day.setdefault(day, []).append((row, spans))
        shifts = {day: _whole_day(by_day[day]) for day in sorted(by_day)}
        if not shifts:
            return None
        first = shifts[min(shifts)]
        usual = {
            field: value
            for field, value in first.items()
            if all(shift[field] == value for shift in shifts.values())
        }
        if usual == first and len(shifts) == len(self._calendar.days):
            return {**usual, "days": []}
        listed = [
            {"day": day} | {field: shift[field] for field in shift if field not in usual}
            for day, shift in shifts.items()
        ]
        return {**usual, "days": listed}

    def _lay_out_columns(self) -> dict[int, list[tuple[int, str]]] | None:
        """For each day, the columns that are headed by it. None, if no heading is a day."""
        table, calendar = self._table, self._calendar
        headings = day_columns(table)
        dates = [date for heading in headings.values() for date in heading.days.dates]
        orders = likely_orders(dates, calendar.first_date)
        is_undated_week = calendar.first_date is None and len(set(dates)) <= 7
        columns: dict[int, list[tuple[int, str]]] = {}
        for index, heading in headings.items():
            try:
                named = _by_weekday(heading.days) if is_undated_week else heading.days
                for day in calendar.days_in(named, orders):
                    columns.setdefault(day, []).append((index, heading.edge))
            except Unreadable as error:
                table.report.fault(table.header.spot(table.header.line.number, index), str(error))
                return None
        return columns if headings else None

    def _warn_of_missing_columns(self, missing: set[int]) -> None:
        if missing:
            labels = ", ".join(map(self._calendar.label, sorted(missing)))
            message = f"has no column for {labels}, so nobody works then. Add one."
            self._table.report.warn(Spot(self._table.sheet), message)

    def _shifts(self, row: Row, is_only_row: bool) -> dict[int, list[Span]]:
        if not _is_at_work(row) or (usual := hours.usual_hours(row)) is None:
            return {}
        shifts = {}
        for day in self._working_days(row, is_only_row):
            today: hours.Hours = usual
            if self._columns_by_day is not None:
                today = hours.hours_of_a_day(row, self._columns_by_day.get(day, []))
            if today is not None:
                if not (today or usual or _has_hours(row)) and self._some_have_hours:
                    message = "has no hours, so they were taken to work at any time. Or write OFF."
                    spot = row.spot(*hours.HOURS_COLUMNS)
                    row.table.report.warn(spot, message, "workers without hours")
                shifts[day] = hours.less_breaks(row, today or usual)
        return shifts

    def _working_days(self, row: Row, is_only_row: bool) -> list[int]:
        working = set(self._calendar.days)
        for index in (row.filled("date") or row.filled("days"))[:1]:
            named = self._cells.named(row, index, is_vital=not is_only_row)
            working = working if named is None else set(named)
        for index in row.filled("days_off"):
            cell, style = row.at(index), self._table.style(index)
            # A 1 is more likely a count of days than a yes.
            is_off = None if plain(cell) == "1" else words.meaning(cell, style, words.YES_OR_NO)
            if is_off or (is_off is None and words.works(cell, style) is False):  # such as "Sick"
                return []
            if is_off is None:
                working -= set(self._cells.named(row, index) or ())
        working -= set(self._cells.between(row, "leave_from", "leave_until") or ())
        return sorted(working)


def _whole_day(parts: list[tuple[Row, list[Span]]]) -> dict[str, Any]:
    """A day's fields, from the rows that give its shifts. The first to set a limit sets it."""
    is_any_time = not all(spans for _, spans in parts)
    available = [] if is_any_time else [span for _, spans in parts for span in spans]
    limits: dict[str, float | None] = {}
    for row, _ in parts:
        for field, value in hours.day_limits(row, available).items():
            limits[field] = value if limits.get(field) is None else limits[field]
    return {"available": available, **limits}


def _by_weekday(named: Days) -> Days:
    """`Mon 4 Jan` is good enough for a week that has no dates."""
    dates = set(named.dates)
    weekday = dates.pop().weekday if len(dates) == 1 else None
    return named if weekday is None else Days(frozenset([weekday]))


def _has_hours(row: Row) -> bool:
    return any(row.filled(column) for column in hours.HOURS_COLUMNS)


def _is_at_work(row: Row) -> bool:
    answers = [row.read(index, words.worker_status) for index in row.filled("status")]
    answers += [row.read(index, _says_works) for index in row.filled("active")]
    return False not in answers


def _says_works(cell: Cell, style: Style) -> bool:
    works = words.works(cell, style)
    return words.flag(cell, style) if works is None else works
