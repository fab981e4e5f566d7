"""Reads the hours that a row of the workers sheet gives: shifts, breaks, or none at all."""

import re
from collections.abc import Sequence

from wsrp_spreadsheets._cells import durations, words
from wsrp_spreadsheets._cells.shifts import Span, shift, spans, without
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import means_nothing, plain, quoted, text_of
from wsrp_spreadsheets._cells.times import DAY, Moment, moment, until
from wsrp_spreadsheets._files.sheet import Cell
from wsrp_spreadsheets._tables.table import Row

Hours = list[Span] | None
"""None is a day off, and no span at all is any time."""

_SHIFT_PAIRS = (
    ("shift_start", "shift_end"),
    ("shift_start_2", "shift_end_2"),
    ("shift_start_3", "shift_end_3"),
)
HOURS_COLUMNS = ("available", "further_shifts", *(start for start, _ in _SHIFT_PAIRS))


def usual_hours(row: Row) -> Hours:
    """From the columns that name no day."""
    listed = [*row.table.indices("available"), *row.table.indices("further_shifts")]
    # A dash alone could mean no hours or no limit, so it is only passed over beside hours.
    filled = [index for index in listed if text_of(row.at(index))]
    meaningful = [index for index in filled if not means_nothing(row.at(index))]
    pairs = [pair for names in _SHIFT_PAIRS if (pair := _columns(row, *names))]
    in_pairs = [_between(row, *pair) for pair in pairs]
    in_lists = [in_cell(row, index) for index in meaningful or ([] if any(in_pairs) else filled)]
    if None in in_lists and not any(in_lists):
        return None
    if not any(in_lists + in_pairs) and means_nothing(cell := row.cell("shift_start")):
        fix = "If they do not work, write OFF; else give their hours."
        row.fault("shift_start", f"{quoted(cell)} gives no hours. {fix}")
    return joined(in_lists + in_pairs)


def joined(parts: Sequence[Hours]) -> Hours:
    """Someone who is off for one shift still works the other."""
    shifts = [span for part in parts for span in part or ()]
    return None if None in parts and not shifts else shifts


def in_cell(row: Row, index: int) -> Hours:
    table = row.table
    alike = table.indices("weekday") if index in table.indices("weekday") else [index]
    if plain(row.at(index)) == "x" and any(table.style(i).has_digits for i in alike):
        message = "among hours, 'x' could mean working or off. Write the hours, or OFF."
        table.report.fault(table.header.spot(row.line.number, index), message)
    works = words.works(row.at(index), table.style(index))
    if works is None:
        return row.read(index, spans) or []
    return [] if works else None


def _columns(row: Row, start: str, end: str) -> tuple[int, int] | None:
    """The positions of a start and an end, if the row fills one."""
    table = row.table
    if (row.has(start) or row.has(end)) and table.require(start) and table.require(end):
        return table.indices(start)[0], table.indices(end)[0]
    return None


def _between(row: Row, start: int, end: int) -> Hours:
    """The span that is given by two columns."""
    table, cell = row.table, row.at(start)
    if not plain(cell)[:1].isdigit() and words.works(cell, table.style(start)) is False:
        return None
    for index, wanted in ((start, "starts, as it has an end"), (end, "ends, as it has a start")):
        if not text_of(row.at(index)) or means_nothing(row.at(index)):
            spot = table.header.spot(row.line.number, index)
            table.report.fault(spot, f"has no value. Write when the shift {wanted}.")
            return []
    begin = row.read(start, moment)
    span = begin and row.read(end, lambda at, style: shift(begin, moment(at, style), at, style))
    return [span] if span else []


def hours_of_a_day(row: Row, edges: Sequence[tuple[int, str]]) -> Hours:
    """From the columns of one day, each with its position and `start`, `end` or neither."""
    filled = row.filled("weekday")
    starts = [index for index, edge in edges if edge == "start"]
    ends = [index for index, edge in edges if edge == "end"]
    if len(starts) != len(ends):
        spot = row.table.header.spot(row.table.header.line.number, max(starts + ends))
        row.table.report.fault(spot, "needs a column for both the start and the end. Add one.")
    pairs = [pair for pair in zip(starts, ends, strict=False) if set(pair).intersection(filled)]
    parts = [in_cell(row, index) for index, edge in edges if not edge and index in filled]
    parts += [_between(row, *pair) for pair in pairs]
    return joined(parts) if parts else None


def day_limits(row: Row, shifts: list[Span]) -> dict[str, float | None]:
    """The limits that a row sets on a day with these shifts."""
    least, most = (row.get(column, durations.hours) for column in ("min_hours", "max_hours"))
    if least and most is not None and least > most:
        message = "is more than their most hours, so no plan can be feasible. Lower it."
        row.warn("min_hours", message, "hours that are due")
    leaves, returns = (
        row.get(column, moment) for column in ("earliest_departure", "latest_return")
    )
    is_home_to_home = row.get("home_to_home", words.flag)
    if shifts and is_home_to_home:
        leaves = leaves or Moment(min(start for start, _ in shifts))
        returns = returns or Moment(max(end for _, end in shifts))
    begins = leaves or Moment(min((start for start, _ in shifts), default=0))
    return {
        "min_minutes": least,
        "max_minutes": most,
        "earliest_departure": leaves and leaves.minutes,
        "latest_return": returns and until(begins, returns),
    }


def less_breaks(row: Row, shifts: list[Span]) -> list[Span]:
    breaks = [span for index in row.filled("break") for span in row.read(index, _break) or ()]
    if pair := _columns(row, "break_start", "break_end"):
        breaks += _between(row, *pair) or []
    for pause in breaks:
        remaining = without(shifts or [(0, 2 * DAY)], pause)
        if not remaining:
            spot = row.spot("break", "break_start")
            row.table.report.fault(spot, "takes up the whole shift. Shorten it, or write OFF.")
        elif remaining == shifts and "weekday" not in row.table:
            message = "is outside their hours. Is it written on the 24-hour clock?"
            row.table.report.warn(row.spot("break", "break_start"), message, "breaks out of hours")
        shifts = remaining or shifts
    return shifts


def _break(cell: Cell, style: Style) -> list[Span]:
    """A break that has only a length cannot be cut out of a shift."""
    if re.search(r"\d.*(-|\bto\b).*\d", plain(cell)):
        return spans(cell, style)
    if words.works(cell, style) is not False:
        style.warn(
            "breaks without a start and an end were not used. Write as in 12:00-12:30; or set "
            "lunch_minutes, and wsrp finds a time."
        )
    return []
