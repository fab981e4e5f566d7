import datetime as dt
import re
from pathlib import Path

import attrs
import pytest

from support import cli
from support.sheets import as_ods, as_xlsx, unzipped, visits, workers, zipped

SAVED = Path(__file__).with_name("saved")


def book(visit_rows=None, worker_rows=None, edit=None, **others):
    sheets = {"Visits": visit_rows or visits(), "Workers": worker_rows or workers(), **others}
    return as_xlsx(sheets, edit)


@pytest.mark.parametrize("year", [1900, 1904])
def test_cells_of_every_type(desk, year):
    def edit(workbook):
        workbook.epoch = dt.datetime(1904, 1, 1) if year == 1904 else workbook.epoch
        for cell in ("E5", "E6"):
            workbook["Visits"][cell].number_format = "h:mm"

    rows = visits(
        {"id": 1, "start": dt.time(9, 30), "duration": dt.time(0, 45), "preferred_workers": 7.0},
        {"id": 2.0, "start": dt.timedelta(hours=25), "duration": dt.timedelta(minutes=45)},
        {"id": 12345678901, "start": dt.datetime(2030, 1, 31, 9, 30), "duration": 45},
        {"start": 1.25, "after": 1, "other_worker": True},
        {"start": 1},
        {"start": 9.3},
    )
    day = desk.workbook(book(rows, workers({"id": 7, "max_hours": dt.timedelta(hours=37.5)}), edit))
    assert [visit.id for visit in day.visits[:3]] == ["1", "2", "12345678901"]
    assert [visit.start for visit in day.visits] == [570, 1500, 570, 1800, 1440, 570]
    assert {visit.duration for visit in day.visits} == {45}
    assert day.visits[0].preferred_workers == {"7": 1}
    assert (day.visits[3].after.visit, day.visits[3].after.other_worker) == ("1", True)
    assert day.workers[0].max_minutes == 2250


def test_what_would_pass_for_an_empty_cell_is_refused(desk):
    rows = visits({"skills": "#N/A"}, {"skills": "=A1"}, {"id": dt.date(2030, 3, 1)})
    lines = desk.refusal(book([[], *rows]), by=desk.workbook).splitlines()
    assert lines[0] == "day.xlsx: 3 problems"
    assert "sheet 'Visits', row 3, column G (skills): shows the error '#N/A'" in lines[1]
    assert "row 4, column G (skills): holds a formula that was never calculated" in lines[2]
    assert "row 5, column A (id): was turned into the date" in lines[3]


def test_a_formula_gives_its_stored_value(desk):
    parts = unzipped(book(visits({"duration": "=40+2", "skills": "=T(0)"})))
    xml = parts["xl/worksheets/sheet1.xml"].replace(b"<v />", b"<v></v>")
    xml = xml.replace(b"40+2</f><v>", b"40+2</f><v>42").replace(b'r="G2"', b'r="G2" t="str"')
    [visit] = desk.workbook(zipped(parts | {"xl/worksheets/sheet1.xml": xml})).visits
    assert (visit.duration, visit.skills) == (42, ())


def test_a_zero_that_stands_in_for_a_formula_is_refused(desk):
    parts = unzipped(book(visits({"duration": "=40+2"})))
    xml = re.sub(b"</f><v ?/>|</f><v></v>", b"</f><v>0</v>", parts["xl/worksheets/sheet1.xml"])
    content = zipped(parts | {"xl/worksheets/sheet1.xml": xml})
    assert "never calculated" in desk.refusal(content, by=desk.workbook)


def test_a_cell_merged_downwards_counts_in_each_row(desk):
    rows = visits({"area": "north"}, {"start": "11:00"})
    day = desk.workbook(book(rows, edit=lambda b: b["Visits"].merge_cells("G2:G3")))
    assert [visit.area for visit in day.visits] == ["north", "north"]


def test_open_document_errors_and_formulas(desk):
    error = (
        '<table:table-cell office:value-type="string" office:string-value="" '
        'calcext:value-type="error"><text:p>#REF!</text:p></table:table-cell>'
    )
    rows = visits({"skills": error}, {"skills": '<table:table-cell table:formula="of:=1"/>'})
    content = as_ods({"Visits": rows, "Workers": workers()})
    message = desk.refusal(content, "day.ods", by=desk.workbook)
    assert "row 2, column G (skills): shows the error '#REF!'" in message
    assert "row 3, column G (skills): holds a formula" in message


@pytest.mark.parametrize("name", ["day.xlsx", "day.xls", "day.ods"])
def test_as_libreoffice_saves_them(desk, name):
    """Each has a merged title, formulas, an area merged over two rows, and a time past 24:00."""
    day = desk.open(SAVED / name)
    assert [(v.id, v.area, v.start, v.duration) for v in day.visits] == [
        ("1", "Süd", 570, 45),
        ("2", "Süd", 660, 90),
        ("3", "Nord", 1500, 30),
    ]
    assert [(w.id, w.available, w.hourly_cost) for w in day.workers] == [
        ("007", ((1320, 1800),), 14.5)
    ]


