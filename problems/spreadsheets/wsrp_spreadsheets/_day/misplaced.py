"""Warns of facts that decide who may go, and stand where they have no effect."""

import re
from typing import Any

from wsrp_spreadsheets._cells.text import key, quoted, text_of
from wsrp_spreadsheets._day.needs import GENDERS
from wsrp_spreadsheets._day.places import address_of
from wsrp_spreadsheets._day.records import Record
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row, Table

_CALLED_OFF = re.compile(r"\b(cancell?ed|in hospital)\b", re.IGNORECASE)
_TAKES_TWO = re.compile(r"\b(double[ -]?(up|handed)|(two|2) carers|2:1)\b", re.IGNORECASE)
_ONE_GENDER = re.compile(r"\b((fe)?males?|(wo)?men)( \w+)? only\b", re.IGNORECASE)
_AWAY = re.compile(r"\b(sick|annual leave|on leave|on holiday|day off|off today)\b", re.IGNORECASE)

_SAME_FACT = {
    "excluded_workers": (),
    "worker_gender": ("preferred_gender", "female_only", "male_only"),
    "skills": ("ticked_skills",),
    "workers_needed": ("double_up",),
    "preferred_workers": (),
    "area": (),
}
"""The columns that say who may go to a client, each with the others that can say the same."""
_TRUE_OF_A_CLIENT = ("excluded_workers", "worker_gender")


def warn_of_misplaced_facts(visits: list[Record], workers: list[Record]) -> None:
    _facts_on_one_row(visits)
    for visit in visits:
        facts = _facts(visit.fields)
        _warn_of_remarks(visit, _CALLED_OFF, "To leave it out, give it the status cancelled.")
        if "workers_needed" not in facts:
            _warn_of_remarks(visit, _TAKES_TWO, "If it takes two, set workers_needed to 2.")
        if "worker_gender" not in facts:
            _warn_of_remarks(visit, _ONE_GENDER, "Say so in a column worker_gender.")
    for worker in workers:
        _warn_of_remarks(worker, _AWAY, "To plan without them, give them the status off.")


def _warn_of_remarks(record: Record, telling: re.Pattern[str], advice: str) -> None:
    """Planners often say in a remark what they have no column for."""
    row, fields = record
    for remark in (fields.get("type"), fields.get("notes"), *fields["extra"].values()):
        if isinstance(remark, str) and telling.search(remark):
            message = f"says {quoted(remark)}, which changes nothing. {advice}"
            row.table.report.warn(row.spot(), message, "remarks that change nothing")


def _facts_on_one_row(visits: list[Record]) -> None:
    """A client's place carries over to their other rows, so a planner may think that all does."""
    by_client: dict[str, dict[Row, dict[str, Any]]] = {}
    for row, fields in visits:
        by_client.setdefault(fields["client"] or fields["location"], {})[row] = fields
    for rows in by_client.values():
        placed = {row for row in rows if _gives_place(row)}
        facts = {row: _facts(fields) for row, fields in rows.items()}
        stated_in = {name: row for row in reversed(rows) for name in facts[row]}
        for row in rows:
            # Other facts often differ between a client's visits, and are only missed on a bare row.
            expected = stated_in if placed and row not in placed else _TRUE_OF_A_CLIENT
            for name in expected:
                if name in stated_in and name not in facts[row]:
                    _warn_of_lost_fact(row, name, stated_in[name])


def _facts(fields: dict[str, Any]) -> list[str]:
    genders = [skill for skill in fields["skills"] if key(skill) in GENDERS]
    values = fields | {
        "worker_gender": genders,
        "workers_needed": (fields["workers_needed"] or 1) > 1,
    }
    return [name for name in _SAME_FACT if values[name]]


def _warn_of_lost_fact(row: Row, name: str, other: Row) -> None:
    columns = [column for column in (name, *_SAME_FACT[name]) if column in row.table]
    is_silent = not any(text_of(row.at(i)) for c in columns for i in row.table.indices(c))
    if columns and is_silent:
        message = (
            f"is empty, and what row {other.line.number} says of this client does not carry over. "
            "Repeat it, or put it on a sheet Clients; or write - if it does not hold here."
        )
        row.table.report.warn(row.spot(*columns), message, "facts on one row only")


def _gives_place(row: Row) -> bool:
    return row.has("latitude") or row.has("coordinates") or bool(address_of(row))


def warn_of_marks(table: Table) -> None:
    """Rows are hidden or struck out for many reasons, so they are read, and each is named."""
    for row in table.rows:
        if row.line.mark:
            message = f"{row.line.mark}, and was read like any other. To leave it out, delete it"
            spot = Spot(table.sheet, row.line.number)
            table.report.warn(spot, f"{message} or give it a status.", "marked rows")
