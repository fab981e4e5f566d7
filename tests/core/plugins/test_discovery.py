"""Plugins as they are really found: through the metadata of distributions on the path."""

import json
import subprocess
import sys

import pytest
import typer

import wsrp
from support import cli, run_wsrp
from support.genes import CROSSOVERS, MUTATIONS
from wsrp._cli.app import COMMANDS, build

MUTATION = """
import wsrp

@wsrp.hookimpl
def wsrp_mutations():
    return [wsrp.Mutation({name!r}, lambda population, rng, problem: {result}, summary="[b]Mine")]
"""
SOLVE = ["solve", "--sample", "--engine", "genga", "--max-evaluations", 5000, "--seed", 1, "-q"]


@pytest.fixture
def install(tmp_path, monkeypatch):
    def install(source, name="mine", module="a_strangers_plugin"):
        (about := tmp_path / "a_stranger-2.0.dist-info").mkdir()
        (about / "METADATA").write_text("Metadata-Version: 2.1\nName: a-stranger\nVersion: 2.0\n")
        (about / "entry_points.txt").write_text(f"[wsrp]\n{name} = {module}\n")
        (tmp_path / "a_strangers_plugin.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path)
        wsrp.registry.cache_clear()

    yield install
    sys.modules.pop("a_strangers_plugin", None)
    wsrp.registry.cache_clear()


def test_list_operators_has_the_papers_operators_in_their_families():
    rows = {row["name"]: row for row in json.loads(cli("list-operators", "--json").stdout)}
    families = dict.fromkeys(["1px", "2px", "ux", "hx", "rsm"], "scheduling")
    families |= dict.fromkeys(["ox", "pmx", "cx", "im", "sm"], "routing")
    for name in CROSSOVERS + MUTATIONS:
        assert rows[name].pop("summary")
        assert rows[name] == {
            "name": name,
            "kind": "crossover" if name in CROSSOVERS else "mutation",
            "family": families.get(name, "cost-based"),
            "distribution": f"wsrp-{name}",
        }
    assert rows["tcr"]["kind"] == rows["wsr"]["kind"] == "repair"


def test_list_plugins_shows_parameters():
    assert "mutation_rate=0.3" in cli("list-plugins").stdout
    rows = {row["name"]: row for row in json.loads(cli("list-plugins", "--json").stdout)}
    assert rows["genga"]["parameters"][0]["default"] == 100


@pytest.mark.parametrize("arguments", [["list-operators"], ["solve", "--help"]], ids=" ".join)
def test_listing_and_help_import_nothing_heavy(arguments, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    done = run_wsrp(*arguments)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    heavy = {"numba", "scipy", "highspy", "matplotlib", "openpyxl", "jinja2", "distributed"}
    assert done.stdout == cli(*arguments).stdout
    assert "numpy" in imported
    assert imported.isdisjoint(heavy)


def test_a_strangers_operator_is_listed_run_and_recorded(install, tmp_path):
    install(MUTATION.format(name="mine", result="population[:, ::-1]"))
    assert ["mine", "mutation", "other", "a-stranger", "[b]Mine"] in map(
        str.split, cli("list-operators").stdout.splitlines()
    )
    cli(*SOLVE, "--mutation", "mine", "-o", tmp_path / "plan.json")
    assert (
        json.loads((tmp_path / "plan.json").read_bytes())["run"]["plugins"]["a-stranger"] == "2.0"
    )


def test_a_faulty_operator_is_reported_with_its_distribution(install):
    install(MUTATION.format(name="mine", result="population + 99"))
    assert (
        "The mutation 'mine' (from a-stranger) returned" in cli(*SOLVE, "--mutation", "mine").stderr
    )


@pytest.mark.parametrize(
    ("source", "error"),
    [
        ("import not_installed", "No module named 'not_installed'"),
        ("raise SystemExit('bye')", "SystemExit: bye"),
        ("WSRP_API = 99", "needs plugin API 99"),
        (MUTATION.replace("wsrp_mutations", "wsrp_mutation"), "unknown hook 'wsrp_mutation'"),
        (MUTATION.replace("wsrp_mutations", "wsrp_repairs"), "which is no wsrp.Repair"),
        (MUTATION.replace("wsrp_mutations()", "wsrp_mutations(extra)"), "extra"),
    ],
    ids=["import", "exit", "version", "hook", "kind", "signature"],
)
def test_a_broken_plugin_is_listed_and_fails_only_runs_that_ask_for_it(install, source, error):
    install(source.format(name="mine", result="population"))
    assert error in cli("list-plugins").stdout
    assert error in json.loads(cli("list-plugins", "--json").stdout)[-1]["error"]
    assert cli(*SOLVE).returncode == 0
    asked = cli(*SOLVE, "--mutation", "mine")
    assert asked.returncode == 2
    assert "'mine' (a-stranger) is broken" in asked.stderr


def test_an_unknown_format_points_to_broken_plugins(install, tmp_path):
    install("raise ImportError('no library')")
    (tmp_path / "day.bin").write_bytes(b"\0\1\2")
    assert "a-stranger" in cli("check", tmp_path / "day.bin").stderr
    assert "a-stranger" in cli("solve", "--sample", "-o", tmp_path / "plan.bin").stderr


def test_two_claims_to_one_name_name_both_distributions(install):
    install(MUTATION.format(name="im", result="population"))
    asked = cli(*SOLVE, "--mutation", "im")
    assert asked.returncode == 2
    assert "'im' is claimed by wsrp-im and a-stranger" in asked.stderr
    assert "claimed by" in cli("list-operators").stderr
    assert cli(*SOLVE).returncode == 0


def test_one_entry_point_in_two_distributions_counts_once(install):
    install("", name="im", module="wsrp_im")
    assert [offer.name for offer in wsrp.registry().all(wsrp.Mutation)].count("im") == 1


def test_the_help_lists_each_of_the_cores_commands_by_its_own_first_line():
    for name, (_, summary) in COMMANDS.items():
        assert typer.main.get_command(build(name)).commands[name].help.splitlines()[0] == summary


@pytest.mark.parametrize("module", ["wsrp", "wsrp.kernels", "wsrp.unstable"])
def test_each_public_name_can_be_the_first_that_is_imported(module):
    """Names are imported on demand, so no order may meet a cycle of imports."""
    code = f"""
import importlib, sys
for name in importlib.import_module({module!r}).__all__:
    for loaded in [loaded for loaded in sys.modules if loaded.split(".")[0] == "wsrp"]:
        del sys.modules[loaded]
    assert name in dir(module := importlib.import_module({module!r})), name
    getattr(module, name)
"""
    subprocess.run([sys.executable, "-c", code], check=True)
