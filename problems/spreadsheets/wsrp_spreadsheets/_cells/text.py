"""Cells as text, and when two spellings mean the same."""

import datetime as dt
import functools
import re
import unicodedata
from collections.abc import Iterable

from wsrp_spreadsheets._files._extract.grid import UNCALCULATED
from wsrp_spreadsheets._files.sheet import Cell, Unreadable

MOST_NAMES_LISTED = 8
LONGEST_PLAIN = 200

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_FORMULA_ERROR = re.compile(
    r"#(N/[AD]|NV|N/B|SAKNAS|[¡¿]?[^\W\d][\w/.]{1,20}[!?])|##+|(Err|Fehler):\d+"
)
_GAP = re.compile(r"(?<=[^\W\d])[ _-]{1,3}(?=\w)|(?<=\w)[ _-]{1,3}(?=[^\W\d])")
_DASHES = str.maketrans("\u2010\u2011\u2012\u2013\u2014\u2212", "------")
_WHOLE_NUMBER = re.compile(r"0*(0|[1-9]\d*)(?:[.,]0+)?")
_NOTHING = {"-", "--", "n/a", "na", "n.a.", "none", "null", "nan", "nil", "\\n"}


def text_of(cell: Cell) -> str:
    """A cell as it is shown, with its spaces tidied."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if not isinstance(cell, str):
        return str(cell)
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    text = " ".join(cell.split())
    return kept[1].strip() if (kept := _KEPT_AS_TEXT.fullmatch(text)) else text


def plain(cell: Cell) -> str:
    """A cell in lower case, with the usual digits and dashes, for reading as a number or time."""
    text = (
        unicodedata.normalize("NFKC", text_of(cell)[:LONGEST_PLAIN]).casefold().translate(_DASHES)
    )
    return text.removeprefix("'")


def quoted(cell: Cell) -> str:
    text = text_of(cell)
    return repr(text if len(text) <= 50 else text[:47] + "...")


def listed(names: Iterable[str]) -> str:
    names = list(names)
    more = len(names) - MOST_NAMES_LISTED
    return ", ".join(map(quoted, names[:MOST_NAMES_LISTED])) + (f" and {more} more" * (more > 0))


def means_nothing(cell: Cell) -> bool:
    return plain(cell) in _NOTHING


@functools.lru_cache(maxsize=50_000)
def key(name: str) -> str:
    """The same for `Area 1` and `area-1`, and for `007`, `7` and `7.0`; not for `1-12`, `11-2`."""
    folded = (
        unicodedata.normalize("NFKC", text_of(name).replace("İ", "I")).casefold().translate(_DASHES)
    )
    if number := _WHOLE_NUMBER.fullmatch(folded):
        return number[1]
    return _GAP.sub("", folded.replace("’", "'"))


def words(text: str) -> list[str]:
    """The words of a heading or a file's name, without case or accents."""
    letters = unicodedata.normalize("NFKD", text[:200].replace("#", " no ").casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def check_value(cell: Cell) -> None:
    """Refuse what a spreadsheet shows in place of a value."""
    if cell == UNCALCULATED:
        raise Unreadable(
            "holds a formula that was never calculated. "
            "Open the file in a spreadsheet program and save it again."
        )
    if isinstance(cell, str) and _FORMULA_ERROR.fullmatch(cell.strip()):
        raise Unreadable(f"shows the error {quoted(cell)}. Mend its formula, or type the value.")


def name_of(cell: Cell) -> str:
    """A cell as an id or a name, unless the spreadsheet has turned it into something else."""
    if isinstance(cell, dt.date | dt.time | dt.timedelta):
        raise Unreadable(
            f"was turned into the date or time {quoted(cell)}. "
            "Format the column as Text, and type it again."
        )
    text = text_of(cell)
    if re.fullmatch(r"\d[.,]\d+[Ee]\+\d\d", text):
        raise Unreadable(
            f"{quoted(cell)} is a long number that has lost digits. "
            "Format the column as Text, and type it again."
        )
    if re.search("[\x00-\x08\ufffd]", text):
        raise Unreadable(f"{quoted(cell)} holds a damaged character. Type it again.")
    return text


class Names:
    """Finds which of some names is meant, however it is cased and spaced."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.exact: dict[str, None] = {}
        self._alike: dict[str, list[str]] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        if name not in self.exact:
            self.exact[name] = None
            self._alike.setdefault(key(name), []).append(name)

    def __contains__(self, name: str) -> bool:
        return key(name) in self._alike

    def find(self, name: str) -> str | None:
        if name in self.exact:
            return name
        alike = self._alike.get(key(name), ())
        if len(alike) > 1:
            raise Unreadable(f"{quoted(name)} could be any of {listed(alike)}. Spell it exactly.")
        return alike[0] if alike else None

    def adopt(self, name: str) -> str:
        """The first spelling that was seen of this name."""
        if name not in self:
            self.add(name)
        return self._alike[key(name)][0]
