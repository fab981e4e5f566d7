"""Nothing that a planner has said or typed is forgotten, whichever file they go on from."""

import csv
import json
from datetime import timedelta
from pathlib import Path

import openpyxl
import pytest

import wsrp
from support import cli, day_data
from wsrp import events

QUICK = "--engine", "genga", "--max-evaluations", 600, "--seed", 1
FORMATS = ["xlsx", "csv", "html", "json"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """w0 is the cheapest and has all three visits. w1 is next, and lives 15 minutes away."""
    monkeypatch.chdir(tmp_path)
    staff = [
        {"home": "here"},
        {"home": "far", "hourly_cost": 200, "name": "Bea"},
        {"home": "far", "hourly_cost": 400, "name": "Cy"},
    ]
    visits = [{"start": 480}, {"start": 720, "notes": "Ring twice"}, {"start": 1000}]
    write_day(day_data(visits, staff, {"here": 0, "far": 15}))
    Path("old.csv").write_text("worker,visit,start\nw0,v0,08:00\nw0,v1,12:00\nw0,v2,16:40\n")


def write_day(data):
    Path("day.json").write_text(json.dumps(data))


def again(previous, output, *options):
    done = cli("solve", "day.json", "--from", previous, "-o", output, *QUICK, *options)
    assert done.returncode in (0, 3), done.stderr
    return done


def read(path):
    return wsrp.read_plan(path, wsrp.read_instance("day.json"))


def rota(path):
    return wsrp.Rota(wsrp.read_instance("day.json"), read(path))


def teams(path):
    return {stop.visit: route.worker for route in read(path).routes for stop in route.visits}


def type_into(path, visit, **cells):
    """Edit a visit's row, with `_` for a space in a heading."""
    cells = {heading.replace("_", " "): value for heading, value in cells.items()}
    if path.endswith(".csv"):
        rows = list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))
        next(row for row in rows if row["visit"] == visit).update(cells)
        with open(path, "w", newline="") as file:
            csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
        return
    book = openpyxl.load_workbook(path)
    headings = [cell.value for cell in book["Rota"][1]]
    row = next(r for r in book["Rota"].iter_rows() if r[headings.index("visit")].value == visit)
    for heading, value in cells.items():
        row[headings.index(heading)].value = value
    book.save(path)


@pytest.mark.parametrize("format", FORMATS)
def test_absences_pins_time_and_rules_are_remembered(format):
    news = "--absent", "w0", "--pin", "v2=w2", "--now", "07:00", "--rules", "home-care"
    again("old.csv", f"a.{format}", *news)
    done = again(f"a.{format}", "b.json")
    assert teams("b.json") == {"v0": "w1", "v1": "w1", "v2": "w2"}
    told = "Rules: home-care. Planned again at 07:00. Absent: w0. Pinned: v2 to w2.\n"
    assert told in done.stdout
    assert told in cli("check", "day.json", f"a.{format}").stdout


@pytest.mark.parametrize(
    ("options", "workers"),
    [
        (["--back", "w0"], ["w0", "w0", "w2"]),
        (["--unpin", "v2"], ["w1", "w1", "w1"]),
        (["--forget"], ["w0", "w0", "w0"]),
        (["--absent", "w2"], ["w1", "w1", "w1"]),
    ],
)
def test_what_was_said_can_be_taken_back(options, workers):
    again("old.csv", "a.csv", "--absent", "w0", "--pin", "v2=w2")
    done = again("a.csv", "b.csv", *options)
    assert [worker for _, worker in sorted(teams("b.csv").items())] == workers
    assert ("v2 is no longer pinned to w2" in done.stderr) == ("--absent" in options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--back", "w1"], "The plan does not have 'w1' absent."),
        (["--back", "w0", "--absent", "w0"], "cannot be both absent and back"),
        (["--unpin", "v1"], "The plan has no pin on 'v1'."),
        (["--missed", "v0"], "A missed visit needs the time now"),
        (["--missed", "v9", "--now", "9:00"], "no visit 'v9' to be missed"),
        (["--missed", "v0", "--made", "v0", "--now", "9:00"], "both missed and made"),
    ],
)
def test_news_that_makes_no_sense_is_refused(options, message):
    again("old.csv", "a.csv", "--absent", "w0")
    done = cli("solve", "day.json", "--from", "a.csv", *QUICK, *options)
    assert (done.returncode, message in done.stderr) == (2, True)


@pytest.mark.parametrize("format", ["xlsx", "csv"])
def test_a_visit_that_an_absent_worker_should_have_begun_is_asked_about_until_answered(format):
    question = "w0 is absent, and should have begun v0 at 08:00. Was it made?"
    first = again("old.csv", f"a.{format}", "--absent", "w0", "--now", "10:10").stdout
    assert question in first
    assert "Feasible; 1 thing needs attention" in first
    assert question in again(f"a.{format}", "b.json", "--now", "10:20").stdout

    again(f"a.{format}", f"made.{format}", "--made", "v0")
    assert "Feasible: " in cli("check", "day.json", f"made.{format}").stdout

    again(f"a.{format}", f"missed.{format}", "--missed", "v0", "--now", "10:30")
    covered = "v0 was missed at 08:00, and is covered at 10:45 by w1."
    checked = cli("check", "day.json", f"missed.{format}")
    assert (checked.returncode, covered in checked.stdout) == (0, True)
    later = again(f"missed.{format}", "c.json", "--now", "11:00").stdout
    assert (covered in later, "No changes." in later) == (True, True)


