"""Reads cells and headings that name days: dates, weekdays, and lists and ranges of either."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import NamedTuple

from wsrp_spreadsheets._cells.dates import Date, certain, parse_date, parse_short_date
from wsrp_spreadsheets._cells.style import NO_STYLE, Style
from wsrp_spreadsheets._cells.text import plain, quoted
from wsrp_spreadsheets._cells.words import PARTS_OF_A_WEEK, WEEKDAYS, meaning
from wsrp_spreadsheets._files.sheet import Cell, Unreadable

MOST_ITEMS = 100

_TIME_OF_DAY = re.compile(r"[ t]\d?\d:\d\d(:\d\d(\.\d+)?)?( ?[ap]m|z)?$")
_LIST_MARKS = (re.compile(r"[;|&+]| and "), re.compile(","), re.compile("[ /]"))
_RANGE_MARK = re.compile(r" ?\.\. ?| (?:to|until|till|through|thru) | ?- ?")
_DAY_WORD_STARTS = tuple({word[:2] for word in (*WEEKDAYS, *PARTS_OF_A_WEEK)} | {"7 "})
_DATE_LIKE = re.compile(r"\d[/-]\d|\d\.\d\d?\.|^\d{5}\b|\d.*[^\W\d]{3}|[^\W\d]{3}\.? \d")
_HEADING_END = re.compile(
    r"(?:[ _](?:shift|hours|times?|am|pm))?(?:[ _]?(\d\d?)(?:st|nd|rd|th)?)??"
    r"(?:[ _](?:(start|from|in)|(end|finish|to|until|out))(?: time)?)?(?: ([123]))?"
)


class Days(NamedTuple):
    """`weekdays` count from 0 for Monday. Each of the `spans` is a first and a last date."""

    weekdays: frozenset[int] = frozenset()
    spans: tuple[tuple[Date, Date], ...] = ()

    @property
    def dates(self) -> list[Date]:
        return [date for span in self.spans for date in span]


def on(date: Date) -> Days:
    return Days(spans=((date, date),))


def union(parts: Iterable[Days]) -> Days:
    parts = list(parts)
    weekdays = frozenset(weekday for part in parts for weekday in part.weekdays)
    return Days(weekdays, tuple(span for part in parts for span in part.spans))


def days(cell: Cell, style: Style) -> Days:
    """Such as `2027-01-04`, `Mon-Fri`, `Sat, Sun` or `4 Jan 2027 to 6 Jan 2027`."""
    if isinstance(cell, dt.date):
        return on(certain(cell))
    lines = cell.splitlines()[:MOST_ITEMS] if isinstance(cell, str) else []
    # A line break may part two days, or only wrap one.
    found = _listed(plain(cell), style) or _listed(plain(";".join(lines)), style)
    if not found or len(str(cell)) > len(plain(cell)) + MOST_ITEMS:
        raise Unreadable(
            f"{quoted(cell)} is not a date or a weekday. Write as in 2030-01-31, Mon or Mon-Fri."
        )
    return found


def _listed(text: str, style: Style, depth: int = 0) -> Days | None:
    """A date may hold a comma, a space or a slash, so those part a list only as a last resort."""
    if found := _one(text, style) or _range(text, style):
        return found
    if depth == len(_LIST_MARKS):
        return None
    pieces = [piece.strip() for piece in _LIST_MARKS[depth].split(text) if piece.strip()]
    parts = [part for piece in pieces if (part := _listed(piece, style, depth + 1))]
    if not parts or len(parts) < len(pieces):
        return None
    found = union(parts)
    # "Mon, 4 Jan, Tue, 5 Jan" names two days, and not every Monday and Tuesday.
    return None if depth and found.weekdays and found.spans else found


def _one(text: str, style: Style) -> Days | None:
    if (weekday := meaning(text, style, WEEKDAYS)) is not None:
        return Days(frozenset([weekday]))
    if part := meaning(text, style, PARTS_OF_A_WEEK):
        return Days(frozenset(part))
    text = _TIME_OF_DAY.sub("", text)
    date = parse_date(text) or parse_short_date(text)
    return on(date) if date else None


def _range(text: str, style: Style) -> Days | None:
    for mark in list(_RANGE_MARK.finditer(text))[:6]:
        first, last = _one(text[: mark.start()], style), _one(text[mark.end() :], style)
        if first and last and first.spans and last.spans:
            return Days(spans=((first.dates[0], last.dates[0]),))
        if first and last and len(first.weekdays) == len(last.weekdays) == 1:
            begin, end = min(first.weekdays), min(last.weekdays)
            steps = range((end - begin) % 7 + 1)
            return Days(frozenset((begin + step) % 7 for step in steps))
    return None


class DayHeading(NamedTuple):
    """`edge` is `start` or `end` where a shift takes two columns. `number` is as in `Mon 2`."""

    days: Days
    edge: str = ""
    number: int = 1


def _may_name_a_day(text: str) -> bool:
    """A quick test, since every cell near the top of a sheet is tried as a heading."""
    return bool(_DATE_LIKE.search(text)) or text.startswith(_DAY_WORD_STARTS)


def day_heading(title: str) -> DayHeading | None:
    """Such as `Mon`, `Mon 4 Jan`, `Sat-Sun`, `Tuesday start` or `Wed shift 2`."""
    text = re.sub(r" ?[()] ?", " ", plain(title)).strip()
    if not _may_name_a_day(text):
        return None
    for cut in range(len(text), 1, -1):
        rest = _HEADING_END.fullmatch(text, cut)
        if rest and (found := _one(text[:cut], NO_STYLE) or _range(text[:cut], NO_STYLE)):
            edge = "start" if rest[2] else "end" if rest[3] else ""
            return DayHeading(found, edge, int(rest[1] or rest[4] or 1))
    return None
