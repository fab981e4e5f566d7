"""Reads the settings sheet: the fields of a day that belong to no visit or worker."""

import re
from pathlib import Path
from typing import Any

import attrs

from wsrp import Fault, suggest
from wsrp_spreadsheets._cells import durations, numbers
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import key, plain, quoted, text_of, words
from wsrp_spreadsheets._day import rules
from wsrp_spreadsheets._day.own_words import own_word
from wsrp_spreadsheets._files.sheet import Cell, Unreadable
from wsrp_spreadsheets._layouts.settings import SETTING_NAMES
from wsrp_spreadsheets._tables.table import Parser, Row, Table
from wsrp_spreadsheets._week.request import Request

KM_A_MILE = 1.609344

Place = tuple[str | int, ...]

_FIELDS: dict[str, tuple[Place, Parser[Any]]] = {
    "name": (("name",), lambda cell, style: text_of(cell)),
    "rules": (("preset",), lambda cell, style: "-".join(words(text_of(cell)))),
    "speed_kmh": (("travel", "speed_kmh"), numbers.number),
    "bicycle_speed_kmh": (("travel", "bicycle", "speed_kmh"), numbers.number),
    "foot_speed_kmh": (("travel", "foot", "speed_kmh"), numbers.number),
    "detour": (("travel", "detour"), numbers.number),
    "driving_factor": (("travel", "driving_factor"), numbers.number),
    "parking_minutes": (("travel", "parking_minutes"), durations.minutes),
    **{name: (("rules", name), parser) for name, parser in rules.PARSERS.items()},
}
"""The settings that are one field of an instance file each: where it is, and how it is read."""

_WEIGHTS = {"part_staffed": 20_000}
"""These hold unless they are set: one carer must not be sent to a lift that takes two."""

_ORDERS = {"dayfirst": 0, "dmy": 0, "dd/mm/yyyy": 0, "monthfirst": 1, "mdy": 1, "mm/dd/yyyy": 1}
_EXAMPLES = (*(column.name for column in SETTING_NAMES.columns), "weight cost", "weight waiting")


class Settings:
    """`fields` are those of an instance file. `files` are named for the reading of roads."""

    def __init__(self, table: Table | None) -> None:
        self.fields: dict[str, Any] = {"weights": dict(_WEIGHTS), "travel": {}, "rules": {}}
        self.files: dict[str, Path] = {}
        self.request = Request()
        self._rows: dict[str, Row] = {}
        self._sources: dict[Place, Row] = {}
        if table and table.require("setting") and table.require("value"):
            for row in table.rows:
                if not own_word(row.cell("setting")):
                    self._add(row)
        self._read_fields()
        self._read_dates()
        for name in ("map", "postcodes"):
            if file := self._value(name, lambda cell, style: text_of(cell)):
                self.files[name] = Path(self._rows[name].table.sheet.file).parent / file

    def row_of(self, fault: Fault) -> Row | None:
        """The row that sets a faulty field. A rule that none sets is the preset's."""
        preset = self._rows.get("rules") if fault.path[:1] == ("rules",) else None
        return self._sources.get(fault.path, preset)

    def _add(self, row: Row) -> None:
        written = text_of(row.cell("setting"))
        name = _name(written)
        if not name:
            advice = suggest(written, _EXAMPLES) or f" Write one of {', '.join(_EXAMPLES)}."
            row.fault("setting", f"{quoted(written)} is not a setting.{advice}")
        elif (first := self._rows.setdefault(name, row)) is not row:
            row.fault("setting", f"is also set in row {first.line.number}. Keep one.")

    def _value(self, name: str, parser: Parser[Any]) -> Any:
        """The unit is that of the setting's name, and the other rows say nothing about it."""
        if not (row := self._rows.get(name)):
            return None
        unit = next((h.unit for h in SETTING_NAMES.headings(row.cell("setting"))), "")

        def parse(cell: Cell, style: Style) -> Any:
            def warn(message: str) -> None:
                row.warn("value", message)

            marks = style.decimal_marks
            own = attrs.evolve(style, cells=[cell], unit=unit, sheet_marks=marks, warn=warn)
            return parser(cell, own)

        return row.get("value", parse)

    def _read_fields(self) -> None:
        for name, row in self._rows.items():
            if name.startswith("weight "):
                self._set(("weights", name.split()[1]), self._value(name, numbers.number), row)
            elif name in _FIELDS:
                place, parser = _FIELDS[name]
                value = self._value(name, parser)
                in_miles = value and "mph" in words(text_of(row.cell("setting")))
                self._set(place, value * KM_A_MILE if in_miles else value, row)

    def _set(self, place: Place, value: Any, row: Row) -> None:
        if value is not None:
            self._sources[place] = row
            fields: dict[Any, Any] = self.fields
            for step in place[:-1]:
                fields = fields.setdefault(step, {})
            fields[place[-1]] = value

    def _read_dates(self) -> None:
        request = self._value("date_order", _with_order) or Request()
        request = self._value("week_start", request.for_a_week) or request
        request = self._value("date", request.asking) or request
        self.request = request._replace(is_stored=request.period is not None)


def _name(written: str) -> str:
    """Such as `detour` or `weight travel_time`; or nothing, if there is no such setting."""
    parts = words(written)
    group = [part for part in parts if part not in ("weight", "weights")]
    if group and len(group) == len(parts) - 1:
        return "weight " + "_".join(group)
    # An aside could be a unit that is not known, as in "speed (m/s)".
    bare = re.sub(r"\((hours|hrs|h|minutes|mins?)\)", "", written.casefold())
    fitting = SETTING_NAMES.headings(" ".join(parts))
    fitting = fitting or SETTING_NAMES.headings(" ".join(words(bare)))
    return fitting[0].column.name if fitting else ""


def _with_order(cell: Cell, style: Style) -> Request:
    if (order := _ORDERS.get(key(plain(cell)))) is None:
        raise Unreadable(f"{quoted(cell)} is not an order. Write day first, or month first.")
    return Request(orders=(order,))
