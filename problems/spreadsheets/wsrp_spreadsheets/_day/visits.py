"""Reads the visits sheet."""

from collections import Counter
from typing import Any

from wsrp import clock
from wsrp_spreadsheets._cells import dates, durations, numbers
from wsrp_spreadsheets._cells.text import Names, listed, name_of, quoted
from wsrp_spreadsheets._cells.times import DAY, NOON, Moment, moment, until
from wsrp_spreadsheets._day.places import CLIENT
from wsrp_spreadsheets._day.records import Context, Record, known, levels, names, read_ids
from wsrp_spreadsheets._tables.table import Row, Table

MOST_VISITS = 10_000

_LINK_COLUMNS = ("min_gap", "max_gap", "other_worker")


def is_usable(table: Table) -> bool:
    """A missing column is a fault, but the others can still be checked."""
    named = table.require("id", "client")
    table.require("start")
    table.require("duration", "end")
    return named and table.has_at_most(MOST_VISITS)


def read_visits(table: Table, context: Context) -> list[Record]:
    starts = _on_one_day(table, [_start(row) for row in table.rows])
    ids = read_ids(table, "visit") if "id" in table else _made_ids(table, starts)
    visits = Names(ids)
    return [
        Record(row, _visit(row, name, context) | _times(row, start) | {"after": _link(row, visits)})
        for row, name, start in zip(table.rows, ids, starts, strict=True)
    ]


def _visit(row: Row, name: str, context: Context) -> dict[str, Any]:
    place = context.places.of(row, CLIENT, name)
    area = row.name("area") if row.has("area") else None
    return {
        "id": name,
        "location": place and place.id,
        "area": area and context.areas.spell(area),
        "workers_needed": row.get("workers_needed", numbers.count),
        "skills": names(row, "skills", context.skills),
        "excluded_workers": names(row, "excluded_workers", context.workers),
        "preferred_workers": levels(row, "preferred_workers", context.workers),
        "preferred_skills": names(row, "preferred_skills", context.skills),
    }


def _start(row: Row) -> Moment | None:
    start = row.need("start", moment, "a time such as 09:30")
    if start and start.minutes >= 2 * DAY:
        row.fault("start", f"{quoted(row.cell('start'))} is days later. Write a time before 48:00.")
    date = row.get("date", dates.date)
    return start and start._replace(date=start.date or date)


def _on_one_day(table: Table, starts: list[Moment | None]) -> list[Moment | None]:
    """Dates matter only for a night that runs on into the next morning."""
    days = dates.settle(start.date for start in starts if start and start.date)
    dated = [
        (days[start.date], start.minutes, row)
        for row, start in zip(table.rows, starts, strict=True)
        if start and start.date
    ]
    counts = Counter(day for day, _, _ in dated)
    if len(counts) < 2:
        return starts
    first, last = min(counts), max(counts)
    evening = min(minutes for day, minutes, _ in dated if day == first)
    morning = max(minutes for day, minutes, _ in dated if day == last)
    night = (last - first).days == 1 and morning < min(evening, NOON)
    rarest = min(counts, key=lambda day: counts[day])
    table.report.warn(
        next(row for day, _, row in dated if day == rarest).spot("date", "start"),
        f"the visits are on several dates: {listed(map(str, sorted(counts)))}. "
        + (
            f"Those of {last} were read as the night after {first}, from 24:00 on."
            if night
            else "All were read as on one day. Keep one day's visits in the sheet."
        ),
    )
    return [
        start._replace(minutes=start.minutes + DAY, date=None)
        if night and start and start.date and days[start.date] == last
        else start
        for start in starts
    ]


def _made_ids(table: Table, starts: list[Moment | None]) -> list[str]:
    """From the client and the start, so that they last when rows are added or sorted."""
    seen: Counter[str] = Counter()
    ids = []
    for row, start in zip(table.rows, starts, strict=True):
        if not (client := row.name("client")):
            row.fault("client", "is empty. Name the client, or add a column 'id'.")
        name = f"{client} {clock(start.minutes if start else 0)}"
        seen[name] += 1
        ids.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return ids


def _times(row: Row, start: Moment | None) -> dict[str, Any]:
    duration = row.get("duration", durations.visit_length)
    end = _later(row, "end", start)
    if not row.has("duration") and not row.has("end"):
        row.need("duration", durations.visit_length, "the minutes, such as 45")
        if "duration" not in row.table:
            row.need("end", moment, "a time such as 10:15")
    if start and end is not None:
        length = round(end - start.minutes, 9)
        if length == 0:
            row.fault("end", "is the same as the start. Make it later.")
        elif duration and abs(length - duration) > 0.5:
            row.fault(
                "end",
                f"is {length:g} minutes after the start, but the duration is {duration:g}. "
                "Correct one of them; for a window, use the column 'latest_start'.",
            )
        duration = duration or length
    latest = _later(row, "latest_start", start)
    return {"start": start and start.minutes, "duration": duration, "latest_start": latest}


def _later(row: Row, column: str, start: Moment | None) -> float | None:
    """A time that follows the start, perhaps past midnight."""
    later = row.get(column, moment)
    if not (start and later):
        return None
    minute = until(start, later)
    guessed = minute != later.minutes and not (
        start.date and later.date and start.date != later.date
    )
    if minute < start.minutes or (guessed and minute - start.minutes > NOON):
        row.fault(
            column,
            f"{quoted(row.cell(column))} is before the start, {clock(start.minutes)}. "
            f"Make it later; for the next day, write {clock(later.minutes + DAY)}.",
        )
    elif column == "end" and minute - start.minutes > DAY:
        row.fault(column, "is more than a day after the start. Correct it.")
    else:
        return minute
    return None


def _link(row: Row, visits: Names) -> dict[str, Any] | None:
    link = {
        "visit": row.get("after", lambda cell, style: known(name_of(cell), visits, "visit")),
        "min_gap": row.get("min_gap", durations.minutes),
        "max_gap": row.get("max_gap", durations.minutes),
        "other_worker": row.get("other_worker", numbers.flag),
    }
    if not row.has("after") and (given := [name for name in _LINK_COLUMNS if link[name]]):
        row.fault(given[0], "is no use without a visit in the column 'after'. Name one there.")
    return link if link["visit"] else None
