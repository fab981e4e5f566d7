"""Reads .xlsx workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator

import python_calamine as calamine

from .grid import UNCALCULATED, Grid, Refusal, filled
from .xlsx_marks import read_marks

_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=["'])e(["'])""")
_FORMULA_ALONE = re.compile(
    rb"""<(\w+:|)c( r="\w+"|)(?![^<>]*t="str")[^<>]*>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)\s*"""
    rb"(?:<\1v ?/>|<\1v></\1v>)?\s*</\1c>"
)


def read_xlsx(
    archive: zipfile.ZipFile, parts: list[zipfile.ZipInfo], most_cells: int
) -> Iterator[Grid]:
    copy = io.BytesIO()
    never_opened = b'fullCalcOnLoad="1"' in archive.open("xl/workbook.xml").read(1_000_000)
    with zipfile.ZipFile(copy, "w") as rewritten:
        for part in parts:
            xml = archive.open(part).read(part.file_size)
            if never_opened:  # some libraries store 0 for every formula
                xml = xml.replace(b"</f><v>0</v>", b"</f>")
            rewritten.writestr(part.filename, _exposed(xml))
    copy.seek(0)
    book = calamine.load_workbook(copy)
    marks = read_marks(zipfile.ZipFile(copy))
    for about in book.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            try:
                sheet = book.get_sheet_by_name(about.name)
            except calamine.CalamineError as error:
                if "limit" in str(error):
                    raise Refusal("large") from None
                raise
            if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > most_cells:
                raise Refusal("large")
            rows, merged = filled(sheet.to_python(False)), sheet.merged_cell_ranges or []
            yield Grid(about.name, rows, merged, marks.get(about.name, {}))


def _exposed(xml: bytes) -> bytes:
    """Puts text in errors and in formulas without a value, which calamine gives as empty."""
    if b't="e"' in xml or b"t='e'" in xml:
        xml = _ERROR_CELL.sub(rb"\1str\2", xml)
    if re.search(rb"[<:]f[ >]", xml):
        marked = rb'<\1c\2 t="str"><\1v>%s</\1v></\1c>' % UNCALCULATED.encode()
        xml = _FORMULA_ALONE.sub(marked, xml)
    return xml
