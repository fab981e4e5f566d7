"""The script that `_workbook` runs: a workbook on standard input, its cells on standard output.

It imports nothing of wsrp's, so that it starts in a few hundredths of a second.
"""

import contextlib
import datetime as dt
import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

MOST_UNPACKED_BYTES = 400_000_000

_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=["'])e(["'])""")
_FORMULA_ALONE = re.compile(
    rb"""<(\w+:|)c( r="\w+"|)(?![^<>]*t="str")[^<>]*>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)\s*"""
    rb"(?:<\1v ?/>|<\1v></\1v>)?\s*</\1c>"
)
_ODS_ERROR = re.compile(rb'office:string-value=""(?=[^<>]{0,200}value-type="error")')
_ODS_COVERED = re.compile(rb"<(table:covered-table-cell(?![^<>]*value-type)[^<>]*)/>")

Grid = list[list[Any]]
Block = tuple[tuple[int, int], tuple[int, int]]


class Refusal(Exception):
    """Its argument is a key of `_workbook._REFUSALS`."""


class Settings(NamedTuple):
    most_cells: int
    uncalculated: bytes
    merged: bytes


def _xlsx_or_ods(content: bytes, settings: Settings) -> Iterator[tuple[str, Grid, list[Block]]]:
    import python_calamine as calamine

    try:
        book = calamine.load_workbook(_exposed(content, settings))
    except calamine.PasswordError:
        raise Refusal("locked") from None
    shown = calamine.SheetVisibleEnum.Visible
    for about in sorted(book.sheets_metadata, key=lambda about: about.visible != shown):
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > settings.most_cells:
                raise Refusal("large")
            yield about.name, sheet.to_python(False), sheet.merged_cell_ranges or []


def _exposed(content: bytes, settings: Settings) -> io.BytesIO:
    """The workbook with text in the cells that calamine would wrongly give as empty."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    names = archive.namelist()
    if any(name.endswith(".iwa") or name == "Index.zip" for name in names):
        raise Refusal("numbers")
    if "xl/workbook.bin" in names:
        raise Refusal("binary")
    parts = [part for part in archive.infolist() if _is_read(part.filename)]
    if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
        raise Refusal("large")
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as rewritten:
        for part in parts:
            xml = archive.open(part).read(part.file_size)
            rewritten.writestr(part.filename, _exposed_part(xml, settings))
    copy.seek(0)
    return copy


def _is_read(name: str) -> bool:
    return name == "mimetype" or name.lower().endswith((".xml", ".rels"))


def _exposed_part(xml: bytes, settings: Settings) -> bytes:
    if b't="e"' in xml or b"t='e'" in xml:
        xml = _ERROR_CELL.sub(rb"\1str\2", xml)
    if re.search(rb"[<:]f[ >]", xml):
        xml = _FORMULA_ALONE.sub(
            rb'<\1c\2 t="str"><\1v>%s</\1v></\1c>' % settings.uncalculated, xml
        )
    covered = rb'<\1 office:value-type="string" office:string-value="%s"/>' % settings.merged
    return _ODS_COVERED.sub(covered, _ODS_ERROR.sub(b"", xml))


def _xls(content: bytes) -> Iterator[tuple[str, Grid, list[Block]]]:
    """By xlrd, because it tells an error from an empty cell."""
    import xlrd  # type: ignore[import-untyped]

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 100:
            return dt.timedelta(days=cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return cell.value

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise Refusal("locked")
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        raise Refusal("locked" if "encrypted" in str(error) else "damaged") from None
    for sheet in sorted(book.sheets(), key=lambda sheet: sheet.visibility):
        blocks = [((top, left), (low - 1, far - 1)) for top, low, left, far in sheet.merged_cells]
        yield sheet.name, [list(map(value, row)) for row in sheet.get_rows()], blocks


def _rows(grid: Grid, blocks: list[Block]) -> list[tuple[int, list[Any]]]:
    """The rows that hold anything. A cell merged downwards counts in each of them."""
    used = [row.count("") < len(row) for row in grid]
    for (top, left), (bottom, _) in blocks:
        if top < len(grid) and left < len(grid[top]):
            for row in grid[top + 1 : bottom + 1]:
                row.extend([""] * (left + 1 - len(row)))
                row[left] = grid[top][left]
    return [(index + 1, row) for index, row in enumerate(grid) if used[index]]


def _extract(content: bytes, settings: Settings) -> bytes:
    sheets, cells = [], 0
    found = _xlsx_or_ods(content, settings) if content.startswith(b"PK") else _xls(content)
    for name, grid, blocks in found:
        sheets.append((name, _rows(grid, blocks)))
        cells += sum(len(row) for _, row in sheets[-1][1])
        if cells > 2 * settings.most_cells:
            raise Refusal("large")
    return pickle.dumps(sheets)


def _limit(memory: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: seconds, resource.RLIMIT_AS: memory}
        for kind, most in limits.items():
            with contextlib.suppress(ValueError, OSError):  # a lower limit already holds
                resource.setrlimit(kind, (most, most))


def main(cells: str, memory: str, seconds: str, uncalculated: str, merged: str) -> None:
    _limit(int(memory), int(seconds))
    settings = Settings(int(cells), uncalculated.encode(), merged.encode())
    try:
        answer = _extract(sys.stdin.buffer.read(), settings)
    except ImportError:
        raise
    except Refusal as refusal:
        answer = pickle.dumps(refusal.args[0])
    except BaseException as error:  # a panic in Rust is no Exception
        answer = pickle.dumps("large" if isinstance(error, MemoryError) else "damaged")
    sys.stdout.buffer.write(answer)


if __name__ == "__main__":
    main(*sys.argv[1:])
