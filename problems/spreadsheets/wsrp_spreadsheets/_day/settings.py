"""Reads the settings sheet: the fields of a day that belong to no visit or worker."""

from typing import Any

from wsrp import Fault, suggest
from wsrp_spreadsheets._cells import numbers
from wsrp_spreadsheets._cells.text import quoted, text_of, words
from wsrp_spreadsheets._tables.table import Row, Table

_TRAVEL = {"speedkmh": "speed_kmh", "speed": "speed_kmh", "detour": "detour"}
_EXAMPLES = ("name", "speed_kmh", "detour", "weight cost", "weight preference")

Path = tuple[str | int, ...]


class Settings:
    """`fields` are those of an instance file."""

    def __init__(self, table: Table | None) -> None:
        self.fields: dict[str, Any] = {"weights": {}, "travel": {}}
        self._rows: dict[Path, Row] = {}
        if table and table.require("setting") and table.require("value"):
            for row in table.rows:
                self._read(row)

    def _read(self, row: Row) -> None:
        path = _path(words(text_of(row.cell("setting"))))
        if not path:
            advice = suggest(text_of(row.cell("setting")), _EXAMPLES)
            advice = advice or f" Write one such as {', '.join(_EXAMPLES)}."
            row.fault("setting", f"{quoted(row.cell('setting'))} is not a setting.{advice}")
        elif (first := self._rows.setdefault(path, row)) is not row:
            row.fault("setting", f"is also set in row {first.line.number}. Keep one.")
        elif path == ("name",):
            self.fields["name"] = text_of(row.cell("value"))
        elif (value := row.get("value", numbers.number)) is not None:
            self.fields[path[0]][path[1]] = value

    def row_of(self, fault: Fault) -> Row | None:
        return self._rows.get(fault.path)


def _path(parts: list[str]) -> tuple[str, ...]:
    rest = [part for part in parts if part not in ("weight", "weights")]
    if len(rest) == 1 and len(parts) == 2:
        return "weights", rest[0]
    if field := _TRAVEL.get("".join(parts)):
        return "travel", field
    return ("name",) if parts == ["name"] else ()
