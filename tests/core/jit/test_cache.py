"""Each `run` makes new kernels from a file, as a new process would."""

import os
import re
import subprocess
import sys
import types

import numba
import numpy as np
import pytest

import wsrp
from support import random_day
from wsrp._jit import cache, clock
from wsrp._jit.reach import Reach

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
        return module.outer(vars(module).get("ARGUMENT", 10)), bool(compilations)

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


def test_a_complete_cache_is_read_even_if_it_cannot_be_written(run, monkeypatch):
    run()
    monkeypatch.setattr(cache, "cache_folder", lambda: None)
    assert run() == (22, False)
    assert [run(SOURCE.replace("+ 1", "+ 2")) for _ in range(2)] == [(24, True), (24, True)]
    monkeypatch.undo()


def test_a_faulty_kernel_is_reported_and_does_not_turn_the_cache_off(run):
    allocating = "import numpy as np\n" + SOURCE.replace("number + 1", "np.ones(number).sum()")
    with pytest.raises(Exception, match="ones"):
        run(allocating)
    assert [run(), run()] == [(22, True), (22, False)]


SEPARATE = """
import sys
from typing import NamedTuple
import numpy as np
from wsrp.kernels import kernel
from wsrp.unstable import BoundKernels, separate_kernel

for module in sys.argv[1:]:  # each imports private classes of numba
    sys.modules[f"wsrp._jit.{module}"] = None

class State(NamedTuple):
    numbers: np.ndarray

@kernel
def total(state):
    return state.numbers.sum()

@separate_kernel
def inner(state: State, factor: int) -> float:
    return factor * total(state)

@separate_kernel
def outer(state: State, factor: int) -> float:
    return inner(state, factor) + 1

state = State(np.arange(4.0))
print(BoundKernels([outer], state).caller(outer)(2), total(state))
"""


