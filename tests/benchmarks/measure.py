"""Carries out one trial, in a worker process."""

import contextlib
import importlib
import io
import json
import math
import os
import resource
import subprocess
import sys
import tempfile
import time

import wsrp
from benchmarks.days import Kind
from wsrp._cli.app import main as wsrp_main

PEERS = {"DEAP": "deap_ga", "pymoo": "pymoo_ga", "PyVRP": "pyvrp_model"}
FIRST_RUN = "(first run)"
"""As a command's last option: run it with no compiled kernels at hand."""

MOST_POINTS_OF_A_TRACE = 100


def measure(trial, plans, scorer):
    """The trial's figures. Its plan is left in the folder `plans`, and scored from there."""
    if trial.day is None:
        return _time_command(trial.options)
    began = time.perf_counter()
    problem = wsrp.Problem(wsrp.read_instance(trial.day.path))
    _ = problem.costs, problem.limits
    set_up = time.perf_counter() - began
    plan, figures = (_run_peer if trial.solver in PEERS else _run_engine)(problem, trial)
    figures |= {"set_up": set_up, "megabytes": _peak_megabytes(), "trace": _thin(figures["trace"])}
    words = trial.day.name, trial.solver, *trial.options, f"{trial.cores}x{trial.seconds:g}s"
    path = plans / f"{'-'.join(words)}-{trial.seed}.json"
    path.write_text(json.dumps(plan.to_data()))
    figures |= _check(trial.day.path, path, figures.pop("claimed"))
    if scorer and trial.day.kind is Kind.WINDOWS and _is_hhcrsp(trial.day.path):
        path = path.with_suffix(".hhcrsp.json")
        wsrp.write_plan(wsrp.score(problem, plan), path, format="hhcrsp")
        figures["confirmed"] = _confirm(scorer, trial.day.path, path, figures["cost"])
    return figures


def _run_engine(problem, trial):
    engine = wsrp.registry().get(wsrp.Engine, trial.solver)
    parallel = any(parameter.name == "jobs" for parameter in engine.parameters)
    result = wsrp.solve(
        problem,
        engine=engine,
        parameters={"jobs": trial.cores} if parallel else {},
        time_limit=trial.seconds,
        seed=trial.seed,
        **dict(zip(("crossover", "mutation"), trial.options, strict=False)),
    )
    if result.status == "interrupted":
        raise KeyboardInterrupt
    return result.plan, {
        "claimed": result.score.total,
        "seconds": result.seconds,
        "evaluations": result.evaluations,
        "trace": [(step.seconds, step.cost) for step in result.trace],
        "proved": result.status == "optimal",
        "bound": result.plan.cost.bound,
    }


def _run_peer(problem, trial):
    peer = importlib.import_module(f"benchmarks.peers.{PEERS[trial.solver]}")
    workers, figures = peer.solve(problem, trial.seconds, trial.seed)
    return wsrp.Score(problem, workers, problem.start).plan, figures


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


def _is_hhcrsp(path):
    return wsrp.registry().get(wsrp.Reader, "hhcrsp").accepts(wsrp.Source(path))


def _confirm(scorer, instance, solution, cost):
    command = [sys.executable, scorer, instance, solution]
    scored = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    return not scored.returncode and math.isclose(
        json.loads(scored.stdout)["total"], cost, rel_tol=1e-6
    )


def _time_command(options):
    """Any but a first run is rehearsed, so that it finds its kernels compiled."""
    command = [sys.executable, "-m", "wsrp", *(word for word in options if word != FIRST_RUN)]
    with tempfile.TemporaryDirectory() as empty:
        first = FIRST_RUN in options
        environment = os.environ | ({"WSRP_CACHE_DIR": empty} if first else {})
        for _ in range(1 if first else 2):
            began = time.perf_counter()
            ended = subprocess.run(command, env=environment, capture_output=True, text=True)
            seconds = time.perf_counter() - began
    if ended.returncode not in (0, 3):  # so short a search may end on an infeasible plan
        raise ValueError(ended.stderr)
    return {"seconds": seconds}


def _peak_megabytes():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def _thin(trace):
    step = len(trace) // MOST_POINTS_OF_A_TRACE + 1
    return [(round(seconds, 5), cost) for seconds, cost in [*trace[:-1:step], *trace[-1:]]]
