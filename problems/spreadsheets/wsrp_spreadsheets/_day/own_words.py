"""Gathers a planner's glossary from the settings, a sheet of headings and `--headings`."""

import re
from collections.abc import Iterator, Sequence

from wsrp import suggest
from wsrp_spreadsheets._cells import words
from wsrp_spreadsheets._cells.style import NO_STYLE
from wsrp_spreadsheets._cells.text import quoted, text_of
from wsrp_spreadsheets._files.sheet import Cell, Sheet, is_blank
from wsrp_spreadsheets._layouts.visits import CLIENTS, VISITS
from wsrp_spreadsheets._layouts.workers import WORKERS
from wsrp_spreadsheets._tables.finding import Files
from wsrp_spreadsheets._tables.glossary import Glossary, is_for_any_sheet
from wsrp_spreadsheets._tables.layouts import DISTANCE, GLOSSARY, SETTINGS, TRAVEL
from wsrp_spreadsheets._tables.report import Report, Spot
from wsrp_spreadsheets._tables.table import Table

_LAYOUTS = (VISITS, WORKERS, CLIENTS, TRAVEL, DISTANCE)
_OWN_WORD = re.compile(r"(?:heading|word)[ :]+(.+)", re.IGNORECASE)

Line = tuple[str, str, Spot]
"""A word, its meaning, and the cell of that."""


def own_word(setting: Cell) -> str | None:
    """The planner's word in a setting such as `heading Klient`."""
    match = _OWN_WORD.fullmatch(text_of(setting))
    return match[1] if match else None


def read_glossary(files: Files) -> Glossary:
    """The other sheets can only be found with it, so its own are looked for by name."""
    main, glossary = files.main.path, Glossary()
    sheets = files.glance(main, GLOSSARY, _recognises, by=VISITS)
    if given := files.main.options.get("headings"):
        sheets.insert(0, files.first(given, GLOSSARY, _recognises))
    lines: list[Line] = []
    for sheet in sheets:
        files.mark_used(sheet)
        lines += _pairs(sheet, files.report)
    for sheet in files.glance(main, SETTINGS, SETTINGS.recognises, by=VISITS):
        lines += _settings(sheet)
    for word, meaning, spot in lines:
        if _is_known(meaning):
            glossary.add(word, meaning)
        else:
            fields = [column.name for layout in _LAYOUTS for column in layout.columns]
            advice = suggest(meaning, fields) or " Write one such as start, skill: hoist, or off."
            files.report.fault(spot, f"{quoted(meaning)} is no heading or word of wsrp's.{advice}")
    return glossary


def _pairs(sheet: Sheet, report: Report) -> Iterator[Line]:
    """From the columns `heading` and `means`; or without those, from each row's first two cells."""
    table = Table(sheet, GLOSSARY, Report(lambda message: None))
    columns = table.indices("heading") + table.indices("means")
    is_headed = len(columns) == 2
    for line in sheet.lines[table.header.body if is_headed else 0 :]:
        filled = dict(_filled(line.cells))
        pair = [index for index in (columns if is_headed else filled) if index in filled][:2]
        if is_headed and line.cells == table.header.line.cells:
            continue
        if len(pair) == 2:
            yield filled[pair[0]], filled[pair[1]], Spot(sheet, line.number, pair[1])
        else:
            message = "was skipped. Write your word in one cell, and wsrp's in the next."
            report.warn(Spot(sheet, line.number), message, "rows that were skipped")


def _filled(cells: Sequence[Cell]) -> list[tuple[int, str]]:
    return [(index, text_of(cell)) for index, cell in enumerate(cells) if not is_blank(cell)]


def _settings(sheet: Sheet) -> Iterator[Line]:
    # What else is wrong with this sheet is said when the settings are read.
    table = Table(sheet, SETTINGS, Report(lambda message: None))
    for row in table.rows:
        if word := own_word(row.cell("setting")):
            yield word, text_of(row.cell("value")), row.spot("value")


def _recognises(cell: Cell) -> bool:
    return GLOSSARY.recognises(cell) or _is_known(cell)


def _is_known(meaning: Cell) -> bool:
    """Whether this is a heading, a sheet's name, a word for a cell, or the hours of a shift."""
    text = text_of(meaning)
    return (
        is_for_any_sheet(text)
        or any(layout.recognises(text) or text.casefold() in layout.titles for layout in _LAYOUTS)
        or any(words.meaning(text, NO_STYLE, table) is not None for table in words.TABLES)
        or text[:1].isdigit()
    )
