import json
import signal
import subprocess
import sys

import pytest

import wsrp

WITH_STUCK_MUTATION = """
import sys, time, wsrp
from wsrp._cli.launch import main

def stuck(population, rng, problem):
    print("stuck at 0%", file=sys.stderr, flush=True)
    time.sleep(600)

class Plugin:
    @wsrp.hookimpl
    def wsrp_mutations(self):
        return [wsrp.Mutation("stuck", stuck)]

with wsrp.registry().including(Plugin()):
    main()
"""


def interrupted(number, program, *options):
    """The exit code and the output of a long search that gets a signal once it has a plan."""
    arguments = ["solve", "--sample", "--engine", "genga", "--time-limit", "600", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, *program, *arguments], **pipes) as process:
        try:
            next(line for line in process.stderr if "%" in line)
            process.send_signal(number)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    return process.returncode, out, err


@pytest.mark.parametrize(
    ("number", "program", "options"),
    [
        (signal.SIGINT, ["-m", "wsrp"], []),
        (signal.SIGTERM, ["-c", WITH_STUCK_MUTATION], ["--mutation", "stuck"]),
    ],
    ids=["Ctrl-C", "SIGTERM while an operator hangs"],
)
def test_a_signal_writes_the_best_plan_so_far(number, program, options, tmp_path):
    plan = tmp_path / "plan.json"
    code, out, err = interrupted(number, program, "-o", plan, *options)
    written = json.loads(plan.read_bytes())
    assert code == 130
    assert "best plan so far" in out
    assert "Traceback" not in err
    assert (written["run"]["status"], written["unassigned"]) == ("interrupted", [])


def test_an_interrupted_run_leaves_a_better_plan_in_place(tmp_path):
    plan = tmp_path / "plan.json"
    wsrp.write_plan(wsrp.solve(wsrp.sample_instance(), max_evaluations=5000, seed=1).score, plan)
    saved = plan.read_bytes()
    stuck = ["-c", WITH_STUCK_MUTATION], "--mutation", "stuck"
    _, _, err = interrupted(signal.SIGINT, *stuck, "-o", plan)
    assert plan.read_bytes() == saved
    assert "plan-2.json" in err and (tmp_path / "plan-2.json").exists()


def test_ctrl_c_in_python_returns_the_best_plan_so_far():
    def ctrl_c(population, rng, problem):
        raise KeyboardInterrupt

    result = wsrp.solve(wsrp.sample_instance(), mutation=ctrl_c, time_limit=600)
    assert (result.status, result.evaluations, result.plan.unassigned) == ("interrupted", 100, ())
