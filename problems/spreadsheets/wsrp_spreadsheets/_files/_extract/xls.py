"""Reads .xls workbooks by xlrd, which unlike calamine tells an error from an empty cell."""

import datetime as dt
import io
from collections.abc import Iterator
from typing import Any

import xlrd  # type: ignore[import-untyped]

from .grid import HIDDEN, STRUCK, Grid, Marks, Refusal, filled


def read_xls(content: bytes) -> Iterator[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise Refusal("locked")
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise Refusal("locked") from None
        raise
    struck = {xf.xf_index for xf in book.xf_list if book.font_list[xf.font_index].struck_out}
    for sheet in book.sheets():
        rows = [[_value(cell, book.datemode) for cell in row] for row in sheet.get_rows()]
        merged = [((top, left), (low - 1, far - 1)) for top, low, left, far in sheet.merged_cells]
        yield Grid(sheet.name, filled(rows), merged, _marks(sheet, struck))


def _marks(sheet: Any, struck_styles: set[int]) -> Marks:
    marks = {
        index: STRUCK
        for index, row in enumerate(sheet.get_rows())
        if any(cell.value != "" and cell.xf_index in struck_styles for cell in row)
    }
    return marks | {index: HIDDEN for index, row in sheet.rowinfo_map.items() if row.hidden}


def _value(cell: Any, date_mode: int) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 100:
        return dt.timedelta(days=cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
        moment = xlrd.xldate_as_datetime(cell.value, date_mode)
        return moment if cell.value % 1 else moment.date()
    return cell.value
