import base64
import contextlib
import csv
import io
import json
import re
import sqlite3
from pathlib import Path

import numpy as np
import pytest

from support import cli
from wsrp_study._database import opened
from wsrp_study._reporting.page import traced_gaps
from wsrp_study._reporting.results import load_results

COSTS = {
    "ssga rsm-ox": {"a": [90, 110], "b": [200, 200]},
    "ssga rsm-pmx": {"a": [120, 120], "b": [260, 260]},
    "ssga rsm-ux": {"a": [100, 100], "b": [220, 220]},
    "ssga rsm-cbux": {"a": [150, 150], "b": [210, 210]},
    "ssga cbm-ux": {"a": [110, 110], "b": [300, 300]},
    "ssga rsm-ox Pc=0.5": {"a": [100, 100], "b": [180, 180]},
    "genga rsm-ux": {"a": [80, 80], "b": [180, 180]},
}
AWKWARD = "=<script>$x_1$|[red]\x1b[2J"


def report(db, *flags):
    made = cli("study", "report", db, "--json", *flags)
    assert made.returncode == 0, made.stderr
    return json.loads(made.stdout)


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def test_the_three_tables_of_a_study_worked_by_hand(made_up):
    data = report(made_up(COSTS), "--measure", "cost")
    assert columns(data["table4"][:3], "crossover", "dev", "best", "score", "winner") == [
        ("ox", 0, 1, 1, True),
        ("ux", 5, 0.5, 0.5, False),
        ("cbux", 27.5, 0, 0.25, False),
    ]
    assert columns(data["table5"], "engine", "mutation", "crossover", "dev", "winner") == [
        ("ssga", "rsm", "ox", 0, True),
        ("ssga", "cbm", "ux", 30, False),
        ("genga", "rsm", "ux", 0, True),
    ]
    assert columns(data["table6"], "instance", "configuration", "cost", "winner") == [
        ("a", "ssga rsm-ox Pc=0.5", 100, False),  # the quickest of three at 100
        ("a", "genga rsm-ux", 80, True),
        ("b", "ssga rsm-ox Pc=0.5", 180, False),
        ("b", "genga rsm-ux", 180, False),
    ]
    assert columns(data["engines"], "better_on", "seconds_to_best") == [(0, 4), (50, 3)]
    assert data["ranking"][0]["configuration"] == "genga rsm-ux"


def test_satisfaction_is_the_default_and_instances_can_be_chosen(made_up):
    data = report(made_up(COSTS), "--instance", "b*")
    assert data["ranking"][0]["configuration"] == "ssga cbm-ux"
    assert {row["instance"] for row in data["table6"]} == {"b"}


def test_a_clear_loser_is_told_from_a_close_rival(made_up):
    def costs(shift):
        return {f"day{day}": [100 + day + shift(day)] for day in range(12)}

    rivals = {"ox": lambda _: 0, "ux": lambda day: 1 if day % 3 else -1, "cbux": lambda _: 50}
    data = report(made_up({f"ssga rsm-{x}": costs(f) for x, f in rivals.items()}), "--measure=cost")
    assert columns(data["ranking"], "worse", "a12") == [(False, None), (False, 8 / 12), (True, 1)]
    assert data["ranking"][2]["p_holm"] == 2 * 2 / 2**12
    assert (data["friedman"]["blocks"], data["friedman"]["block"]) == (12, "instance")
    assert "better than 1 of the 2 others" in data["conclusion"]
    assert [row["instance"] for row in data["table6"]][-3:] == ["day9", "day10", "day11"]


@pytest.mark.parametrize(
    ("first", "second", "conclusion"),
    [
        ([1], [2], "Nothing can be concluded"),
        ([1, 1, 1], [1, 1, 1], "show no difference"),
        ([1] * 5, [2] * 5, "5 runs are too few"),
        ([1] * 8, [2] * 8, "better than 1 of the 1 others. This holds for this day alone"),
    ],
)
def test_it_claims_no_more_than_the_runs_allow(made_up, first, second, conclusion):
    db = made_up({"ssga rsm-ox": {"a": first}, "ssga rsm-ux": {"a": second}})
    assert conclusion in report(db)["conclusion"]


def test_an_uneven_study_says_what_is_left_out(made_up):
    data = report(made_up(COSTS | {"genga cbm-ux": {"a": [1]}}))
    assert len(data["ranking"]) == 7
    assert "The study is uneven: means are over 1 to 2 runs." in data["notes"]
    assert "covers only 7 configurations on 2 instances" in " ".join(data["notes"])


def test_configurations_that_share_no_instance(made_up):
    data = report(db := made_up({"ssga rsm-ox": {"a": [1]}, "genga rsm-ux": {"b": [2]}}))
    assert "Nothing can be concluded" in cli("study", "report", db, "--format", "html").stdout
    assert (data["friedman"], len(data["table6"])) == (None, 2)


