"""Settles the calendar, and spreads the rows of the visits sheet over its days."""

import datetime as dt
from typing import NamedTuple, NoReturn

import attrs

from wsrp_spreadsheets._cells.dates import Date
from wsrp_spreadsheets._cells.days import Days
from wsrp_spreadsheets._cells.times import DAY, NOON, Moment
from wsrp_spreadsheets._files.sheet import Unreadable
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row, Table
from wsrp_spreadsheets._week.calendar import (
    MOST_DAYS,
    STATE_THE_ORDER,
    Calendar,
    Period,
    both_readings,
    impossible,
    likely_orders,
    period_of,
)
from wsrp_spreadsheets._week.cells import DayCells
from wsrp_spreadsheets._week.request import Request

_PICK = "Pick the days with --date, as in --date 2030-01-07..2030-01-13."


@attrs.define
class Entry:
    """A row of the visits sheet: what it states of its time, and then the `days` that it is on."""

    row: Row
    goes_ahead: bool
    start: Moment | None
    stated: Days | None
    days: list[int] = attrs.Factory(list)

    @property
    def spot(self) -> Spot:
        return self.row.spot("date", "days", "weekday", "start")

    @property
    def repeats(self) -> bool:
        """Whether it is on several days, also counting those that are not planned."""
        stated = self.stated or Days()
        return max(len(self.days), len(stated.weekdays), len(set(stated.dates))) > 1


class Spread(NamedTuple):
    """A sheet may have `several_days` even if only one of them is planned."""

    calendar: Calendar
    several_days: bool


def spread(table: Table, entries: list[Entry], request: Request) -> Spread:
    """Fill in each entry's days. A fault in the calendar itself ends the reading."""
    dated = {date: e for e in reversed(entries) if e.stated for date in e.stated.dates}
    weekdays = {day for entry in entries if entry.stated for day in entry.stated.weekdays}
    found, orders = _dates_of_sheet(dated, request)
    if found and not weekdays and _join_night(entries, found, orders[0], request):
        found = Period(found.first, found.first)
        dated = {date: e for e in entries if e.stated for date in e.stated.dates}
    several_days = len(weekdays) > 1 or bool(found and (found.length > 1 or weekdays))
    if found and (doubt := _doubt(dated, orders, request)):
        entry, message = doubt
        if several_days or request.period or request.weekdays:
            _stop(entry.row.table, entry.spot, message)
        table.report.warn(entry.spot, f"the plan bears no date, as {message}")
        calendar = Calendar()
    else:
        calendar = _calendar(table, found, weekdays, request._replace(orders=orders))
    _fill_days(table, entries, Spread(calendar, several_days), request)
    return Spread(calendar, several_days)


def spread_over(table: Table, entries: list[Entry], calendar: Calendar) -> Spread:
    """Fill in each entry's days, among those that other rows have settled."""
    days = Spread(calendar, several_days=len(calendar.days) > 1)
    _fill_days(table, entries, days, Request())
    return days


def _fill_days(table: Table, entries: list[Entry], days: Spread, request: Request) -> None:
    cells = DayCells(table, days.calendar)
    for entry in entries:
        with table.report.muted(not entry.goes_ahead):
            entry.days = _days_of(entry, *days)
            _keep_valid_days(entry, cells)
    _check_left_out(table, entries, request)


def _stop(table: Table, spot: Spot, message: str) -> NoReturn:
    table.report.fault(spot, message)
    table.report.stop()


def _near(dated: dict[Date, Entry], request: Request) -> dt.date | None:
    """A date from which those without a year can take theirs."""
    if request.period:
        return request.period.first
    return next((date.readings[0] for date in dated if date.has_year), None)


def _dates_of_sheet(
    dated: dict[Date, Entry], request: Request
) -> tuple[Period | None, tuple[int, ...]]:
    """From its first date to its last, and the orders in which its dates may be written."""
    if not dated:
        return None, request.orders
    near = _near(dated, request)
    orders = likely_orders(dated, near) if len(request.orders) > 1 else list(request.orders)
    wrong = [[date for date in dated if not date.read(o, near)] for o in orders or request.orders]
    if all(wrong):
        date = min(wrong, key=len)[-1]
        _stop(dated[date].row.table, dated[date].spot, f"{impossible(date, date)} Correct it.")
    if asked := request.period:
        holding = [o for o in orders if _overlap(period_of(dated, o, near), asked)]
        orders = holding or orders
    return period_of(dated, orders[0], near), tuple(orders)


def _overlap(one: Period, other: Period) -> bool:
    return one.first <= other.last and other.first <= one.last


def _doubt(
    dated: dict[Date, Entry], orders: tuple[int, ...], request: Request
) -> tuple[Entry, str] | None:
    """A row whose date is not certain, and why."""
    near = _near(dated, request)
    for date, entry in reversed(dated.items()):
        if near is None:
            return entry, "the date has no year. Add it, or pass --date."
        if len({date.read(order, near) for order in orders}) > 1:
            return entry, f"{both_readings(date)}. {STATE_THE_ORDER}"
    return None


