import datetime as dt

import pytest

from support import cli
from support.sheets import as_xlsx, visits, workers

EARLY, LATE = ((420, 840),), ((840, 1320),)


def read(desk, visit_rows, worker_rows=None, settings=None, **options):
    desk.save("visits.csv", visit_rows)
    desk.save("workers.csv", worker_rows or workers())
    desk.save("settings.csv", [["setting", "value"], *(settings or {}).items()])
    return desk.open(desk.folder, **options)


def refusal(desk, *arguments, **options):
    return desk.refusal(desk, *arguments, by=read, **options)


def dated(*cells, heading="Date"):
    return visits(*({heading: cell} for cell in cells))


def days(instance):
    return instance.first_date, [visit.day for visit in instance.visits]


def shifts(worker):
    return {shift.day: shift.available or worker.available for shift in worker.days}


WEEK = dated("Mon-Sun", heading="Days")
DATED_WEEK = dated("2030-03-04", "2030-03-05", "2030-03-06", "2030-03-10")


@pytest.mark.parametrize(
    "cells",
    [
        ("2030-03-04", "2030-03-06"),
        ("04/03/2030", "06/03/2030"),
        ("3/4/30", "3/6/30"),
        ("04.03.2030", "06.03.2030 00:00"),
        ("Mon 4 Mar 2030", "Wednesday, March 6, 2030"),
        ("Monday 4th March 2030", "6 Mar"),
        ("04-Mar-30", "20300306"),
        ("47546", "47548"),
    ],
)
def test_dates(desk, cells):
    assert days(read(desk, dated(*cells))) == ("2030-03-04", [0, 2])
    assert desk.warnings == ""


def test_dates_in_a_workbook_and_in_the_start(desk):
    rows = visits({"start": dt.datetime(2030, 3, 6, 9)}, {"Date": dt.date(2030, 3, 4)})
    week = desk.workbook(as_xlsx({"Visits": rows, "Workers": workers()}))
    assert days(week) == ("2030-03-04", [2, 0])


def test_a_date_that_its_column_does_not_settle(desk):
    rows = dated("04/03/2030")
    assert days(read(desk, rows)) == (None, [0])
    assert "the plan bears no date, as the date could be 4 March or 3 April" in desk.warnings
    assert "not known which day" in refusal(desk, rows, workers({"Mon": "7-14"}))
    assert read(desk, rows, settings={"date order": "month first"}).first_date == "2030-04-03"
    assert read(desk, rows, date="2030-03-04").first_date == "2030-03-04"
    assert read(desk, visits({"Date": "04/03/2030", "Day": "Wed"})).first_date == "2030-04-03"


@pytest.mark.parametrize(
    ("rows", "options", "said"),
    [
        (dated("13/03/2030", "03/14/2030"), {}, "day and month the other way round"),
        (dated("Tue 2030-03-04", "2030-03-06"), {}, "row 2, column G (Date): this date is not a T"),
        (dated("4 Mar", "6 Mar"), {}, "the date has no year"),
        (dated("2030-03-04", "2030-04-01"), {}, "holds at most 28 days"),
        (dated("2030-03-04", "", "2030-03-06"), {}, "row 3, column G (Date): names no day"),
        (dated("2030-03-04", "soon"), {}, "row 3, column G (Date): 'soon' is not a date"),
        (dated("01/02/2030", "02/01/2030"), {"date": "2030-02-01"}, "1 February or 2 January"),
        (dated("1", "2", heading="Day"), {}, "is not a date or a weekday"),
        (visits({"Mon": "Y"}, {"Mon": ""}), {}, "row 3, column G (Mon): names no day"),
        (visits({"Mon": "Y", "Tue": "Y", "Date": "2030-03-04"}), {}, "both a date and a pattern"),
        (visits({"Day": "Mon"}, {"id": "v1", "Day": "Mon-Tue"}), {}, "'v1 Mon' is also in row 2"),
        (DATED_WEEK, {"date": "2030-03-11"}, "has no visits on the days of 2030-03-11"),
        (DATED_WEEK, {"date": "04/03/2030"}, "--date: the date could be 4 March or 3 April"),
        (DATED_WEEK, {"date": "2030-03-10..2030-03-04"}, "names no days"),
        (WEEK, {"date": "2030-03-04..2030-04-01"}, "is 29 days"),
        (WEEK, {"date": "someday"}, "--date: 'someday' is not a date"),
        (visits(), {"date": "Mon-Fri"}, "has no dates or weekdays, so it is one day"),
    ],
)
def test_days_that_are_refused(desk, rows, options, said):
    assert said in refusal(desk, rows, **options)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"Days": "Mon-Fri"}, [0, 1, 2, 3, 4]),
        ({"Days": "Mon, Wed & Saturday"}, [0, 2, 5]),
        ({"Days": "Tues/Thurs"}, [1, 3]),
        ({"Days": "Mo We\nFr"}, [0, 2, 4]),
        ({"Days": "Fri to Mon"}, [0, 4, 5, 6]),
        ({"Pattern": "Weekends; Tue – Wed"}, [1, 2, 5, 6]),
        ({"Monday": "x", "Tue": "N", "Wed.": "✓", "Thu": "-", "Sun": "1"}, [0, 2, 6]),
    ],
)
def test_patterns(desk, fields, expected):
    assert days(read(desk, visits(fields))) == (None, expected)


