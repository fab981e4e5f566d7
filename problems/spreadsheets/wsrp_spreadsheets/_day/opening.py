"""Finds the tables of a day, and checks that they have the columns that cannot be done without."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from wsrp import InputError
from wsrp_spreadsheets._cells.text import words
from wsrp_spreadsheets._layouts.visits import CLIENTS, VISITS
from wsrp_spreadsheets._layouts.workers import WORKERS
from wsrp_spreadsheets._tables.columns import Layout
from wsrp_spreadsheets._tables.finding import Files
from wsrp_spreadsheets._tables.glossary import Glossary
from wsrp_spreadsheets._tables.layouts import SETTINGS
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Table
from wsrp_spreadsheets._week.stated import has_patterns

MOST_ROWS = 50_000

NAMES_OF_A_CLIENT = ("client", "location", "address", "client_name", "surname")


class Tables(NamedTuple):
    """None stands for a table that is absent, or that cannot be used.

    `more_visits` and `more_workers` are those of a file that is added to the day.
    """

    visits: Table | None
    workers: Table | None
    clients: Table | None
    settings: Table | None
    more_visits: Table | None = None
    more_workers: Table | None = None

    @property
    def of_workers(self) -> list[Table]:
        return [table for table in (self.workers, self.more_workers) if table]

    @property
    def of_people(self) -> list[Table]:
        of_care = (self.visits, self.more_visits, self.clients)
        return [*(table for table in of_care if table), *self.of_workers]


def open_tables(files: Files, glossary: Glossary) -> Tables:
    main, companions = files.main.path, files.main.companions
    visits = _required(files, main, VISITS.speaking(glossary), _holds_visits)
    if not visits and "workers" not in companions and not files.has_spare(main):
        files.report.stop()
    advice = "" if "workers" in companions else "pass --workers FILE"
    path = companions.get("workers", main)
    workers = _required(files, path, WORKERS.speaking(glossary), _holds_workers, advice)
    clients = _optional(files, CLIENTS.speaking(glossary))
    usable_clients = clients if clients and _holds_clients(clients) else None
    added = _added(files, companions["add"], glossary) if "add" in companions else (None, None)
    return Tables(visits, workers, usable_clients, _optional(files, SETTINGS), *added)


def _added(files: Files, path: Path, glossary: Glossary) -> tuple[Table | None, Table | None]:
    """The visits and the workers of a file that may hold either, or both."""
    visits, workers = VISITS.speaking(glossary), WORKERS.speaking(glossary)
    with files.report.collecting():
        sheets = files.sheets(
            path, lambda cell: visits.recognises(cell) or workers.recognises(cell)
        )
        of_visits = [sheet for sheet in sheets if visits.fits(sheet)]
        has_workers = any(workers.fits(sheet) for sheet in sheets if sheet not in of_visits)
        if not (of_visits or has_workers):
            message = "has neither visits nor workers. Give it the headings of one of those sheets."
            raise InputError(message, file=str(path))
        return (
            _required(files, path, visits, _holds_visits) if of_visits else None,
            _required(files, path, workers, _holds_workers) if has_workers else None,
        )
    return None, None


def _required(
    files: Files, path: Path, layout: Layout, is_usable: Callable[[Table], bool], advice: str = ""
) -> Table | None:
    with files.report.collecting():
        table = Table(files.required(path, layout, advice), layout, files.report)
        if is_usable(table):
            return table
    return None


def _optional(files: Files, layout: Layout) -> Table | None:
    with files.report.collecting():
        if sheet := files.optional(files.main.path, layout, layout.recognises):
            return Table(sheet, layout, files.report)
    return None


def _holds_visits(table: Table) -> bool:
    """A missing column is a fault, but the others can still be checked.

    Beside a pattern of days, a column `Start date` says from when the pattern holds.
    """
    headings = [table.layout.meant(table.header.titles[i]) for i in table.indices("date")]
    if list(map(words, headings)) == [["start", "date"]] and has_patterns(table):
        table.header.rename("date", "valid_from")
    named = any(name in table for name in NAMES_OF_A_CLIENT) or table.require("client", "id")
    if table.header.named:
        table.require("start")
        table.require("duration", "end")
    return named and table.has_at_most(MOST_ROWS)


def _holds_workers(table: Table) -> bool:
    """Settles whether a column `end` is a time or a place."""
    table.header.rename("end", "shift_end" if "shift_start" in table else "end_location")
    named = "surname" in table or "first_name" in table or table.require("id")
    return named and table.has_at_most(MOST_ROWS)


def _holds_clients(table: Table) -> bool:
    if not any(name in table for name in ("id", *NAMES_OF_A_CLIENT)):
        message = "was not used, as it has no column 'client'. Give a column that heading."
        table.report.warn(Spot(table.sheet), message)
        return False
    return table.has_at_most(MOST_ROWS)
