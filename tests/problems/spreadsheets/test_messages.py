import pytest

from support.sheets import as_csv, visits, workers


def test_all_problems_come_at_once_in_reading_order(desk):
    rows = visits(
        {"start": "9:75", "note": "two\nlines"},
        {"id": "v1", "duration": "long", "excluded_workers": "w1:0.5"},
        {"id": "v3", "after": "v4", "min_gap": "60", "max_gap": "30"},
        {},
    )
    message = desk.refusal("Monday\n\n" + as_csv(rows), workers({"hourly_cost": "x"}))
    first, *lines = message.splitlines()
    assert first == "visits.csv and workers.csv: 6 problems"
    assert [line.strip().partition(":")[0] for line in lines] == [
        "visits.csv, row 4, column E (start)",
        "visits.csv, row 5, column A (id)",
        "visits.csv, row 5, column F (duration)",
        "visits.csv, row 5, column H (excluded_workers)",
        "visits.csv, row 6, column K (max_gap)",
        "workers.csv, row 2, column D (hourly_cost)",
    ]


def test_one_unreadable_file_does_not_hide_the_faults_of_the_other(desk):
    message = desk.refusal(visits({"start": "x"}), 'id\n"w1')
    assert "'x' is not a time" in message
    assert "quotation mark" in message


def test_unused_columns_are_named(desk):
    rows = visits({"skils": "hoist", "Phone": "0", "": "note", "Blank": ""})
    desk.read(rows, workers({"Mobile": "0"}))
    assert desk.warnings.splitlines() == [
        "visits.csv: columns not used: 'skils', 'Phone', I (no heading), 'Blank'. "
        "Is 'skils' meant as 'skills'?",
        "workers.csv: columns not used: 'Mobile'.",
    ]


@pytest.mark.parametrize(
    ("visit", "worker", "said"),
    [
        (
            {"skills": "hoistt"},
            {"skills": "hoist"},
            "row 2, column G (skills): nobody has the skill 'hoistt'. Did you mean 'hoist'?",
        ),
        ({"skills": "hoist"}, {"skills": "hoist trained"}, "Did you mean 'hoist'?"),
        ({"area": "nort"}, {"areas": "north"}, "no worker lists the area 'nort'"),
        ({"client": "c9", "longitude": "2.58"}, {}, "'c9' is far from the other places, about 358"),
        ({"client": "c9", "latitude": "0", "longitude": "0"}, {}, "'c9' is far"),
        ({"latitude": "51.47"}, {}, "'c1' has other coordinates in row 2"),
        ({"start": "2:30"}, {"available": "8-17"}, "For the afternoon, write 14:30"),
        ({"start": "1:00"}, {"available": "22-6"}, "For the night after, write 25:00"),
        ({"start": "29:00"}, {"available": "8-17"}, "after every shift"),
        ({"preferred_workers": "w11"}, {}, "no worker 'w11', so the name was not used. Did you"),
        ({"date": "soon"}, {}, "'soon' is not a date"),
        ({"start": "12:00"}, {}, "row 3: repeats row 2"),
        ({"start": "9.50"}, {}, "'9.50' was read as 09:50. For 09:30, write that"),
        ({"start": "2030-01-31T09:00Z"}, {}, "time zone is ignored"),
        ({"duration": "2"}, {}, "'2' was read as minutes"),
        ({"workers_needed": "5"}, {}, "more than the number of workers, 2"),
        ({"preferred_workers": "w1", "excluded_workers": "w1"}, {}, "preferred and excluded"),
        ({}, {"latitude": "", "longitude": ""}, "'w1' has no home"),
        ({}, {"id": "W2"}, "'w2' and 'W2' were taken for two workers"),
        ({}, {"min_hours": "37.5"}, "is read as one day's"),
        ({}, {"min_hours": "5", "max_hours": "4"}, "more than their most hours"),
        ({}, {"max_hours": "7.30"}, "decimal hours, which is 438 minutes"),
        ({}, {"available": "09:00-05:00"}, "Or is it 09:00-17:00?"),
    ],
)
def test_slips(desk, visit, worker, said):
    desk.read(visits(visit, {"start": "12:00"}), workers(worker, {}))
    assert said in desk.warnings


def test_rows_that_are_not_read_are_named(desk):
    header, first, second = visits({}, {})
    assert len(desk.read([first, header, second, ["Note: ring first"]]).visits) == 1
    assert "row 1: is above the headings" in desk.warnings
    assert "row 4: 'Note: ring first' was taken for a total or a remark" in desk.warnings


def test_a_row_that_may_have_shifted(desk):
    desk.read(None, "id,skills,areas\nw1,a,b,\nw2,a,\nw3,a,\n")
    assert "row 2: has 4 cells under 3 headings" in desk.warnings


def test_many_warnings_of_one_kind_are_counted(desk):
    desk.read(visits({"skills": ";".join("abcdefgh")}))
    assert desk.warnings.splitlines()[5:] == ["... and 3 more about skills that nobody has."]


def test_a_day_without_workers_or_visits(desk):
    assert "has no workers" in desk.refusal(None, workers()[:1])
    assert desk.read(visits()[:1]).visits == ()
    assert "no visits" in desk.warnings
