"""Reads skills that have a column each, with yes or no in it."""

import re

from wsrp_spreadsheets._cells import words
from wsrp_spreadsheets._cells.text import Names, key, listed, means_nothing, quoted, text_of
from wsrp_spreadsheets._day.opening import Tables
from wsrp_spreadsheets._tables.glossary import is_extra, skill_in
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row, Table

_AROUND_A_SKILL = re.compile(
    r"^(needs?|requires?|has|can|trained in)[ _]|[ _](needed|required|trained|training|qualified)\b"
    r"|\(?\by/n\b\)?|\?",
    re.IGNORECASE,
)


class Ticks:
    """A column is a skill if it says so, or if it holds ticks and the other side knows the skill.

    The visits and clients are one side, and the workers the other.
    """

    def __init__(self, tables: Tables) -> None:
        self._skills: dict[Table, dict[int, str]] = {}
        candidates = {table: _candidates(table) for table in tables.of_people}
        for table, columns in candidates.items():
            is_workers = table in tables.of_workers
            known = Names()
            for other in tables.of_people:
                if (other in tables.of_workers) != is_workers:
                    for skill in [*candidates[other].values(), *_listed_skills(other)]:
                        known.add(skill)
            self._claim(table, columns, known)
            if not is_workers:
                self._warn_of_unclaimed(table, columns)

    def _claim(self, table: Table, columns: dict[int, str], known: Names) -> None:
        stated = [index for index in columns if skill_in(_heading(table, index))]
        guessed = [index for index in columns if index not in stated and columns[index] in known]
        self._skills[table] = {index: columns[index] for index in sorted(stated + guessed)}
        if stated or guessed:
            table.header.indices["ticked_skills"] = list(self._skills[table])
        if filled := [index for index in guessed if table.style(index).cells]:
            titles = listed(table.header.titles[index] for index in filled)
            message = f"columns read as skills: {titles}. To confirm one, head it 'Skill: NAME'."
            table.report.warn(Spot(table.sheet), message)

    def _warn_of_unclaimed(self, table: Table, columns: dict[int, str]) -> None:
        for index in sorted(columns.keys() - self._skills[table].keys()):
            style = table.style(index)
            if any(words.meaning(cell, style, words.YES_OR_NO) for cell in style.cells):
                style.warn(
                    "has ticks, and the workers have no skill of this name. "
                    f"If it is a required skill, head it {quoted('Skill: ' + columns[index])}."
                )

    def skills(self, row: Row) -> list[str]:
        ticked = (index for index in row.filled("ticked_skills") if row.read(index, words.flag))
        return [self._skills[row.table][index] for index in ticked]


def _heading(table: Table, index: int) -> str:
    return table.layout.meant(table.header.titles[index])


def _candidates(table: Table) -> dict[int, str]:
    """The skill that each column would be."""
    found = {}
    for index in table.spare():
        heading = _heading(table, index)
        if skill := skill_in(heading):
            found[index] = skill
        elif not is_extra(heading) and _holds_ticks(table, index):
            found[index] = _AROUND_A_SKILL.sub("", heading).strip() or heading
    return found


def _holds_ticks(table: Table, index: int) -> bool:
    """A few other words are slips, to be refused later; but 1 and 0 may well be numbers."""
    style = table.style(index)
    cells = [cell for cell in style.cells if not means_nothing(cell)]
    ticks = [cell for cell in cells if words.meaning(cell, style, words.YES_OR_NO) is not None]
    worded = [cell for cell in ticks if not key(text_of(cell)).isdigit()]
    return len(ticks) == len(cells) or 2 * len(worded) >= len(cells)


def _listed_skills(table: Table) -> set[str]:
    cells = {cell for cell in table.cells("skills") if isinstance(cell, str)}
    return {item.strip() for cell in cells for item in re.split(r"[;,|\r\n]", cell)}
