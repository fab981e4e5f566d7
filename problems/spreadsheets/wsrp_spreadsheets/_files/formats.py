"""Which files are spreadsheets."""

from __future__ import annotations

from pathlib import Path

import wsrp

TEXT_SUFFIXES = (".csv", ".tsv", ".tab")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xlsb", ".xls", ".ods", ".fods", ".numbers")
ZIP_SIGNATURE = b"PK\x03\x04"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"


def is_spreadsheet(source: wsrp.Source) -> bool:
    """Other readers may want a file with a vague name, so that must show a heading of ours."""
    if source.path.suffix.lower() in TEXT_SUFFIXES + WORKBOOK_SUFFIXES:
        return not source.path.is_dir() and not _is_json(source)
    opening = source.content[:4096].replace(b"\0", b"").lower()
    is_markup = opening.lstrip().startswith(b"<")
    return not (is_markup or _is_json(source)) and any(
        b"start" in line and any(line.count(mark) >= 2 for mark in b",;\t")
        for line in opening.splitlines()
    )


def holds_day(source: wsrp.Source) -> bool:
    if source.path.is_dir():
        return bool(spreadsheets_in(source.path))
    return is_spreadsheet(source) or ("workers" in source.companions and not _is_json(source))


def spreadsheets_in(folder: Path) -> list[Path]:
    """Without the lock files and hidden files that office programs leave about."""
    return sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in (*TEXT_SUFFIXES, ".txt", *WORKBOOK_SUFFIXES)
        and not path.name.startswith((".", "~$"))
        and path.is_file()
    )


def _is_json(source: wsrp.Source) -> bool:
    opening = source.content[:4096].lstrip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe")
    return source.path.suffix.lower() == ".json" or opening.startswith(b"{")
