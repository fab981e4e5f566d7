import numpy as np
import pytest

import wsrp
from support import cli, day

VRPLIB = """NAME : toy
TYPE : CVRPTW
DIMENSION : 4
VEHICLES : 2
CAPACITY : 10
SERVICE_TIME : 5
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 0 9
DEMAND_SECTION
1 0
2 6
3 6
4 3
TIME_WINDOW_SECTION
1 0 100
2 10 50
3 0 100
4 60 90
DEPOT_SECTION
1
-1
EOF
"""
SOLOMON = """toy

VEHICLE
NUMBER     CAPACITY
  2          10

CUSTOMER
CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE   TIME

    0        0        0        0         0        100          0
    1        3        4        6        10         50          5
    2        6        8        6         0        100          5
    3        0        9        3        60         90          5
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, name="toy.txt", encoding="utf-8"):
    with open(name, "w", encoding=encoding, newline="") as file:
        file.write(text)
    return name


def test_windows_take_in_the_depots_hours_and_trips_are_cut_to_a_tenth():
    instance = wsrp.read_instance(saved(VRPLIB))
    windows = [(v.start, v.latest_start, v.quantity) for v in instance.visits]
    assert windows == [(10, 50, 6), (10, 85, 6), (60, 86, 3)]
    assert instance.travel.minutes[3].tolist() == [9, 5.8, 6, 0]
    assert [worker.capacity for worker in instance.workers] == [10, 10]


@pytest.mark.parametrize("text", [VRPLIB, SOLOMON])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_both_formats_give_one_instance_however_they_are_saved(text, encoding, newline):
    expected = wsrp.read_instance(saved(VRPLIB)).to_data()
    text = text.replace("\n", newline).replace(" ", "\t")
    assert wsrp.read_instance(saved(text, encoding=encoding)).to_data() == expected


def test_a_full_matrix_is_taken_as_it_is():
    rows = "EDGE_WEIGHT_SECTION\n9 1 2 3\n4 9 5 6 7 8\n9 1 2 3 4 9\n"
    text = VRPLIB.replace("EUC_2D\n", f"EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\n{rows}")
    minutes = wsrp.read_instance(saved(text)).travel.minutes
    assert np.array_equal(minutes[:2], [[0, 1, 2, 3], [4, 0, 5, 6]])


def test_the_best_plan_keeps_the_capacities_and_is_written_and_read_back():
    for _ in range(2):  # a solution may replace an earlier one
        solved = cli("solve", saved(VRPLIB), "--max-evaluations", 500, "--output", "toy.sol")
        assert solved.returncode == 0
    with open("toy.sol") as file:
        *routes, cost = file.read().splitlines()
    assert sorted(sorted(route.split()[2:]) for route in routes) == [["1"], ["2", "3"]]
    assert cost == "Cost 35"
    instance = wsrp.read_instance("toy.txt")
    assert wsrp.score(instance, wsrp.read_plan("toy.sol", instance)).total == 35


@pytest.mark.parametrize(
    ("routes", "term"),
    [("Route #1: 1 2 3", "over_capacity"), ("Route #1: 3 1\nRoute #2: 2", "missed_window")],
)
def test_a_solution_that_breaks_a_rule_is_infeasible(routes, term):
    instance = wsrp.read_instance(saved(VRPLIB))
    score = wsrp.score(instance, wsrp.read_plan(saved(routes, "toy.sol"), instance))
    assert not score.feasible
    assert [breach.term for breach in score.breaches if breach.hard] == [term]


@pytest.mark.parametrize(
    ("text", "old", "new", "says"),
    [
        (VRPLIB, "CVRPTW", "PDPTW", "line 2: TYPE is 'PDPTW'"),
        (VRPLIB, "CVRPTW", "CVRP", "TYPE is 'CVRP'"),
        (VRPLIB, "EUC_2D", "GEO", "EDGE_WEIGHT_TYPE is 'GEO'"),
        (VRPLIB, "DEPOT_SECTION", "PRIZE_SECTION", "PRIZE_SECTION is of a variant"),
        (VRPLIB, "1\n-1", "1\n2\n-1", "one depot"),
        (VRPLIB, "3 6\n4 3", "4 3\n3 6", "line 16: has node 4, where 3 is due"),
        (VRPLIB, "4 60 90\n", "", "has 3 rows, and DIMENSION is 4"),
        (VRPLIB, "2 10 50", "2 10 5o", "line 20: '5o' is not a number"),
        (VRPLIB, "2 10 50", "2 10 nan", "'nan' is not a number"),
        (VRPLIB, "2 10 50", "2 99 100", "customer 1 cannot be served"),
        (VRPLIB, "CAPACITY : 10\n", "", "has no CAPACITY"),
        (VRPLIB, "VEHICLES : 2", "VEHICLES : 9000000", "9,000,000 vehicles"),
        (VRPLIB, "SERVICE_TIME : 5", "SERVICE_TIME : 0", "a service time above 0"),
        (SOLOMON, "  6        10 ", "  10 ", "line 11: has 6 numbers, where 7 are due"),
        (SOLOMON, "    2        6", "    5        6", "has customer 5, where 2 is due"),
        (SOLOMON, "READY TIME  DUE DATE", "DUE DATE  READY TIME", "line 8: must be"),
    ],
)
def test_a_faulty_instance_is_refused_with_its_line(text, old, new, says):
    refused = cli("solve", saved(text.replace(old, new)))
    assert refused.returncode == 2
    assert "toy.txt" in refused.stderr
    assert says in " ".join(refused.stderr.split())


@pytest.mark.parametrize(
    ("routes", "says"),
    [
        ("Route #1: 1 1", "line 1: customer 1 is unknown or listed twice"),
        ("Route #1: 1\nRoute #2: 2\nRoute #3: 3", "line 3: is a route too many"),
        ("Route #1: 1\n2 3", "line 2: must be like"),
    ],
)
def test_a_faulty_solution_is_refused_with_its_line(routes, says):
    with pytest.raises(wsrp.InputError, match=says):
        wsrp.read_plan(saved(routes, "toy.sol"), wsrp.read_instance(saved(VRPLIB)))


def test_a_day_that_a_solution_cannot_hold_is_refused_before_the_search():
    wsrp.write_instance(day([{"start": 500}, {"start": 600}], [{}]), "day.json")
    refused = cli("solve", "day.json", "--output", "day.sol")
    assert (refused.returncode, "one slot at each location" in refused.stderr) == (2, True)
