import json

import pytest

from benchmarks.__main__ import main
from support import day_data


def test_every_solver_reaches_a_plain_optimum_and_a_second_run_measures_nothing(tmp_path):
    for peer in ("deap", "pymoo", "pyvrp"):
        pytest.importorskip(peer, reason="the peers are installed by `make bench`")
    visits = [{"start": 480, "location": "a"}, {"start": 480, "location": "b"}, {"start": 600}]
    workers = [{"home": "a", "hourly_cost": 20}, {"home": "b", "hourly_cost": 10}]
    (tmp_path / "tiny.json").write_text(json.dumps(day_data(visits, workers, {"a": 0, "b": 9})))
    (tmp_path / "best.csv").write_text("instance,best\ntiny,25\n")
    page, results = tmp_path / "page.md", tmp_path / "kept" / "results.jsonl"
    page.write_text("Before\n<!-- bench: pyvrp -->\nstale\n<!-- end of pyvrp -->\nAfter\n")
    arguments = [str(tmp_path), f"--results={results.parent}", f"--page={page}", "--seeds=1"]
    arguments += [
        "--scale=0.02",
        "--section=pyvrp",
        "--section=frameworks",
        "--section=convergence",
    ]

    assert main(arguments) == 0
    kept, text = results.read_text(), page.read_text()
    assert [json.loads(line)["cost"] for line in kept.splitlines()] == [25] * 5
    assert "| tiny | DEAP | 0.1 s | 1 of 1 | 0.00% |" in text
    assert text.index("Before") < text.index("equal on 1") < text.index("After")
    assert "stale" not in text
    assert (tmp_path / "images" / "convergence.png").stat().st_size

    assert main(arguments) == 0
    assert (results.read_text(), page.read_text()) == (kept, text)
