import pytest

from support.sheets import visits, workers


def starts(desk, *cells, heading="start"):
    day = desk.read(visits(*({"start": None, heading: cell} for cell in cells)))
    return [visit.start for visit in day.visits]


@pytest.mark.parametrize(
    "cell",
    [
        *("9:30", "09:30", "09:30:00", "09:30:00.000", "9.30", "09.30", "9,30", "9.3", "9h30"),
        *("9:30 AM", "9:30am", "9.30 a.m.", "9:30:00\u202fAM", "9:30 Uhr", "0930", "09.30.00"),
        *("2030-01-31 09:30", "2030-01-31T09:30:00", "31/01/2030 09:30", "1/31/2030 9:30 AM"),
        *("31.01.2030 09:30:00", "Thu 31 Jan 2030 09:30", "January 31, 2030 at 9:30 AM"),
        *("31-Jan-30 9:30", "0.395833333", "0,3958", "47514.39583", "30/12/1899 09:30:00"),
        *("1900-01-01 09:30:00", "0 days 09:30:00", " 9:30\u00a0", "\uff19\uff1a\uff13\uff10"),
        *("'09:30", '="09:30"', "2030-01-31T09:30:00+01:00"),
    ],
)
def test_half_past_nine(desk, cell):
    assert starts(desk, cell) == [570]


@pytest.mark.parametrize(
    ("cells", "minutes"),
    [
        (["12:00 AM", "12:30 am", "12:00 PM", "5 pm", "noon"], [0, 30, 720, 1020, 720]),
        (["9", "17", "24:00", "25:30", "9:00:30"], [540, 1020, 1440, 1530, 540.5]),
        (["9.5", "9.25", "10.3", "0.45"], [590, 565, 630, 45]),
        (["0.5", "0.375", "1.0625"], [720, 540, 1530]),
        (["930", "1730"], [570, 1050]),
        (["09:00:00", "1900-01-01 01:00:00", "31/12/1899 02:00:00"], [540, 1500, 1560]),
    ],
)
def test_a_column_settles_its_cells(desk, cells, minutes):
    assert starts(desk, *cells) == minutes


def test_a_heading_can_say_minutes(desk):
    assert starts(desk, "540", "20", heading="Start (minutes)") == [540, 20]


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ("9.5", "could be 09:50 or 09:30"),
        ("0.5", "could be 00:50 or 12:00"),
        ("540", "could be 05:40 or minute 540 of the day (09:00)"),
        ("12:34.6", "has lost its hour"),
        ("45", "could be 00:45 or minute 45"),
        ("93:00", "before 48:00"),
        ("", "has no value"),
        ("#####", "shows the error"),
        *((c, "is not a time") for c in ("9.75", "9:60", "13:00 AM", "soon", "-9:00", "999:00")),
        *((c, "is not a time") for c in ("2030-01-31", "21.12.26", "31/31/2030 9:00", "47514")),
    ],
)
def test_doubtful_times_are_refused(desk, cell, said):
    message = desk.refusal(visits({"start": cell}))
    assert message.startswith("visits.csv: row 2, column E (start): ")
    assert said in message


@pytest.mark.parametrize(
    "cell",
    [
        *("90", "90.0", "90,00", "1:30", "01:30:00", "90 min", "90mins", "90 Minutes", "90m"),
        *("1h30", "1 h 30 min", "1 hr 30 mins", "1.5 h", "1,5 hours", "1½ h", "PT1H30M", "1:30 h"),
        *("1 hour and 30 minutes", "1:30:00 AM", "0.0625", "5400 s", "1h 30m 0s", "90'"),
        "0 days 01:30:00",
    ],
)
def test_an_hour_and_a_half(desk, cell):
    assert desk.read(visits({"duration": cell})).visits[0].duration == 90


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        ("duration", "0:45", 45),
        ("duration", "12:45:00 AM", 45),
        ("Duration (hrs)", "1.5", 90),
        ("DurationHours", "0.125", 7.5),
        ("Hour(s)", "1", 60),
        ("duration_s", "2700", 45),
        ("Length in minutes", "2", 2),
        ("Duration (h:mm)", "0:45", 45),
        ("End time", "10:15", 45),
        ("finish", "10.15 am", 45),
    ],
)
def test_other_ways_to_give_a_duration(desk, heading, cell, minutes):
    assert desk.read(visits({"duration": None, heading: cell})).visits[0].duration == minutes


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"duration": "1.5"}, "could be hours or minutes"),
        ({"duration": "1"}, "could be hours or minutes"),
        ({"duration": "45:00"}, "more than a day"),
        ({"duration": "0"}, "no time at all"),
        ({"duration": "-45"}, "negative"),
        ({"duration": "30-45"}, "not a length of time"),
        ({"duration": ""}, "has no value"),
        ({"duration": None, "end": "9:00"}, "is before the start, 09:30"),
        ({"duration": None, "end": "9:30"}, "same as the start"),
        ({"end": "11:00"}, "90 minutes after the start, but the duration is 45"),
        ({"latest_start": "9:00"}, "is before the start"),
        (
            {"start": "2030-01-02 23:30", "duration": None, "end": "2030-01-01 23:45"},
            "is before the start",
        ),
    ],
)
def test_doubtful_lengths_are_refused(desk, fields, said):
    assert said in desk.refusal(visits(fields))


