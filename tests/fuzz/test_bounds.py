"""Small files that ask for a great deal of time or memory are refused, or read cheaply."""

import json
import re
import struct
import sys
import tracemalloc

import pytest

from support import day_data
from support.sheets import as_csv, as_ods, as_xlsx, unzipped, visits, workers, zipped
from wsrp_spreadsheets._files import workbook as _workbook

SHEET = "xl/worksheets/sheet1.xml"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")


def edited(old, new):
    parts = unzipped(as_xlsx({"Visits": visits(), "Workers": workers()}))
    assert old in parts[SHEET]
    return zipped(parts | {SHEET: parts[SHEET].replace(old, new)})


def declaring(content, size):
    """An archive whose directory gives its last part another unpacked size."""
    at = content.rindex(b"PK\x01\x02") + 24
    return content[:at] + struct.pack("<I", size) + content[at + 4 :]


def test_a_zip_bomb_is_refused_by_its_declared_size(desk):
    bomb = declaring(zipped({SHEET: b" " * 1000}), 4_000_000_000)
    assert "is too large" in desk.refusal(bomb, by=desk.workbook)


@linux_only
def test_a_zip_bomb_that_lies_about_its_size_is_not_unpacked(desk, monkeypatch):
    monkeypatch.setattr(_workbook, "MOST_MEMORY", 80_000_000)
    bomb = declaring(zipped({SHEET: bytes(90_000_000)}), 1000)
    assert "is damaged" in desk.refusal(bomb, by=desk.workbook)


@linux_only
def test_a_stray_cell_in_the_far_corner(desk):
    corner = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    assert "stray cell" in desk.refusal(edited(b"</sheetData>", corner), by=desk.workbook)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'ref="A1:F2"', b'ref="A1:XFD1048576"'),
        (
            b"</sheetData>",
            b'<row r="1048576"><c r="XFD1048576"/></row></sheetData>'
            b'<mergeCells><mergeCell ref="F2:XFD1048576"/></mergeCells>',
        ),
    ],
    ids=["dimension", "formatted and merged"],
)
def test_a_huge_sheet_that_is_nearly_empty_is_read(desk, old, new):
    assert len(desk.workbook(edited(old, new)).visits) == 1


def test_repeats_in_an_open_document(desk):
    def repeated(row):
        parts = unzipped(as_ods({"Visits": [*visits(), row], "Workers": workers()}))
        xml = parts["content.xml"].replace(
            b"<table:table-row><table:table-cell table:",
            b'<table:table-row table:number-rows-repeated="999999999"><table:table-cell table:',
        )
        return zipped(parts | {"content.xml": xml})

    cell = '<table:table-cell table:number-columns-repeated="16000" %s/>'
    assert len(desk.workbook(repeated([cell % ""])).visits) == 1
    full = cell % 'office:value-type="float" office:value="1"'
    assert "is too large" in desk.refusal(repeated([full]), by=desk.workbook)


def test_entities_that_multiply(desk):
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    parts = unzipped(as_ods({"Visits": [["here"]]}))
    xml = f'<!DOCTYPE a [<!ENTITY e0 "ha">{laughs}]>'.encode() + parts["content.xml"]
    content = zipped(parts | {"content.xml": xml.replace(b"here", b"&e10;")})
    assert re.search("is damaged|is too large", desk.refusal(content, by=desk.workbook))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (as_csv(visits()) + "x\n" * 60_000, "the limit is 50,000"),
        (as_csv(visits()) + "," * 35_000_000, "too many cells"),
        (as_csv(visits({"skills": "a" * 200_000})), "overlong cell"),
        (as_csv(visits({"skills": "a;" * 50_000})), "too long for a list"),
        (as_csv(visits({"workers_needed": "1e11"})), "the limit is 10,000"),
        (as_csv(visits(*[{"start": "x"}] * 1000)), "200 problems"),
    ],
    ids=["rows", "cells", "cell", "list", "slots", "faults"],
)
def test_huge_text(desk, content, said):
    assert said in desk.refusal(content)


@pytest.mark.parametrize(
    "content",
    [
        '{"a":' * 100_000,
        '{"a":' + "9" * 100_000 + "}",
        json.dumps(day_data([{"start": 0, "workers_needed": 10**9}], [{}])),
        json.dumps(day_data([], [{}], travel={"minutes": [[]] * 100_000})),
    ],
    ids=["depth", "digits", "slots", "matrix"],
)
def test_huge_json_is_refused_in_little_memory(desk, content):
    path = desk.save("day.json", content)
    desk.refusal(desk.save("first.json", "{}"), by=desk.open)  # loads the plugins
    tracemalloc.start()
    try:
        desk.refusal(path, by=desk.open)
        assert tracemalloc.get_traced_memory()[1] < 50_000_000
    finally:
        tracemalloc.stop()
