"""Splits the text of a CSV file into cells."""

import contextlib
import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator

from wsrp import Fault, InputError
from wsrp_spreadsheets._files.sheet import MOST_CELLS, Cell, Line, Sheet

Recognise = Callable[[Cell], bool]
"""Whether a cell looks like one of the headings that are expected."""

DELIMITERS = ",;\t|"
HEADER_WITHIN = 100
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_PADDED_QUOTE = re.compile(r'" +(?=[,;\t|\r\n]|$)')


def split(file: str, text: str, recognise: Recognise) -> Sheet:
    """Lists and decimal commas abound, so the delimiter is the one that yields the headings."""
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        message = "holds a NUL byte, so this is not text. Save it again as .xlsx or CSV UTF-8."
        raise InputError(Fault(message, f"line {line}"))
    if text.lstrip()[:200].lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
        raise InputError("is a web page or XML. Open it in a spreadsheet program; save as .xlsx.")
    if declared := _DECLARATION.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(DELIMITERS, key=lambda d: _headings(text[:200_000], d, recognise))
    if text.count(delimiter) + 3 * max(text.count("\n"), text.count("\r")) > 2 * MOST_CELLS:
        raise InputError("has too many cells. Remove what is not needed, or split the day.")
    try:
        lines = list(_lines(text, delimiter))
    except InputError:
        lines = list(_lines(_PADDED_QUOTE.sub('"', text), delimiter))
    return Sheet(file, lines, delimiter=delimiter)


def _headings(text: str, delimiter: str, recognise: Recognise) -> tuple[int, int]:
    """The most headings in one row, and its width; or where none is known, the most words."""
    best = 0, 0
    with contextlib.suppress(csv.Error):
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        for cells in itertools.islice(filter(any, rows), HEADER_WITHIN):
            found = sum(map(recognise, cells[:100]))
            worded = sum(cell[:1].isalpha() for cell in cells[:100])
            best = max(best, (found, len(cells) if found else worded))
    return best


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    stream = io.StringIO(text, newline="")
    rows = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(rows, 1):
            if any(map(str.strip, cells)):
                yield Line(number, cells)
    except csv.Error:
        message = 'has a quotation mark (") that is not closed, or an overlong cell. Mend it.'
        raise InputError(Fault(message, f"row {number + 1}")) from None