def test_a_visit_and_its_window_may_pass_midnight(desk):
    row = {"start": "23:30", "duration": None, "end": "00:15", "latest_start": "0:30"}
    [visit] = desk.read(visits(row)).visits
    assert (visit.start, visit.duration, visit.latest_start) == (1410, 45, 1470)


@pytest.mark.parametrize(
    "cells", [("31/01/2030 22:00", "01/02/2030 01:00"), ("1/31/2030 10:00 PM", "2/1/2030 1:00 AM")]
)
def test_the_next_date_continues_a_night(desk, cells):
    assert starts(desk, *cells) == [1320, 1500]
    assert "several dates: '2030-01-31', '2030-02-01'" in desk.warnings


@pytest.mark.parametrize(
    ("cell", "spans"),
    [
        *((c, [(540, 1020)]) for c in ("9:00-17:00", "09.00 – 17.00", "9-17", "9am to 5pm")),
        *((c, [(540, 1020)]) for c in ("9-5pm", "0900-1700", "9,00-17,00", "9h-17h")),
        ("2030-01-31 09:00 - 2030-01-31 17:00", [(540, 1020)]),
        *(
            (f"7:00-9:30{mark}16:00-18:00", [(420, 570), (960, 1080)])
            for mark in ("; ", ",", ", ", "\n", " / ", " and ", " & ", " ", "|")
        ),
        ("7,00-9,30, 16,00-18,00", [(420, 570), (960, 1080)]),
        ("2-5pm", [(840, 1020)]),
        *((c, [(1320, 1800)]) for c in ("22:00-06:00", "22-6", "10pm-6am", "22:00-30:00")),
        ("18:00-7:00", [(1080, 1860)]),
        ("16:00-00:00", [(960, 1440)]),
        ("7:00-0:00", [(420, 1440)]),
        ("00:00-24:00", [(0, 1440)]),
        ("any time", []),
    ],
)
def test_shifts(desk, cell, spans):
    assert list(desk.read(None, workers({"available": cell})).workers[0].available) == spans


@pytest.mark.parametrize("names", [("Shift start", "Shift end"), ("start", "end"), ("From", "To")])
def test_a_shift_in_two_columns(desk, names):
    [worker] = desk.read(None, workers(dict(zip(names, ["22:00", "6:00"], strict=True)))).workers
    assert (worker.available, worker.end) == (((1320, 1800),), None)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"available": "9-5"}, "Write 09:00-17:00 or 09:00-29:00"),
        ({"available": "7-10pm"}, "could start at 07:00 or 19:00"),
        ({"available": "00:00-00:00"}, "has no length"),
        ({"available": "-"}, "If they do not work, write OFF"),
        ({"available": "9:00"}, "not a span"),
        ({"shift_start": "9:00", "shift_end": ""}, "when the shift ends"),
        ({"shift_start": "9:00"}, "has no column 'shift_end'"),
    ],
)
def test_doubtful_shifts_are_refused(desk, fields, said):
    assert said in desk.refusal(None, workers(fields))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("max_hours", cell) for cell in ("7.5", "7,5", "7:30", "450 min", "7h30")),
        ("max_minutes", "450"),
        ("Maximum hours", "7.50"),
    ],
)
def test_hours_of_work(desk, heading, cell):
    assert desk.read(None, workers({heading: cell})).workers[0].max_minutes == 450


def test_min_is_not_a_unit_at_the_start_of_a_heading(desk):
    day = desk.read(None, workers({"min_hours": "2", "max_hours": "0"}))
    assert (day.workers[0].min_minutes, day.workers[0].max_minutes) == (120, 0)


@pytest.mark.parametrize("cell", ["0.30", "1,45", "0.3", "1.15 hrs"])
def test_hours_that_may_be_hours_and_minutes(desk, cell):
    assert "minutes or" in desk.refusal(visits({"duration": None, "Hours": cell}))


def test_hours_that_are_surely_decimal(desk):
    rows = visits(*({"duration": None, "Hours": cell} for cell in ("0.3", "0.75", "1.5")))
    assert [visit.duration for visit in desk.read(rows).visits] == [18, 45, 90]
    assert "'0.3' was read as 18 minutes, and not 30" in desk.warnings


def test_a_gap_that_looks_like_hours(desk):
    desk.read(visits({}, {"start": "14:00", "after": "v1", "min_gap": "4"}))
    assert "'4' was read as minutes. For hours, write 4 h" in desk.warnings
