"""What the readers of the visits, the clients and the workers share."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from wsrp_spreadsheets._cells import words
from wsrp_spreadsheets._cells.lists import Vocabulary
from wsrp_spreadsheets._cells.text import key, quoted
from wsrp_spreadsheets._tables.table import Row, Table


class Record(NamedTuple):
    """A visit or a worker: its row, and its fields as an instance file has them."""

    row: Row
    fields: dict[str, Any]


def full_name(row: Row, column: str) -> str:
    """A person's name, from one column or from its parts."""
    whole, surname = row.text(column), row.text("surname")
    if whole and surname.casefold() in whole.casefold():
        return whole
    return " ".join(filter(None, [row.text("first_name") or whole, surname]))


def checked_ids(rows: Sequence[Row], ids: Sequence[str | None], kind: str, fix: str) -> list[str]:
    """The rows' ids. A faulty one is replaced, so that the rest can be checked."""
    checked: dict[str, Row] = {}
    alike: dict[str, str] = {}
    for row, name in zip(rows, ids, strict=True):
        if not name:
            row.fault("id", f"is empty. Give the {kind} an id, or remove the row.")
        elif name in checked:
            row.fault("id", f"{quoted(name)} is also in row {checked[name].line.number}. {fix}")
        elif (other := alike.setdefault(key(name), name)) != name:
            message = f"{quoted(name)} and {quoted(other)} were taken for two {kind}s. Are they?"
            row.warn("id", message, "ids that look alike")
        checked[name if name and name not in checked else f"(row {len(checked)})"] = row
    return list(checked)


def levels(row: Row, column: str, vocabulary: Vocabulary) -> dict[str, float]:
    found: dict[str, float] = {}
    for name, level in row.gather(column, vocabulary.levels):
        if found.setdefault(name, level) != level:
            row.fault(column, f"{quoted(name)} has two levels. Keep one.")
    return found


def names(row: Row, column: str, vocabulary: Vocabulary) -> list[str]:
    return list(dict.fromkeys(row.gather(column, vocabulary.names)))


def check_active_cells(table: Table) -> None:
    """Among ticks for who is active, an empty cell could be a no, or could be forgotten."""
    for index in table.indices("active"):
        style = table.style(index)
        if any(words.works(cell, style) for cell in style.cells):
            for row in table.rows:
                if index not in row.filled("active"):
                    spot = table.header.spot(row.line.number, index)
                    table.report.fault(spot, "is empty, and others say yes. Write yes or no.")
