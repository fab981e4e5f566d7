"""Measures a rule of insertion and an open improver against the default's steps, on one core.

PYTHONPATH=tests python -m benchmarks.opened DAY...

A day without working rules gets those of `home-care`. The rule is the example in docs/plugins.md.
"""

import re
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import wsrp
from support.data import ROOT
from wsrp.kernels import kernel

SEEDS = 1, 2, 3
SECONDS = 2.0
CALLS = 300


def documented_rule(folder):
    """From a file outside the checkout, so that it has only the public names."""
    page = (ROOT / "docs" / "plugins.md").read_text()
    [code] = [
        block for block in re.findall(r"```python\n(.*?)```", page, re.S) if "def regret" in block
    ]
    Path(folder, "my_regret.py").write_text(code.partition("\n\n\nwsrp.solve")[0])
    sys.path.insert(0, folder)
    return __import__("my_regret").regret


def steps_a_second(problem, seed, **rule):
    options = {"seed": seed, "parameters": {"jobs": 1}, **rule}
    wsrp.solve(problem, max_evaluations=200, **options)  # compiles
    result = wsrp.solve(problem, time_limit=SECONDS, **options)
    return result.evaluations / result.seconds


def seconds_a_call(problem, seed):
    """Of no steps, with two unlike plans by turns, so that each call has a plan to take over."""
    improver, rng = wsrp.open_improver(problem), np.random.default_rng(seed)
    plans = [wsrp.solve(problem, max_evaluations=20_000, seed=seed + i).score for i in (0, 9)]
    improver.improve(plans[1].workers, plans[1].starts, 0, rng)
    began = time.perf_counter()
    for call in range(CALLS):
        improver.improve(plans[call % 2].workers, plans[call % 2].starts, 0, rng)
    return (time.perf_counter() - began) / CALLS


def measure(path, rule):
    instance = wsrp.read_instance(path, warn=lambda message: None)
    problem = wsrp.Problem(instance, rules="home-care" if instance.rules == wsrp.Rules() else None)
    compiled, runs = wsrp.Insertion("compiled", kernel(rule)), []
    for seed in SEEDS:
        default = steps_a_second(problem, seed)
        shares = [steps_a_second(problem, seed, insertion=r) / default for r in (rule, compiled)]
        runs.append([default, *shares, seconds_a_call(problem, seed) * default])
    default, plain, fast, call = map(statistics.median, zip(*runs, strict=True))
    print(f"{path}: {default:,.0f} steps a second; the rule makes {plain:.2f} of that in Python")
    print(f"and {fast:.2f} compiled; a call of the improver costs {call:.0f} steps")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as outside:
        regret = documented_rule(outside)
        for day in sys.argv[1:]:
            measure(day, regret)
