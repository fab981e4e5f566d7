"""Takes an address apart, with the help of the names that the map and the postcode table know.

A street must fill its stretch of the address. Otherwise `Upper Mill Lane`, where the map lacks
it, would be read as `Mill Lane`.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple, Protocol

import attrs

from wsrp_roads._addresses import words

MOST_LETTERS = 300
MOST_WORDS_A_NAME = 8
MOST_WORDS_A_POSTCODE = 4

_FLAT = re.compile(
    r"\b(?:flat|apt|apartment|unit|suite|room|floor|top|stiege|tur|whg|wohnung|app|appt|etage)"
    r"\b\.? ?(?:[a-z]?\d+[a-z]?(?:/\d+)?|[a-z])\b"
    r"|\b(?:\d+(?:st|nd|rd|th)|ground|first|second|third|top) floor(?: flat)?\b"
    r"|\b\d+\. ?(?:og|stock|etage)\b(?= *(?:,|$))"
)
_BEFORE_NUMBER = re.compile(r"\b(?:no|nr|number)\b\.? ?(?=\d)|n°|#")
_COUNTRY_BEFORE_POSTCODE = re.compile(r"\b[a-z]{1,2}-(?=\d{4,5}\b)")
_LETTERED_POSTCODE = re.compile(r"[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d")
_NUMERIC_POSTCODE = re.compile(r"\d{4,6}|\d{2}-\d{3}|\d{4}-\d{3}|\d{5}-\d{4}")
_TWO_NUMBERS = re.compile(r"(?!\d{3} \d\d$|\d\d+-\d{3,}$)\d+[ /-][\d /-]+")
"""Such as `12 34`, but not `123 45` or `12-345`, which is how some countries write a postcode."""
_DISTRICT = re.compile(r"[a-z]{1,2}\d[a-z\d]?")
_COUNTRY_NAMES = (
    "UK,GB,United Kingdom,Great Britain,England,Scotland,Wales,Northern Ireland,Ireland,US,USA,"
    "United States,Canada,Australia,New Zealand,Germany,Deutschland,Austria,Österreich,France,"
    "Switzerland,Schweiz,Suisse,Liechtenstein,Netherlands,Nederland,Belgium,Italy,Italia,Spain,"
    "AT,CH,DE,FL,LI,NL"
)
_COUNTRIES = set(map(words.name_key, _COUNTRY_NAMES.split(",")))

Parts = list[list[str]]
"""The words of an address, in the stretches between its commas."""


class Names(Protocol):
    """Says which keys are known."""

    def is_street(self, key: str) -> bool: ...

    def is_town(self, key: str) -> bool: ...

    def is_region(self, key: str) -> bool: ...

    def is_postcode(self, key: str) -> bool: ...


@attrs.define
class Address:
    """Keys, empty where the address says nothing. `unknown` are stretches that name nothing."""

    street: str = ""
    number: str = ""
    house_names: list[str] = attrs.Factory(list)
    postcode: str = ""
    towns: list[str] = attrs.Factory(list)
    unknown: list[str] = attrs.Factory(list)


class _Reading(NamedTuple):
    """One way to find a street in an address, with what stands before and after it."""

    street: str
    number: str
    before: Parts
    after: Parts


def parse(text: str, names: Names) -> Address:
    postcode, parts = _take_postcode(_parts(text), names)
    readings = list(_readings(parts, names))
    numbered = [reading for reading in readings if reading.number]
    address = Address(postcode=postcode)
    if not readings:
        _read_towns(parts, names, address)
        return address
    address.street, address.number, before, after = (numbered or readings)[0]
    _read_towns(after, names, address)
    in_front = [words.key_of_words(part) for part in before]
    address.house_names = in_front
    if not address.towns:
        address.towns = [key for key in in_front if names.is_town(key)]
    return address


def _parts(text: str) -> Parts:
    text = words.plain(text[:MOST_LETTERS])
    text = _COUNTRY_BEFORE_POSTCODE.sub("", _BEFORE_NUMBER.sub(" ", _FLAT.sub(",", text)))
    return list(filter(None, map(words.words_of, re.split(r"[,;\n\r|()]", text))))


def _take_postcode(parts: Parts, names: Names) -> tuple[str, Parts]:
    """The likeliest postcode, and the other words. Of two that are as likely, the later wins."""
    number_count = sum(words.is_house_number(word) for part in parts for word in part)
    found = []
    for index, part in enumerate(parts):
        for start in range(len(part)):
            for end in range(start + 1, min(start + MOST_WORDS_A_POSTCODE, len(part)) + 1):
                # Digits that open the address, or its only ones, may well be the house number.
                may_be_house = (index, start) == (0, 0) or (start > 0 and number_count == 1)
                is_alone = end - start == len(part)
                text = " ".join(part[start:end])
                if likelihood := _likelihood(text, may_be_house and not is_alone, names):
                    found.append((likelihood, index, end, -start))
    if not found:
        return "", parts
    _, index, end, minus_start = max(found)
    part = parts[index]
    rest = [*parts[:index], part[:-minus_start], part[end:], *parts[index + 1 :]]
    return words.postcode_key("".join(part[-minus_start:end])), list(filter(None, rest))


def _likelihood(text: str, may_be_house: bool, names: Names) -> int:
    """How surely some words are a postcode; 0 if they are not."""
    key = words.postcode_key(text)
    if _LETTERED_POSTCODE.fullmatch(text):
        return 4
    is_long_enough = len(text) >= 4 and any(map(str.isdigit, text))
    if is_long_enough and not _TWO_NUMBERS.fullmatch(text) and names.is_postcode(key):
        return 3
    if _NUMERIC_POSTCODE.fullmatch(text) and not may_be_house:
        return 2
    return 1 if _DISTRICT.fullmatch(text) else 0


def _readings(parts: Parts, names: Names) -> Iterator[_Reading]:
    """The earliest first, and of those the longest."""
    for index, part in enumerate(parts):
        for start in range(len(part)):
            for end in range(min(len(part), start + MOST_WORDS_A_NAME), start, -1):
                key = words.key_of_words(part[start:end])
                if key and names.is_street(key):
                    before = [*parts[:index], part[:start]]
                    after = [part[end:], *parts[index + 1 :]]
                    if reading := _reading(key, before, after, names):
                        yield reading


def _reading(street: str, before: Parts, after: Parts, names: Names) -> _Reading | None:
    """`before` ends, and `after` begins, with the other words of the street's own stretch."""
    left, right = before[-1], after[0]
    earlier, later = before[:-1], after[1:]
    is_left_clear = not left or names.is_town(words.key_of_words(left))
    is_right_clear = not right or bool(_name_length(right, names))
    number = ""
    if is_left_clear and (size := _number_length(right[:2], at_start=True)):
        number, right = "".join(right[:size]), right[size:]
    elif is_right_clear and (size := _number_length(left[-2:], at_start=False)):
        number, left = "".join(left[-size:]), left[:-size]
    elif not (is_left_clear and is_right_clear):
        return None
    elif not right and later and _is_number_alone(later[0]):
        number, later = "".join(later[0]), later[1:]
    elif not left and earlier and _is_number_alone(earlier[-1]):
        number, earlier = "".join(earlier[-1]), earlier[:-1]
    # In `Nowhere 5, Steg`, Steg is the village, even if a street is called so too.
    if names.is_town(street) and (left or earlier or not number):
        return None
    return _Reading(
        street, number, [*filter(None, [*earlier, left])], [*filter(None, [right, *later])]
    )


def _number_length(pair: list[str], at_start: bool) -> int:
    """How many of the two words beside a street are its number: `29 a` are both."""
    if len(pair) == 2 and pair[0].isdigit() and re.fullmatch("[a-z]|bis|ter", pair[1]):
        return 2
    return int(bool(pair) and words.is_house_number(pair[0 if at_start else -1]))


def _is_number_alone(part: list[str]) -> bool:
    return _number_length(part[:2], at_start=True) == len(part)


def _name_length(part: list[str], names: Names) -> int:
    """How many of the first words name a town, a region or a country."""
    for length in range(min(len(part), MOST_WORDS_A_NAME), 0, -1):
        key = words.key_of_words(part[:length])
        if names.is_town(key) or names.is_region(key) or key in _COUNTRIES:
            return length
    return 0


def _read_towns(parts: Parts, names: Names, address: Address) -> None:
    """A stretch counts only if all of it is known: `Newton Abbot` is not `Newton`."""
    for part in parts:
        keys, rest = [], part
        while length := _name_length(rest, names):
            keys.append(words.key_of_words(rest[:length]))
            rest = rest[length:]
        if rest:
            address.unknown.append(" ".join(part))
        else:
            address.towns += filter(names.is_town, keys)
