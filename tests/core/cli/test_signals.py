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
    arguments = ["solve", "--sample", "--engine", "genga", "--time-limit", "600", "-o", plan]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, *program, *arguments, *options], **pipes) as process:
        try:
            next(line for line in process.stderr if "%" in line)
            process.send_signal(number)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    written = json.loads(plan.read_bytes())
    assert process.returncode == 130
    assert "best plan so far" in out
    assert "Traceback" not in err
    assert (written["run"]["status"], written["unassigned"]) == ("interrupted", [])


def test_ctrl_c_in_python_returns_the_best_plan_so_far():
    def interrupted(population, rng, problem):
        raise KeyboardInterrupt

    result = wsrp.solve(wsrp.sample_instance(), mutation=interrupted, time_limit=600)
    assert (result.status, result.evaluations, result.plan.unassigned) == ("interrupted", 100, ())
