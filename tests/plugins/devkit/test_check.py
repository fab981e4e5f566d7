import re
import sys
from types import SimpleNamespace

import pytest

import wsrp
from support import cli
from support.plugins import offering
from wsrp_devkit import _speed, testing


def keep(population, rng, problem):
    return population.copy()


@pytest.mark.parametrize("name", [plugin.name for plugin in wsrp.registry().plugins])
def test_every_built_in_passes(name):
    testing.check_plugin(f"wsrp-{name}")


def test_a_pass_lists_the_rules_and_the_speed_beside_the_built_in_ones():
    result = cli("check-plugin", "cbm")
    assert (result.returncode, result.stdout.splitlines()[-1]) == (0, "Passed.")
    assert len(re.findall(r"^  ok ", result.stdout, re.M)) == 11
    timed = re.findall(r"^  ([> ]) (\w+) +[\d.,]+ µs$", result.stdout, re.M)
    assert sorted(timed) == [(" ", "im"), (" ", "rsm"), (" ", "sm"), (">", "cbm")]


def test_a_fault_that_shows_only_when_timed_is_told():
    def fussy(population, rng, problem):
        assert len(population) < 100, "too many"
        return population.copy()

    assert re.search(
        "> fussy +not timed.*too many", _speed.compare(wsrp.Repair("fussy", fussy))[-1]
    )


def test_an_engine_may_refuse_rules_and_weeks():
    def tables_only(search):
        search.offer([0] * search.problem.slot_count)

    testing.check_plugin(wsrp.Engine("tables-only", tables_only, general_terms=False))


def test_an_unknown_name_gets_advice():
    result = cli("check-plugin", "rsmm")
    assert result.returncode == 2
    assert "Did you mean 'rsm'?" in result.stderr


def test_a_name_that_is_taken_fails():
    with offering(mutations=[wsrp.Mutation("rsm", keep)]):
        result = cli("check-plugin", "rsm")
    assert result.returncode == 1
    assert "The name is also claimed by wsrp-rsm." in result.stdout


def test_an_installed_module_is_no_rival_of_itself():
    import wsrp_rsm

    testing.check_plugin(wsrp_rsm)


def test_a_command_that_cannot_be_imported_fails():
    with pytest.raises(AssertionError, match=r"FAILED +loads\s+It raised ModuleNotFoundError"):
        testing.check_plugin(wsrp.Command("late", lambda: __import__("no_such_library")))


def test_what_is_no_plugin_does_not_pass():
    with pytest.raises(AssertionError, match="offers nothing"):
        testing.check_plugin(SimpleNamespace(wsrp_mutations=list))
    with pytest.raises(TypeError, match="Say what the function is"):
        testing.check_plugin(keep)


@pytest.fixture
def broken_install(tmp_path, monkeypatch):
    """A distribution, found like any other, whose module cannot be imported."""
    about = tmp_path / "wsrp_cracked-1.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Name: wsrp-cracked\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[wsrp]\ncracked = wsrp_cracked\n")
    (tmp_path / "wsrp_cracked.py").write_text("import no_such_library\n")
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])
    wsrp.registry.cache_clear()
    yield
    wsrp.registry.cache_clear()


@pytest.mark.usefixtures("broken_install")
def test_one_that_fails_at_import_is_caught_and_leaves_the_others_working():
    for name in ("cracked", "wsrp-cracked"):
        result = cli("check-plugin", name)
        assert result.returncode == 1
        assert re.search(r"FAILED +loads\s+ModuleNotFoundError.*no_such_library", result.stdout)
    with pytest.raises(AssertionError, match="no_such_library"):
        testing.check_plugin("cracked")
    assert "may be in a broken plugin: cracked" in cli("check-plugin", "its-operator").stderr
    assert cli("check-plugin", "rsm").returncode == 0
    solved = cli("solve", "--sample", "--engine", "genga", "--max-evaluations", 300)
    assert solved.returncode in (0, 3)


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize(("slots", "workers"), [(0, 0), (1, 1), (2, 1), (25, 4), (3, 50)])
def test_a_small_day_has_the_size_asked_for(slots, workers, windows):
    for seed in range(5):
        problem = wsrp.Problem(testing.small_day(slots, workers, seed=seed, windows=windows))
        assert (problem.slot_count, problem.worker_count) == (slots, workers)
        assert problem.timed == (windows and slots > 0)
