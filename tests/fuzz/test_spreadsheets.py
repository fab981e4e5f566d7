import datetime as dt
import functools
import io
import math
from pathlib import Path

import openpyxl
import pytest
from fuzz.mutations import (
    CELLS,
    generators,
    result_or_clear_error,
    spoil_bytes,
    spoil_rows,
    spoil_xml,
)

import wsrp
from support.sheets import as_csv, unzipped, zipped
from wsrp_spreadsheets._template.day import example_day
from wsrp_spreadsheets._template.example import as_workbook
from wsrp_spreadsheets._template.week import example_week

SAVED = Path(__file__).parents[1] / "problems" / "spreadsheets" / "saved"
PLACES = [*(f"c{n}" for n in range(1, 6)), "w1", "w2", "w3", "Office"]


@functools.cache
def samples():
    """The template's sheets, and others that use the columns which it leaves out."""
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(example_day())))
    sheets = {
        f"{sheet.title.lower()}.csv": [
            ["" if c is None else str(c) for c in r] for r in sheet.values
        ]
        for sheet in book
    }
    return sheets | {
        "visits.tsv": [
            ["client", "gps", "date", "start", "end", "latest start"],
            ["a", "51.4, -2.5", "31/01/2030", "22.15", "23.00", "22.45"],
            ["b", "51.5, -2.6", "01/02/2030", "0.30", "1:00", ""],
        ],
        "workers.tsv": [["id", "from", "to", "rate"], *([f"w{n}", "22", "6", "9"] for n in "1234")],
        "travel.csv": [["", *PLACES], *([place, *["7.5"] * len(PLACES)] for place in PLACES)],
        "travel.tsv": [
            ["from", "to", "min", "km"],
            *([a, b, 7, 3] for a in PLACES for b in PLACES),
        ],
    }


def spoilt(rng, rows):
    if rng.random() < 0.8:
        return as_csv(spoil_rows(rng, rows), delimiter=rng.choice(",;\t"))
    return spoil_bytes(rng, as_csv(rows).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))


def use(instance):
    assert math.isfinite(wsrp.score(instance, wsrp.Plan(routes=())).total)


@pytest.mark.parametrize(
    "name",
    [
        *("visits.csv", "visits.tsv", "workers.csv", "workers.tsv"),
        *("settings.csv", "travel.csv", "travel.tsv"),
    ],
)
def test_text_files(desk, name):
    for other in ("visits.csv", "workers.csv"):
        if Path(other).stem != Path(name).stem:
            desk.save(other, samples()[other])
    assert desk.open(desk.save(name, samples()[name]).parent).visits
    for rng in generators(25):
        with result_or_clear_error(content := spoilt(rng, samples()[name])):
            use(desk.open(desk.save(name, content).parent))


@pytest.mark.parametrize("name", ["visits.csv", "visits.tsv", "workers.csv", "workers.tsv"])
def test_every_odd_cell_in_every_column(desk, name):
    header, usual, *_ = samples()[name]
    # Columns that are only shown take any text, and the rules in minutes share one parser.
    alike = ("name", "client_name", "type", "notes", "long_gap", "max_stretch", "min_break")
    alike += ("max_work_minutes", "max_duty_minutes", "min_rest_minutes", "lunch_until")
    for column in (index for index, title in enumerate(header) if title not in alike):
        rows = [[f"n{n}", *usual[1:]] for n in range(len(CELLS))]
        for row, cell in zip(rows, CELLS, strict=True):
            row[column] = cell
        sheets = {"visits": samples()["visits.csv"], "workers": samples()["workers.csv"]}
        with result_or_clear_error(header[column]):
            use(desk.read(*(sheets | {Path(name).stem: [header, *rows]}).values()))


@pytest.mark.parametrize("name", ["Visits", "Clients", "Workers", "Settings"])
def test_the_sheets_of_a_week(desk, name):
    sheets = {
        title: [list(notes), *([str(row.get(column, "")) for column in notes] for row in rows)]
        for title, notes, rows in example_week(dt.date(2030, 1, 7))
    }
    for title, rows in sheets.items():
        desk.save(f"{title}.csv", rows)
    assert desk.open(desk.folder).day_count == 7
    for rng in generators(15):
        with result_or_clear_error(content := spoilt(rng, sheets[name])):
            use(desk.open(desk.save(f"{name}.csv", content).parent))


def test_rotas(desk):
    day = desk.read(samples()["visits.csv"], samples()["workers.csv"])
    problem = wsrp.Problem(day)
    rota = [["worker", "visit", "start"], *(["w1", v.id, wsrp.clock(v.start)] for v in day.visits)]
    for rng in generators(200):
        with result_or_clear_error(content := spoilt(rng, rota)):
            plan = wsrp.read_plan(desk.save("rota.csv", content), day, warn=len)
            assert math.isfinite(wsrp.score(problem, plan).total)


@pytest.mark.parametrize("name", ["day.xlsx", "day.ods", "day.xls"])
def test_workbooks(desk, name):
    original = (SAVED / name).read_bytes()
    for rng in generators(10):
        if name.endswith("xls") or rng.random() < 0.2:
            content = bytearray(original)
            for _ in range(rng.choice([1, 4, 16])):
                content[rng.randrange(len(content))] = rng.randrange(256)
        else:
            parts = unzipped(original)
            part = rng.choice(
                [n for n in parts if n.endswith(("sheet1.xml", "book.xml", "content.xml"))]
            )
            content = zipped(parts | {part: spoil_xml(rng, parts[part])})
        with result_or_clear_error(content):
            use(desk.workbook(bytes(content), name))
