"""Reads a travel sheet: a labelled matrix, or a row for each trip."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp import Floats
from wsrp_spreadsheets._cells import durations, numbers
from wsrp_spreadsheets._cells.style import Style, decimal_marks
from wsrp_spreadsheets._cells.text import Names, check_value, key, means_nothing, quoted, text_of
from wsrp_spreadsheets._files.delimited import HEADER_WITHIN
from wsrp_spreadsheets._files.sheet import Cell, Line, Sheet, Unreadable, is_blank
from wsrp_spreadsheets._tables.columns import Layout, unit_of
from wsrp_spreadsheets._tables.report import Report, Spot
from wsrp_spreadsheets._tables.table import Parser, Row, Table

MOST_PLACES = 4_000

_STATED_UNIT = re.compile(r"(?:\bin |\(|^)(\w+)\)?$")
_KM_IN = {"metres": 0.001, "miles": 1.609344}


class Trips(NamedTuple):
    """Tables from each label to each other, with NaN where the sheet is silent."""

    labels: list[str]
    minutes: Floats | None
    distance: Floats | None


def read_trips(
    sheet: Sheet, layout: Layout, wanted: Names, report: Report, *, timed: bool
) -> Trips | None:
    """The trips between `wanted` labels. A matrix holds minutes if `timed`, else distances."""
    named = layout.header(sheet)[1]
    if len(named) > 1 and named & {"from", "to"}:
        return _from_rows(Table(sheet, layout, report), wanted, timed)
    return _Matrix(sheet, wanted, report, timed).read()


def _distance(cell: Cell, style: Style) -> float:
    text, _, word = text_of(cell).rpartition(" ")
    if text and (unit := unit_of(word)) in ("km", *_KM_IN):
        return numbers.number(text, style) * _KM_IN.get(unit, 1)
    return numbers.number(cell, style) * _KM_IN.get(style.unit, 1)


def _plain_numbers(cells: list[Cell], parser: Parser[float], style: Style) -> Floats | None:
    """A quick way through millions of bare numbers; None if any cell needs more thought."""
    if len(style.decimal_marks) != 1 or (style.day_fractions and not style.unit):
        return None
    [mark], texts = style.decimal_marks, list(map(str, cells))
    if not re.fullmatch(rf"[0-9{mark} ]*", "".join(texts)):
        return None
    try:
        values = np.array([text.replace(",", ".") or "nan" for text in texts], dtype=float)
        per_unit = parser(3600.0, style) / 3600
    except (ValueError, Unreadable):
        return None
    return None if (values > 1e9).any() else values * per_unit


def _first_filled(line: Line) -> int:
    return next((index for index, cell in enumerate(line.cells) if not is_blank(cell)), 0)


class _Labels:
    """Numbers the wanted labels of a sheet as they are met."""

    def __init__(self, wanted: Names) -> None:
        self.found: list[str] = []
        self._wanted = wanted
        self._by_key: dict[str, int] = {}
        self._by_cell: dict[Cell, int | None] = {}

    def index(self, cell: Cell) -> int | None:
        if cell not in self._by_cell:
            text = text_of(cell)
            self._by_cell[cell] = self._number(text) if text and text in self._wanted else None
        return self._by_cell[cell]

    def _number(self, text: str) -> int:
        if self._by_key.setdefault(key(text), len(self.found)) == len(self.found):
            self.found.append(text)
        return self._by_key[key(text)]

    def empty_table(self) -> Floats:
        return np.full((len(self.found),) * 2, np.nan)


def _from_rows(table: Table, wanted: Names, timed: bool) -> Trips | None:
    if not all(list(map(table.require, ("from", "to", "minutes" if timed else "distance")))):
        return None
    labels = _Labels(wanted)
    trips = []
    for row in table.rows:
        origin, destination = labels.index(row.cell("from")), labels.index(row.cell("to"))
        if origin is not None and destination is not None:
            trips.append((origin, destination, row))
    table.name_unused()
    if len(labels.found) > 2 * MOST_PLACES:
        table.report.fault(Spot(table.sheet), "names too many places. Split the day by region.")
        return None
    minutes = _column(trips, "minutes", durations.minutes, labels) if timed else None
    distance = _column(trips, "distance", _distance, labels) if "distance" in table else None
    return Trips(labels.found, minutes, distance)


def _column(
    trips: list[tuple[int, int, Row]], name: str, parser: Parser[float], labels: _Labels
) -> Floats:
    table = labels.empty_table()
    rows = [row for _, _, row in trips]
    quick = (
        _plain_numbers([r.cell(name) for r in rows], parser, rows[0].style(name)) if rows else None
    )
    values = [row.get(name, parser) for row in rows] if quick is None else quick.tolist()
    for (origin, destination, row), value in zip(trips, values, strict=True):
        if value is None or math.isnan(value):
            continue
        if abs(table[origin, destination] - value) > 0:
            trip = f"from {quoted(row.cell('from'))} to {quoted(row.cell('to'))}"
            row.fault(name, f"an earlier row has another value {trip}. Keep one.")
        if origin == destination and value and name == "minutes":
            _warn_of_standing_trip(row.table.report, row.spot(name), row.cell("from"), value)
        table[origin, destination] = value
    return table


def _warn_of_standing_trip(report: Report, spot: Spot, place: Cell, minutes: float) -> None:
    message = (
        f"it takes {minutes:g} minutes from {quoted(place)} to itself, so nobody can make two "
        "visits there back to back. Write 0, unless that is meant."
    )
    report.warn(spot, message, "trips from a place to itself")


class _Matrix:
    """Origins down the side, destinations along the top, and perhaps a unit in the corner."""

    def __init__(self, sheet: Sheet, wanted: Names, report: Report, timed: bool) -> None:
        self.sheet, self.report, self.timed = sheet, report, timed
        self.wanted, self.labels = wanted, _Labels(wanted)

    def read(self) -> Trips | None:
        counts = [self._count(line.cells) for line in self.sheet.lines[:HEADER_WITHIN]]
        # Numbered places make minutes look like labels, so the first good row wins, not the best.
        top = next((i for i, count in enumerate(counts) if count > max(counts) / 2), None)
        body = self.sheet.lines[top + 1 :] if top is not None else ()
        if top is None or not body:
            self.report.fault(
                Spot(self.sheet),
                "has neither the columns from, to and minutes, nor a matrix with the names of "
                "the places along its top and down its side. Add those headings.",
            )
            return None
        header = list(self.sheet.lines[top].cells)
        side = min(map(_first_filled, body[:HEADER_WITHIN]))
        if not is_blank(header[0]) and side == 0 and len(body[0].cells) == len(header) + 1:
            header = header if is_blank(body[0].cells[-1]) else ["", *header]  # R omits the corner
        unit = self._unit(top, header[: side + 1])
        table = self._table(Line(self.sheet.lines[top].number, header), body, side, unit)
        return Trips(self.labels.found, *((table, None) if self.timed else (None, table)))

    def _unit(self, top: int, corner: list[Cell]) -> str:
        """In a title only `in seconds` or `(seconds)` counts, for `rush hour` names no unit."""
        titles = [self.sheet.name, *(c for line in self.sheet.lines[:top] for c in line.cells[:20])]
        stated = [word for title in titles for word in _STATED_UNIT.findall(text_of(title))]
        units = (unit_of(text_of(text)) for text in reversed([*stated, *corner]))
        return next(filter(None, units), "")

    def _count(self, cells: Sequence[Cell]) -> int:
        return len(
            {key(t) for cell in cells[: 2 * MOST_PLACES] if (t := text_of(cell)) in self.wanted}
        )

    def _table(self, header: Line, body: Sequence[Line], side: int, unit: str) -> Floats:
        tops = [(i, Spot(self.sheet, header.number, i), c) for i, c in enumerate(header.cells)]
        columns = self._numbered(tops[side + 1 :])
        sides = [
            (i, Spot(self.sheet, line.number, side), (line.cells[side:] or [""])[0])
            for i, line in enumerate(body)
        ]
        rows = self._numbered(sides)
        table = self.labels.empty_table()
        sample = [cell for line in body[:20] for cell in line.cells[side + 1 :]]
        style = Style(sample, unit, decimal_marks(self.sheet), lambda message: None)
        if (
            style.unit
            and (style.unit in durations.MINUTES_IN) != self.timed
            and style.unit != "metres"
        ):
            wanted = "travel times" if self.timed else "distances"
            self.report.fault(Spot(self.sheet), f"is in {style.unit}, but should hold {wanted}.")
            return table
        for origin, index in rows.items():
            line = body[index]
            if not all(map(is_blank, line.cells[len(header.cells) :])):
                message = "has more cells than there are places along the top. Remove the others."
                self.report.fault(Spot(self.sheet, line.number), message)
            table[origin, list(columns)] = self._values(line, list(columns.values()), header, style)
            if self.timed and (standing := table[origin, origin]) > 0:
                place = header.cells[columns[origin]]
                spot = Spot(self.sheet, line.number, columns[origin], text_of(place))
                _warn_of_standing_trip(self.report, spot, place, standing)
        return table

    def _numbered(self, cells: list[tuple[int, Spot, Cell]]) -> dict[int, int]:
        """From each label's number to its position."""
        positions: dict[int, int] = {}
        for position, spot, cell in cells:
            number = self.labels.index(cell)
            if number is not None and positions.setdefault(number, position) != position:
                self.report.fault(spot, f"{quoted(cell)} is there twice. Keep one.")
        return positions

    def _values(self, line: Line, columns: list[int], header: Line, style: Style) -> Floats:
        cells = [line.cells[index] if index < len(line.cells) else "" for index in columns]
        parser = durations.minutes if self.timed else _distance
        if (quick := _plain_numbers(cells, parser, style)) is not None:
            return quick
        values = np.full(len(cells), np.nan)
        for at, (index, cell) in enumerate(zip(columns, cells, strict=True)):
            try:
                if not is_blank(cell) and not means_nothing(cell):
                    check_value(cell)
                    values[at] = parser(cell, style)
            except Unreadable as error:
                spot = Spot(self.sheet, line.number, index, text_of(header.cells[index]))
                self.report.fault(spot, str(error))
        return values
