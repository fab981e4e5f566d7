"""Reads the visits sheet. A row gives one visit on each of its days."""

from collections import Counter
from typing import Any

from wsrp import clock
from wsrp_spreadsheets._cells.text import key, quoted
from wsrp_spreadsheets._day.clients import Clients, client_of
from wsrp_spreadsheets._day.context import Context
from wsrp_spreadsheets._day.links import Links
from wsrp_spreadsheets._day.needs import Needs, read_needs, reason_to_skip, with_client
from wsrp_spreadsheets._day.places import Place, address_of
from wsrp_spreadsheets._day.records import Record, checked_ids
from wsrp_spreadsheets._day.timing import read_start, read_times
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row, Table
from wsrp_spreadsheets._week.calendar import Calendar
from wsrp_spreadsheets._week.request import Request
from wsrp_spreadsheets._week.spreading import Entry, Spread, spread, spread_over
from wsrp_spreadsheets._week.stated import StatedDays

MOST_VISITS = 50_000


def read_visits(
    table: Table, clients: Clients, context: Context, request: Request | Calendar
) -> tuple[list[Record], Calendar]:
    """Rows that are added to others are given those rows' calendar, in place of a request."""
    stated_days = StatedDays(table)
    client_rows = {row: clients.row_for(row) for row in table.rows}
    entries = [_entry(row, client_rows[row], stated_days) for row in table.rows]
    if isinstance(request, Calendar):
        days = spread_over(table, entries, request)
    else:
        days = spread(table, entries, request)
    if (count := sum(len(entry.days) for entry in entries)) > MOST_VISITS:
        message = f"makes {count:,} visits, and the limit is {MOST_VISITS:,}."
        table.report.fault(Spot(table.sheet), f"{message} Plan fewer days, or split it by region.")
        table.report.stop()
    names = _row_names(table, entries)
    ids = _visit_ids(entries, names, days)
    links = Links(entries, names, ids)
    uses = Counter(names)
    visits = []
    for entry, name, ids_by_day in zip(entries, names, ids, strict=True):
        row, client_row = entry.row, client_rows[entry.row]
        if entry.days and not entry.goes_ahead:
            _warn_of_skipping(name, row, client_row)
        elif entry.days:
            fields = _needs(row, client_row, clients, context) | read_times(row, entry.start)
            fields["client"] = clients.id_of(row, client_row)
            fields["location"] = _place(row, client_row, name, clients, context).id
            fields["type"] = row.text("type")
            is_weekly = bool(entry.stated and entry.stated.weekdays)
            if is_weekly or (days.several_days and _recurs(entry, uses[name])):
                fields["series"] = name
            for day, visit in ids_by_day.items():
                of_the_day = {"id": visit, "day": day, "after": links.of(row, day)}
                of_the_day["together"] = _together(row, day, days)
                visits.append(Record(row, fields | of_the_day))
    return visits, days.calendar


def _place(
    row: Row, client_row: Row | None, visit: str, clients: Clients, context: Context
) -> Place:
    """A client has one place, whether their rows give their id or their name."""
    written = _place_name(row)
    name = written if "location" in row.table else clients.first_label(client_row, written)
    place = context.places.of_visit(row, client_row, name, visit)
    if written and written != name:
        place.labels.append(written)
    return place


def _together(row: Row, day: int, days: Spread) -> str | None:
    """A label binds the visits of one day."""
    label = key(row.text("together"))
    return f"{label} {days.calendar.label(day)}" if label and days.several_days else label


def _entry(row: Row, client_row: Row | None, stated_days: StatedDays) -> Entry:
    """A cancelled row keeps its time and days, so that the ids and days of the others stay."""
    goes_ahead = not any(reason_to_skip(each) for each in (row, client_row) if each)
    with row.table.report.muted(not goes_ahead):
        start = read_start(row)
        return Entry(row, goes_ahead, start, stated_days.of(row, start))


def _warn_of_skipping(name: str, row: Row, client_row: Row | None) -> None:
    for each in filter(None, (row, client_row)):
        if reason := reason_to_skip(each):
            spot = each.table.header.spot(each.line.number, reason[1])
            message = f"says {reason[0]}, so the visit {quoted(name)} is not planned."
            row.table.report.warn(spot, message, "visits that are not planned")
            return


def _place_name(row: Row) -> str | None:
    """The name of the place that is visited: its own, or its client's, or else its address."""
    if "location" in row.table:
        return row.name("location") if row.has("location") else None
    if "client" in row.table or client_of(row):
        return client_of(row)
    return row.text("address", between=", ") or address_of(row)


def _row_names(table: Table, entries: list[Entry]) -> list[str]:
    """Without ids, from the client and the start, so that they last when rows are sorted."""
    if "id" in table:
        return [entry.row.name("id") or "" for entry in entries]
    seen: Counter[tuple[str, int]] = Counter()
    names = []
    for entry in entries:
        client = _place_name(entry.row)
        if not client and entry.goes_ahead:
            spot = entry.row.spot("location", "client")
            table.report.fault(spot, "is empty. Name the client, or add a column 'id'.")
        name = f"{client} {clock(entry.start.minutes if entry.start else 0)}"
        seen.update((name, day) for day in entry.days)
        count = max((seen[name, day] for day in entry.days), default=1)
        names.append(name if count == 1 else f"{name} ({count})")
    return names


def _recurs(entry: Entry, rows_of_its_name: int) -> bool:
    return "id" not in entry.row.table or rows_of_its_name > 1 or entry.repeats


def _visit_ids(entries: list[Entry], names: list[str], days: Spread) -> list[dict[int, str]]:
    """Each row's visits by day. A name that could recur on other days ends in its weekday."""
    uses = Counter(names)
    planned: list[tuple[int, int]] = []
    wanted = []
    for index, (entry, name) in enumerate(zip(entries, names, strict=True)):
        for day in entry.days if entry.goes_ahead else ():
            is_labelled = name and days.several_days and _recurs(entry, uses[name])
            planned.append((index, day))
            wanted.append(f"{name} {days.calendar.label(day)}" if is_labelled else name)
    rows = [entries[index].row for index, _ in planned]
    checked = checked_ids(rows, wanted, "visit", "Give each its own id.")
    ids: list[dict[int, str]] = [{} for _ in entries]
    for (index, day), name in zip(planned, checked, strict=True):
        ids[index][day] = name
    return ids


def _needs(row: Row, client_row: Row | None, clients: Clients, context: Context) -> dict[str, Any]:
    needs = read_needs(row, context)
    if client_row:
        own, usual = needs["workers_needed"], clients.needs(client_row)["workers_needed"]
        if own and usual and own < usual:
            spot = row.spot("workers_needed", "double_up")
            message = f"is fewer than the {usual} workers in the client's row, and was used."
            row.table.report.warn(spot, message, "visits with fewer workers than their client")
        needs = with_client(needs, clients.needs(client_row))
    return needs | _allocation(row, needs, context)


def _allocation(row: Row, needs: Needs, context: Context) -> dict[str, Any]:
    allocated, needed = context.staff.allocated(row), needs["workers_needed"]
    named = context.staff.count_allocated(row)
    if needed is None and named > 1:
        needed = named
        message = f"names {named} workers, so the visit was taken to need {named}."
        row.warn("allocated", message, "visits whose workers were counted")
    elif needed and len(allocated) > needed:
        message = (
            f"names {len(allocated)} workers, and the visit needs {needed}. Does it need more?"
        )
        row.warn("allocated", message, "visits with more workers than they need")
    return {"allocated": allocated[:needed], "workers_needed": needed}
