import pytest

from support.sheets import as_csv, as_xlsx, visits, workers

NOWHERE = {"latitude": None, "longitude": None}
VISITS = visits(NOWHERE, NOWHERE | {"client": "c2"})
WORKERS = workers(NOWHERE)
NAMES = ["c1", "c2", "w1"]
MINUTES = [[0, 5, 7.5], [6, 0, 9], [8, 10, 0]]


def matrix(names=NAMES, corner="", shown=str):
    rows = ([name, *map(shown, row)] for name, row in zip(names, MINUTES, strict=True))
    return [[corner, *names], *rows]


def trips(headings=("from", "to", "minutes"), shown=lambda minutes: [minutes]):
    pairs = ((a, b) for a in range(3) for b in range(3) if a != b)
    return [headings, *([NAMES[a], NAMES[b], *shown(MINUTES[a][b])] for a, b in pairs)]


FORMS = {
    "matrix": matrix(),
    "title and margin": [["Travel times"], [], *(["", *row] for row in matrix(corner="from/to"))],
    "title without a unit": [["Monday's trips at rush hour"], *matrix()],
    "title with a unit": [["Trips in seconds"], *matrix(shown=lambda minutes: minutes * 60)],
    "other order": [[row[0], *row[:0:-1]] for row in matrix()],
    "no corner": [NAMES, *matrix()[1:]],
    "further places": [[*row, "x"] for row in matrix()] + [["x", "", "?", "", ""]],
    "by visit": matrix(["V1", "v2", "w1 home"]),
    "seconds": matrix(corner="Seconds", shown=lambda minutes: minutes * 60),
    "clock": matrix(shown=lambda m: f"0:{int(m):02d}:{int(m % 1 * 60):02d}" if m else "-"),
    "semicolons": as_csv(matrix(shown=lambda m: str(m).replace(".", ",")), delimiter=";"),
    "rows": trips(),
    "rows in seconds": trips(("origin_id", "Destination ID", "duration_s"), lambda m: [m * 60]),
    "rows in words": trips(("From", "To", "Travel time"), lambda m: [f"{m} mins"]),
    "repeated rows": trips() + trips()[1:] + [["c1", "far away", "?"]],
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(desk, form):
    day = desk.read(VISITS, WORKERS, FORMS[form])
    assert [place.id for place in day.locations] == ["c1", "c2", "w1 home"]
    assert day.workers[0].home == "w1 home"
    assert day.travel.minutes.tolist() == MINUTES
    assert desk.warnings == ""


def test_numbered_places(desk):
    rows = visits(NOWHERE | {"client": "5"}, NOWHERE | {"client": "6"})
    day = desk.read(rows, workers(NOWHERE | {"home": "0"}), matrix(["5", "6", "0"]))
    assert day.travel.minutes.tolist() == MINUTES


@pytest.mark.parametrize(
    ("heading", "km"), [("km", 1), ("distance (m)", 1e-3), ("Miles", 1.609344)]
)
def test_distances(desk, heading, km):
    day = desk.read(VISITS, WORKERS, trips(("from", "to", "min", heading), lambda m: [m, 2 * m]))
    assert day.travel.distance[1].tolist() == pytest.approx([12 * km, 0, 18 * km])


def test_sheets_of_the_workbook_and_files_of_the_folder(desk):
    sheets = {"visits": VISITS, "workers": WORKERS, "travel": matrix(shown=float)}
    sheets["distance"] = matrix(corner="metres", shown=lambda minutes: minutes * 500)
    for name, rows in sheets.items():
        desk.save(f"{name}.csv", rows)
    for day in (desk.open(desk.folder), desk.workbook(as_xlsx(sheets))):
        assert day.travel.minutes.tolist() == MINUTES
        assert day.travel.distance[0].tolist() == [0, 2.5, 3.75]


def test_one_way_serves_for_both_and_homes_need_no_trips_between_them(desk):
    text = "from,to,minutes\nc1,c2,5\nw1,c1,1\nw1,c2,2\nw2,c1,3\nw2,c2,4\n"
    day = desk.read(VISITS, workers(NOWHERE, NOWHERE), text)
    assert day.travel.minutes[:2].tolist() == [[0, 5, 1, 3], [5, 0, 2, 4]]
    assert "The way back was used instead" in desk.warnings


def test_units_that_look_wrong(desk):
    rows = trips(("from", "to", "duration", "distance"), lambda m: [m * 60, m * 500])
    desk.read(VISITS, WORKERS, rows)
    assert "If these are seconds" in desk.warnings
    assert "If these are metres" in desk.warnings


@pytest.mark.parametrize(
    ("travel", "said"),
    [
        (matrix(["c1", "c3", "w1"]), "travel.csv: has no trips for 'c2'"),
        (matrix(["c1", "c2", "C2"]), "row 1, column D: 'C2' is there twice"),
        (as_csv(matrix()).replace("7.5", "-1"), "row 2, column D (w1): '-1' is negative"),
        (as_csv(matrix()).replace("7.5", "inf"), "row 2, column D (w1): 'inf' is not"),
        (as_csv(matrix()).replace("9", "9,5"), "row 3: has more cells"),
        (matrix(corner="km"), "is in km, but should hold travel times"),
        (MINUTES, "Add those headings"),
        (trips()[:3] + trips()[5:6], "gives no minutes from 'c2' to 'w1 home'"),
        ([*trips(), ["c1", "c2", 6]], "row 8, column C (minutes): an earlier row has another"),
        (trips(("from", "to", "km")), "has no column 'minutes'"),
    ],
)
def test_faults(desk, travel, said):
    assert said in desk.refusal(VISITS, WORKERS, travel)


def test_a_name_that_a_client_and_a_worker_share(desk):
    staff = workers(NOWHERE | {"id": "c2"})
    assert "'c2' could be either of two places" in desk.refusal(VISITS, staff, matrix())
    day = desk.read(VISITS, staff, matrix(["c1", "c2", "c2 home"]))
    assert day.travel.minutes.tolist() == MINUTES


@pytest.mark.parametrize(
    ("travel", "said"),
    [
        ("minutes,a,w1\na,4,9\nw1,9,0\n", "row 2, column B (a): it takes 4 minutes from 'a' to it"),
        ("from,to,mins\na,w1,9\nw1,a,9\na,a,4\n", "row 4, column C (mins): it takes 4 minutes"),
        (",a,w1\na,0,0.25\nw1,0.25,0\n", "If these are hours"),
    ],
)
def test_trips_that_look_like_slips(desk, travel, said):
    desk.read("client,start,duration\na,9:00,30\n", "id\nw1\n", travel)
    assert said in desk.warnings
