"""Reads .ods workbooks. calamine would lose their errors, merged cells and times past 24:00."""

import datetime as dt
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from .grid import HIDDEN, STRUCK, UNCALCULATED, Block, Grid, Marks, Refusal, Rows

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_BREAKS = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
MOST_COLUMNS = 16_384


def read_ods(archive: zipfile.ZipFile, most_cells: int) -> Iterator[Grid]:
    if b"encryption-data" in archive.open("META-INF/manifest.xml").read(1_000_000):
        raise Refusal("locked")
    rows: Rows = {}
    merged: list[Block] = []
    marks: Marks = {}
    struck_styles: set[str | None] = set()
    index = cells = 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_STYLE}style" and _strikes(element):
            struck_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-row":
            row, repeats = _row(element, index, merged), _count(element, "rows-repeated")
            cells += (len(row) + 10) * repeats if row else 0
            if cells > most_cells:
                raise Refusal("large")
            rows |= {index + copy: list(row) for copy in range(repeats if row else 0)}
            if row and (mark := _mark(element, struck_styles)):
                marks |= dict.fromkeys(range(index, index + repeats), mark)
            index += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield Grid(element.get(f"{_TABLE}name", "?"), rows, merged, marks)
            rows, merged, marks, index = {}, [], {}, 0


def _strikes(style: Element) -> bool:
    names = [f"{_STYLE}text-line-through-{name}" for name in ("style", "type")]
    return any(part.get(name, "none") != "none" for part in style for name in names)


def _mark(row: Element, struck_styles: set[str | None]) -> str:
    if row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
        return HIDDEN
    if not struck_styles:
        return ""
    filled = [cell for cell in row if len(cell)]
    styles = {cell.get(f"{_TABLE}style-name") for cell in filled}
    styles |= {span.get(f"{_TEXT}style-name") for span in row.iter(f"{_TEXT}span")}
    return STRUCK if styles & struck_styles else ""


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{name}", 1)))


def _row(element: Element, index: int, merged: list[Block]) -> list[Any]:
    row: list[Any] = []
    column = 0
    for cell in element:
        repeats = _count(cell, "columns-repeated")
        if (value := _value(cell)) != "":
            if column + repeats > MOST_COLUMNS:
                raise Refusal("large")
            row += [""] * (column - len(row)) + [value] * repeats
            if (spanned := _count(cell, "rows-spanned")) > 1:
                merged.append(((index, column), (index + spanned - 1, column)))
        column += repeats
    return row


def _value(cell: Element) -> Any:
    kind = cell.get(f"{_OFFICE}value-type")
    paragraphs = cell.findall(f"{_TEXT}p")
    text = "\n".join(map(_text, paragraphs))
    if text.startswith(("#", "Err:")):
        return text
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind == "date":
        iso = cell.attrib[f"{_OFFICE}date-value"]
        return dt.datetime.fromisoformat(iso) if "T" in iso else dt.date.fromisoformat(iso[:10])
    if kind == "time" and (match := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = map(float, match.groups("0")[1:])
        length = dt.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        return -length if match[1] else length
    if not kind and not paragraphs and f"{_TABLE}formula" in cell.attrib:
        return UNCALCULATED
    return cell.get(f"{_OFFICE}string-value") or text


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(100, int(element.get(f"{_TEXT}c", 1)))
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return _BREAKS.get(element.tag, "") + (element.text or "") + inner
