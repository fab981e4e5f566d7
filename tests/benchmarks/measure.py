"""Carries out one trial, in a worker process."""

import contextlib
import importlib
import io
import json
import math
import re
import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import wsrp
from benchmarks.commands import time_command, time_replanning
from benchmarks.days import WINDOWS
from benchmarks.trials import REPLAN
from wsrp._cli.app import main as wsrp_main

PEERS = {"DEAP": "deap_ga", "pymoo": "pymoo_ga", "PyVRP": "pyvrp_model"}
PEERS_ON_LONG_ROUTES = {"PyVRP": "pyvrp_windows", "VROOM": "vroom_windows"}


class Scorer(NamedTuple):
    """An independent one."""

    script: str
    format: str | None = None  # of the plans that it reads
    flags: tuple[str, ...] = ()


SCORERS = {
    "hhcrsp": Scorer("score_hhcrsp.py", "hhcrsp"),
    "uhhc": Scorer("score_uhhc.py", "uhhc", ("--as-published",)),
    "vrplib": Scorer("score_vrplib.py", "vrplib"),
    "shifts": Scorer("score_week.py"),
    "weeks": Scorer("score_week.py"),
}

FEWEST_VISITS_OF_A_LARGE_DAY = 2000
MOST_POINTS_OF_A_TRACE = 100


def is_large(trial):
    """Peak memory belongs to a process, so each of these is given its own."""
    return trial.has_limit and trial.day.visits >= FEWEST_VISITS_OF_A_LARGE_DAY


def measure(trial, plans, scorers):
    """The trial's figures. Its plan is left in the folder `plans`, and scored from there."""
    if trial.day is None:
        return time_command(trial.options)
    words = trial.day.set, trial.day.name, trial.solver, *trial.options
    path = plans / f"{'-'.join(words)}-{trial.cores}x{trial.seconds:g}s-{trial.seed}.json"
    if REPLAN in trial.options:
        figures = time_replanning(trial, path)
        return figures | _check(trial.day.path, path, None)  # its own cost includes the changes
    peers = PEERS_ON_LONG_ROUTES if trial.day.set in ("long-routes", "vrplib") else PEERS
    peer = peers.get(trial.solver)
    score, figures = _run_peer(peer, trial) if peer else _run_engine(trial)
    figures["trace"] = _thin(figures["trace"])
    if "evaluations" in figures:
        figures["speed"] = figures["evaluations"] / figures["took"]
    if is_large(trial):
        figures["megabytes"] = _peak_megabytes()
    path.write_text(json.dumps(score.plan.to_data()))
    figures |= _check(trial.day.path, path, figures.pop("claimed"))
    scorer = SCORERS.get(trial.day.set.removesuffix(WINDOWS))
    if scorers and scorer and (scorers / scorer.script).exists():
        if scorer.format:
            path = path.with_suffix(f".{scorer.format}")
            wsrp.write_plan(score, path, format=scorer.format)
        command = [scorers / scorer.script, *scorer.flags, trial.day.path, path]
        figures["confirmed"] = _confirm(command, figures["cost"])
    return figures


def _run_engine(trial):
    engine = wsrp.registry().get(wsrp.Engine, trial.solver)
    parallel = any(parameter.name == "jobs" for parameter in engine.parameters)
    began = time.perf_counter()
    result = wsrp.solve(
        wsrp.read_instance(trial.day.path),
        engine=engine,
        parameters={"jobs": trial.cores} if parallel else {},
        time_limit=trial.seconds,
        seed=trial.seed,
        raise_on_interrupt=True,
        **dict(zip(("crossover", "mutation"), trial.options, strict=False)),
    )
    return result.score, {
        "claimed": result.score.total,
        "took": result.seconds,
        "set_up": time.perf_counter() - began - result.seconds,
        "first_plan": result.trace[0].seconds,
        "evaluations": result.evaluations,
        "trace": [(step.seconds, step.cost) for step in result.trace],
        "proved": result.status == "optimal" if trial.solver == "exact" else None,
        "bound": result.plan.cost.bound,
    }


def _run_peer(module, trial):
    problem = wsrp.Problem(wsrp.read_instance(trial.day.path))
    peer = importlib.import_module(f"benchmarks.peers.{module}")
    workers, starts, figures = peer.solve(problem, trial.seconds, trial.seed)
    return wsrp.Score(problem, workers, problem.start if starts is None else starts), figures


def _check(instance, plan, claimed):
    """What `wsrp check` says of a plan. It must agree with the solver, if that claims a cost."""
    printed = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        wsrp_main(["check", str(instance), str(plan), "--json"])
    checked = json.loads(printed.buffer.getvalue())
    if claimed is not None and not math.isclose(claimed, checked["total"], rel_tol=1e-9):
        raise ValueError(f"{plan} was reported at {claimed}, but scores {checked['total']}")
    unassigned = checked["terms"]["unassigned"]
    return {"cost": checked["total"], "feasible": checked["feasible"], "unassigned": unassigned}


def _confirm(command, cost):
    scored = subprocess.run([sys.executable, *command], stdout=subprocess.PIPE, check=False)
    return not scored.returncode and math.isclose(
        json.loads(scored.stdout)["total"], cost, rel_tol=1e-6
    )


def _peak_megabytes():
    # On Linux, `ru_maxrss` would count the memory of the process that started this one.
    if (status := Path("/proc/self/status")).exists():
        return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _thin(trace):
    step = len(trace) // MOST_POINTS_OF_A_TRACE + 1
    return [(round(seconds, 5), cost) for seconds, cost in [*trace[:-1:step], *trace[-1:]]]
