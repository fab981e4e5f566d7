"""What a planner has typed into a rota. Each edit is kept, or else warned of."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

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


def keep_edits(slots: Sequence[Slot], run: dict[str, Any]) -> None:
    """Enter the notes in the plan's `run`, and pin what was changed by hand."""
    by_visit: dict[str, list[Slot]] = {}
    for slot in slots:
        by_visit.setdefault(slot.visit.id, []).append(slot)
    planned: dict[str, list[Planned]] = {}
    for slot in slots:
        if slot.planned:
            planned.setdefault(slot.planned.visit, []).append(slot.planned)
    for visit, own in by_visit.items():
        if notes := dict.fromkeys(note for slot in own for note in _notes(slot)):
            memory.entry(run, "notes")[visit] = " ".join(notes)
        if visit in planned:
            _pin_changes(own, planned[visit], run)


def _pin_changes(slots: Sequence[Slot], planned: Sequence[Planned], run: dict[str, Any]) -> None:
    """A worker who was typed in stays on the visit. With a new start, all of the visit stays."""
    visit = slots[0].visit
    team = [slot.worker for slot in slots if slot.worker]
    before = [row.worker for row in planned if row.worker]
    is_moved = any(slot.worker and slot.start != planned[0].start for slot in slots)
    if visit.latest_start is None and slots[0].start == visit.start:
        is_moved = False  # it only follows the day's sheets
    if set(team) == set(before) and not is_moved:
        return
    pins = memory.entry(run, "pins")
    earlier = pins.pop(visit.id, None)
    was_pinned = earlier if isinstance(earlier, list) else []
    kept = [worker for worker in team if worker not in before or worker in was_pinned]
    if team and (is_moved or earlier == []):
        pins[visit.id] = []
    elif kept:
        pins[visit.id] = kept


def _notes(slot: Slot) -> Iterator[str]:
    is_first_release = "wait minutes" in slot.row.table and memory.COLUMN not in slot.row.table
    for note in slot.row.gather("note", _text):
        for sentence in _FIRST_RELEASE_NOTES if is_first_release else ():
            pattern = sentence.format(visit=re.escape(slot.visit.id), worker="[^.]{1,200}")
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
    with contextlib.suppress(Unreadable):
        typed = moment(slot.row.cell("end"), slot.row.style("end")).minutes
        apart = ((typed - start - slot.visit.duration) % DAY for start in starts)
        if any(min(minutes, DAY - minutes) <= 1 for minutes in apart):
            return
    visit, end = slot.visit, clock(slot.start + slot.visit.duration)
    message = f"is not used: {visit.id} lasts {visit.duration:g} min, and so ends at {end}."
    _warn(slot, "end", f"{message} To change its length, edit the day's visits.")


def _warn(slot: Slot, column: str, message: str) -> None:
    cell = slot.row.cell(column)
    with contextlib.suppress(Unreadable):
        if column == "end":
            cell = clock(moment(cell, slot.row.style(column)).minutes)
    spot = slot.row.spot(column)
    slot.row.table.report.warn(spot, f"{quoted(cell)} {message}", f"the column {column}")
