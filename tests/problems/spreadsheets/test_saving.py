"""However a CSV file is saved or laid out, it gives the same day."""

import csv
import re

import pytest

from support.sheets import as_csv, visits, workers

VISITS = visits(
    {"client": "Zoë", "area": "Nord", "skills": "médication; hoist", "preferred_workers": "w1:0.5"},
    {"client": "c2", "start": "11:00", "area": "Süd", "workers_needed": "2"},
)
WORKERS = workers({"skills": "médication; hoist", "hourly_cost": "14.5"}, {"areas": "Süd"})


def decimal_commas(rows):
    return [[re.sub(r"(\d)\.(\d)", r"\1,\2", cell) for cell in row] for row in rows]


def encoded(encoding, mark=""):
    return lambda rows: (mark + as_csv(rows)).encode(encoding)


FORMS = {
    **{name: encoded(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{name: encoded(name) for name in ("cp1252", "mac_roman", "cp850")},
    "utf-16-be with a mark": encoded("utf-16-be", "\ufeff"),
    "two marks": encoded("utf-8-sig", "\ufeff"),
    "unicode text": lambda rows: as_csv(rows, delimiter="\t").encode("utf-16"),
    "semicolons": lambda rows: as_csv(decimal_commas(rows), delimiter=";"),
    "quoted decimal commas": lambda rows: as_csv(decimal_commas(rows)),
    "bars": lambda rows: as_csv(rows, delimiter="|"),
    "sep line": lambda rows: "sep=;\r\n" + as_csv(rows, delimiter=";"),
    "quoted sep line": lambda rows: '\ufeff"sep=^"\n' + as_csv(rows, delimiter="^"),
    "all quoted": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL),
    "padded quotes": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "old mac lines": lambda rows: as_csv(rows, lineterminator="\r"),
    "doubled line ends": lambda rows: as_csv(rows, lineterminator="\r\r\n") + "\x1a",
    "titles": lambda rows: "Staff\nMonday, week 3; draft, v2\n\n" + as_csv(rows, delimiter="\t"),
    "empty rows": lambda rows: as_csv([rows[0], [], [""] * 9, rows[1], [" "], *rows[2:], [""] * 9]),
    "margins": lambda rows: as_csv([["", *row, "", ""] for row in rows]),
    "reversed columns": lambda rows: as_csv([row[::-1] for row in rows]),
    "padding": lambda rows: as_csv([[f" {cell}\u00a0" for cell in row] for row in rows]),
    "headings": lambda rows: as_csv([[h.replace("_", "\n").title() for h in rows[0]], *rows[1:]]),
    "repeated headings": lambda rows: as_csv([*rows[:2], rows[0], *rows[2:]]),
    "rules": lambda rows: as_csv([rows[0], ["---"] * len(rows[0]), *rows[1:]]),
    "total and footer": lambda rows: as_csv([*rows, ["Total", "", "90"], ["Printed on Monday"]]),
    "no trailing cells": lambda rows: re.sub(",+\r", "\r", as_csv(rows)),
    "placeholders": lambda rows: as_csv([[cell or "-" for cell in row] for row in rows]),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_day_is_the_same(desk, form):
    assert desk.read(FORMS[form](VISITS), FORMS[form](WORKERS)) == desk.read(VISITS, WORKERS)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ["Zoë", "José’s", "Søren £", "François"]),
        ("cp1250", ["Łódź", "Gdańsk", "PÓŁNOC", "Wrocław", "Śląsk"]),
        ("cp1250", ["Přerov", "Děčín", "Plzeň", "Třebíč"]),
        ("cp1252", ["Guðrún", "Þórður", "Sigríður"]),
        ("cp1254", ["Eskişehir", "Diyarbak\u0131r", "Muğla", "İzmir"]),
        ("cp1257", ["Šiauliai", "Panevėžys", "Klaipėda"]),
        ("cp1251", ["Москва", "Новосибирск", "Екатеринбург"]),
        ("cp1251", ["подъёмник", "лекарства", "водитель"]),
        ("cp1253", ["Αθήνα", "Θεσσαλονίκη", "Ηράκλειο"]),
        ("cp1255", ["ירושלים", "חיפה", "נתניה"]),
        ("cp1256", ["القاهرة", "الإسكندرية", "بغداد"]),
        ("cp932", ["東京都", "さいたま", "ヨコハマ"]),
        ("gbk", ["北京市", "上海市", "广州市"]),
        ("cp949", ["서울특별시", "부산광역시", "대구"]),
    ],
)
def test_code_pages(desk, page, names):
    day = desk.read(as_csv(visits(*({"client": name} for name in names))).encode(page))
    assert [visit.location for visit in day.visits] == names
    assert f"visits.csv: is not UTF-8, and was read as {page}" in desk.warnings


