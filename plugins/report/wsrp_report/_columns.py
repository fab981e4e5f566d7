"""The columns of a rota. `worker`, `visit` and `start` are what is read back as the plan."""

from collections.abc import Callable, Collection, Sequence
from datetime import timedelta
from typing import NamedTuple

from wsrp_report._record import row_records
from wsrp_report._rounds import Call, Layout, Round
from wsrp_report._words import date_of

Value = str | float | timedelta | None

RECORD = "wsrp record"


class Column(NamedTuple):
    """A column that is not `always` there is left out when it would be empty."""

    heading: str
    value: Callable[[Call], Value]
    always: bool = True


def length(minutes: float | None) -> timedelta | None:
    """To the minute."""
    return None if minutes is None else timedelta(minutes=round(minutes))


def rota_columns(layout: Layout) -> list[Column]:
    """The columns that a table of these calls can have."""
    instance = layout.instance
    several_days = instance.day_count > 1
    columns = [
        Column("day", lambda c: instance.day_name(c.visit.day) if several_days else "", False),
        Column("date", lambda c: str(date_of(instance, c.visit.day) or ""), False),
        Column("worker", lambda c: c.worker),
        Column("visit", lambda c: c.visit.id),
        Column("start", lambda c: timedelta(minutes=c.start)),
        Column("end", lambda c: length(c.end)),
        Column("name", lambda c: layout.workers[c.worker].name if c.worker else None, False),
        Column("client name", lambda c: c.visit.client_name, False),
        Column("address", lambda c: c.address, False),
        Column("type", lambda c: c.visit.type, False),
        Column("visit notes", lambda c: c.visit.notes, False),
        Column("client", lambda c: c.client if c.client != c.visit.location else None, False),
        Column("location", lambda c: c.visit.location),
        Column("area", lambda c: c.visit.area),
        Column("together with", lambda c: "; ".join(c.partners)),
        Column("skills", lambda c: "; ".join(c.visit.skills)),
        Column("travel minutes", lambda c: round(c.travel) if c.worker else None),
        Column("wait minutes", lambda c: round(max(c.gap, 0)) if c.worker else None),
        Column("note", lambda c: c.note),
        Column("attention", lambda c: c.attention),
    ]
    return [c for c in columns if c.always or any(c.value(call) for call in layout.calls)]


def figure_columns(layout: Layout) -> list[Column]:
    """For a format with one table only. A day's figures are on its first row, so they add up."""
    opened = {(r.worker.id, r.calls[0].visit.id): r for r in layout.rounds}

    def of_day(figure: Callable[[Round], Value]) -> Callable[[Call], Value]:
        def value(call: Call) -> Value:
            round_ = opened.get((call.worker, call.visit.id))
            return figure(round_) if round_ else None

        return value

    return [
        Column("day's minutes worked", of_day(lambda r: round(r.times.worked))),
        Column("day's minutes waiting", of_day(lambda r: round(r.times.waiting))),
        Column("day's minutes on duty", of_day(lambda r: round(r.times.duty))),
        Column("day's breaks", of_day(lambda r: len(r.times.breaks))),
        Column("day's lunch", of_day(lambda r: r.lunch)),
        Column("day's attention", of_day(lambda r: r.attention)),
        Column("client's carers", lambda call: len(layout.overview.carers[call.client])),
    ]


def with_records(rows: Sequence[list[Value]], layout: Layout, width: int) -> list[list[Value]]:
    """The rows of all calls, which have this `width`, each with its record as a last cell."""
    records = row_records(layout)
    blank: list[Value] = [None] * width
    padded = [*rows, *[blank] * (len(records) - len(rows))]
    return [[*row, record] for row, record in zip(padded, records, strict=True)]


def only(columns: Sequence[Column], headings: Collection[str]) -> list[Column]:
    return [column for column in columns if column.heading in headings]


def without(columns: Sequence[Column], *headings: str) -> list[Column]:
    return [column for column in columns if column.heading not in headings]