def _join_night(entries: list[Entry], found: Period, order: int, request: Request) -> bool:
    """If the two dates of a sheet are one night, let the second go on from 24:00."""
    if found.length != 2 or (request.period and request.period.last >= found.last):
        return False
    by_date: dict[dt.date | None, list[tuple[Entry, Moment]]] = {found.first: [], found.last: []}
    for entry in entries:
        if entry.start and entry.stated:
            if len(set(entry.stated.dates)) > 1:
                return False
            by_date[entry.stated.dates[0].read(order, found.first)].append((entry, entry.start))
    evening, morning = by_date[found.first], by_date[found.last]
    if not evening or not morning:
        return False
    latest = max(start.minutes for _, start in morning)
    if latest >= min(NOON, *(start.minutes for _, start in evening)):
        return False
    for entry, start in morning:
        entry.start = start._replace(minutes=start.minutes + DAY, date=None)
        entry.stated = evening[0][0].stated
    morning[0][0].row.table.report.warn(
        morning[0][0].spot,
        f"the visits are on several dates: '{found.first}', '{found.last}'. "
        f"Those of {found.last} were read as the night after {found.first}, from 24:00 on.",
    )
    return True


def _calendar(table: Table, found: Period | None, weekdays: set[int], request: Request) -> Calendar:
    period = request.period or (_whole_weeks(found) if found and weekdays else found)
    if period and period.length > MOST_DAYS:
        message = f"has dates from {period.first} to {period.last}, and a plan holds at most"
        _stop(table, Spot(table.sheet), f"{message} {MOST_DAYS} days. Correct any slip. {_PICK}")
    if period:
        calendar = Calendar.of(period, request.orders)
    elif weekdays or request.weekdays:
        calendar = Calendar(range(7), None, 0, request.orders)
    else:
        return Calendar(orders=request.orders)
    wanted = request.weekdays or (weekdays if len(weekdays) == 1 and not period else None)
    if wanted:
        calendar = _narrowed(table, calendar, Days(frozenset(wanted)))
    if len(calendar.days) > 1 and table.rows and not (found or weekdays):
        message = "has no dates or weekdays, so it is one day. Add a column 'days', or ask for one."
        _stop(table, Spot(table.sheet), message)
    return calendar


def _whole_weeks(period: Period) -> Period:
    """A pattern holds all week, though the visits with dates may be on one day."""
    monday = period.first.toordinal() - period.first.weekday()
    sunday = min(period.last.toordinal() + 6 - period.last.weekday(), dt.date.max.toordinal())
    return Period(dt.date.fromordinal(monday), dt.date.fromordinal(sunday))


def _narrowed(table: Table, calendar: Calendar, wanted: Days) -> Calendar:
    """The calendar of just these weekdays."""
    days = calendar.days_in(wanted)
    if len(days) != len(wanted.weekdays):
        count = "several days" if len(days) > len(wanted.weekdays) else "no day"
        _stop(table, Spot(table.sheet), f"has {count} for a weekday that is asked for. {_PICK}")
    if calendar.first_date is None and len(days) > 1:
        return attrs.evolve(calendar, days=days)  # a week without dates starts on Monday
    first = days[0]
    date = calendar.first_date and calendar.first_date + dt.timedelta(days=first)
    return Calendar([day - first for day in days], date, calendar.weekday(first), calendar.orders)


def _days_of(entry: Entry, calendar: Calendar, several_days: bool) -> list[int]:
    report = entry.row.table.report
    if entry.stated and calendar.first_weekday is not None:
        try:
            return calendar.days_in(entry.stated, calendar.orders)
        except Unreadable as error:
            report.fault(entry.spot, str(error))
            return []
    if several_days or len(calendar.days) > 1 or "weekday" in entry.row.table:
        report.fault(entry.spot, "names no day. Give the visit one, or the status cancelled.")
        return []
    return [0]


def _keep_valid_days(entry: Entry, cells: DayCells) -> None:
    valid = cells.between(entry.row, "valid_from", "valid_until")
    if valid is not None and not set(entry.days) <= set(valid):
        entry.days = [day for day in entry.days if day in valid]
        spot = entry.row.spot("valid_from", "valid_until")
        message = "the visit is not planned on the days before its first date, or after its last."
        entry.row.table.report.warn(spot, message, "visits outside their dates")


def _check_left_out(table: Table, entries: list[Entry], request: Request) -> None:
    left_out = [entry for entry in entries if entry.stated and not entry.days]
    if not left_out or not table.report.sound:
        return
    asked = f"of {request.period}" if request.period and not request.weekdays else "asked for"
    if len(left_out) == len(entries):
        table.report.fault(Spot(table.sheet), f"has no visits on the days {asked}. Pick others.")
    elif request.is_stored and (dated := [e for e in left_out if e.stated and e.stated.spans]):
        message = f"is outside the days {asked} in the settings, so the visit is not planned."
        for entry in dated:
            table.report.warn(entry.spot, message, "visits on other dates")
