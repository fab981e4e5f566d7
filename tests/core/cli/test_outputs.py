"""No plan destroys other work, and no plan is lost."""

import json
import os
import sys
from pathlib import Path

import openpyxl
import pytest

import wsrp
from support import cli, day_data
from wsrp._cli import app, outputs
from wsrp.cli import command_line

DAY = json.dumps(day_data([{"start": 480}], [{}]))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("day.json").write_text(DAY)


def solve(*options):
    return cli("solve", "day.json", "--engine", "genga", "--max-evaluations", 100, *options)


def workbook(path, *titles):
    book = openpyxl.load_workbook(path) if path.exists() else openpyxl.Workbook()
    for title in titles:
        book.create_sheet(title).append(["worker", "visit", "start"])
    book.save(path)


OTHER_WORK = {
    "template.xlsx": lambda path: cli("template", path),
    "own-rota.xlsx": lambda path: workbook(path, "Rota"),
    "added-to.xlsx": lambda path: (solve("-o", path), workbook(path, "Mileage")),
    "damaged.xlsx": lambda path: path.write_bytes(b"PK\x03\x04 and no more"),
    "tuesday.json": lambda path: path.write_text(DAY),
    "half-edited.json": lambda path: path.write_text(DAY[:-9]),
    "table.json": lambda path: path.write_text('{"durations": [[0]]}'),
    "staff.csv": lambda path: path.write_text("id;lat;lon\nw1;52;-1\n"),
    "calls.csv": lambda path: path.write_text("worker,visit,start,duration\nw1,v1,9:00,30\n"),
}


@pytest.mark.parametrize("name", OTHER_WORK)
def test_other_work_is_replaced_only_by_force(name):
    OTHER_WORK[name](path := Path(name))
    before = path.read_bytes()
    refused = solve("-o", "first.html", "-o", path)
    assert (refused.returncode, "--force" in refused.stderr) == (2, True)
    assert (path.read_bytes(), Path("first.html").exists()) == (before, False)
    assert solve("-o", path, "--force").returncode == 0
    assert path.read_bytes() != before


@pytest.mark.parametrize("name", ["plan.json", "rota.xlsx", "rota.csv", "rota.html"])
def test_a_plan_replaces_an_earlier_one_even_of_another_day(name):
    solve("-o", name)
    Path("day.json").write_text(json.dumps(day_data([{"id": "other", "start": 500}], [{}])))
    assert solve("-o", name).returncode == 0
    plan = wsrp.read_plan(name, wsrp.read_instance("day.json"))
    assert plan.routes[0].visits[0].visit == "other"


def test_not_even_force_replaces_the_day_itself():
    assert "is an input of this command" in solve("-o", "day.json", "--force").stderr
    assert Path("day.json").read_text() == DAY


def test_convert_does_not_write_over_a_workbook():
    workbook(Path("hours.xlsx"))
    assert "--force" in cli("convert", "day.json", "hours.xlsx").stderr
    assert openpyxl.load_workbook("hours.xlsx").sheetnames == ["Sheet"]


@pytest.mark.parametrize("lock", ["~$rota.xlsx", ".~lock.rota.xlsx#"])
def test_an_open_workbook_is_found_out_before_the_search(lock):
    solve("-o", "rota.xlsx")
    Path(lock).touch()
    done = solve("-o", "rota.xlsx")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("Error: rota.xlsx: is open in Excel")


def test_a_file_that_windows_has_locked_is_found_out(monkeypatch):
    def locked(path, flags, *rest):
        raise PermissionError(13, "Permission denied")

    Path("rota.csv").touch()
    monkeypatch.setattr(os, "open", locked)
    with pytest.raises(wsrp.InputError, match="such as Excel, has it open"):
        wsrp.check_writable("rota.csv")


def test_a_failed_write_goes_to_another_name_and_stops_no_other_output(monkeypatch):
    def write(path, content):
        if path.name == "rota.csv":
            raise wsrp.InputError("cannot be written: it is in use.", file=str(path))
        wsrp.write_file(path, content)

    monkeypatch.setattr(outputs, "write_file", write)
    Path("rota-2.csv").write_text("taken")
    done = solve("-o", "rota.csv", "-o", "plan.json", "--quiet")
    assert (done.returncode, done.stderr) == (
        2,
        "Error: rota.csv: cannot be written: it is in use.\n",
    )
    assert done.stdout.endswith("Plan written to rota-3.csv\nPlan written to plan.json\n")
    assert Path("rota-2.csv").read_text() == "taken"
    assert cli("check", "day.json", "rota-3.csv").returncode == 0


@pytest.mark.parametrize(
    ("platform", "line"),
    [
        ("linux", """wsrp 'C:\\My days\\' 'O'"'"'Neil&co' a=1"""),
        ("win32", 'wsrp "C:\\My days\\\\" "O\'Neil&co" a=1'),
    ],
)
def test_printed_commands_suit_the_shell(platform, line, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    assert command_line(["wsrp", "C:\\My days\\", "O'Neil&co", "a=1"]) == line


def test_typer_takes_the_arguments_itself_so_that_it_expands_them_on_windows(monkeypatch):
    from wsrp._cli import launch

    calls = []
    monkeypatch.setattr(app, "build", lambda asked: lambda *given: calls.append((asked, *given)))
    monkeypatch.setattr(sys, "argv", ["wsrp", "study", "run", "days/*.json"])
    launch._run(sys.argv[1:])
    assert calls == [("study", None, "wsrp")]
