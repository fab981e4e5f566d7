"""Reads working rules, which are a worker's columns and settings for all."""

from wsrp_spreadsheets._cells import durations, numbers, words
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import key, plain, quoted
from wsrp_spreadsheets._cells.times import moment
from wsrp_spreadsheets._files.sheet import Cell, Unreadable
from wsrp_spreadsheets._tables.table import Parser, Row

_NO_CONTRACT = {key(word) for word in ("zero", "zero hours", "0 hours", "bank", "casual", "relief")}


def _minutes(shortest: float) -> Parser[float]:
    """A limit in minutes. A bare number below `shortest` would make no sense as those."""

    def parse(cell: Cell, style: Style) -> float:
        if (
            not style.unit
            and durations.is_bare(cell)
            and 0 < numbers.number(cell, style) < shortest
        ):
            raise Unreadable(f"{quoted(cell)} could be hours or minutes. Add h or min to it.")
        return (durations.hours if style.unit == "hours" else durations.minutes)(cell, style)

    return parse


def _contract(cell: Cell, style: Style) -> float | None:
    if key(plain(cell)) in _NO_CONTRACT:
        return 0
    if not any(map(str.isdigit, plain(cell))):
        style.warn(f"{quoted(cell)} was not used. Write the hours that are due in a week.")
        return None
    return _minutes(100)(cell, style)


def _time_of_day(cell: Cell, style: Style) -> float:
    return moment(cell, style).minutes


PARSERS: dict[str, Parser[float | None]] = {
    "long_gap": _minutes(5),
    "max_stretch": _minutes(25),
    "min_break": _minutes(3),
    "max_work_minutes": _minutes(25),
    "max_duty_minutes": _minutes(25),
    "min_rest_minutes": _minutes(25),
    "max_days": numbers.number,
    "max_week_minutes": _minutes(100),
    "contract_minutes": _contract,
    "max_overtime": _minutes(5),
    "lunch_minutes": _minutes(3),
    "lunch_from": _time_of_day,
    "lunch_until": _time_of_day,
    "lunch_on_route": words.flag,
    "leaves_at_once": words.flag,
    "lunch_before_visit": words.flag,
}


def read_rules(row: Row) -> dict[str, float]:
    values = {name: row.get(name, parser) for name, parser in PARSERS.items()}
    return {name: value for name, value in values.items() if value is not None}