def test_the_other_file_settles_a_code_page(desk):
    old = as_csv(visits({"preferred_workers": "Čech"})).encode("cp1250")
    assert desk.read(old, workers({"id": "Čech"})).visits[0].preferred_workers == {"Čech": 1}


def test_lines_pasted_from_a_newer_file(desk):
    mixed = as_csv(visits({"client": "Zoë"}, {"client": "Süd"})).encode()
    day = desk.read(mixed.replace("ü".encode(), b"\xfc"))
    assert [visit.location for visit in day.visits] == ["Zoë", "Süd"]


def test_synonyms(desk):
    day = desk.read(
        "Call ID,Service user,Zone,Lat,Long,Start Time *,Mins,No. of carers,Required Skills\n"
        "a,b,c,51,-2,9:00,30,2,d\n",
        "Carer,Qualifications,Pay rate (£/h),Working hours,Zones\ne,d,12,8-12,c\nf\n",
    )
    assert day.to_data()["visits"] == [
        {"id": "a", "location": "b", "start": 540, "duration": 30, "area": "c"}
        | {"workers_needed": 2, "skills": ["d"], "client": "b"}
    ]
    assert day.to_data()["workers"][0] == (
        {"id": "e", "skills": ["d"], "hourly_cost": 12, "available": [[480, 720]], "areas": ["c"]}
    )


def test_a_further_column_does_not_add_to_a_list(desk):
    day = desk.read(
        visits({"skills": "a", "Skills (preferred)": "b", "Skills (old)": "c", "Needs": "d"}),
        workers({"areas": "north", "Region": "England", "Hours (min)": "2"}),
    )
    assert (day.visits[0].skills, day.visits[0].preferred_skills) == (("a",), ("b",))
    assert (day.workers[0].areas, day.workers[0].min_minutes) == (("north",), 120)
    assert "not used: 'Skills (old)', 'Needs'" in desk.warnings


def test_a_row_of_units_counts(desk):
    header, row = visits({"duration": "2"})
    day = desk.read([header, ["", "", "°", "°", "(hh:mm)", "hours"], row])
    assert [visit.duration for visit in day.visits] == [120]


def test_a_title_that_is_also_a_heading(desk):
    assert [worker.id for worker in desk.read(None, "Staff\nName\nw1\n").workers] == ["w1"]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "is empty"),
        ("a,b,c\n1,2,3\n", "has no row of headings"),
        (as_csv(visits({"start": None, "strat": "9:00"})), "no column 'start'. Is it 'strat'?"),
        (as_csv(visits({"Start ": "9:00"})), "column G (Start): column E also gives start"),
        (as_csv(visits()).replace("51.45", "51,45"), "row 2: has 7 cells under 6 headings"),
        (as_csv(visits({}, {})).replace("v1,", 'v1,"'), "row 2: has a quotation mark"),
        (as_csv(visits()).replace("v1", "v\0"), "line 2: holds a NUL"),
        (as_csv(visits()).encode("utf-8-sig") + b"\xff", "line 3: is not valid UTF-8"),
        ("<html><table>", "is a web page"),
    ],
)
def test_faulty_files(desk, content, said):
    assert said in desk.refusal(content)
