import importlib.util
import shlex
import tomllib
from pathlib import Path

import pytest

import wsrp
from support import cli
from wsrp_devkit import _scaffold

KINDS = "crossover", "mutation", "repair", "parents", "ruin", "acceptance", "term", "engine"
KINDS += "insertion", "improver"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def load(file):
    spec = importlib.util.spec_from_file_location(Path(file).parent.name, file)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_plugin_passes_the_check_and_solves_the_sample(kind):
    made = cli("new-plugin", "2nd-try", "--kind", kind)
    project = tomllib.loads(Path("wsrp-2nd-try/pyproject.toml").read_text())["project"]
    assert project["entry-points"] == {"wsrp": {"2nd-try": "wsrp_2nd_try"}}
    advised = shlex.split(made.stdout.splitlines()[-1])[1:]
    engine = ["--engine", "genga"] if kind == "term" else []
    with wsrp.registry().including(load("wsrp-2nd-try/wsrp_2nd_try/__init__.py")):
        assert cli("check-plugin", "2nd-try").returncode == 0
        budget = [] if kind == "improver" else ["--max-evaluations", 500]
        solved = cli(*advised, *engine, *budget, "--output", "plan.json")
    assert solved.returncode in (0, 3)
    assert "2nd-try" in Path("plan.json").read_text()


@pytest.mark.parametrize("kind", ["mutation", "ruin"])
def test_a_new_operator_has_at_most_20_lines(kind):
    cli("new-plugin", "mine", "--kind", kind)
    assert len(Path("wsrp-mine/wsrp_mine/__init__.py").read_text().splitlines()) <= 20


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("My Operator", "Try 'my-operator'"),
        ("../up", "cannot name a plugin"),
        ("", "cannot name a plugin"),
        ("mine\n", "cannot name a plugin"),
        ("naïve", "cannot name a plugin"),
        ("a--b", "Try 'a-b'"),
        ("x" * 31, "up to 30"),
        ("wsrp-mine", "Try 'mine'"),
        ("none", "is taken"),
        ("ux", "taken by the crossover 'ux'"),
        ("wages", "taken by the term 'wages'"),
        ("devkit", "taken by the plugin 'devkit'"),
    ],
)
def test_an_odd_or_taken_name_is_refused(name, says):
    result = cli("new-plugin", name, "--kind", "mutation")
    assert result.returncode == 2
    assert says in result.stderr
    assert not list(Path().iterdir())


def test_a_term_may_not_be_named_after_a_weight_group():
    result = cli("new-plugin", "conflict", "--kind", "term")
    assert result.returncode == 2
    assert "taken by the weight group" in result.stderr


def test_an_unknown_or_missing_kind_lists_the_kinds():
    for options in (["--kind", "reader"], []):
        result = cli("new-plugin", "mine", *options)
        assert result.returncode == 2
        assert all(kind in result.stderr for kind in KINDS)


def test_an_existing_folder_is_left_alone():
    Path("wsrp-mine").mkdir()
    Path("wsrp-mine/README.md").write_text("my notes")
    result = cli("new-plugin", "mine", "--kind", "mutation")
    assert result.returncode == 2
    assert "wsrp-mine: exists already" in result.stderr
    assert [file.read_text() for file in Path("wsrp-mine").iterdir()] == ["my notes"]


def test_a_package_that_cannot_be_finished_is_taken_away(monkeypatch):
    def full_disk(path, content):
        raise wsrp.InputError("cannot be written", file=str(path))

    monkeypatch.setattr(wsrp, "write_file", full_disk)
    with pytest.raises(wsrp.InputError):
        _scaffold.write_package("mine", "repair")
    assert not list(Path().iterdir())
