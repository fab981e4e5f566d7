"""What the readers of the visits and the workers share."""

from typing import Any, NamedTuple

import attrs

from wsrp import suggest
from wsrp_spreadsheets._cells.lists import Vocabulary, plain_items
from wsrp_spreadsheets._cells.text import Names, key, means_nothing, quoted, text_of
from wsrp_spreadsheets._day.places import Places
from wsrp_spreadsheets._files.sheet import Unreadable
from wsrp_spreadsheets._tables.table import Row, Table


class Record(NamedTuple):
    """A visit or a worker: its row, and its fields as an instance file has them."""

    row: Row
    fields: dict[str, Any]


@attrs.frozen
class Context:
    """The names that the two sheets have in common."""

    places: Places
    skills: Vocabulary
    areas: Vocabulary
    workers: Vocabulary


def shared_context(visits: Table | None, workers: Table | None) -> Context:
    """If a sheet could not be read, the other is still checked as far as it can be."""
    lists = [c for t in (visits, workers) if t for c in t.cells("skills", "preferred_skills")]
    named_areas = map(text_of, visits.cells("area") if visits else ())
    areas = Names(area for area in named_areas if area and not means_nothing(area))
    ids = Names(filter(None, (row.name("id") for row in workers.rows) if workers else ()))
    return Context(
        Places(),
        skills=Vocabulary(plain_items(lists), Names().adopt),
        areas=Vocabulary(areas, Names().adopt),
        workers=Vocabulary(ids, lambda name: known(name, ids, "worker") if workers else name),
    )


def known(name: str, names: Names, kind: str) -> str:
    if found := names.find(name):
        return found
    advice = suggest(name, names.exact) or f" Correct it, or add that {kind}."
    raise Unreadable(f"there is no {kind} {quoted(name)}.{advice}")


def read_ids(table: Table, kind: str) -> list[str]:
    """Each row's id. A faulty one is replaced, so that the rest can be checked."""
    ids: dict[str, Row] = {}
    alike: dict[str, str] = {}
    for row in table.rows:
        name = row.name("id")
        if not name:
            row.fault("id", f"is empty. Give the {kind} an id, or remove the row.")
        elif name in ids:
            fix = "Give each its own id"
            fix += ", or put all of a worker's shifts in one cell." if kind == "worker" else "."
            row.fault("id", f"{quoted(name)} is also in row {ids[name].line.number}. {fix}")
        elif (other := alike.setdefault(key(name), name)) != name:
            message = f"{quoted(name)} and {quoted(other)} were taken for two {kind}s. Are they?"
            table.report.warn(row.spot("id"), message, "ids that look alike")
        ids[name if name and name not in ids else f"(row {row.line.number})"] = row
    return list(ids)


def levels(row: Row, column: str, vocabulary: Vocabulary) -> dict[str, float]:
    found: dict[str, float] = {}
    for name, level in row.gather(column, vocabulary.levels):
        if found.setdefault(name, level) != level:
            row.fault(column, f"{quoted(name)} has two levels. Keep one.")
    return found


def names(row: Row, column: str, vocabulary: Vocabulary) -> list[str]:
    return list(dict.fromkeys(row.gather(column, vocabulary.names)))
