"""The workbook's sheets of calls: the rota, and each worker's and client's own."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

import wsrp
from wsrp_report._columns import RECORD, Column, only, rota_columns, with_records, without
from wsrp_report._recognising import SHEET_COUNT
from wsrp_report._rounds import Call, Layout, Round
from wsrp_report._words import day_title, unique_name
from wsrp_report._workbook import figures
from wsrp_report._workbook.cells import Row, add_table, lock

LONGEST_TITLE = 31
HOW_TO_EDIT = "To change the plan, edit the sheet Rota."

_NOT_IN_TITLES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ufffe\uffff\U00010000-\U0010ffff]|^'|'$")
_FOR_CLIENTS = "day", "date", "worker", "name", "start", "end", "type"


def workbook(score: wsrp.Score) -> bytes:
    book, layout = Workbook(), Layout(score)
    book.remove(book.active)
    columns = rota_columns(layout)
    _add_rota(book, layout, columns)
    figures.add_sheets(book, layout)
    # Excel keeps the title History for itself.
    taken = {"history", "changes", "week", *(title.casefold() for title in book.sheetnames)}
    for worker, rounds in layout.rounds_of.items():
        title = unique_name(
            layout.workers[worker].name or worker, taken, _NOT_IN_TITLES, LONGEST_TITLE
        )
        _add_worker(book, title, layout, rounds, columns)
    for client in layout.clients if layout.instance.day_count > 1 else ():
        title = unique_name(client.name or client.id, taken, _NOT_IN_TITLES, LONGEST_TITLE)
        about = ". ".join(filter(None, [client.address, f"Carers: {len(client.carers)}."]))
        above = [client.label, f"{about} {HOW_TO_EDIT}"]
        lock(_add_calls(book, title, client.calls, only(columns, _FOR_CLIENTS), above))
    book.properties.keywords = SHEET_COUNT.format(len(book.sheetnames))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _add_rota(book: Any, layout: Layout, columns: Sequence[Column]) -> None:
    values = [[column.value(call) for column in columns] for call in layout.calls]
    fills = (call.severity for call in layout.calls)
    rows = [Row(row, next(fills, "")) for row in with_records(values, layout, len(columns))]
    header = [*(column.heading for column in columns), RECORD]
    sheet = add_table(book, "Rota", header, rows, hidden=[RECORD])
    # The filter takes in the hidden record, so that sorting keeps each row whole.
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"


def _add_worker(
    book: Any, title: str, layout: Layout, rounds: Sequence[Round], columns: Sequence[Column]
) -> None:
    above = [rounds[0].worker.label]
    for round_ in rounds:
        day = day_title(layout.instance, round_.day)
        above.append(f"{day}: {_day_in_brief(round_)}" if day else _day_in_brief(round_))
    calls = [call for round_ in rounds for call in round_.calls]
    own = without(columns, "worker", "name", "date")
    if all(call.address and call.visit.client_name for call in calls):
        own = without(own, "client", "location", "area")
    filled = [column for column in own if any(column.value(c) not in (None, "") for c in calls)]
    sheet = _add_calls(book, title, calls, filled, [*above, HOW_TO_EDIT])
    if len(rounds) == 1:
        sheet.page_setup.fitToHeight = 1
    lock(sheet)


def _day_in_brief(round_: Round) -> str:
    times = round_.times
    lunch = f" Lunch {round_.lunch}." if round_.lunch else ""
    return (
        f"{wsrp.clock(max(round_.leaves, 0))} to {wsrp.clock(times.returns)}, travel included. "
        f"Worked {wsrp.hours(times.worked)}, waiting {wsrp.hours(times.waiting)}, "
        f"duty {wsrp.hours(times.duty)}, breaks {len(times.breaks)}.{lunch}"
    )


def _add_calls(
    book: Any,
    title: str,
    calls: Iterable[Call],
    columns: Sequence[Column],
    above: Sequence[str] = (),
) -> Any:
    rows = (Row([column.value(call) for column in columns], call.severity) for call in calls)
    header = [column.heading for column in columns]
    return add_table(book, title, header, rows, above=above)