def test_an_error_in_an_old_workbook(desk):
    assert "row 2, column G (skills): shows the error '#N/A'" in desk.refusal(
        SAVED / "error.xls", by=desk.open
    )


@pytest.mark.parametrize(
    "names", [("Sheet2", "Sheet1"), ("CALLS", " Carers "), ("Visits - Table 1", "Staff - Table 1")]
)
def test_sheets_are_found_by_name_or_by_their_columns(desk, names):
    sheets = {"Notes": [["id"]], names[1]: workers({"skills": "a"}), names[0]: visits()}
    day = desk.workbook(as_xlsx(sheets))
    assert (day.visits[0].id, day.workers[0].id) == ("v1", "w1")
    assert desk.warnings == "day.xlsx: sheets not used: 'Notes'."


def test_several_sheets_that_could_be_meant(desk):
    content = as_xlsx({"Mon": visits(), "Tue": visits(), "Workers": workers()})
    assert "could be in any of 'Mon', 'Tue'" in desk.refusal(content, by=desk.workbook)


def test_the_workers_are_asked_for(desk):
    assert "pass --workers FILE" in desk.refusal(desk.save("v.csv", visits()), by=desk.open)
    message = desk.refusal(as_xlsx({"Visits": visits()}), by=desk.workbook)
    assert "Add a sheet named Workers, or pass --workers FILE" in message


def test_content_counts_for_more_than_the_extension(desk):
    path, staff = desk.save("visits.xls", visits()), desk.save("w", as_xlsx({"S": workers()}))
    assert attrs.evolve(desk.open(path, workers=staff), name="visits") == desk.read()


@pytest.mark.parametrize(
    "names",
    [("Visits.CSV", "carers.tsv"), ("Mon - Visits.csv", "Mon - Staff.csv"), ("b.csv", "a.txt")],
)
def test_a_folder(desk, names):
    desk.save(names[0], visits())
    desk.save(names[1], workers({"skills": "a"}))
    desk.save("rota.csv", "worker,visit,start,end,client\nw1,v1,09:30,10:15,c1\n")
    desk.save("~$visits.xlsx", "lock")
    desk.save("settings.csv", "setting,value\nSpeed (km/h),45\nWeight: cost,2\n")
    day = desk.open(desk.folder)
    assert (day.name, day.visits[0].id, day.workers[0].id) == (desk.folder.name, "v1", "w1")
    assert (day.travel.speed_kmh, day.weights) == (45, {"cost": 2, "part_staffed": 20_000})


def test_a_folder_with_two_of_a_kind(desk):
    for name in ("visits.csv", "visits.tsv", "workers.csv"):
        desk.save(name, visits())
    assert "any of 'visits.csv', 'visits.tsv'" in desk.refusal(desk.folder, by=desk.open)


def test_faulty_settings(desk):
    rows = [["setting", "value"], ["sped", 3], ["weight costs", 1], ["detour", 0], ["detour", 1]]
    lines = desk.refusal(book(Settings=rows), by=desk.workbook).splitlines()
    assert "row 2, column A (setting): 'sped' is not a setting. Did you mean" in lines[1]
    assert "row 3, column B (value): there is no weight group 'costs'" in lines[2]
    assert "row 4, column B (value): must be more than 0" in lines[3]
    assert "row 5, column A (setting): is also set in row 4" in lines[4]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (zipped({"Index/Document.iwa": ""}), "Export To > Excel"),
        (zipped({"xl/workbook.bin": ""}), "Save it as .xlsx"),
        (zipped({"word/document.xml": "<a/>"}), "is not a workbook"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=["numbers", "binary", "document", "cut", "locked"],
)
def test_files_that_cannot_be_read(desk, content, said):
    assert said in desk.refusal(content, by=desk.workbook)


def test_the_command_line(desk):
    paths = desk.save("v.csv", visits({"[red]x": "1"})), desk.save("w.csv", workers())
    done = cli("check", paths[0], "--workers", paths[1])
    assert (done.returncode, "1 visit," in done.stdout) == (0, True)
    assert "columns not used: '[red]x'" in done.stderr
    assert cli("check", paths[0]).returncode == 2


@pytest.mark.parametrize("name", ["marked.xlsx", "marked.xls", "marked.ods"])
def test_hidden_and_struck_out_rows_are_read_and_named(desk, name):
    """As LibreOffice saves them: v2 is struck out, part of v3's client is, and w2 is hidden."""
    day = desk.open(SAVED / name)
    assert (len(day.visits), len(day.workers)) == (3, 2)
    said = [line.partition("sheet ")[2].partition(", and")[0] for line in desk.warnings.split("\n")]
    assert said == [
        "'Visits', row 3: has text that is struck out",
        "'Visits', row 4: has text that is struck out",
        "'Workers', row 3: is hidden",
    ]


def test_the_error_of_a_library_is_passed_on(desk):
    message = desk.refusal(b"PK\x03\x04 cut short", by=desk.workbook)
    assert message.endswith("said: BadZipFile: File is not a zip file")
