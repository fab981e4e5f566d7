"""Reads when a worker is available."""

import re

import attrs

from wsrp import clock
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import LONGEST_PLAIN, means_nothing, plain, quoted
from wsrp_spreadsheets._cells.times import DAY, NOON, Moment, moment, until
from wsrp_spreadsheets._files.sheet import Cell, Unreadable

Span = tuple[float, float]

LONGEST_LIKELY_SHIFT = 16 * 60
MOST_SPANS = 48

_ANY_TIME = {"any", "all", "anytime", "any time", "all day", "always", "24h", "24/7"}
_BETWEEN_SPANS = re.compile(r"[;|\r\n&+]|(?<!\d)/|/(?=\s*\d+[:.]\d)|\band\b")
_TO = re.compile(r" ?(?:-+>?|→|~|\bto\b|\buntil\b|\btill\b|\bbis\b) ?")


def spans(cell: Cell, style: Style) -> list[Span]:
    """Such as `07:00-14:00; 16:30-22:00`. No span at all means any time."""
    cell = next(iter(style.meanings(cell)), cell)  # a code of the agency's own, such as Early
    if plain(cell) in _ANY_TIME:
        return []
    if means_nothing(cell):
        raise Unreadable(
            f"{quoted(cell)} gives no hours. If they do not work, write OFF; "
            "if they can work at any time, leave the cell empty."
        )
    pieces = _BETWEEN_SPANS.split(cell) if isinstance(cell, str) else []
    ends = [pair for piece in pieces[:MOST_SPANS] for pair in _pairs(plain(piece))]
    overlong = len(pieces) > MOST_SPANS or any(len(piece) > LONGEST_PLAIN for piece in pieces)
    if not ends or overlong or any(len(pair) != 2 for pair in ends):
        raise Unreadable(f"{quoted(cell)} is not a span of time. Write as in 07:00-14:00, or OFF.")
    times = [time for pair in ends for time in pair]
    own = attrs.evolve(style, cells=times + style.four_digit_words, unit="")
    return [shift(moment(begin, own), moment(end, own), end, style) for begin, end in ends]


def without(shifts: list[Span], pause: Span) -> list[Span]:
    """The shifts with a break cut out of them. In a night, it may fall after midnight."""
    for midnight in (0, DAY):
        begin, end = pause[0] + midnight, pause[1] + midnight
        if any(start < end and begin < finish for start, finish in shifts):
            before = [(start, min(finish, begin)) for start, finish in shifts if start < begin]
            after = [(max(start, end), finish) for start, finish in shifts if finish > end]
            return sorted(before + after)
    return shifts


def _pairs(text: str) -> list[list[str]]:
    """A comma or a space may also part two spans, but a comma may be the one of `7,30`."""
    if not text:
        return []
    if len(ends := _TO.split(text)) == 2:
        return [ends]
    if len(ends := text.split(" - ")) == 2 and text.count("-") > 4:  # ISO dates
        return [ends]
    joined = _TO.sub("-", text)
    pieces = re.split(r", ?" if ", " not in joined else ", ", joined.rstrip(","))
    return [piece.split("-") for piece in (pieces if len(pieces) > 1 else joined.split(" "))]


def shift(begin: Moment, end: Moment, written_end: Cell, style: Style) -> Span:
    """One span. An end that is not later than the start is on the next day."""
    start = begin.minutes
    if end.half == "p" and not begin.half and 60 <= start < end.minutes - NOON:
        start = _start_before_pm(start, end.minutes)
    finish = until(begin._replace(minutes=start), end)
    if finish <= start:
        raise Unreadable(
            f"the span from {clock(start)} has no length. "
            f"For a whole day, write {clock(start)}-{clock(start + DAY)}."
        )
    twelve_hour = not end.half and (start < NOON + 60 or begin.half)
    if twelve_hour and finish > end.minutes > 0 and end.minutes < start < end.minutes + NOON:
        _check_night(start, end.minutes, written_end, style)
    return start, finish


def _start_before_pm(start: float, end: float) -> float:
    """`2-5pm` starts in the afternoon, but `7-10pm` may not."""
    if start < 5 * 60:
        return start + NOON
    raise Unreadable(
        f"the span to {clock(end)} could start at {clock(start)} or {clock(start + NOON)}. "
        "Write which."
    )


def _check_night(start: float, end: float, written_end: Cell, style: Style) -> None:
    """`9-5` is a day at the office rather than twenty hours, but `09:00-05:00` may be either."""
    day, night = (f"{clock(start)}-{clock(end + later)}" for later in (NOON, DAY))
    if isinstance(written_end, str | float) and not plain(written_end).startswith("0"):
        raise Unreadable(f"this could be {day}, or go on past midnight. Write {day} or {night}.")
    if end + DAY - start > LONGEST_LIKELY_SHIFT:
        style.warn(f"{clock(start)}-{clock(end)} was read as past midnight. Or is it {day}?")
