"""The rota as a workbook."""

import io
import itertools
import re
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

import wsrp
from wsrp_report._attention import attention
from wsrp_report._columns import HEADER, Value, row
from wsrp_report._rounds import Call, Rota, Round

LONGEST_TITLE = 31
WIDEST_COLUMN = 70

_BOLD = Font(bold=True)
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_HEADING, _HARD, _SOFT = (PatternFill("solid", fgColor=c) for c in ("DDE6F0", "F9D9D6", "FCEFCB"))
_NOT_IN_TITLES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ufffe\uffff\U00010000-\U0010ffff]|^'|'$")
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

Rows = Iterable[tuple[Sequence[Value], Any]]
"""Each row's values, and its fill or None."""


def workbook(score: wsrp.Score) -> bytes:
    book, rota = Workbook(), Rota(score)
    book.remove(book.active)
    sheet = _add_table(book, "Rota", HEADER, ((row(call), _fill(call)) for call in rota.calls))
    sheet.auto_filter.ref = sheet.dimensions
    _add_attention(book, score)
    if changes := wsrp.changes(score):
        rows = ([c.visit, "; ".join(c.before), "; ".join(c.after), c.message] for c in changes)
        _add_table(book, "Changes", ("visit", "was", "now", "change"), ((r, None) for r in rows))
    taken = {"rota", "attention", "changes", "history"}  # Excel keeps the last for itself
    for round_ in rota.rounds:
        _add_round(book, _title(round_.worker.id, taken), round_)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _add_attention(book: Any, score: wsrp.Score) -> None:
    rows: Rows = [
        (["mend" if i.hard else "check", i.visit, i.worker, i.message], _HARD if i.hard else _SOFT)
        for i in attention(score)
    ] or [(["", "", "", "Nothing needs attention."], None)]
    _add_table(book, "Attention", ("to do", "visit", "worker", "what is wrong"), rows)


def _add_round(book: Any, title: str, round_: Round) -> None:
    rows = ((row(call)[1:], _fill(call)) for call in round_.calls)
    sheet = _add_table(book, title, HEADER[1:], rows, top=4)
    _put(sheet.cell(1, 1), round_.worker.id).font = Font(bold=True, size=14)
    day = f"{wsrp.clock(max(round_.leaves, 0))} to {wsrp.clock(round_.returns)}"
    _put(sheet.cell(2, 1), f"{day}, travel included. To change the plan, edit the sheet Rota.")
    sheet.page_setup.fitToHeight = 1


def _add_table(book: Any, title: str, header: Sequence[str], rows: Rows, top: int = 1) -> Any:
    sheet = book.create_sheet(title)
    widths = [0] * len(header)
    for number, (values, fill) in enumerate([(header, _HEADING), *rows], top):
        for column, value in enumerate(values):
            cell = _put(sheet.cell(number, column + 1), value)
            widths[column] = max(widths[column], len(value) if isinstance(value, str) else 5)
            if fill:
                cell.fill = fill
            if number == top:
                cell.font = _BOLD
            elif isinstance(value, str) and len(value) > WIDEST_COLUMN:
                cell.alignment = _WRAPPED
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = min(width, WIDEST_COLUMN) + 4
    sheet.freeze_panes = f"A{top + 1}"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    return sheet


def _put(cell: Any, value: Value) -> Any:
    """Text is stored and formatted as text, so that it is no formula even once it is edited."""
    if isinstance(value, timedelta):
        cell.value, cell.number_format = value, "[hh]:mm"
    elif isinstance(value, str):
        cell.value = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value) or None
        cell.number_format = "@"
        if value:
            cell.data_type = "s"
    else:
        cell.value = value
    return cell


def _fill(call: Call) -> Any:
    if any(breach.hard for breach in call.breaches):
        return _HARD
    return _SOFT if call.breaches else None


def _title(name: str, taken: set[str]) -> str:
    """A sheet title that Excel accepts, as near to the name as can be."""
    endings = itertools.chain([""], (f" ({number})" for number in itertools.count(2)))
    titles = (_NOT_IN_TITLES.sub("_", name[: LONGEST_TITLE - len(end)]) + end for end in endings)
    title = next(title for title in titles if title.casefold() not in taken)
    taken.add(title.casefold())
    return title
