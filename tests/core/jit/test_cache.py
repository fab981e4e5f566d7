"""Each `run` makes new kernels from a file, as a new process would."""

import sys
import types

import pytest

from wsrp._jit import cache, clock

SOURCE = """
from wsrp.kernels import kernel

FACTOR = 2

@kernel
def inner(number):
    return number + 1

@kernel
def outer(number):
    return FACTOR * inner(number)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    def run(source=SOURCE, edited_meanwhile=None):
        """The result, and whether anything was compiled."""
        (file := tmp_path / "my_kernels.py").write_text(edited_meanwhile or source)
        monkeypatch.setitem(sys.modules, "my_kernels", module := types.ModuleType("my_kernels"))
        exec(compile(source, str(file), "exec"), vars(module))
        compilations.clear()
        return module.outer(10), bool(compilations)

    compilations = []
    monkeypatch.setattr(clock, "compile_listeners", [lambda: compilations.append(1)])
    monkeypatch.setenv("WSRP_CACHE_DIR", str(tmp_path / "cache"))
    cache.cache_folder.cache_clear()
    yield run
    cache.cache_folder.cache_clear()


def test_a_kernel_is_compiled_again_only_if_a_callee_or_constant_changes(run):
    assert run() == (22, True)
    assert run() == (22, False)
    assert run(SOURCE.replace("+ 1", "+ 2")) == (24, True)
    assert run(SOURCE.replace("+ 1", "+ 2").replace("= 2", "= 3")) == (36, True)


def test_old_code_is_not_cached_as_new_when_its_file_is_edited_during_a_run(run):
    edited = SOURCE.replace("+ 1", "+ 2")
    assert run(SOURCE, edited_meanwhile=edited) == (22, True)
    assert run(edited) == (24, True)


def test_a_damaged_cache_mends_itself(run, tmp_path):
    run()
    for file in (tmp_path / "cache").rglob("*.nb?"):
        file.write_bytes(file.read_bytes()[:20])
    assert [run(), run()] == [(22, True), (22, False)]


def test_a_cache_that_cannot_be_written_is_done_without(run, tmp_path):
    (tmp_path / "cache").write_text("a file in its place")
    assert [run(), run()] == [(22, True), (22, True)]