@pytest.mark.parametrize(
    ("extension", "line", "name"),
    [
        ("txt", r"ssga +rsm +cbux +cost-based +27.50% +0.00 +0.25", r"=<script>$x_1$|[red]\x1b"),
        ("csv", "table4,ssga,rsm,cbux,cost-based,27.5,0.0,0.25,0,", "'=<script>"),
        ("md", r"\| cbux \| cost-based \| 27.50% \|", r"=\<script\>\$x\_1\$\|\[red\]"),
        ("tex", r"cbux & cost-based & 27.50\\% & 0.00", r"script\textgreater{}\$x\_1\$"),
        ("html", r'cost-based</td><td class="number">27.50%', "=&lt;script&gt;$x_1$"),
    ],
)
def test_each_format_holds_the_figures_and_keeps_names_as_text(
    made_up, tmp_path, extension, line, name
):
    db = made_up({label: {AWKWARD: runs["a"], "b": runs["b"]} for label, runs in COSTS.items()})
    output = tmp_path / f"report.{extension}"
    assert cli("study", "report", db, "--measure", "cost", "-o", output).returncode == 0
    text = output.read_text("utf-8")
    assert re.search(line, text)
    assert name in text
    if extension == "html":
        sources = re.findall(r'(?:src|href)="([^,"]*),?([^"]*)"', text)
        assert [kind for kind, _ in sources] == ["data:image/svg+xml;base64"] * 3
        assert all(b"genga" in base64.b64decode(image) for _, image in sources)


def test_convergence_follows_the_traces(made_up):
    with opened(made_up(COSTS)) as database:
        gaps = traced_gaps(database, load_results(database), "ssga rsm-ux")
    assert np.isnan(gaps[:, :16]).all()  # the first plan comes at a tenth of the budget
    assert gaps[0, 17:].tolist() == [150] * 5 + [25] * 3


def test_bad_input_is_explained(made_up, tmp_path, select):
    db = made_up(COSTS)
    for words, complaint in [
        ((tmp_path / "none.db",), "no such file"),
        ((__file__,), "cannot be used as a study"),
        ((db, "-o", db), "is the study itself"),
        ((db, "-o", tmp_path / "r.pdf"), "no extension of a report"),
        ((db, "--instance", "z*"), "matches none"),
        ((db, "--json", "--format", "csv"), "cannot go with"),
    ]:
        refused = cli("study", "report", *words)
        assert (refused.returncode, complaint in refused.stderr) == (2, True)
    select(db, "UPDATE configurations SET options = '{'||id")
    assert "is damaged" in cli("study", "export", db).stderr
    select(db, "DELETE FROM runs")
    assert "no finished runs" in cli("study", "report", db).stderr
    select(db, "PRAGMA user_version = 3")
    assert "schema version 3" in cli("study", "export", db).stderr


@pytest.fixture
def version_1(tmp_path):
    """Never regenerate this file: every later wsrp must open it."""
    with contextlib.closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript(Path(__file__).with_name("version-1.sql").read_text("utf-8"))
    return tmp_path / "old.db"


def test_a_version_1_study_is_reported_and_exported(version_1, select, tmp_path):
    rows = list(csv.DictReader(io.StringIO(cli("study", "export", version_1).stdout)))
    stored = select(version_1, "SELECT cost FROM runs ORDER BY configuration, run")
    assert [row["cost"] for row in rows] == [str(cost or "") for (cost,) in stored]
    assert [row["status"] for row in rows] == ["finished"] * 4 + ["failed"] * 2
    assert (rows[0]["crossover"], rows[0]["term_distance"]) == ("ox", "139.0")
    assert report(version_1)["table6"][0]["cost"] == 5213
    assert cli("study", "report", version_1, "-o", tmp_path / "old.html").returncode == 0


def test_a_version_1_study_is_upgraded_whole_and_resumed(version_1, grid, select, tmp_path):
    def contents():
        tables = "study", "instances", "configurations", "runs", "plans"
        return {table: select(version_1, f"SELECT * FROM {table}") for table in tables}

    before = contents()
    report(version_1)
    assert select(version_1, "PRAGMA user_version") == [(1,)]
    day, rivals = Path(__file__).with_name("version-1-day.json"), grid(engine="ssga")
    command = "study", "run", day, "--grid", rivals, "--max-evaluations", 300, "--jobs", 1, "--db"
    resumed = cli(*command, version_1, "--runs", 2)
    assert "2 stored; 0 to go" in resumed.stdout
    assert "An older wsrp" in resumed.stderr
    assert contents() == before | {"runs": [(*run, None) for run in before["runs"]]}
    assert select(version_1, "PRAGMA foreign_key_check") == []

    assert "2 stored; 1 to go" in cli(*command, version_1, "--runs", 3).stdout
    assert any("An older wsrp" in note for note in report(version_1)["notes"])
    with opened(tmp_path / "new.db", create=True):
        columns = (
            "SELECT t.name, c.* FROM sqlite_master t, pragma_table_info(t.name) c ORDER BY 1, 2"
        )
    assert select(version_1, columns) == select(tmp_path / "new.db", columns)


def test_a_study_is_resumed_after_its_engine_gains_a_parameter(version_1, grid, select):
    without = """json_remove(options, '$.parameters."ssga.population"')"""
    select(version_1, f"UPDATE configurations SET options = {without}")
    day, rivals = Path(__file__).with_name("version-1-day.json"), grid(engine="ssga")
    flags = "--db", version_1, "--grid", rivals, "--max-evaluations", 300, "--runs", 2
    assert "2 stored; 0 to go" in cli("study", "run", day, *flags).stdout
