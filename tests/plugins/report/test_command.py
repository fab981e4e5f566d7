import pytest

import wsrp
from support import cli


@pytest.fixture(autouse=True)
def files(small, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wsrp.write_instance(small.problem.instance, "day.json")
    wsrp.write_plan(small, "plan.json")


def test_the_default_is_a_page_beside_the_plan(small, tmp_path):
    assert cli("report", "day.json", "plan.json").stdout == "Report written to plan.html\n"
    wsrp.write_plan(small, "direct.html")
    assert (tmp_path / "plan.html").read_text("utf-8") == (tmp_path / "direct.html").read_text(
        "utf-8"
    )


def test_solve_and_report_write_the_same_files(tmp_path):
    quick = "--engine", "genga", "--max-evaluations", 200
    cli("solve", "day.json", *quick, "-o", "new.json", "-o", "a.csv", "-o", "a.html")
    cli("report", "day.json", "new.json", "-o", "b.csv", "-o", "b.html")
    for extension in "csv", "html":
        assert (tmp_path / f"a.{extension}").read_bytes() == (
            tmp_path / f"b.{extension}"
        ).read_bytes()


@pytest.mark.parametrize(
    ("output", "message"),
    [("plan.json", "is an input"), ("no/page.html", "cannot be written"), ("a.pdf", ".html")],
)
def test_a_bad_output_is_refused_before_any_is_written(output, message, tmp_path):
    done = cli("report", "day.json", "plan.json", "-o", "good.csv", "-o", output)
    assert done.returncode == 2
    assert message in done.stderr
    assert not (tmp_path / "good.csv").exists()


def test_a_rota_never_replaces_the_sheets_of_a_folder(tmp_path):
    folder = tmp_path / "monday"
    folder.mkdir()
    visits = "id,lat,lon,start,duration\nv1,52,-1,09:00,30\n"
    (folder / "visits.csv").write_text(visits)
    (folder / "workers.csv").write_text("id,lat,lon\nw1,52,-1\n")
    solve = "solve", folder, "--engine", "genga", "--max-evaluations", 100, "-o"
    assert "may be an input" in cli(*solve, folder / "visits.csv").stderr
    assert (folder / "visits.csv").read_text() == visits
    for name in ["rota.csv", "rota.html"] * 2:
        assert cli(*solve, folder / name).returncode == 0
