import subprocess
import sys
from pathlib import Path

import attrs
import openpyxl

import wsrp
from support import cli
from wsrp_spreadsheets._layouts.settings import SETTING_NAMES
from wsrp_spreadsheets._layouts.visits import VISITS
from wsrp_spreadsheets._layouts.workers import WORKERS
from wsrp_spreadsheets._tables.layouts import TRAVEL


def template(desk, *options):
    path = desk.folder / f"template{len(options)}.xlsx"
    assert cli("template", path, *options).returncode == 0
    assert all(cell.comment.text for sheet in openpyxl.load_workbook(path) for cell in sheet[1])
    instance = desk.open(path)
    assert desk.warnings == ""
    assert instance == instance.with_rules("home-care")
    return instance


def test_the_templates_use_all_but_the_rarest_fields_between_them(desk):
    day, week = template(desk).to_data(), template(desk, "--week").to_data()
    visits, workers = (day[kind] + week[kind] for kind in ("visits", "workers"))
    links = [visit["after"] for visit in visits if "after" in visit]
    for kind, records in {wsrp.Visit: visits, wsrp.Worker: workers, wsrp.Link: links}.items():
        left_out = set(attrs.fields_dict(kind)) - {name for record in records for name in record}
        rare = {"extra", "allocated", "later_windows", "ends_in_window", "together"}
        assert left_out <= rare | {"quantity", "capacity", "any_order", "same_window"}


def test_the_day_is_feasible(desk):
    assert wsrp.solve(template(desk), engine="genga", max_evaluations=3000, seed=1).score.feasible


def test_nothing_is_overwritten(desk):
    path = desk.save("day.xlsx", "mine")
    assert "exists already" in cli("template", path).stderr
    assert path.read_text() == "mine"
    assert "End its name in .xlsx" in cli("template", desk.folder / "day.csv").stderr


def test_the_manual_lists_every_column():
    manual = (Path(__file__).parents[3] / "docs" / "spreadsheets.md").read_text()
    columns = [c for layout in (VISITS, WORKERS, TRAVEL, SETTING_NAMES) for c in layout.columns]
    columns = [column for column in columns if not column.matches]
    assert [column.name for column in columns if f"`{column.name}`" not in manual] == []


def test_loading_the_plugin_loads_no_library():
    code = "import sys, wsrp_spreadsheets; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "wsrp_spreadsheets" in loaded.split()
    assert not {"openpyxl", "python_calamine", "xlrd", "charset_normalizer"} & set(loaded.split())
