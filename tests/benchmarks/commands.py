"""Trials that time a whole command of wsrp."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter

from benchmarks.trials import FIRST_RUN

WEDNESDAY = 2


def time_command(options):
    """Any but a first run is rehearsed, so that it finds its kernels compiled."""
    words = [word for word in options if word != FIRST_RUN]
    if FIRST_RUN not in options:
        seconds_of(words)
        return {"took": seconds_of(words)}
    with tempfile.TemporaryDirectory() as empty:
        return {"took": seconds_of(words, WSRP_CACHE_DIR=empty)}


def time_replanning(trial, output):
    """The week's best known plan, made again with its busiest carer away from Wednesday on."""
    previous = trial.day.path.parent / "plans" / trial.day.path.name
    before, busiest = json.loads(previous.read_bytes()), busiest_carer(previous)
    words = ["solve", trial.day.path, "--from", previous, "--absent", f"{busiest}=Wed-Sun"]
    words += ["--now", "Wed 00:00", "--jobs", trial.cores, "--seed", trial.seed]
    words += ["--quiet", "--output", output]
    seconds_of([*words, "--max-evaluations", 1])
    took = seconds_of(words)
    after = json.loads(output.read_bytes())
    changed = after["cost"]["terms"]["changed"]
    return {"took": took, "changed": changed, "past_kept": _past(before) == _past(after)}


def busiest_carer(plan):
    visits = Counter()
    for route in json.loads(plan.read_bytes())["routes"]:
        visits[route["worker"]] += len(route["visits"])
    return visits.most_common(1)[0][0]


def _past(plan):
    return {
        (route["worker"], stop["visit"], stop["start"])
        for route in plan["routes"]
        for stop in route["visits"]
        if route.get("day", 0) < WEDNESDAY
    }


def seconds_of(words, **variables):
    command = [sys.executable, "-m", "wsrp", *map(str, words)]
    began = time.perf_counter()
    ended = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    if ended.returncode not in (0, 3):  # a short search may end on an infeasible plan
        raise ValueError(ended.stderr)
    return time.perf_counter() - began
