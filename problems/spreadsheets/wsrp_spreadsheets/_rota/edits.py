"""The notes in a rota, and warnings of what was typed in it to no effect."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from wsrp import Instance, Visit, clock
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import quoted, text_of
from wsrp_spreadsheets._cells.times import DAY, moment
from wsrp_spreadsheets._files.sheet import Cell, Unreadable
from wsrp_spreadsheets._rota import memory
from wsrp_spreadsheets._rota.memory import Planned
from wsrp_spreadsheets._tables.table import Row

_FIRST_RELEASE_NOTES = (
    "{visit} is outside the (?:areas|hours) of {worker}",
    "{visit} lacks a worker",
    r"{worker} would reach {visit} \d+ min after its start",
    "{worker} lacks a skill for {visit}, or is excluded from it",
    r"{worker} starts {visit} \d+ min late",
    "{visit} breaks its link to the visit that it is after",
    "{visit} is pinned or past, yet has {worker}",
    "{worker} is absent, yet has {visit}",
)
"""Rotas without a record had their breaches in the column `note`. Those are no one's notes."""


class Slot(NamedTuple):
    """A row that names one of the day's visits, as it now reads and as it was written."""

    row: Row
    visit: Visit
    worker: str
    start: float
    planned: Planned | None


def notes_by_visit(rows: Iterable[tuple[str, Row]]) -> dict[str, str]:
    """The rows of one visit may each have a note, or the same one."""
    found: dict[str, dict[str, None]] = {}
    for visit, row in rows:
        found.setdefault(visit, {}).update(dict.fromkeys(_notes(visit, row)))
    return {visit: " ".join(notes) for visit, notes in found.items() if notes}


def _notes(visit: str, row: Row) -> Iterator[str]:
    for note in row.gather("note", _text):
        for sentence in _FIRST_RELEASE_NOTES if memory.is_of_first_release(row.table) else ():
            pattern = sentence.format(visit=re.escape(visit), worker="[^.]{1,200}")
            note = re.sub(rf"{pattern}\.", "", note).strip()
        if note:
            yield note


def _text(cell: Cell, style: Style) -> list[str]:
    return [_unprotected(cell)]


def _unprotected(cell: Cell) -> str:
    """Without the apostrophe that keeps text in a CSV file from running as a formula."""
    return re.sub(r"^'(?=[=+\-@'])", "", text_of(cell))


def warn_of_ignored_edits(slots: Sequence[Slot], instance: Instance) -> None:
    """Some columns only show what the day's own sheets say, so typing there changes nothing."""
    names = {worker.id: worker.name or "" for worker in instance.workers}
    for slot in slots:
        _check_end(slot)
        if not slot.planned or slot.planned.visit != slot.visit.id:
            continue
        day_name = instance.day_name(slot.visit.day)
        if slot.worker == slot.planned.worker and _differs(slot, "name", names.get(slot.worker)):
            message = f"is not read, and {slot.visit.id} stays with {slot.worker or 'nobody'}."
            _warn(slot, "name", f"{message} To change that, type in the column worker.")
        if slot.planned.day == slot.visit.day and _differs(slot, "day", day_name):
            message = f"is not read, and {slot.visit.id} stays on {day_name}."
            _warn(slot, "day", f"{message} To move it, edit the visits' own sheet.")
        if _differs(slot, "visit notes", slot.visit.notes):
            message = "is not what the day says, and is dropped."
            _warn(slot, "visit notes", f"{message} Type your own notes in the column note.")


def _differs(slot: Slot, column: str, expected: str | None) -> bool:
    shown = _unprotected(slot.row.cell(column))
    return bool(shown) and shown != _unprotected(expected or "")


def _check_end(slot: Slot) -> None:
    # The start of a row without a worker is not read.
    if not slot.row.has("end") or not (slot.worker or slot.planned):
        return
    # An end that was left alone when the start was moved is no wish for another length.
    starts = [slot.start, slot.planned.start] if slot.planned else [slot.start]
    # An event, such as an overrun, may have given the visit another length than the sheets do.
    duration = (slot.planned and slot.planned.duration) or slot.visit.duration
    with contextlib.suppress(Unreadable):
        typed = moment(slot.row.cell("end"), slot.row.style("end")).minutes
        apart = ((typed - start - duration) % DAY for start in starts)
        if any(min(minutes, DAY - minutes) <= 1 for minutes in apart):
            return
    visit, end = slot.visit, clock(slot.start + duration)
    message = f"is not used: {visit.id} lasts {duration:g} min, and so ends at {end}."
    _warn(slot, "end", f"{message} To change its length, edit the day's visits.")


def _warn(slot: Slot, column: str, message: str) -> None:
    cell = slot.row.cell(column)
    with contextlib.suppress(Unreadable):
        if column == "end":
            cell = clock(moment(cell, slot.row.style(column)).minutes)
    spot = slot.row.spot(column)
    slot.row.table.report.warn(spot, f"{quoted(cell)} {message}", f"the column {column}")
