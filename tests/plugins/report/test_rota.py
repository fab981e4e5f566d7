import csv
from datetime import timedelta

import attrs
import openpyxl
import pytest

import wsrp
from support import cli, day, random_day


def written(score, path):
    wsrp.write_plan(score, path)
    return path


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_the_csv_has_a_row_for_each_slot(small, tmp_path):
    path = written(small, tmp_path / "rota.csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfworker,visit,start,end,")
    heading, *rows = csv_rows(path)
    assert [",".join(row[:10]) for row in rows] == [
        ",v2,11:40,12:10,home,,,peg,,",
        "w0,v0,08:00,08:30,near,,,,10,0",
        "w0,v1,09:00,09:30,far,north,w1,,20,10",
        "w0,v3,'24:25:20.736,24:55,near,,,,20,875",
        "w1,v1,09:00,09:30,far,north,w0,,0,0",
    ]
    first, last = (dict(zip(heading, row, strict=True)) for row in (rows[1], rows[-1]))
    assert last["attention"] == "v1 is outside the areas of w1."
    assert (first["day's minutes on duty"], first["day's breaks"]) == ("1015", "1")
    assert (first["client's carers"], last["client's carers"]) == ("1", "2")


@pytest.mark.parametrize("output", ["rota.csv", "rota.xlsx", "rota.html", "terminal"])
def test_names_addresses_types_and_notes_are_on_every_output(week, output, tmp_path):
    if output == "terminal":
        wsrp.write_instance(week.problem.instance, path := tmp_path / "week.json")
        text = cli("solve", path, "--engine", "genga", "--max-evaluations", 300).stdout
    elif output == "rota.xlsx":
        text = str(list(openpyxl.load_workbook(written(week, tmp_path / output))["Ann"].values))
    else:
        text = written(week, tmp_path / output).read_text("utf-8")
    for words in "Ann", "Mr Oak", "1 Oak Row; Flat 2", "Lunch", "Mind the dog":
        assert words in text


def test_the_workbook_has_the_rota_what_needs_attention_and_a_sheet_per_worker(small, tmp_path):
    book = openpyxl.load_workbook(written(small, tmp_path / "rota.xlsx"))
    assert book.sheetnames == ["Rota", "Attention", "Summary", "Hours", "Continuity", "w0", "w1"]
    rota, attention, own = (list(book[name].values) for name in ("Rota", "Attention", "w0"))
    assert rota[2][:4] == ("w0", "v0", timedelta(hours=8), timedelta(hours=8.5))
    assert attention[1][3].startswith("v2 lacks a worker. Nobody could ever make it")
    assert [row[0] for row in attention[1:]] == ["mend", "check", "check", "check"]
    assert book["Summary"]["A1"].value == "Not feasible; 4 things need attention"
    assert list(book["Hours"].values)[1][-3] == 1
    assert ("far", 1, 2, "w0; w1") in book["Continuity"].values
    assert [row[0] for row in own[5:]] == ["v0", "v1", "v3"]
    assert own[1][0].startswith("07:50 to 25:05")


def test_a_replanned_workbook_lists_the_changes(small, tmp_path):
    problem = wsrp.Problem(small.problem.instance, replan=wsrp.Replan(previous=small.plan))
    score = wsrp.Score(problem, [2, 0, 1, -1, 0], small.starts)
    book = openpyxl.load_workbook(written(score, tmp_path / "rota.xlsx"))
    assert list(book["Changes"].values)[1:] == [
        ("v0", "w0", "w2", "v0 at 08:00 goes from w0 to w2.")
    ]


def test_names_stay_text_in_the_csv(named, tmp_path):
    fields = {field for row in csv_rows(written(named, tmp_path / "rota.csv")) for field in row}
    assert not any(field.startswith(tuple("=+-@")) for field in fields)
    assert {"'=1+1", "<b>x</b>", "[red]x", "Zoë", "''quoted"} <= fields


def test_names_stay_text_in_the_workbook(named, names, tmp_path):
    book = openpyxl.load_workbook(written(named, tmp_path / "rota.xlsx"))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n", "d"}
    assert [row[0] for row in book["Rota"].values][1:11] == names[:10]


def test_sheet_titles_are_ones_that_excel_accepts(tmp_path):
    ids = ["a/b", "a:b", "A_B", "history", "'x'", "x" * 40, "x" * 41, "bell\a"]
    problem = wsrp.Problem(day([{"start": 480}] * len(ids), [{"id": name} for name in ids]))
    score = wsrp.Score(problem, range(len(ids)), problem.start)
    assert openpyxl.load_workbook(written(score, tmp_path / "rota.xlsx")).sheetnames[5:] == [
        *("a_b", "a_b (2)", "A_B (3)", "history (2)", "_x_"),
        *("x" * 31, "x" * 27 + " (2)", "bell_"),
    ]


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("which", ["small", "named"])
def test_a_rota_reads_back_as_the_same_plan(request, which, extension, tmp_path):
    score = request.getfixturevalue(which)
    instance = score.problem.instance
    plan = wsrp.read_plan(written(score, tmp_path / f"rota.{extension}"), instance)
    again = wsrp.score(instance, plan)
    assert again.workers.tolist() == score.workers.tolist()
    assert again.starts == pytest.approx(score.starts, abs=1e-4)


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_rota_edited_by_hand_can_be_checked_and_planned_again(extension, tmp_path):
    instance, path, rota = (
        random_day(3, 6, 4, windows=True),
        tmp_path / "day.json",
        tmp_path / f"rota.{extension}",
    )
    wsrp.write_instance(instance, path)
    quick = "--engine", "genga", "--max-evaluations", 500, "--seed", 1
    cli("solve", path, "-o", rota, *quick)
    if extension == "csv":
        rows = csv_rows(rota)
        rows[-1][0], visit = "", rows[-1][1]
        rota.write_text("\n".join(",".join(row[:4]) for row in rows))
    else:
        book = openpyxl.load_workbook(rota)
        last = book["Rota"][book["Rota"].max_row]
        last[0].value, visit = None, last[1].value
        book.save(rota)
    assert f"{visit} lacks a worker" in cli("check", path, rota).stdout
    wsrp.write_instance(attrs.evolve(instance, visits=instance.visits[:-1]), path)
    assert "is cancelled" in cli("solve", path, "--from", rota, *quick).stdout


@pytest.mark.parametrize("extension", ["csv", "xlsx", "html"])
@pytest.mark.parametrize("visits", [[], [{"start": 0}]])
def test_a_plan_without_routes_is_written(visits, extension, tmp_path):
    score = wsrp.score(day(visits, [{}]), wsrp.Plan(routes=()))
    path = written(score, tmp_path / f"rota.{extension}")
    if extension == "xlsx":
        assert openpyxl.load_workbook(path)["Rota"].max_row == 2  # the memory needs a row too
    else:
        assert ("lacks a worker" in path.read_text("utf-8")) == bool(visits)


@pytest.mark.parametrize("extension", ["csv", "xlsx", "html"])
def test_lunch_and_overtime_are_shown(extension, tmp_path):
    rules = {"lunch_minutes": 30, "lunch_from": 720, "lunch_until": 840}
    problem = wsrp.Problem(
        day([{"start": 690}, {"start": 800}], [{"latest_return": 820}], rules=rules)
    )
    path = written(wsrp.Score(problem, [0, 0], problem.start), tmp_path / f"rota.{extension}")
    if extension == "xlsx":
        text = str(list(openpyxl.load_workbook(path)["Hours"].values))
    else:
        text = path.read_text("utf-8")
    assert "12:00–12:30" in text
    assert "w0 is home 10 min after the end of their shift." in text
