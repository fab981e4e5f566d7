"""A rota meets a later export of its sheets, or the sheets of the next week."""

import json

import wsrp
from support.rotas import bookings

DATED = "id,client,date,start,duration"
THIS_WEEK, NEXT_WEEK = "2027-01-04..2027-01-10", "2027-01-11..2027-01-17"


def test_a_stay_in_hospital_erases_no_visit_that_was_made(week):
    week.solve()
    rows = "e,Eve,Mon-Fri,08:00,30,in hospital", "t,Tom,Mon-Fri,10:00,30,"
    week.visits("id,client,days,start,duration,status", *rows)
    said = week.again("--now", "Wed 07:00").said
    assert "Visits removed: e Wed, e Thu and e Fri." in said
    week.again("--now", "Thu 07:00")
    assert [visit for visit in week.carers() if visit[0] == "e"] == ["e Mon", "e Tue"]
    assert wsrp.Overview(week.rota().score).hours[0].worked >= 7 * 30


def test_a_cancelled_visit_does_not_come_back_with_the_next_export(week):
    week.solve("--cancel", "t Thu")
    week.visits("id,client,days,start,duration", "e,Eve,Mon-Fri,08:15,30", "t,Tom,Mon-Fri,10:00,30")
    assert "Visits retimed: e Mon" in week.again().said
    assert "t Thu" not in week.carers() and "t Fri" in week.carers()


def test_days_are_matched_by_date(office):
    rows = [f"v{date},Eve,2027-01-{date},08:00,30" for date in (11, 12, 14)]
    office.visits(DATED, *rows)
    office.solve("--absent", "near=Thu")
    office.visits(DATED, *rows[1:])
    office.again("--now", "Wed 07:00", "--change-cost", 0)
    assert office.carers() == {"v11": "near", "v12": "near", "v14": "far"}


def test_a_retimed_visit_without_an_id_keeps_its_pin(office):
    office.visits("client,start,duration", "Eve,11:00,30", "Tom,14:00,30")
    office.solve("--pin", "Eve 11:00=far")
    office.visits("client,start,duration", "Eve,11:30,30", "Tom,14:00,30")
    assert "Visits retimed: Eve 11:30." in office.again("--change-cost", 0).said
    assert office.carers()["Eve 11:30"] == "far"


def test_a_doubtful_match_is_put_to_the_planner(office):
    office.visits("client,start,duration", "Eve,11:00,30", "Tom,09:00,30")
    office.solve("--pin", "Eve 11:00=far")
    office.visits("client,start,duration", "Eve,16:00,30", "Tom,09:00,30")
    assert "Is it the same visit?" in office.again().said
    assert office.carers()["Eve 16:00"] == "near"
    assert "Is it the same visit?" not in office.again("--same", "Eve 16:00").said
    assert office.carers()["Eve 16:00"] == "far"


def test_a_changed_carer_column_is_honoured(office):
    office.visits("id,client,start,duration,carer", "v1,Eve,08:00,30,near", "v2,Tom,10:00,30,near")
    office.solve()
    office.visits("id,client,start,duration,carer", "v1,Eve,08:00,30,near", "v2,Tom,10:00,30,far")
    office.again()
    assert office.carers() == {"v1": "near", "v2": "far"}


def test_the_report_names_who_came_and_went_and_the_events_that_no_longer_fit(week):
    week.solve("--absent", "far=Thu")
    week.write("workers", "id,lat,lon\nnear,51.45,-2.58\nnew,51.46,-2.58\n")
    said = week.again().said
    assert "Workers who came: new." in said and "Workers who went: far." in said
    assert "Event 1 no longer fits: far is absent on Thursday." in said


def test_sheets_that_are_plainly_another_days_are_questioned(office):
    office.visits("id,client,start,duration", "1,Eve,08:00,30", "2,Tom,10:00,30")
    office.solve("--absent", "near")
    office.visits("id,client,start,duration", "1,Una,09:00,30", "2,Vic,12:00,30")
    refused = office.again()
    assert refused.returncode == 2 and "may be another's" in refused.said


def test_cover_goes_back_to_the_regular_carer_however_the_last_rota_is_named(week):
    week.solve("--date", THIS_WEEK, "--absent", "near=Thu")
    assert week.carers(date=THIS_WEEK)["e Thu"] == "far"
    last, week.path = week.path, week.folder / "next.xlsx"
    for flag in "--follow", "--from", "--history":
        week.solve("--date", NEXT_WEEK, flag, last)
        assert set(week.carers(date=NEXT_WEEK).values()) == {"near"}, flag
        assert week.rota(date=NEXT_WEEK).events == ()


def test_the_next_week_keeps_each_calls_carer_and_time(office):
    office.visits("id,client,days,start,latest_start,duration", "e,Eve,Mon-Fri,08:00,10:00,30")
    office.solve("--date", THIS_WEEK)
    rota = office.rota(date=THIS_WEEK)
    routes = [
        wsrp.Route(worker="far", day=own.day, visits=(wsrp.Stop(visit=visit, start=555),))
        for visit, own in bookings(rota).items()
    ]
    regular = rota.with_plan(wsrp.Plan(routes=tuple(routes)))
    wsrp.write_plan(regular.score, office.folder / "last.json")
    office.solve("--date", NEXT_WEEK, "--follow", office.folder / "last.json")
    assert bookings(office.rota(date=NEXT_WEEK)) == bookings(regular)


def test_the_rest_after_sunday_carries_over(office):
    office.visits("id,client,days,start,duration", "e,Eve,Mon,07:00,30", "t,Tom,Sun,21:30,30")
    office.solve("--rules", "home-care", "--date", THIS_WEEK)
    assert office.again("--date", NEXT_WEEK).returncode == 0
    assert office.carers(date=NEXT_WEEK) == {"e": "far", "t": "near"}


def test_one_visit_of_cover_in_another_programs_plan_displaces_no_regular(office):
    office.visits("id,client,days,start,duration", "e,Eve,Mon-Fri,08:00,30")
    routes = [
        wsrp.Route(worker=worker, day=day, visits=(wsrp.Stop(visit=f"e {name}", start=480),))
        for day, name in enumerate(["Mon", "Tue", "Wed", "Thu", "Fri"])
        for worker in ["near" if name == "Wed" else "far"]
    ]
    plan = wsrp.Plan(routes=tuple(routes))
    (office.folder / "last.json").write_text(json.dumps(plan.to_data()))
    office.solve("--rules", "home-care", "--history", office.folder / "last.json")
    assert set(office.carers().values()) == {"far"}