def test_weekdays_by_their_initials(desk):
    rows = "Client,GPS,Start,Mins,M,T,W,Th,F,S,S\nc1,51.4 -2.5,8:00,30,,Y,,Y,,,Y\n"
    assert days(read(desk, rows)) == (None, [1, 3, 6])


def test_a_visit_keeps_its_id_whichever_days_are_planned(desk):
    rows = visits({"Days": "Mon, Tue"}, {"Days": "Tue", "start": "12:00", "after": "v1"})
    assert [visit.id for visit in read(desk, rows).visits] == ["v1 Mon", "v1 Tue", "v2"]
    tuesday = read(desk, rows, date=dt.date(2030, 3, 5))
    assert days(tuesday) == ("2030-03-05", [0, 0])
    assert [tuesday.visits[0].id, tuesday.visits[1].after.visit] == ["v1 Tue", "v1 Tue"]
    fortnight = read(desk, rows, date="2030-03-05..2030-03-12")
    assert [(visit.id, visit.day) for visit in fortnight.visits] == [
        *(("v1 Tue", 0), ("v1 Mon", 6), ("v1 Tue wk2", 7), ("v2 Tue", 0), ("v2 Tue wk2", 7))
    ]
    assert fortnight.visits[-1].after.visit == "v1 Tue wk2"


def test_picking_days_from_dates(desk):
    assert days(read(desk, DATED_WEEK, date="Wed")) == ("2030-03-06", [0])
    assert days(read(desk, DATED_WEEK, date="5 Mar 2030 to 7 Mar 2030")) == ("2030-03-05", [0, 1])
    assert desk.warnings == ""
    week = read(desk, DATED_WEEK, settings={"Week commencing": "2030-03-05"})
    assert days(week) == ("2030-03-05", [0, 1, 5])
    assert "row 2, column G (Date): is outside the days of 2030-03-05..2030-03-11" in desk.warnings


def test_a_pattern_beside_dates_holds_all_week(desk):
    rows = visits({"Days": "Mon, Sun"}, {"Date": "2030-03-06"})
    assert days(read(desk, rows)) == ("2030-03-04", [0, 6, 2])


def test_a_cancelled_first_day_moves_no_other(desk):
    rows = visits({"Date": "2030-03-04", "Status": "cancelled"}, {"Date": "2030-03-06"})
    assert days(read(desk, rows)) == ("2030-03-04", [2])


def test_one_weekday_is_one_day_with_its_own_shifts(desk):
    staff = workers({"Tue": "7-14", "Wed": "14-22"}, {"Tue": "7-14"})
    day = read(desk, dated("Wednesday", heading="Day"), staff)
    assert days(day) == (None, [0])
    assert [(worker.id, worker.available, worker.days) for worker in day.workers] == [
        ("w1", LATE, ())
    ]


@pytest.mark.parametrize(
    "rows",
    [
        workers({"Mon": "7-14", "Tue": "AL", "Wed": "14-22", "Thu": "", "Fri": "-", "Sun": "off"}),
        workers({"Mon 4 Mar": "7-14", "Tue 5 Mar": "Sick", "Wed 6 Mar": "14-22"}),
        workers({"04/03/2030": "7-14", "05/03/2030": "", "06/03/2030": "14-22"}),
        workers({"Mon 4th": "7-14", "Wed 6th": "14-22"}),
        workers({"Mon start": "7:00", "Mon end": "14:00", "Wed from": "14:00", "Wed to": "22:00"}),
        workers({"Mon AM": "7-14", "Mon PM": "", "Wed AM": "OFF", "Wed PM": "14-22"}),
        workers({"Shift": "7-14", "Mon": "Y", "Tue": "N", "Wed": "14-22"}),
        workers({"Mon-Tue": "7-14", "Wed": "14-22", "Days off": "5 March 2030"}),
        workers(
            {"Date": "04/03/2030", "Shift": "7-14"},
            {"id": "w1", "Date": "05/03/2030", "Shift": "7-14", "Status": "sick"},
            {"id": "w1", "Date": "06/03/2030", "Shift": "14-22", "latitude": "", "longitude": ""},
        ),
    ],
)
def test_shifts_by_day(desk, rows):
    [worker] = read(desk, DATED_WEEK, rows).workers
    assert shifts(worker) == {0: EARLY, 2: LATE}


