"""Compares this checkout's speed with another's, in alternating runs on one core.

python tests/benchmarks/beside.py OTHER/.venv/bin/python ENGINE EVALUATIONS DAY...
"""

import json
import statistics
import subprocess
import sys
import time

SEEDS = 5


def serve(engine, evaluations):
    """Answer each line of a day and a seed with a run's evaluations a second and its cost."""
    import wsrp

    options = {"engine": engine, "parameters": {"jobs": 1} if engine == "lns" else {}}
    for line in sys.stdin:
        day, seed = json.loads(line)
        problem = wsrp.Problem(wsrp.read_instance(day, warn=lambda message: None))
        wsrp.solve(problem, max_evaluations=2000, seed=seed, **options)  # compiles
        began = time.process_time()
        result = wsrp.solve(problem, max_evaluations=evaluations, seed=seed, **options)
        speed = result.evaluations / (time.process_time() - began)
        print(json.dumps([speed, result.score.total]), flush=True)


def ask(process, day, seed):
    print(json.dumps([day, seed]), file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


def compare(other_python, engine, evaluations, days):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    arguments = [__file__, "--serve", engine, evaluations]
    with (
        subprocess.Popen([sys.executable, *arguments], **pipes) as ours,
        subprocess.Popen([other_python, *arguments], **pipes) as theirs,
    ):
        for day in days:
            runs = [(ask(ours, day, seed), ask(theirs, day, seed)) for seed in range(1, SEEDS + 1)]
            speed = statistics.median(new[0] / old[0] for new, old in runs)
            cost = statistics.median(new[1] / old[1] for new, old in runs)
            same = sum(new[1] == old[1] for new, old in runs)
            print(f"{day}: speed × {speed:.2f}, cost × {cost:.4f}, {same} of {SEEDS} the same")


if __name__ == "__main__":
    if sys.argv[1] == "--serve":
        serve(sys.argv[2], int(sys.argv[3]))
    else:
        compare(*sys.argv[1:4], sys.argv[4:])
