"""What each event does, as a planner tells it at the command line or in Python."""

import csv

import pytest

import wsrp
from support import day
from support.rotas import bookings, carers, planned
from wsrp import events


@pytest.fixture
def morning(office):
    rows = "v1,Eve,08:00,30", "v2,Tom,09:00,30", "v3,Una,11:00,30"
    office.visits("id,client,start,duration", *rows)
    office.solve()
    assert set(office.carers().values()) == {"near"}
    return office


def test_part_of_a_day_off_takes_only_the_visits_in_it(morning):
    assert morning.again("--absent", "near=08:30-10:00").returncode == 0
    assert morning.carers() == {"v1": "near", "v2": "far", "v3": "near"}


def test_a_visit_that_runs_over_sends_someone_else_to_the_next(morning):
    assert morning.again("--now", "08:20", "--ran-until", "v1=09:10").returncode == 0
    assert morning.carers() == {"v1": "near", "v2": "far", "v3": "near"}


def test_whoever_is_taken_off_a_visit_stays_off(morning):
    morning.again("--move", "v3=nobody", "--change-cost", 0)
    morning.again("--change-cost", 0)
    assert morning.carers()["v3"] == "far"


def test_a_retimed_visit_has_its_new_time_until_that_is_taken_back(morning):
    morning.again("--retime", "v3=13:15")
    assert bookings(morning.rota())["v3"].start == 13 * 60 + 15
    morning.again("--take-back", 1)
    assert bookings(morning.rota())["v3"].start == 11 * 60


def test_time_does_not_run_backwards_and_the_refusal_says_how_to_correct_it(week):
    week.solve()
    week.again("--now", "Thu 07:00")
    saved = week.path.read_bytes()
    refused = week.again("--now", "Tue 07:00", "--absent", "near")
    assert refused.returncode == 2 and "--take-back 1" in refused.said
    assert week.path.read_bytes() == saved
    assert week.again("--take-back", 1, "--now", "Tue 07:00", "--absent", "near").returncode == 0
    assert [week.carers()[visit] for visit in ("e Mon", "e Tue")] == ["near", "far"]


def test_an_open_question_stays_until_it_is_answered(week):
    week.solve()
    assert "Was it made?" in week.again("--now", "Mon 08:10", "--absent", "near").said
    assert "Was it made?" in week.again("--now", "Mon 12:00", "--back", "near").said
    assert "Was it made?" in week.again("--now", "Wed 07:00").said
    assert "Was it made?" not in week.again("--made", "e Mon").said


def test_yesterdays_visit_is_not_covered_today(week):
    week.solve()
    week.again("--now", "Tue 07:52", "--missed", "t Mon")
    assert "t Mon" not in week.carers()


def test_planning_again_changes_no_day_before_the_news(week):
    week.solve("--absent", "near")
    week.again("--back", "near=Thu", "--change-cost", 0)
    assert [week.carers()[f"e {name}"] for name in ("Mon", "Wed", "Thu")] == ["far", "far", "near"]


def test_a_client_who_is_away_keeps_the_visits_that_were_made(week):
    week.solve()
    week.again("--now", "Wed 09:00", "--away", "Eve=Wed-Thu")
    assert {visit for visit in week.carers() if visit[0] == "e"} == {
        *("e Mon", "e Tue", "e Wed", "e Fri")
    }


def test_events_are_listed_with_their_times(week):
    week.solve()
    week.tell("--now", "Tue 07:00", "--cancel", "t Wed", "--note", "e Thu=Ring twice")
    said = week.run("events", week.sheets, week.path).said
    assert "07:00" in said and "t Wed is cancelled." in said and "Ring twice" in said
    assert all(line.entered and line.at == 1440 + 420 for line in week.rota().log)


@pytest.mark.parametrize(
    ("flags", "fix"),
    [
        (["--cancel", "e Wde"], "Did you mean 'e Wed'"),
        (["--away", "Evee=Wed"], "Did you mean 'Eve'"),
        (["--absent", "near=Wed 08:30"], "08:30-10:00"),
        (["--cancel", "e Mon"], "mark it as missed"),
        (["--move", "t Fri=far"], "take back event 2"),
        (["--ran-until", "e Thu=09:00"], "Give the time now"),
        (["--retime", "e Thu=Mon 08:00"], "Give a later time"),
        (["--made", "e Mon", "--missed", "e Mon"], "Say one of the two"),
        (["--take-back", 9], "numbered 1 to 2"),
    ],
)
def test_an_event_that_makes_no_sense_is_refused_and_changes_nothing(week, flags, fix):
    week.solve()
    week.tell("--now", "Tue 07:00", "--cancel", "t Fri")
    saved = week.path.read_bytes()
    refused = week.tell(*flags)
    assert refused.returncode == 2 and fix in refused.said
    assert week.path.read_bytes() == saved


def test_a_rota_without_its_memory_says_so(week):
    week.path = week.folder / "rota.csv"
    week.solve("--absent", "near=Thu")
    rows = list(csv.reader(week.path.read_text("utf-8-sig").splitlines()))
    week.path.write_text("".join(",".join(row[:5]) + "\n" for row in rows))
    assert "memory" in week.again().stderr


def test_a_rota_whose_memory_is_cut_says_so(week):
    week.path = week.folder / "rota.csv"
    week.solve("--absent", "near=Thu")
    header, *rows = csv.reader(week.path.read_text("utf-8-sig").splitlines())
    with week.path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *([*row[:-1], row[-1][:200]] for row in rows)])
    assert "memory" in week.again().stderr


def test_a_workbook_remembers_ten_thousand_workers(tmp_path):
    workers = [{"id": f"worker number {n * 7919 % 10**7}"} for n in range(10_000)]
    instance = day([{"start": 480, "allocated": [workers[-1]["id"]]}], workers)
    away = [worker["id"] for worker in workers[:9000:90]]
    rota = wsrp.Rota(instance).tell(*map(events.Absent, away))
    wsrp.write_plan(rota.score, tmp_path / "rota.xlsx")
    plan = wsrp.read_plan(tmp_path / "rota.xlsx", instance, warn=pytest.fail)
    assert wsrp.Rota(instance, plan) == rota


@pytest.fixture
def across_town():
    """w1 lives 20 minutes from the visit, which is at 09:40."""
    workers = [{"home": "here"}, {"home": "there"}]
    return planned(wsrp.Rota(day([{"start": 580}], workers, {"here": 0, "there": 20})))


def test_a_move_to_someone_who_cannot_get_there_stays_infeasible_once_saved(across_town):
    moved = across_town.tell(events.Now(578), events.Move("v0", "w1"))
    saved = wsrp.Plan.from_data(moved.plan.to_data())
    assert not moved.score.feasible
    assert wsrp.score(moved.instance, saved).total == moved.score.total
    assert across_town.tell(events.Now(550), events.Move("v0", "w1")).score.feasible


def test_score_counts_the_absences_that_a_plan_remembers(across_town):
    absent = across_town.tell(events.Absent("w0"))
    assert not wsrp.score(absent.instance, absent.plan).feasible
    assert carers(planned(absent)) == {"v0": "w1"}
