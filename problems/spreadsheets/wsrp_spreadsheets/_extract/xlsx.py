"""Reads .xlsx workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator

import python_calamine as calamine

from .grid import UNCALCULATED, Grid, Refusal, filled

_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=["'])e(["'])""")
_FORMULA_ALONE = re.compile(
    rb"""<(\w+:|)c( r="\w+"|)(?![^<>]*t="str")[^<>]*>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)\s*"""
    rb"(?:<\1v ?/>|<\1v></\1v>)?\s*</\1c>"
)


def read_xlsx(
    archive: zipfile.ZipFile, parts: list[zipfile.ZipInfo], most_cells: int
) -> Iterator[Grid]:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as rewritten:
        for part in parts:
            rewritten.writestr(part.filename, _exposed(archive.open(part).read(part.file_size)))
    copy.seek(0)
    book = calamine.load_workbook(copy)
    for about in book.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > most_cells:
                raise Refusal("large")
            yield Grid(about.name, filled(sheet.to_python(False)), sheet.merged_cell_ranges or [])


def _exposed(xml: bytes) -> bytes:
    """Puts text in errors and in formulas without a value, which calamine gives as empty."""
    if b't="e"' in xml or b"t='e'" in xml:
        xml = _ERROR_CELL.sub(rb"\1str\2", xml)
    if re.search(rb"[<:]f[ >]", xml):
        marked = rb'<\1c\2 t="str"><\1v>%s</\1v></\1c>' % UNCALCULATED.encode()
        xml = _FORMULA_ALONE.sub(marked, xml)
    return xml
