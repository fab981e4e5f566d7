import json
from pathlib import Path

import pytest

import wsrp
from support import cli, day, day_data

FIXTURES = Path(__file__).parents[1] / "fixtures"
INSTANCE, PLAN = FIXTURES / "instance-v1.json", FIXTURES / "plan-v1.json"


@pytest.fixture
def edited(tmp_path):
    def edited(source, old, new):
        text = source.read_text("utf-8")
        assert old in text
        (copy := tmp_path / source.name).write_text(text.replace(old, new), "utf-8")
        return copy

    return edited


def test_an_instance_alone_is_validated():
    done = cli("check", INSTANCE)
    assert done.returncode == 0
    assert "is valid: 4 visits, 5 slots, 2 workers" in done.stdout


def test_a_bad_instance_exits_with_2_and_lists_its_faults(tmp_path):
    (file := tmp_path / "day.json").write_text(json.dumps(day_data([{"start": -1}, {}], [{}])))
    done = cli("check", file)
    assert done.returncode == 2
    assert f"{file}: 2 problems" in done.stderr
    assert "visits[1].start (visit 'v1'): is missing" in done.stderr


def test_each_breach_is_listed_by_visit_and_worker(edited):
    done = cli("check", INSTANCE, edited(PLAN, '"start": 525', '"start": 521'), "--json")
    breaches = [(b["term"], b["visit"], b["worker"]) for b in json.loads(done.stdout)["breaches"]]
    assert done.returncode == 3
    assert breaches == [
        ("unassigned", "tea", None),
        ("time_conflict", "pills", "w1"),
        ("lateness", "pills", "w1"),
        ("outside_area", "wash", "w2"),
    ]
    assert "states a cost of 10,677.50" in done.stderr


def test_a_broken_link_and_lateness_are_put_in_words(edited):
    printed = cli("check", INSTANCE, edited(PLAN, '"start": 705', '"start": 770')).stdout
    assert "broken_link: lunch breaks its link" in printed
    assert "w2 starts lunch 10 min late" in printed


def test_a_feasible_plan_exits_with_0(edited):
    tea = '"start": 705}, {"visit": "tea", "start": 1000}'
    done = cli("check", INSTANCE, edited(PLAN, '"start": 705}', tea))
    assert done.returncode == 0
    assert "Feasible; 2 things need attention: cost 656.50" in done.stdout


def test_a_plan_for_another_day_exits_with_2(edited):
    done = cli("check", INSTANCE, edited(PLAN, '"w2"', '"w3"'))
    assert done.returncode == 2
    assert "plan-v1.json: routes[1].worker: there is no worker 'w3'" in done.stderr


def test_convert_writes_any_readable_instance_as_utf_8(tmp_path):
    (source := tmp_path / "wide.json").write_text(INSTANCE.read_text("utf-8"), "utf-16")
    assert cli("convert", source, "-o", tmp_path / "day.json").returncode == 0
    assert wsrp.read_instance(tmp_path / "day.json") == wsrp.read_instance(INSTANCE)
    assert cli("convert", source).stdout == (tmp_path / "day.json").read_text("utf-8")


def test_convert_does_not_overwrite_its_input(edited):
    copy = edited(INSTANCE, "\n", "")
    before = copy.read_bytes()
    assert cli("convert", copy, copy).returncode == 2
    assert copy.read_bytes() == before


def test_a_slip_in_a_rota_is_placed_by_worker_and_time(tmp_path):
    wsrp.write_instance(day([{"start": 480}], [{}]), tmp_path / "day.json")
    (tmp_path / "rota.csv").write_text("worker,visit,start\nw0,v9,08:00\nw7,v0,08:00\n")
    errors = cli("check", tmp_path / "day.json", tmp_path / "rota.csv").stderr
    assert "w0's visit at 08:00: there is no visit 'v9'" in errors
    assert "w7's visits: there is no worker 'w7'" in errors
