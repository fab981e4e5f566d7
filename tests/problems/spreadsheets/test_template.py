import subprocess
import sys
from pathlib import Path

import attrs
import openpyxl

import wsrp
from support import cli
from wsrp_spreadsheets._tables import layouts as _layouts


def test_the_template_is_a_feasible_day_that_uses_every_field(desk):
    path = desk.folder / "day.xlsx"
    assert cli("template", path).returncode == 0
    day = desk.open(path)
    assert desk.warnings == ""
    data = day.to_data()
    links = [visit["after"] for visit in data["visits"] if "after" in visit]
    used = {wsrp.Visit: data["visits"], wsrp.Worker: data["workers"], wsrp.Link: links}
    for kind, records in used.items():
        assert {name for record in records for name in record} == set(attrs.fields_dict(kind))
    assert wsrp.solve(day, engine="genga", max_evaluations=3000, seed=1).score.feasible
    assert all(cell.comment.text for sheet in openpyxl.load_workbook(path) for cell in sheet[1])


def test_nothing_is_overwritten(desk):
    path = desk.save("day.xlsx", "mine")
    assert "exists already" in cli("template", path).stderr
    assert path.read_text() == "mine"
    assert "End its name in .xlsx" in cli("template", desk.folder / "day.csv").stderr


def test_the_manual_lists_every_column():
    manual = (Path(__file__).parents[3] / "docs" / "spreadsheets.md").read_text()
    columns = (*_layouts.VISITS.columns, *_layouts.WORKERS.columns, *_layouts.TRAVEL.columns)
    assert [column.name for column in columns if f"`{column.name}`" not in manual] == []


def test_loading_the_plugin_loads_no_library():
    code = "import sys, wsrp_spreadsheets; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "wsrp_spreadsheets" in loaded.split()
    assert not {"openpyxl", "python_calamine", "xlrd", "charset_normalizer"} & set(loaded.split())