def test_working_days_and_days_off(desk):
    rows = workers(
        {"Shift": "7-14", "Working days": "Mon-Wed", "Days off": "Tue"},
        {"Shift": "7-14", "Holiday": "1 Mar 2030 - 9 Mar 2030"},
        {"Shift": "7-14", "Days off": "2030-05-01"},
        {"Shift": "7-14", "Days off": "2030-03-01..2030-03-20"},
    )
    week = read(desk, DATED_WEEK, rows)
    assert list(map(shifts, week.workers)) == [{0: EARLY, 2: EARLY}, {6: EARLY}, {}]
    assert week.workers[2].available == EARLY


def test_patterns_and_leave_that_begin_and_end(desk):
    rows = visits(
        {"Days": "Mon-Sun", "Start date": "20/11/2029", "End date": "05/03/2030"},
        {"Days": "Sat, Sun", "Start date": "10/03/2030", "End date": "ongoing"},
    )
    staff = workers({"Holiday from": "2030-03-05", "Holiday to": "2030-03-08"})
    week = read(desk, rows, staff, date="2030-03-04..2030-03-10")
    assert days(week) == ("2030-03-04", [0, 1, 6])
    assert list(shifts(week.workers[0])) == [0, 5, 6]
    assert len(read(desk, rows, staff).visits) == 9
    assert "(Start date): was not used, as it is not known which dates" in desk.warnings


def test_a_day_off_is_read_in_the_order_of_the_visits_dates(desk):
    staff = workers({"Days off": "05/03/2030"})
    assert 1 not in shifts(read(desk, dated("04/03/2030", "06/03/2030"), staff).workers[0])
    assert "(Days off): the date could be 5 March or 3 May" in refusal(desk, DATED_WEEK, staff)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (workers({"Mon": "E"}), "'E' is not a span of time"),
        (workers({"Mon": "7-14"}, {"Mon": "X"}), "could mean working or off"),
        (workers({"Mon": "7-14", "Tue": "X"}), "could mean working or off"),
        (workers({"Mon 4": "7-14", "Mon 11": "7-14"}), "Head each with its full date"),
        (workers({"Mon start": "7:00"}), "both the start and the end"),
        (workers({"Days off": "2030-03-05"}), "not known which dates are being planned"),
        (workers({"Day": "Mon", "rate": 9}, {"id": "w1", "Day": "Tue", "rate": 8}), "differs from"),
    ],
)
def test_shifts_that_are_refused(desk, rows, said):
    assert said in refusal(desk, WEEK, rows)


def test_each_day_has_its_own_limits(desk):
    def limits(rows):
        [worker] = read(desk, WEEK, rows).workers
        return [(day.earliest_departure, day.latest_return, day.max_minutes) for day in worker.days]

    by_columns = workers({"Mon": "7-14", "Tue": "22-6", "Home to home": "yes"})
    assert limits(by_columns) == [(420, 840, None), (1320, 1800, None)]
    by_rows = workers(
        {"Day": "Mon", "Departure": "7:00", "Home by": "15:00", "Max hours": "6"},
        {"id": "w1", "Day": "Tue", "Departure": "21:00", "Home by": "6:30"},
    )
    assert limits(by_rows) == [(420, 900, 360), (1260, 1830, None)]


def test_visits_are_together_on_each_day_apart(desk):
    week = read(
        desk, visits({"Days": "Mon, Tue", "together": "a"}, {"Days": "Tue", "together": "A"})
    )
    assert [visit.together for visit in week.visits] == ["a Mon", "a Tue", "a Tue"]


def test_a_day_without_a_column_is_named(desk):
    read(desk, WEEK, workers({"Mon-Sat": "7-14"}))
    assert "has no column for Sun, so nobody works then" in desk.warnings


def test_too_many_visits_are_refused_before_they_are_made(desk):
    rows = visits(*[{"Days": "daily"}] * 1800)
    assert "makes 50,400 visits" in refusal(desk, rows, date="2030-03-04..2030-03-31")


def test_the_command_line_picks_a_day(desk):
    read(desk, DATED_WEEK)
    done = cli("convert", desk.folder, "--date", "2030-03-06")
    assert (done.returncode, done.stdout.count('"duration"')) == (0, 1)
