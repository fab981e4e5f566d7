"""Tells the files that this plugin wrote from other people's work."""

from __future__ import annotations

import io
import re

import wsrp

PAGE_MARK = b'<meta name="wsrp-plan" content="'
ZIP_COMMENT = b"Handouts written by wsrp"
SHEET_COUNT = "wsrp rota of {} sheets"
"""The keywords of a workbook. They outlast a save in Excel, and so reveal an added sheet."""

_INPUT_TITLES = {"visits", "workers", "settings", "travel"}


def is_own_page(source: wsrp.Source) -> bool:
    return PAGE_MARK in source.content[:4096]


def is_own_zip(source: wsrp.Source) -> bool:
    return source.content.endswith(ZIP_COMMENT)


def is_own_csv(source: wsrp.Source) -> bool:
    """Whether the file is a rota, or too short to be a table. A day's sheet needs more columns."""
    lines = source.content[:65536].replace(b"\0", b"").strip().splitlines()
    if len(lines) < 2:
        return True
    headings = [
        b" ".join(re.findall(rb"[a-z]+", h)) for h in re.split(rb"[,;\t]", lines[0].lower())
    ]
    is_bare = set(headings) <= {b"worker", b"visit", b"start", b"end"}
    return {b"worker", b"visit"} <= set(headings) and (is_bare or b"wait minutes" in headings)


def is_own_workbook(source: wsrp.Source) -> bool:
    """Whether the file is a rota to which nobody has added a sheet."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            book = archive.open("xl/workbook.xml").read(10_000_000).decode()
            has_properties = "docProps/core.xml" in archive.namelist()
            about = archive.open("docProps/core.xml").read(100_000) if has_properties else b""
    except Exception:  # a damaged archive fails in many ways
        return False
    titles = re.findall(r'<(?:\w+:)?sheet\s[^>]*?\bname="([^"]*)"', book)
    if not {"Rota", "Attention"} <= set(titles):
        return False
    if written := re.search(SHEET_COUNT.format(r"(\d{1,9})").encode(), about):
        return len(titles) <= int(written[1])
    return _INPUT_TITLES.isdisjoint(title.casefold() for title in titles)
