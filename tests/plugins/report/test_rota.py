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
    assert [",".join(row) for row in csv_rows(path)[1:]] == [
        ",v2,11:40,12:10,home,,,peg,,,v2 lacks a worker.",
        "w0,v0,08:00,08:30,near,,,,10,0,",
        "w0,v1,09:00,09:30,far,north,w1,,20,10,",
        "w0,v3,'24:25:20.736,24:55,near,,,,20,875,w0 starts v3 16 min late.",
        "w1,v1,09:00,09:30,far,north,w0,,0,0,v1 is outside the areas of w1.",
    ]


def test_the_workbook_has_the_rota_what_needs_attention_and_a_sheet_per_worker(small, tmp_path):
    book = openpyxl.load_workbook(written(small, tmp_path / "rota.xlsx"))
    assert book.sheetnames == ["Rota", "Attention", "w0", "w1"]
    rota, attention, own = (list(book[name].values) for name in ("Rota", "Attention", "w0"))
    assert rota[2][:4] == ("w0", "v0", timedelta(hours=8), timedelta(hours=8.5))
    assert attention[1][3].startswith("v2 at 11:40 lacks a worker. Nobody could ever make it")
    assert [row[0] for row in attention[1:]] == ["mend", "check", "check"]
    assert [row[0] for row in own[4:]] == ["v0", "v1", "v3"]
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
    assert openpyxl.load_workbook(written(score, tmp_path / "rota.xlsx")).sheetnames[2:] == [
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
        assert openpyxl.load_workbook(path)["Rota"].max_row == 1 + len(visits)
    else:
        assert ("lacks a worker" in path.read_text("utf-8")) == bool(visits)
