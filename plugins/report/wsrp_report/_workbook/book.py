"""The workbook's sheets of calls: the rota, and each worker's and client's own."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

import wsrp
from wsrp_report._columns import RECORD, Column, only, rota_columns, without
from wsrp_report._recognising import SHEET_COUNT
from wsrp_report._rounds import Call, Rota, Round
from wsrp_report._words import day_title, unique_name
from wsrp_report._workbook import figures
from wsrp_report._workbook.cells import Row, add_table, lock

LONGEST_TITLE = 31
HOW_TO_EDIT = "To change the plan, edit the sheet Rota."

_NOT_IN_TITLES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ufffe\uffff\U00010000-\U0010ffff]|^'|'$")
_FOR_CLIENTS = "day", "date", "worker", "name", "start", "end", "type"


def workbook(score: wsrp.Score) -> bytes:
    book, rota = Workbook(), Rota(score)
    book.remove(book.active)
    columns = rota_columns(rota)
    _add_rota(book, rota, columns)
    figures.add_sheets(book, rota)
    # Excel keeps the title History for itself.
    taken = {"history", "changes", "week", *(title.casefold() for title in book.sheetnames)}
    for worker, rounds in rota.rounds_of.items():
        title = unique_name(
            rota.workers[worker].name or worker, taken, _NOT_IN_TITLES, LONGEST_TITLE
        )
        _add_worker(book, title, rota, rounds, columns)
    for client in rota.clients if rota.instance.day_count > 1 else ():
        title = unique_name(client.name or client.id, taken, _NOT_IN_TITLES, LONGEST_TITLE)
        about = ". ".join(filter(None, [client.address, f"Carers: {len(client.carers)}."]))
        above = [client.label, f"{about} {HOW_TO_EDIT}"]
        lock(_add_calls(book, title, client.calls, only(columns, _FOR_CLIENTS), above))
    book.properties.keywords = SHEET_COUNT.format(len(book.sheetnames))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _add_rota(book: Any, rota: Rota, columns: Sequence[Column]) -> None:
    sheet = _add_calls(book, "Rota", rota.calls, columns)
    # The filter takes in the hidden record, so that sorting keeps each row whole.
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(rota.calls) + 1}"


def _add_worker(
    book: Any, title: str, rota: Rota, rounds: Sequence[Round], columns: Sequence[Column]
) -> None:
    above = [rounds[0].worker.label]
    for round_ in rounds:
        day = day_title(rota.instance, round_.day)
        above.append(f"{day}: {_day_in_brief(round_)}" if day else _day_in_brief(round_))
    calls = [call for round_ in rounds for call in round_.calls]
    own = without(columns, "worker", "name", "date", RECORD)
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
    return add_table(book, title, header, rows, above=above, hidden=[RECORD])
