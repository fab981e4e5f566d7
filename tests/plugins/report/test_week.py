"""The outputs for several days, and planning again inside them."""

import csv
import datetime as dt
import json
import zipfile
from pathlib import Path

import icalendar
import openpyxl
import pytest

import wsrp
from support import cli

QUICK = "--engine", "genga", "--max-evaluations", 1500, "--seed", 1


@pytest.fixture(autouse=True)
def files(week, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wsrp.write_instance(week.problem.instance, "week.json")
    wsrp.write_plan(week, "plan.json")


def solve(*options, instance="week.json"):
    return cli("solve", instance, *QUICK, *options)


def read(path, instance="week.json"):
    return wsrp.read_plan(path, wsrp.read_instance(instance))


def workers(path, instance="week.json"):
    routes = sorted(read(path, instance).routes, key=lambda route: route.day)
    return [route.worker for route in routes]


def edit_week(name, **fields):
    Path(name).write_text(json.dumps(json.loads(Path("week.json").read_text()) | fields))


def test_the_terminal_shows_hours_by_day_and_against_the_contract():
    rows = [line.split() for line in cli("check", "week.json", "plan.json").stdout.splitlines()]
    assert ["worker", "Wed", "Thu", "Fri"] in rows
    assert ["Ann", "(w0)", "1:00", "1:00", "1:00"] in rows
    assert ["Ann", "(w0)", "3:00", "6:00", "0:00", "3:00", "0"] in rows
    assert ["1", "Mr", "Oak", "(oak)"] in rows


@pytest.mark.parametrize("format", ["csv", "xlsx", "html"])
def test_a_week_reads_back(week, format):
    wsrp.write_plan(week, f"rota.{format}")
    assert read(f"rota.{format}").routes == week.plan.routes


def test_the_csv_names_each_day(week):
    wsrp.write_plan(week, "rota.csv")
    rows = list(csv.DictReader(Path("rota.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[1]["day"], rows[1]["date"]) == ("Thursday", "2027-03-04")
    Path("rota.csv").write_text(Path("rota.csv").read_text("utf-8").replace("Thursday", "Friday"))
    assert "v1 stays on Thursday" in cli("check", "week.json", "rota.csv").stderr


def test_the_workbook_has_a_grid_and_a_sheet_for_each_worker_and_client(week):
    wsrp.write_plan(week, "rota.xlsx")
    book = openpyxl.load_workbook("rota.xlsx")
    heading, ann, other = book["Week"].values
    assert heading[1:4] == ("Wednesday 3 March", "Thursday 4 March", "Friday 5 March")
    assert ann[:2] == ("Ann (w0)", "09:00–10:00\n1 h 00, 1 visit")
    assert ann[4:] == (dt.timedelta(hours=3), dt.timedelta(hours=6), "3 h 00 under")
    assert other[1:4] == ("off", None, None)
    for title in "Ann", "Mr Oak":
        assert [row[0] for row in book[title].values][-3:] == ["Wednesday", "Thursday", "Friday"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--absent", "w0=Thu"], ["w0", "w1", "w0"]),
        (["--absent", "w0=thursday-"], ["w0", "w1", "w1"]),
        (["--absent", "w0:2027-03-04..2027-03-05"], ["w0", "w1", "w1"]),
        (["--absent", "w0=Thu", "--absent", "w0=day 2"], ["w0", "w1", "w1"]),
        (["--absent", "w0", "--now", "Thu 07:00"], ["w0", "w1", "w1"]),
        (["--absent", "w0", "--now", "2027-03-05T7:00"], ["w0", "w0", "w1"]),
        (["--absent", "w0", "--now", "Thu 01:30:00"], ["w0", "w1", "w1"]),
        (["--absent", "w0", "--now", "Fri"], ["w0", "w0", "w1"]),
    ],
)
def test_an_absence_holds_on_its_days_only(options, expected):
    done = solve("--from", "plan.json", "-o", "new.csv", *options)
    assert workers("new.csv") == expected
    assert "Feasible: " in done.stdout
    assert "No changes." in solve("--from", "new.csv").stdout


def test_changes_name_the_day_and_a_return_leaves_the_earlier_absence():
    done = solve("--from", "plan.json", "-o", "a.xlsx", "--absent", "w0", "--now", "Thu 07:00")
    assert "v1 on Thursday at 09:00 goes from w0 to w1." in done.stdout
    done = solve("--from", "a.xlsx", "-o", "b.json", "--back", "w0=Fri")
    assert workers("b.json") == ["w0", "w1", "w0"]
    assert "Planned again at 07:00 on Thursday. Absent: w0 (Thursday)." in done.stdout


def test_a_visit_missed_in_the_middle_of_the_week_is_covered_that_day():
    news = "--absent", "w0=Thu", "--now", "Thu 09:10"
    assert "Thursday: w0 is absent, and should" in solve("--from", "plan.json", *news).stdout
    solve("--from", "plan.json", *news, "--missed", "v1", "-o", "a.csv")
    done = solve("--from", "a.csv", "--now", "Fri 06:00")
    assert "Thursday: v1 was missed at 09:00, and is covered at 09:10 by w1." in done.stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--now", "08:00"], '--now takes a day and a time such as "Wed 07:30"'),
        (["--now", "Sun 08:00"], "'Sun' is not among the days planned"),
        (["--absent", "w0=Fri-Wed"], "end before they begin"),
        (["--absent", "w0=soon"], "'soon' is not a day"),
        (["--absent", "w7=Thu"], "no worker 'w7' to be absent"),
        (["--history", "plan.json"], "plan.json: is a plan from 2027-03-03, and does not end"),
    ],
)
def test_days_that_make_no_sense_are_refused(options, message):
    done = solve("--from", "plan.json", *options)
    assert (done.returncode, message in done.stderr) == (2, True)


@pytest.mark.parametrize("format", ["json", "csv", "xlsx", "html"])
def test_history_gives_known_carers_and_last_ends_and_is_remembered(week, format):
    wsrp.write_plan(week, f"last.{format}")
    visits = [
        {"id": f"n{day}", "location": "oak", "start": 300, "duration": 30, "day": day}
        for day in (0, 1)
    ]
    staff = [{"id": "w0", "hourly_cost": 2}, {"id": "w1"}]
    rules = {"min_rest_minutes": 20 * 60}
    edit_week("next.json", first_date="2027-03-06", visits=visits, workers=staff, rules=rules)
    done = solve("--history", f"last.{format}", "-o", "a.csv", instance="next.json")
    assert "Warning" not in done.stderr
    assert workers("a.csv", "next.json")[0] == "w1"  # w0 has rested for 19 hours only
    record = read("a.csv", "next.json").run["replan"]
    assert (record["known_carers"], record["last_ends"]) == ({"oak": ["w0"]}, {"w0": 600 - 1440})


def test_a_plan_for_other_dates_brings_no_absences():
    solve("--from", "plan.json", "-o", "a.csv", "--absent", "w0", "--now", "Thu 07:00")
    edit_week("next.json", first_date="2027-03-10")
    done = solve("--from", "a.csv", "-o", "b.csv", instance="next.json")
    assert "It ended with Ann (w0) absent." in done.stderr
    assert workers("b.csv", "next.json") == ["w0"] * 3


def events(archive, name):
    calendar = icalendar.Calendar.from_ical(zipfile.ZipFile(archive).read(name))
    return {str(event["uid"]): event for event in calendar.walk("VEVENT")}


def test_calendar_events_keep_their_ids_and_a_lost_visit_is_cancelled(week):
    wsrp.write_plan(week, "first.zip")
    solve("--from", "plan.json", "-o", "second.zip", "--absent", "w0=Thu")
    before, after = (events(archive, "Ann (w0).ics") for archive in ("first.zip", "second.zip"))
    thursday = list(before)[1]
    event = before[thursday]
    assert (event["dtstart"].dt, event["dtend"].dt.hour) == (dt.datetime(2027, 3, 4, 9), 10)
    assert (event["summary"], event["location"]) == ("Mr Oak, Lunch", "1 Oak Row; Flat 2")
    assert "Mind the dog" in event["description"]
    assert after.keys() == before.keys()
    assert [uid for uid in after if after[uid].get("status") == "CANCELLED"] == [thursday]
    assert list(events("second.zip", "w1.ics")) == [thursday]


def test_a_handout_holds_its_workers_visits_only():
    solve("--from", "plan.json", "-o", "out.zip", "--absent", "w0=Thu")
    page = zipfile.ZipFile("out.zip").read("w1.html").decode().partition("<body")[2]
    assert [word in page for word in ("v1", "v0", "v2", "Ann")] == [True, False, False, False]


def test_a_calendar_needs_dates(week):
    assert cli("report", "week.json", "plan.json", "-o", "all.ics").returncode == 0
    assert Path("all.ics").read_text("utf-8").count("SUMMARY:Mr Oak\\, Lunch (Ann (w0))") == 3
    edit_week("undated.json", first_date=None)
    assert "A calendar needs dates" in solve("-o", "b.ics", instance="undated.json").stderr
