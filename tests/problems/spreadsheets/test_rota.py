import datetime as dt

import pytest

import wsrp
from support import cli, day, random_day
from support.sheets import as_csv, as_xlsx

HEADER = ["worker", "visit", "start", "end", "client"]
DAY = day(
    [
        {"start": 570, "workers_needed": 2},
        {"start": 1500},
        {"start": 1380, "latest_start": 1500},
        {"start": 600 + 1 / 3},
    ],
    [{}, {"id": "007"}],
)


def read(desk, content, instance=DAY, name="rota.csv"):
    plan = wsrp.read_plan(desk.save(name, content), instance)
    routes = {r.worker: [(stop.visit, stop.start) for stop in r.visits] for r in plan.routes}
    return routes, {short.visit: short.missing for short in plan.unassigned}


def test_a_rota_edited_by_hand(desk):
    rows = [
        ["Monday"],
        ["Carer", "Visit", "Start", "End", "Notes"],
        ["W0 ", "v1", "25:00", "nonsense", "moved"],
        ["7", "V0", "9:30 AM"],
        [],
        ["w0", "v3", ""],
        ["", "v0", "09:30"],
        ["-", "v2", "23:00"],
    ]
    routes, missing = read(desk, as_csv(rows, delimiter=";").encode("utf-16"))
    assert routes == {"w0": [("v3", 600 + 1 / 3), ("v1", 1500)], "007": [("v0", 570)]}
    assert missing == {"v0": 1, "v2": 1}


@pytest.mark.parametrize(
    ("visit", "cell", "start"),
    [
        *(("v1", cell, 1500) for cell in ("25:00:00", "01:00", "1:00:00 AM", "1.041666667")),
        ("v1", "01/01/1900 01:00:00", 1500),
        ("v2", "00:30", 1470),
        ("v2", "23:10:30.750", 1390.5125),
        ("v3", "10:00", 600 + 1 / 3),
        ("v3", "10:00:20", 600 + 1 / 3),
        # Starts that were really moved are kept, for scoring to refuse.
        ("v0", "09:29", 569),
        ("v0", "01:00", 60),
        ("v2", "22:00", 1320),
    ],
)
def test_starts(desk, visit, cell, start):
    assert read(desk, [HEADER, ["w0", visit, cell]])[0] == {"w0": [(visit, start)]}


def test_only_the_rota_sheet_counts(desk):
    rota = [HEADER, [7, "v1", dt.timedelta(hours=25)], [7, "v0", dt.time(9, 30)]]
    content = as_xlsx({"w0": [HEADER, ["w0", "v0", "9:30"]], "Rota": rota})
    assert read(desk, content, name="rota.xlsx")[0] == {"007": [("v0", 570), ("v1", 1500)]}


def test_protected_text(desk):
    names = ["=1+1", "+a", "-", "@b", "\tc", "\rd", "'e", "'=f", " g  h", "#N/A", "Zoë"]
    instance = day([{"id": name, "start": 60} for name in names], [{"id": n} for n in names])
    cells = ["'" * (name[0] in "=+-@\t\r'") + name for name in names]
    routes, _ = read(desk, [HEADER, *([cell, cell, "01:00"] for cell in cells)], instance)
    assert routes == {name: [(name, 60)] for name in names}


def test_unknown_ids_are_left_to_scoring(desk):
    rows = [HEADER, ["'=gone", "v0", "9:30"], ["w0", "cancelled", "8:00"]]
    assert read(desk, rows)[0] == {"=gone": [("v0", 570)], "w0": [("cancelled", 480)]}
    wsrp.write_instance(DAY, desk.folder / "day.json")
    done = cli("check", desk.folder / "day.json", desk.folder / "rota.csv")
    assert done.returncode == 2
    assert "no worker '=gone'" in done.stderr
    assert "no visit 'cancelled'" in done.stderr


def test_faults(desk):
    rows = [HEADER, ["w0", "v0", "soon"], ["w0", "", "9:30"], ["w0", "v2", ""], ["#REF!", "v1"]]
    lines = desk.refusal(desk, rows, by=read).splitlines()
    assert "row 2, column C (start): 'soon' is not a time" in lines[1]
    assert "row 3, column B (visit): is empty" in lines[2]
    assert "row 4, column C (start): is empty, and this visit has a window" in lines[3]
    assert "row 5, column A (worker): shows the error" in lines[4]
    assert "has no column 'worker'" in desk.refusal(desk, "visit,start\nv0,9:30\n", by=read)


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_written_rota_reads_back(desk, extension):
    instance = random_day(3, visits=12, workers=4, windows=True)
    result = wsrp.solve(instance, engine="genga", max_evaluations=300, seed=1)
    wsrp.write_plan(result, path := desk.folder / f"rota.{extension}")
    plan = wsrp.read_plan(path, instance)
    assert wsrp.score(instance, plan).terms == pytest.approx(result.score.terms)
