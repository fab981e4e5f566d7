import json
import math
from pathlib import Path

import pytest

import wsrp
from support import day, day_data

FIXTURES = Path(__file__).parents[1] / "fixtures"


def faults(data):
    with pytest.raises(wsrp.InputError) as caught:
        wsrp.Instance.from_data(data)
    return [str(fault) for fault in caught.value.faults]


def assert_fault(data, *parts):
    (fault,) = faults(data)
    assert all(part in fault for part in parts), fault


@pytest.mark.parametrize(
    ("field", "value", "complaint"),
    [
        ("start", math.nan, "must be a number, not nan"),
        ("start", math.inf, "must be at most"),
        ("start", "08:00", "must be a number, not '08:00'"),
        ("start", True, "must be a number"),
        ("start", None, "is missing"),
        ("duration", -5, "must be more than 0, not -5"),
        ("duration", 0, "must be more than 0"),
        ("workers_needed", 1.5, "whole number"),
        ("workers_needed", 0, "at least 1"),
        ("location", "hre", "there is no location 'hre'. Did you mean 'here'?"),
        ("skills", "hoist", "must be a list"),
        ("excluded_workers", ["w9"], "there is no worker 'w9'"),
        ("preferred_workers", {"w9": 1}, "there is no worker 'w9'"),
        ("preferred_workers", {"w0": 2}, "must be at most 1"),
        ("duraton", 30, "is not a known field. Did you mean 'duration'?"),
        ("latest_start", 499, "the window ends (499) before it starts (500)"),
        ("after", {"visit": "v9"}, "there is no visit 'v9'"),
        ("after", {"visit": "v0", "min_gap": 9, "max_gap": 5}, "after visit 'v0' is impossible"),
        ("after", {"visit": "v0", "min_gap": 101}, "after visit 'v0' is impossible"),
        ("after", {"visit": "v0", "max_gap": 99}, "after visit 'v0' is impossible"),
        ("after", {"visit": "v1"}, "cycle: 'v1' after 'v1'"),
    ],
)
def test_a_bad_visit_is_named_with_its_field(field, value, complaint):
    data = day_data([{"start": 400}, {"start": 500, field: value}], [{}])
    assert_fault(data, f"visits[1].{field}", "(visit 'v1')", complaint)


@pytest.mark.parametrize(
    ("field", "value", "complaint"),
    [
        ("home", "mars", "there is no location 'mars'"),
        ("end", "mars", "there is no location 'mars'"),
        ("hourly_cost", -1, "at least 0"),
        ("available", [[1320, 360]], "For a time past midnight, add 1440"),
        ("available", [[480]], "must be [from, to]"),
        ("id", "w0", "'w0' is used twice"),
        ("id", 7, "must be some text in quotes"),
    ],
)
def test_a_bad_worker_is_named_with_its_field(field, value, complaint):
    assert_fault(day_data([], [{}, {field: value}]), f"workers[1].{field}", complaint)


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"travel": {"minutes": [[0, 1], [1]]}}, "travel.minutes[1]: must be a row of 2 numbers"),
        (
            {"travel": {"minutes": [[0, math.nan], [1, 0]]}},
            "travel.minutes[0][1]: must be a number",
        ),
        ({"travel": {"minutes": [[0, 1], [-1, 0]]}}, "travel.minutes[1][0]: must be at least 0"),
        ({"travel": {"minutes": [[0]]}}, "has 1 rows for 2 locations"),
        ({"travel": {"distance": [[0, 1], [1, 0]]}}, "travel.minutes: is missing"),
        ({"travel": {}, "locations": [{"id": "a", "lat": 1}]}, "lon (location 'a'): is missing"),
        ({"travel": {}, "locations": [{"id": "a", "lat": 91, "lon": 0}]}, "from -90 to 90"),
        ({"weights": {"costs": 1}}, "Did you mean 'cost'?"),
        ({"version": 2}, "version: is 2, and this wsrp reads up to version 1. Upgrade wsrp."),
        ({"version": "1"}, "version: must be 1"),
    ],
)
def test_faults_of_the_whole_day(fields, complaint):
    assert_fault(day_data([], [{}], {"a": 0, "b": 1}) | fields, complaint)


def test_faults_of_all_kinds_come_at_once():
    visits = [{"start": -1}, {"start": 5, "id": "v0"}, {"start": 5, "location": "mars"}]
    places = [fault.split()[0] for fault in faults(day_data(visits, [{"skill": []}]))]
    assert places == ["workers[0].skill", "visits[0].start", "visits[1].id", "visits[2].location"]


def test_a_cycle_is_spelled_out_once():
    links = ["v1", "v2", "v0", "v0"]
    visits = [{"start": 500, "latest_start": 600, "after": {"visit": name}} for name in links]
    assert_fault(day_data(visits, [{}]), "cycle: 'v0' after 'v1' after 'v2' after 'v0'")


def test_a_gap_that_is_impossible_only_along_a_chain():
    visits = [
        {"start": 500},
        {"start": 500, "latest_start": 900, "after": {"visit": "v0", "min_gap": 60}},
        {"start": 600, "after": {"visit": "v1", "min_gap": 60}},
    ]
    assert_fault(day_data(visits, [{}]), "(visit 'v1')", "after visit 'v0' is impossible")
    visits[2]["start"] = 620
    assert len(day(visits, [{}]).visits) == 3


def test_visits_need_a_worker():
    assert_fault(day_data([{"start": 500}], []), "Add at least one worker")


def test_the_limits_on_size():
    assert len(day([{"start": 0, "workers_needed": 10_000}], [{}] * 10_000).workers) == 10_000
    assert_fault(day_data([], [{}] * 10_001), "10,001 workers, and the limit is 10,000")
    assert_fault(day_data([{"workers_needed": 2}] * 5001, [{}]), "10,002 slots")


def test_empty_fields_mean_no_restriction():
    visit = {"start": 500, "skills": [], "area": "", "after": None, "preferred_workers": {}}
    assert day([visit], [{"available": [], "home": None}]) == day([{"start": 500}], [{}])


def places_in(data):
    for key in range(len(data)) if isinstance(data, list) else data:
        yield data, key
        if isinstance(data[key], list | dict):
            yield from places_in(data[key])


@pytest.mark.parametrize("damaged", ["instance", "plan"])
def test_no_wrong_value_in_any_place_gives_a_traceback(damaged):
    files = {n: json.loads((FIXTURES / f"{n}-v1.json").read_bytes()) for n in ("instance", "plan")}
    problem = wsrp.Problem(wsrp.Instance.from_data(files["instance"]))
    wrong = [None, True, -1, 10**400, math.nan, "x", [], [None], [[{}]], {"id": []}]
    outcomes = set()
    for holder, key in list(places_in(files[damaged])):
        for value in [*wrong, holder[key]]:
            holder[key] = value
            try:
                if damaged == "instance":
                    problem = wsrp.Problem(wsrp.Instance.from_data(files["instance"]))
                plan = wsrp.Plan.from_data(files["plan"])
                outcomes.add(math.isfinite(wsrp.score(problem, plan).total))
            except wsrp.InputError:
                outcomes.add("refused")
    assert outcomes == {True, "refused"}
