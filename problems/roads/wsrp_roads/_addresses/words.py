"""Brings the ways of writing a name, a house number or a postcode to one key."""

import functools
import re
import unicodedata
from collections.abc import Iterable

_SHORT_FORMS = {
    "st": "street strasse straat str saint sankt sint",
    "ste": "sainte",
    "rd": "road",
    "av": "avenue ave avenida avda",
    "ln": "lane",
    "dr": "drive drv doctor doktor docteur",
    "cl": "close",
    "ct": "court crt",
    "cres": "crescent cresc",
    "gdn": "garden",
    "gdns": "gardens",
    "grn": "green",
    "mws": "mews",
    "wlk": "walk",
    "gr": "grove",
    "pl": "place platz plaza",
    "sq": "square",
    "ter": "terrace terr tce",
    "pde": "parade",
    "pk": "park",
    "yd": "yard",
    "bldgs": "buildings",
    "ho": "house hse",
    "bd": "boulevard blvd bld",
    "hwy": "highway",
    "rte": "route",
    "ch": "chemin",
    "imp": "impasse",
    "r": "rue rua",
    "c": "calle",
    "gass": "gasse",
    "prof": "professor",
    "mt": "mount",
    "gt": "great",
    "upr": "upper",
    "lwr": "lower",
    "n": "north",
    "s": "south",
    "e": "east",
    "w": "west",
    "": "the",
}
_SHORT = {word: short for short, words in _SHORT_FORMS.items() for word in words.split()}
_ENDING = re.compile(r"(strasse|straat|str|gasse|platz)$")
"""Words that are also joined to a name, as in `Dorfstrasse`."""

_WITHOUT_ACCENT = str.maketrans(
    {"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "ı": "i", "–": "-", "—": "-", "&": " and "}  # noqa: RUF001
    | dict.fromkeys("'’‘`´", "")  # noqa: RUF001
)
_WORD = re.compile(r"\d+[a-z]?(?:[-/]\d+[a-z]?)+\b|[^\W_]+")
_NUMBER = re.compile(r"\d{1,6}[a-z]?(?:[-/]\d{1,6}[a-z]?)*")
LONGEST_RANGE = 200


def plain(text: str) -> str:
    """In lower case, without accents and apostrophes."""
    if text.isascii():  # a short cut for the millions of rows of a postcode table
        return text.lower().replace("'", "").replace("`", "").replace("&", " and ")
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_WITHOUT_ACCENT))
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))


def words_of(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z]{3})(?=\d)", " ", plain(text))  # as in `Dorfstrasse21`
    text = re.sub(r"(?<=\d) ?([-/]) ?(?=\d)", r"\1", text)
    return _WORD.findall(text)


def key_of_words(words: Iterable[str]) -> str:
    """The same for `Fürst-Josef-Straße` and `FUERST JOSEF STR.`."""
    short = (_SHORT.get(word, _ENDING.sub(lambda end: _SHORT[end[0]], word)) for word in words)
    return "".join(re.sub(r"(?<=[aou])e", "", word) for word in short)


def name_key(name: str) -> str:
    return key_of_words(words_of(name))


def postcode_key(code: str) -> str:
    """Without spaces, and without the zeros in front, which spreadsheets drop."""
    letters = re.sub(r"[\W_]", "", plain(code))
    return letters.lstrip("0") if letters.isdigit() else letters


def district(key: str) -> str:
    """The first half of a British postcode, or the digits of a Dutch one; else the whole code."""
    found = re.fullmatch(r"([a-z]{1,2}\d[a-z\d]?)\d[a-z]{2}|(\d{4})[a-z]{2}", key)
    return found[1] or found[2] if found else key


def is_house_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


@functools.lru_cache(maxsize=10_000)
def house_numbers(label: str) -> frozenset[str]:
    """The numbers that a building answers to. `2-6` is also 2, 4 and 6."""
    numbers = set()
    for part in re.split(r"[;,]", plain(label).replace(" ", "")):
        numbers |= {part, *filter(is_house_number, re.split(r"[-/]", part))}
        if ends := re.fullmatch(r"(\d{1,6})-(\d{1,6})", part):
            low, high = sorted(map(int, ends.groups()))
            step = 1 if (high - low) % 2 else 2
            if high - low <= LONGEST_RANGE:
                numbers.update(map(str, range(low, high, step)))
    return frozenset(numbers)


def leading_number(label: str) -> int | None:
    digits = re.match(r"\d{1,6}", label)
    return int(digits[0]) if digits else None