@pytest.mark.parametrize("broken", [["helpers"], ["cache", "helpers", "linking", "reference"]])
def test_kernels_still_run_if_a_private_class_of_numba_has_gone(tmp_path, broken):
    (script := tmp_path / "script.py").write_text(SEPARATE)
    environment = os.environ | {"WSRP_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, script, *broken]
    ran = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert ran.stdout == "13.0 6.0\n", ran.stderr
    assert ran.stderr.count("every run compiles afresh") == 1


def test_a_cache_that_cannot_be_written_is_done_without(run, tmp_path):
    (tmp_path / "cache").write_text("a file in its place")
    assert [run(), run()] == [(22, True), (22, True)]


HEAD = """
import collections, enum, math, types
import numba, numba.extending, numpy as np
from wsrp.kernels import kernel
"""
# What precedes the kernel, what the kernel returns, and its result before and after the edit,
# which turns the text before the bar in <old|new> into the text after it.
EDITS = {
    "njit": ("@numba.njit\ndef f(x): return x + <1|2>", "f(x)", 11, 12),
    "signature": ("@numba.njit('<i8|f8>(f8)')\ndef f(x): return x", "f(x / 4)", 2, 2.5),
    "import": ("from math import <floor|ceil> as f", "f(x / 4)", 2, 3),
    "ufunc": ("from numpy import <minimum|maximum> as f", "f(x, 1)", 1, 10),
    "jitable": ("@numba.extending.register_jitable\ndef f(x): return x + <1|2>", "f(x)", 11, 12),
    "overload": (
        "def f(x): pass\n@numba.extending.overload(f)\ndef _(x): return lambda x: x + <1|2>",
        *("f(x)", 11, 12),
    ),
    "vectorize": ("@numba.vectorize\ndef f(x): return x + <1|2>", "f(x)", 11, 12),
    "closure": ("def make(n): return kernel(lambda x: x + n)\nf = make(<1|2>)", "f(x)", 11, 12),
    "inner module": (
        "a = types.ModuleType('a'); a.b = types.ModuleType('b'); a.b.N = <1|2>",
        *("a.b.N", 1, 2),
    ),
    "enum": ("class E(enum.IntEnum): A = <1|2>", "x + E.A.value", 11, 12),
    "scalar type": ("T = np.<int64|float64>", "T(x / 4)", 2, 2.5),
    "array's shape": ("A = np.zeros(<(2, 3)|(3, 2)>)", "len(A)", 2, 3),
    "long array in a tuple": ("T = (np.arange(2000), 0); T[0][999] = <1|2>", "T[0][999]", 1, 2),
    "named tuple": ("P = collections.namedtuple('P', 'a')(<1|2>)", "P.a", 1, 2),
    "argument's fields": ("ARGUMENT = collections.namedtuple('P', '<a b|b a>')(1, 2)", "x.a", 1, 2),
    "argument's None": (
        "ARGUMENT = collections.namedtuple('P', 'a b')(<None, 5|5, None>)",
        *("x.a is None", True, False),
    ),
    "argument's records": (
        "ARGUMENT = np.array([(1, 2)], dtype=[(name, 'i8') for name in '<ab|ba>'])",
        *("x[0].a", 1, 2),
    ),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_to_anything_that_a_kernel_reaches_is_seen(run, edit):
    prelude, expression, before, after = EDITS[edit]
    start, old, new, end = re.split("[<|>]", prelude)
    source = f"{HEAD}{start}%s{end}\n@kernel\ndef outer(x): return {expression}"
    assert run(source % old) == (before, True)
    assert run(source % old)[0] == before
    assert run(source % new) == (after, True)


def test_a_warm_cache_honours_bounds_checks_and_keeps_both_versions(run, monkeypatch):
    source = f"{HEAD}ARGUMENT = np.arange(9)[:3]\n@kernel\ndef outer(x): return x[5]"
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", None)
    assert run(source) == (5, True)
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", 1)
    with pytest.raises(IndexError):
        run(source)
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", None)
    assert run(source) == (5, False)


def test_a_save_that_is_cut_short_leaves_no_old_code_under_a_new_index(run, monkeypatch):
    run()
    edited = SOURCE.replace("+ 1", "+ 2")
    with monkeypatch.context() as patch:
        patch.setattr(cache._Files, "_save_data", lambda *_: None)
        run(edited)
    assert run(edited) == (24, True)


@pytest.mark.parametrize("decorator", ["kernel", "numba.njit"])
def test_a_run_sees_a_constant_that_a_later_cell_changed(run, decorator):
    notebook = {"__name__": "__main__"}
    exec(f"{HEAD}N = 1\n@{decorator}\ndef f(): return N\n@kernel\ndef g(): return f()", notebook)
    assert notebook["g"]() == 1
    notebook["N"] = 2
    wsrp.solve(random_day(1), engine=lambda search: None)
    assert notebook["g"]() == 2


def test_kernels_that_two_processes_compiled_are_loaded_and_keep_their_own_helpers(tmp_path):
    script = f"""{HEAD}
import sys
from wsrp._jit import clock
clock.compile_listeners.append(lambda: print("compiled"))
class Kind(enum.Enum): A = 1
Pair = collections.namedtuple("Pair", "records nothing")
def make(step):
    return numba.njit(lambda x: step * np.arange(x).cumsum().nonzero()[0].sum())
one, five = make(1), make(5)
@kernel(allocates=True)
def first(pair): return one(pair.records[0].a) + one(Kind.A.value)
@kernel(allocates=True)
def second(pair): return five(pair.records[0].a) + five(Kind.A.value)
for name in sys.argv[1:]:
    print(globals()[name](Pair(np.array([(3,)], dtype=[("a", "i8")]), None)))
"""
    (tmp_path / "script.py").write_text(script)

    def output(*names):
        environment = os.environ | {"WSRP_CACHE_DIR": str(tmp_path)}
        command = [sys.executable, tmp_path / "script.py", *names]
        return subprocess.check_output(command, env=environment, text=True).split()

    assert [output("first")[-1], output("second")[-1]] == ["3", "15"]
    assert output("first", "second") == ["3", "15"]


def test_equal_data_has_one_fingerprint_and_other_data_another():
    def values():
        return [1, 1.0, "1", (1,), [1], {1}, {1: 1}, {1: 2}, np.ones(1), np.ones(1, "f4"), None]

    fingerprints = [Reach(value).fingerprint for value in values()]
    assert fingerprints == [Reach(value).fingerprint for value in values()]
    assert len(set(fingerprints)) == len(fingerprints)
