import json
import shutil

import pytest

import wsrp
from benchmarks.__main__ import main
from benchmarks.days import Sets
from benchmarks.page import rewrite
from benchmarks.public import DERIVATIONS
from benchmarks.rows import merge_rows, read_rows, summarise
from benchmarks.tables import TABLES
from benchmarks.trials import Store, Trial
from support import data_folder, day_data
from support.data import PACKED, ROOT

VRP = """NAME : tiny
TYPE : CVRPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 10
SERVICE_TIME : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 4 4
TIME_WINDOW_SECTION
1 0 100
2 0 20
3 30 99
DEPOT_SECTION
1
-1
EOF
"""


def need_peers():
    for peer in ("deap", "matplotlib", "pymoo", "pyvrp", "vroom", "vrplib"):
        pytest.importorskip(peer, reason="the peers are installed by `make bench`")


def one_day_set(folder, name, best):
    folder.mkdir(parents=True)
    (folder / "best.csv").write_text(f"instance,best\n{name},{best}\n")
    return folder / f"{name}.json"


@pytest.fixture
def sized(tmp_path):
    visits = [{"start": 480, "location": "a"}, {"start": 480, "location": "b"}, {"start": 600}]
    workers = [{"home": "a", "hourly_cost": 20}, {"home": "b", "hourly_cost": 10}]
    path = one_day_set(tmp_path / "sized", "a1", 25)
    path.write_text(json.dumps(day_data(visits, workers, {"a": 0, "b": 9})))
    return path


def test_every_solver_reaches_a_plain_optimum_and_a_second_run_measures_nothing(sized, tmp_path):
    need_peers()
    shutil.copytree(sized.parent, tmp_path / "cities")
    (tmp_path / "tiny.vrp").write_text(VRP)
    long_routes = one_day_set(tmp_path / "long-routes", "tiny", 50 + 10 + 56)
    DERIVATIONS["long-routes"]("tiny", [tmp_path / "tiny.vrp"], long_routes)
    windows = [
        (visit.start, visit.latest_start) for visit in wsrp.read_instance(long_routes).visits
    ]
    assert windows == [(50, 200), (300, 1000 - 56 - 100)]
    page, runs = tmp_path / "page.md", tmp_path / "kept" / "runs.jsonl"
    page.write_text("Before\n<!-- bench: pyvrp -->\nstale\n<!-- end of pyvrp -->\nAfter\n")
    arguments = [str(tmp_path), f"--results={runs.parent}", f"--page={page}", "--seeds=1"]
    arguments += ["--scale=0.02", "--section=pyvrp", "--section=frameworks"]
    arguments += ["--section=long-routes"]

    assert main(arguments) == 0
    kept, text = runs.read_text(), page.read_text()
    assert [row["gap"] for row in read_rows(tmp_path / "page.csv")] == [0] * 8
    assert text.index("Before") < text.index("equal on 1") < text.index("After")
    assert "stale" not in text
    assert (tmp_path / "images" / "gaps.png").stat().st_size

    assert main(arguments) == 0
    assert (runs.read_text(), page.read_text()) == (kept, text)


def test_a_row_states_what_was_run_and_replaces_only_its_own(sized, tmp_path):
    [day], data_file = Sets([tmp_path])["sized"], tmp_path / "rows.csv"
    quick, slow = Trial("lns", day, 1, cores=2), Trial("lns", day, 5, cores=2)
    for trial, seed, cost in (slow, 1, 25), (quick, 1, 50), (quick, 2, 26), (quick, 3, 30):
        Store(tmp_path / "runs").add(trial._replace(seed=seed), {"cost": cost, "feasible": True})
    store = Store(tmp_path / "runs")
    merge_rows(data_file, [summarise(section, slow, store) for section in ("sized", "exact")])
    merge_rows(data_file, [summarise("sized", quick, store)])
    names = "section", "seeds", "seconds", "cores", "gap", "lowest", "feasible"
    rows = [tuple(row[name] for name in names) for row in read_rows(data_file)]
    assert rows == [("sized", 3, 1, 2, 20, 26, 3), ("exact", 1, 5, 2, 0, 25, 1)]


def test_the_page_agrees_with_its_data_file(tmp_path):
    published = ROOT / "docs" / "benchmarks.md"
    copy = shutil.copyfile(published, tmp_path / published.name)
    rows = read_rows(published.with_suffix(".csv"))
    for name, blocks_of in TABLES.items():
        rewrite(copy, name, blocks_of(rows))
    assert copy.read_text("utf-8") == published.read_text("utf-8")


def test_a_shipped_week_is_found_and_its_plan_has_the_best_known_cost(tmp_path, monkeypatch):
    monkeypatch.setattr("support.data.DATA", tmp_path / "absent")
    monkeypatch.setattr("support.data.UNPACKED", tmp_path / "unpacked")
    assert (PACKED / "weeks.tar.xz").exists()
    folder = data_folder("weeks")
    week = wsrp.read_instance(folder / "w1.json")
    total = wsrp.score(week, wsrp.read_plan(folder / "plans" / "w1.json", week)).total
    assert f"w1,90,8,{total:.2f}" in (folder / "best.csv").read_text()


def test_a_city_is_derived_from_its_public_instance_and_solution(tmp_path):
    solution = tmp_path / "sol-i-083-1.json"
    shutil.copyfile(data_folder("uhhc") / "solutions" / "i-083.json", solution)
    files = [data_folder("uhhc") / "i-083.json", solution]
    DERIVATIONS["cities"]("pescara-083", files, tmp_path / "derived.json")
    derived = wsrp.read_instance(tmp_path / "derived.json")
    expected = wsrp.read_instance(data_folder("cities") / "pescara-083.json")
    for field in ("visits", "workers", "travel", "weights"):
        assert getattr(derived, field) == getattr(expected, field)
