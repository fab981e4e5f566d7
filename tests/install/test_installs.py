"""The three ways to install, each in a new virtual environment outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import cli

pytestmark = pytest.mark.install

CHECKOUT = Path(__file__).parents[2]
FOLDERS = ["core", "operators", "engines", "plugins", "problems"]
FILES = ["pyproject.toml", "hatch_build.py", "README.md", "LICENSE"]
SOLVE = ["solve", "--sample", "--engine", "genga", "--max-evaluations", 5000, "--seed", 1]


class Machine:
    """A copy of the sources, an empty environment and an empty folder to work in."""

    def __init__(self, root):
        self.source, self.venv, self.work = root / "source", root / "venv", root / "work"
        for folder in FOLDERS:
            ignored = shutil.ignore_patterns("__pycache__")
            shutil.copytree(CHECKOUT / folder, self.source / folder, ignore=ignored)
        for file in FILES:
            shutil.copy(CHECKOUT / file, self.source)
        self.work.mkdir()
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "GIT_"))}
        self._environment = inherited | {
            "VIRTUAL_ENV": str(self.venv),
            "WSRP_CACHE_DIR": str(root / "cache"),
        }
        self.uv("venv", "--python", sys.executable, self.venv)

    def run(self, *command, code=0):
        options = {"cwd": self.work, "env": self._environment, "timeout": 400}
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
        assert done.returncode == code, done.stdout + done.stderr
        return done

    def uv(self, *arguments):
        return self.run(sys.executable, "-m", "uv", *arguments)

    def pip(self, action, *arguments):
        return self.uv("pip", action, "--python", self.venv, *arguments)

    def wsrp(self, *arguments):
        return self.run(self.venv / "bin" / "wsrp", *arguments)

    def listed(self, command):
        return json.loads(self.wsrp(command, "--json").stdout)


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def offers(rows):
    return {(row["kind"], row["name"]) for row in rows}


def files_in(folder):
    return {path for path in folder.rglob("*") if "__pycache__" not in path.parts}


def test_a_wheel_built_from_the_sdist_runs_in_read_only_folders(machine, tmp_path):
    machine.uv("build", "--python", sys.executable, machine.source, "--out-dir", tmp_path / "dist")
    shutil.rmtree(machine.source)
    machine.pip("install", *(tmp_path / "dist").glob("*.whl"))
    everything = json.loads(cli("list-plugins", "--json").stdout)
    rows = machine.listed("list-plugins")
    assert offers(rows) == offers(row for row in everything if row["distribution"][:5] == "wsrp-")
    assert {row["distribution"] for row in rows} == {"wsrp"}

    installed = files_in(machine.venv)
    folders = [machine.work, *(p for p in installed if p.is_dir() and "wsrp" in p.name)]
    for folder in folders:
        folder.chmod(0o555)
    try:
        first, second = machine.wsrp(*SOLVE), machine.wsrp(*SOLVE)
    finally:
        for folder in folders:
            folder.chmod(0o755)
    assert "Feasible" in first.stdout
    assert ("Compiling" in first.stderr, "Compiling" in second.stderr) == (True, False)
    # Permissions do not bind the superuser, so make sure that nothing was written.
    assert (files_in(machine.venv), files_in(machine.work)) == (installed, set())


def test_a_git_url(machine):
    if not shutil.which("git"):
        pytest.skip("needs git")
    git = ["git", "-C", machine.source, "-c", "user.name=test", "-c", "user.email=test@invalid"]
    for command in ("init", "add .", "commit --no-gpg-sign --no-verify -m Sources"):
        machine.run(*git, *command.split())
    machine.pip("install", f"git+{machine.source.as_uri()}")
    assert "Feasible" in machine.wsrp(*SOLVE).stdout
    refusal = machine.run(machine.venv / "bin" / "wsrp", "serve", "--no-browser", code=2)
    assert "pip install '.[serve]'" in " ".join(refusal.stderr.split())


def test_piece_by_piece_and_one_operator_more_or_less(machine):
    pieces = "core plugins/terms engines/genga operators/ux operators/rsm plugins/tcr plugins/wsr"
    machine.pip("install", *(machine.source / piece for piece in pieces.split()))
    without = machine.listed("list-operators")
    assert [row["name"] for row in without] == ["ux", "rsm", "tcr", "wsr"]
    assert "genga, seed 1" in machine.wsrp(*SOLVE[:2], *SOLVE[4:]).stdout

    machine.pip("install", machine.source / "operators/ox")
    added, *others = machine.listed("list-operators")
    assert (added["name"], added["distribution"], others) == ("ox", "wsrp-ox", without)

    machine.pip("uninstall", "wsrp-ox")
    assert machine.listed("list-operators") == without
