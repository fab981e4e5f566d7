import json
from pathlib import Path

import pytest

import wsrp
from support import cli

FIXTURES = Path(__file__).parents[1] / "fixtures"
INSTANCE, PLAN = FIXTURES / "instance-v1.json", FIXTURES / "plan-v1.json"


def read_toy(source):
    data = json.loads(INSTANCE.read_bytes()) | {"name": source.options.get("toy_name", "toy")}
    if source.content == b"released":
        return wsrp.Instance.from_data(data)
    return source.instance(data, notes=source.content.decode() or None)


def add_notes(data, source):
    return data | {"extra": {"notes": [path.name for path in source.options["notes"]]}}


class Toys:
    @wsrp.hookimpl
    def wsrp_readers(self):
        options = (wsrp.ReadingOption("toy_name", "Its name.", metavar="NAME"),)
        return [wsrp.Reader("a-toy", read_toy, accepts=self.is_toy, options=options)]

    @wsrp.hookimpl
    def wsrp_completions(self):
        options = (wsrp.ReadingOption("notes", "Files of notes.", repeatable=True),)
        return [wsrp.Completion("notes", add_notes, options=options)]

    def is_toy(self, source):
        return source.path.suffix == ".toy"


@pytest.fixture(autouse=True)
def toys(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with wsrp.registry().including(Toys()):
        yield


@pytest.mark.parametrize("command", ["solve", "check", "explain", "convert", "report", "study run"])
def test_every_command_that_reads_a_day_has_the_flags(command):
    shown = cli(*command.split(), "--help").stdout
    assert "--toy-name NAME" in shown
    assert "--notes FILE" in shown


def test_flags_reach_the_reader_and_the_completion():
    Path("day.toy").touch()
    done = cli("convert", "day.toy", "--toy-name", "Monday", "--notes", "a", "--notes", "b")
    data = json.loads(done.stdout)
    assert (data["name"], data["extra"]) == ("Monday", {"notes": ["a", "b"]})


def test_a_completion_runs_only_when_asked_for():
    assert wsrp.read_instance(INSTANCE, notes=None).extra == {}
    assert wsrp.read_instance(INSTANCE, notes="a").extra == {"notes": ["a"]}


def test_a_reader_that_makes_its_own_instance_is_completed_too():
    Path("day.toy").write_text("released")
    assert wsrp.read_instance("day.toy", notes="a").extra == {"notes": ["a"]}


def test_an_option_wins_over_a_setting_in_the_file():
    Path("day.toy").write_text("stated")
    assert wsrp.read_instance("day.toy").extra == {"notes": ["stated"]}
    assert wsrp.read_instance("day.toy", notes="given").extra == {"notes": ["given"]}


def test_an_option_of_another_reader_is_refused():
    done = cli("check", INSTANCE, "--toy-name", "Monday")
    assert done.returncode == 2
    assert "has no use for --toy-name" in done.stderr


def test_a_file_that_an_option_names_is_not_overwritten():
    Path("notes.json").write_text("mine")
    assert cli("convert", INSTANCE, "notes.json", "--notes", "notes.json").returncode == 2
    assert Path("notes.json").read_text() == "mine"
