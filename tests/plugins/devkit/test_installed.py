"""From `wsrp new-plugin` to a solved day, in an all-in-one install outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from wsrp_devkit._scaffold import SOLVE_OPTIONS

ROOT = Path(__file__).parents[3]
UV = shutil.which(
    "uv", path=os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
)

SLOW_TO_COMPILE = "insertion", "improver"
"""Checking one takes the route search for each kind of day. test_scaffold.py has them."""

NEW = {f"my-{kind}": kind for kind in SOLVE_OPTIONS if kind not in SLOW_TO_COMPILE}
KINDS = NEW | {"whole-routes": "crossover", "fairness": "term"}

GRID = """
[[grid]]
engine = "genga"
crossover = ["my-crossover", "whole-routes"]
mutation = "my-mutation"
repair = "my-repair"

[[grid]]
engine = "my-engine"
"""

# Each process takes seconds to load its kernels, so one process runs many commands.
RUN_EACH = """
import json, runpy, sys
for module, *words in json.loads(sys.argv[1]):
    sys.argv[1:] = words
    try:
        runpy.run_module(module, run_name="__main__")
    except SystemExit as exit:
        assert exit.code in ((0, 3) if words[0] == "solve" else (0,)), (words, exit.code)
"""


@pytest.mark.install
def test_new_plugins_and_the_examples_work_without_an_edit(tmp_path):
    python, wsrp = (tmp_path / "venv" / "bin" / name for name in ("python", "wsrp"))
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PYTEST"))}
    env = inherited | {"WSRP_CACHE_DIR": str(tmp_path / "cache")}

    def run(*words):
        done = subprocess.run(words, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(UV, "venv", "--python", sys.executable, "venv")
    run(UV, "pip", "install", "--python", python, ROOT, "pytest", "hatchling")
    for name, kind in NEW.items():
        run(wsrp, "new-plugin", name, "--kind", kind)
    shutil.copytree(ROOT / "docs" / "examples", tmp_path, dirs_exist_ok=True)
    folders = [f"./wsrp-{name}" for name in KINDS]
    run(UV, "pip", "install", "--python", python, "--no-build-isolation", *folders)

    listed = json.loads(run(wsrp, "list-plugins", "--json"))
    added = {row["name"]: row["kind"] for row in listed if row["distribution"] != "wsrp"}
    assert added == KINDS

    (tmp_path / "grid.toml").write_text(GRID)
    lines = [f"pytest {' '.join(folders)}"]
    for name, kind in KINDS.items():
        engine = "" if kind in ("engine", "ruin", "acceptance") else "--engine genga"
        options = f"{engine} --{kind} {name} --max-evaluations 1000 -o {name}.json"
        lines += [f"wsrp check-plugin {name}", f"wsrp solve --sample {options}"]
    study = "--db study.db --grid grid.toml --term my-term --runs 1 --max-evaluations 300 --jobs 1"
    lines += ["wsrp generate --visits 10 -o day.json", f"wsrp study run day.json {study}"]
    lines += ["wsrp study export study.db -o runs.csv"]
    output = run(python, "-c", RUN_EACH, json.dumps([line.split() for line in lines]))

    assert "12 passed" in output
    assert output.count("\nPassed.\n") == len(KINDS)
    for name in KINDS:
        plan = json.loads((tmp_path / f"{name}.json").read_text())
        assert f"wsrp-{name}" in plan["run"]["plugins"]
        assert plan["routes"]
    assert (tmp_path / "runs.csv").read_text().count("finished") == 3
