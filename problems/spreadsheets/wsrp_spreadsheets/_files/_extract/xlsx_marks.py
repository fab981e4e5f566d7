"""Finds the rows of an .xlsx workbook that are hidden or struck out, which calamine cannot tell."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from .grid import HIDDEN, STRUCK, Marks

_HIDDEN_ROW = re.compile(rb"""row\s[^<>]*\bhidden=["'](1|true)""")


def read_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """By the sheet's name."""
    styles, strings = _struck_styles(archive), _struck_strings(archive)
    marks = {}
    for name, part in _sheet_parts(archive).items():
        xml = archive.read(part)
        if styles or strings or b"strike" in xml or _HIDDEN_ROW.search(xml):
            marks[name] = dict(_marked_rows(archive, part, styles, strings))
    return marks


def _elements(archive: zipfile.ZipFile, part: str, tag: str) -> Iterator[Element]:
    if part in archive.namelist():
        for _, element in iterparse(archive.open(part)):
            if element.tag.rpartition("}")[2] == tag:
                yield element
                element.clear()


def _is_struck(element: Element) -> bool:
    """Whether a font, or any run of a text, is struck out."""
    strikes = element.findall(".//{*}strike")
    return any(strike.get("val") not in ("0", "false") for strike in strikes)


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    relations = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    targets = {r.get("Id"): posixpath.join("/xl", r.get("Target", "")) for r in relations}
    parts = {}
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        relation = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        part = posixpath.normpath(targets.get(relation, "")).lstrip("/")
        if part in archive.namelist():
            parts[sheet.get("name", "")] = part
    return parts


def _struck_styles(archive: zipfile.ZipFile) -> set[str]:
    """The numbers of the cell styles whose font is struck out."""
    fonts = {
        str(number)
        for listing in _elements(archive, "xl/styles.xml", "fonts")
        for number, font in enumerate(listing)
        if _is_struck(font)
    }
    return {
        str(number)
        for listing in _elements(archive, "xl/styles.xml", "cellXfs")
        for number, style in enumerate(listing)
        if style.get("fontId") in fonts
    }


def _struck_strings(archive: zipfile.ZipFile) -> set[str]:
    """The numbers of the shared texts of which a part is struck out."""
    part = "xl/sharedStrings.xml"
    if part not in archive.namelist() or b"strike" not in archive.read(part):
        return set()
    texts = enumerate(_elements(archive, part, "si"))
    return {str(number) for number, text in texts if _is_struck(text)}


def _marked_rows(
    archive: zipfile.ZipFile, part: str, styles: set[str], strings: set[str]
) -> Iterator[tuple[int, str]]:
    number = 0
    for row in _elements(archive, part, "row"):
        number = int(row.get("r", number + 1))
        filled = [cell for cell in row if len(cell)]
        shared = {cell.findtext("{*}v") for cell in filled if cell.get("t") == "s"}
        if row.get("hidden") in ("1", "true"):
            yield number - 1, HIDDEN
        elif styles & {cell.get("s") for cell in filled} or strings & shared or _is_struck(row):
            yield number - 1, STRUCK
