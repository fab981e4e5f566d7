"""Judges a plugin on one case, by the rules that every kind shares and by those of its own."""

import contextlib
import pickle
import random
import sysconfig
import traceback
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import wsrp
from wsrp_devkit import _watchdog
from wsrp_devkit._cases import Case, problem_of
from wsrp_devkit._rules import Rule, Verdicts
from wsrp_devkit._trials import TRIALS
from wsrp_devkit._trials.base import Trial

LONGEST_ERROR = 400

_GLOBAL_STATES: dict[str, Any] = {"np.random": np.random.get_state, "random": random.getstate}
_NOT_THE_PLUGIN = "wsrp", "wsrp_devkit", "numpy", "numba"


def examine(offer: Any, case: Case) -> Verdicts:
    """Call the plugin twice alike, with the global generators in two different states."""
    verdicts: Verdicts = {}
    trial = TRIALS[offer.kind](offer, case)
    try:
        with _watchdog.watchdog():
            _examine(trial, verdicts)
    except _watchdog.Stuck as error:
        seconds = _watchdog.LIMIT_SECONDS
        return {Rule.STOPS: f"It was still running after {seconds:g} s{_place(error)}."}
    except (Exception, SystemExit) as error:
        verdicts[trial.rule_for(error)] = describe(error)
    if any(verdicts.values()):
        problem_of.cache_clear()  # it may have damaged one
    return verdicts


def _examine(trial: Trial, verdicts: Verdicts) -> None:
    before = _contents_by_name(trial.inputs)
    with _global_generators(1):
        result = trial.run()
        verdicts |= {Rule.RUNS: None, Rule.STOPS: None}
        verdicts[Rule.UNTOUCHED] = _change(before, _contents_by_name(trial.inputs))
        essence = _contents(trial.essence(result))
        verdicts |= trial.judge(result)
    if verdicts[Rule.UNTOUCHED] or verdicts.get(Rule.SHAPES):
        return
    again = type(trial)(trial.offer, trial.case)
    with _global_generators(2):  # only now, for an import in the first call may draw from them
        states = _global_states()
        same = _contents(again.essence(again.run())) == essence
        used = [name for name, state in _global_states().items() if state != states[name]]
    advice = "Draw only from the generator that you are given, and keep nothing between calls."
    verdicts[Rule.REPEATABLE] = None if same else f"Two calls gave different results. {advice}"
    verdicts[Rule.NO_GLOBALS] = f"It used the state of `{used[0]}`. {advice}" if used else None


@contextlib.contextmanager
def _global_generators(seed: int) -> Iterator[None]:
    numpys, pythons = np.random.get_state(), random.getstate()
    np.random.seed(seed + 2**30)  # no seed that a plugin is likely to set
    random.seed(seed + 2**30)
    try:
        yield
    finally:
        np.random.set_state(numpys)
        random.setstate(pythons)


def _global_states() -> dict[str, bytes]:
    return {name: pickle.dumps(state()) for name, state in _GLOBAL_STATES.items()}


def _contents_by_name(inputs: Mapping[str, Any]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for name, value in inputs.items():
        if isinstance(value, wsrp.Day):
            public = (item for item in vars(value).items() if not item[0].startswith("_"))
            named |= {f"{name}.{field}": _contents(held) for field, held in public}
        else:
            named[name] = _contents(value)
    return named


def _contents(value: Any) -> Any:
    """A deep copy that `==` can compare."""
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value.shape, value.dtype, value.tobytes()
    if isinstance(value, wsrp.Instance):
        return None  # its records are compared as the day's `slots` and `workers`
    if isinstance(value, wsrp.Visit | wsrp.Worker):
        return repr(value)
    if attrs.has(type(value)):
        return _contents(attrs.astuple(value, recurse=False))
    if isinstance(value, Mapping):
        return _contents(list(value.items()))
    if isinstance(value, list | tuple):
        return [_contents(item) for item in value]
    return repr(value)


def _change(before: Mapping[str, Any], after: Mapping[str, Any]) -> str | None:
    changed = (name for name, contents in before.items() if after.get(name) != contents)
    return next((f"It changed `{name}`. Work on a copy." for name in changed), None)


def describe(error: BaseException) -> str:
    """What a plugin raised, and where in its own code."""
    if isinstance(error, wsrp.PluginError) and error.__cause__:
        error = error.__cause__
    return f"It raised {type(error).__name__}{_place(error)}: {str(error)[:LONGEST_ERROR]}"


def _place(error: BaseException) -> str:
    library = Path(sysconfig.get_path("stdlib"))
    places = [
        f" at {frame.f_code.co_filename}:{line}"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if frame.f_globals.get("__name__", "").partition(".")[0] not in _NOT_THE_PLUGIN
        and Path(frame.f_code.co_filename).parent != library
    ]
    return places[-1] if places else ""
