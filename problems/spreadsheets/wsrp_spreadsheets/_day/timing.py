"""Reads when a visit starts, and how long it lasts."""

from typing import Any

from wsrp import clock
from wsrp_spreadsheets._cells import durations, words
from wsrp_spreadsheets._cells.shifts import Span, spans
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import means_nothing, quoted
from wsrp_spreadsheets._cells.times import DAY, NOON, Moment, moment, until
from wsrp_spreadsheets._files.sheet import Cell
from wsrp_spreadsheets._tables.table import Row


def read_start(row: Row) -> Moment | None:
    start = row.need("start", moment, "a time such as 09:30")
    if start and start.minutes >= 2 * DAY:
        row.fault("start", f"{quoted(row.cell('start'))} is days later. Write a time before 48:00.")
    return start


def read_times(row: Row, start: Moment | None) -> dict[str, Any]:
    duration = row.get("duration", durations.visit_length)
    end = _later(row, "end", start)
    if not row.has("duration") and not row.has("end"):
        row.need("duration", durations.visit_length, "the minutes, such as 45")
        if "duration" not in row.table:
            row.need("end", moment, "a time such as 10:15")
    if start and end is not None:
        length = round(end - start.minutes, 9)
        if length == 0:
            row.fault("end", "is the same as the start. Make it later.")
        elif duration and abs(length - duration) > 0.5:
            row.fault(
                "end",
                f"is {length:g} minutes after the start, but the duration is {duration:g}. "
                "Correct one of them; for a window, use the column 'latest_start'.",
            )
        duration = duration or length
    latest = _later(row, "latest_start", start)
    return {
        "start": start and start.minutes,
        "duration": duration,
        "latest_start": latest,
        "later_windows": row.gather("later_windows", _windows),
        "ends_in_window": row.get("ends_in_window", words.flag),
        "hard_window": row.get("hard_window", words.flag),
    }


def _windows(cell: Cell, style: Style) -> list[Span]:
    return [] if means_nothing(cell) else spans(cell, style)


def _later(row: Row, column: str, start: Moment | None) -> float | None:
    """A time that follows the start, perhaps past midnight."""
    later = row.get(column, moment)
    if not (start and later):
        return None
    minute = until(start, later)
    guessed = minute != later.minutes and not (
        start.date and later.date and start.date != later.date
    )
    if minute < start.minutes or (guessed and minute - start.minutes > NOON):
        row.fault(
            column,
            f"{quoted(row.cell(column))} is before the start, {clock(start.minutes)}. "
            f"Make it later; for the next day, write {clock(later.minutes + DAY)}.",
        )
    elif column == "end" and minute - start.minutes > DAY:
        row.fault(column, "is more than a day after the start. Correct it.")
    else:
        return minute
    return None