@pytest.mark.parametrize("format", ["xlsx", "csv"])
@pytest.mark.parametrize("typed", ["w2", "cy"])
def test_a_hand_edit_and_a_note_outlast_planning_again(format, typed):
    again("old.csv", path := f"a.{format}")
    type_into(path, "v1", worker=typed, note="+key under the mat")
    again(path, path, "--absent", "w0")
    again(path, "b.html", "--now", "07:00")
    assert teams("b.html") == {"v0": "w1", "v1": "w2", "v2": "w1"}
    assert '<span class="note">+key under the mat</span>' in Path("b.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("cells", "warning"),
    [
        (
            {"end": timedelta(hours=13)},
            "'13:00' is not used: v1 lasts 30 min",
        ),
        ({"name": "Bea"}, "'Bea' is not read, and v1 stays with w0"),
        ({"visit_notes": "Knock"}, "'Knock' is not what the day says"),
        ({"wsrp_record": "{"}, "is damaged"),
    ],
)
def test_an_edit_that_changes_nothing_is_warned_of_in_attention(cells, warning):
    again("old.csv", "a.xlsx", "--pin", "v0=w1")
    type_into("a.xlsx", "v1", **cells)
    assert warning in cli("report", "day.json", "a.xlsx", "-o", "b.xlsx").stderr
    (row,) = list(openpyxl.load_workbook("b.xlsx")["Attention"].values)[1:]
    assert warning in row[3]


def test_deleting_a_row_loses_nothing_of_the_others():
    again("old.csv", "a.csv", "--absent", "w0", "--pin", "v0=w2", "--pin", "v2=w2")
    lines = Path("a.csv").read_text("utf-8").splitlines(keepends=True)
    Path("a.csv").write_text("".join(line for line in lines if ",v0," not in line), "utf-8")
    assert rota("a.csv").events == (
        events.Absent("w0"),
        *(events.Pin(v, "w2") for v in ("v0", "v2")),
    )


def test_in_a_rota_of_the_first_release_only_what_was_typed_is_a_note():
    Path("a.csv").write_text(
        "worker,visit,start,end,location,area,together with,skills,travel minutes,"
        "wait minutes,note\n"
        "w0,v0,08:00,08:30,here,,,,0,0,v0 is outside the hours of w0.\n"
        "w0,v1,12:00,12:30,here,,,,0,210,w0 starts v1 5 min late. Take milk.\n"
        ",v2,16:40,17:10,here,,,,,,v2 lacks a worker.\n"
    )
    assert teams("a.csv") == {"v0": "w0", "v1": "w0"}
    assert rota("a.csv").events == (events.Note("v1", "Take milk."),)
    assert cli("check", "day.json", "a.csv").stderr == ""


@pytest.mark.parametrize("format", ["xlsx", "csv", "html", "rounded"])
def test_a_rota_scores_exactly_as_it_was_made(format):
    """Rounding either start would shorten the break or make the worker late."""
    visits = [{"start": 400, "latest_start": 900, "duration": 200 + 1 / 7}] * 3
    write_day(day_data(visits, [{}], rules={"max_stretch": 410, "min_break": 20}))
    problem = wsrp.Problem(wsrp.read_instance("day.json"))
    starts = [400 + 1 / 3, 600 + 1 / 3 + 1 / 7, 820 + 1 / 3 + 2 / 7]
    made = wsrp.Score(problem, [0, 0, 0], starts)
    wsrp.write_plan(made, path := f"a.{format}".replace("rounded", "csv"))
    for visit, start in enumerate(starts) if format == "rounded" else ():
        type_into(path, f"v{visit}", start=wsrp.clock(start))
    scored = wsrp.score(problem, plan := read(path))
    assert (scored.feasible, scored.starts.tolist(), plan.run) == (True, starts, {})


def test_a_start_typed_by_hand_is_kept():
    write_day(day_data([{"start": 480, "latest_start": 490}], [{}]))
    cli("solve", "day.json", "-o", "a.csv", *QUICK)
    type_into("a.csv", "v0", start="09:00")
    assert "Warning" not in again("a.csv", "b.csv").stderr
    assert read("b.csv").routes[0].visits[0].start == 540


def test_a_missed_visit_that_nobody_could_cover_is_covered_once_someone_is_back():
    news = "--absent", "w0,w1,w2", "--missed", "v0", "--now", "08:30"
    assert "v0 was missed, and lacks a worker" in again("old.csv", "a.csv", *news).stdout
    done = again("a.csv", "b.csv", "--back", "w1", "--now", "14:00")
    assert "v0 was missed at 08:00, and is covered at 14:15 by w1." in done.stdout
    assert 855 in wsrp.score(wsrp.read_instance("day.json"), read("b.csv")).starts


@pytest.mark.parametrize("junk", [None, 7, -1e400, "x", [7, ["w0"]], {"v0": {}, "w0": [[0]]}])
def test_a_record_that_makes_no_sense_breaks_nothing(junk):
    names = [
        "absent",
        "pins",
        "now",
        "missed",
        "made",
        "notes",
        "absent_days",
        "known_carers",
        "last_ends",
    ]
    again("old.csv", "a.csv")
    outline = {"first_date": junk, "visits": junk}
    record = {"planned": junk, "replan": dict.fromkeys(names, junk), "outline": outline}
    type_into("a.csv", "v0", wsrp_record=json.dumps(record))
    type_into("a.csv", "v1", wsrp_record=json.dumps({"replan": junk, "outline": junk}))
    assert cli("report", "day.json", "a.csv", "-o", "b.csv", "-o", "b.html").returncode == 0
    again("a.csv", "c.csv", "--history", "b.html")
    assert teams("c.csv") == teams("old.csv")
