"""Reads numbers, money and coordinates."""

import math
import re

from wsrp_spreadsheets._cells import words
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import plain, quoted, text_of
from wsrp_spreadsheets._files.sheet import Cell, Unreadable

_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})?")
_DOUBTFUL = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([+-]?\d{1,3}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_CURRENCY = re.compile(
    r"(?:[a-z]{0,2}\$|[£€¥₹₺]|gbp|eur|usd|chf|cad|aud|nzd|sek|nok|dkk|pln|kr\.?|zł|kč)"
    r"|(?:/|per |p/?)(?:hour|hr|h)$|[,.]-+(?!\d)"
)
_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_DEGREES = re.compile(
    rf"([nsew]?) ?([+-]?){_PART} ?[°o]? ?(?:{_PART} ?['’\u2032] ?)?"
    rf"(?:{_PART} ?(?:[\"”]|['’\u2032]{{2}}) ?)?([nsew]?)"
)


def number(cell: Cell, style: Style) -> float:
    """A number that is not negative, with either decimal mark."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell)
    else:
        value = _parsed(plain(cell), cell, style)
    if value < 0:
        raise Unreadable(f"{quoted(cell)} is negative. Write a number from 0 up.")
    if not value <= 1e12:
        raise Unreadable(f"{quoted(cell)} is too large. Correct it.")
    return value


def _parsed(text: str, cell: Cell, style: Style) -> float:
    if (doubtful := _DOUBTFUL.fullmatch(text)) and doubtful[1] not in style.decimal_marks:
        decimal, thousands = text.replace(doubtful[1], ".") + "0", text.replace(doubtful[1], "")
        raise Unreadable(
            f"{quoted(cell)} could be a decimal or thousands. Write {decimal} or {thousands}."
        )
    if _DECIMAL.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    raise Unreadable(f"{quoted(cell)} is not a number. Write one such as 12 or 12.5.")


def count(cell: Cell, style: Style) -> int:
    value = number(cell, style)
    if value < 1 or value % 1:
        raise Unreadable(f"{quoted(cell)} is not a count. Write a whole number from 1 up.")
    return int(value)


def team_size(cell: Cell, style: Style) -> int:
    """A count, or a word such as `double`."""
    return words.meaning(cell, style, words.TEAM_SIZES) or count(cell, style)


def double_up(cell: Cell, style: Style) -> int:
    """The size of a team, from yes or no. Among larger numbers, 1 is a count and not a yes."""
    counts = bool(style.numbers) and style.numbers[-1] > 1
    if counts and _DECIMAL.fullmatch(plain(cell)):
        return count(cell, style)
    return words.meaning(cell, style, words.TEAM_SIZES) or 1 + words.flag(cell, style)


def priority(cell: Cell, style: Style) -> float | None:
    """A number, or a word such as `high`."""
    if found := words.meaning(cell, style, words.PRIORITIES):
        return found
    if plain(cell)[:1].isalpha() or plain(cell) == "0":
        style.warn(f"{quoted(cell)} was read as normal. Write a number above 0, or high or low.")
        return None
    ranks = set(style.numbers)
    if len(ranks) > 1 and ranks <= {1, 2, 3, 4, 5}:
        style.warn(
            "the higher a priority, the more a visit matters. If 1 is meant as the most urgent, "
            "write critical, high, normal or low instead."
        )
    return number(cell, style)


def money(cell: Cell, style: Style) -> float:
    """A number, perhaps with a currency and `/h`."""
    if isinstance(cell, str):
        bare = _CURRENCY.sub("", plain(cell)).strip()
        if bare == "-":  # zero in the accounting format
            return 0
        if _DECIMAL.fullmatch(bare) or _GROUPED.fullmatch(bare):
            return number(bare, style)
    return number(cell, style)


def latitude(cell: Cell, style: Style) -> float:
    return _degrees(cell, "ns", "latitude", "51.4545")


def longitude(cell: Cell, style: Style) -> float:
    return _degrees(cell, "ew", "longitude", "-2.5879")


def coordinates(cell: Cell, style: Style) -> tuple[float, float]:
    """A latitude and a longitude in one cell, as a map copies them."""
    text = text_of(cell).strip("()[] ")
    for mark in (";", ", ", " ", ","):
        if len(parts := text.split(mark)) == 2 and (mark != "," or "." in text):
            return latitude(parts[0], style), longitude(parts[1], style)
    raise Unreadable(f"{quoted(cell)} is not a pair of coordinates. Write as in 51.4545, -2.5879.")


def _degrees(cell: Cell, sides: str, name: str, example: str) -> float:
    if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(cell)
    text = plain(cell)
    if _DECIMAL.fullmatch(text):
        return float(text.replace(",", "."))
    if match := _DEGREES.fullmatch(text):
        before, sign, *parts, after = match.groups("0")
        degrees, minutes, seconds = (float(part.replace(",", ".")) for part in parts)
        side = before + after
        if side in ("", *sides) and not (side and sign) and max(minutes, seconds) < 60:
            size = degrees + minutes / 60 + seconds / 3600
            return -size if sign == "-" or side == sides[1] else size
    raise Unreadable(f"{quoted(cell)} is not a {name}. Write degrees such as {example}.")
