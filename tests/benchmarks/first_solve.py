"""Times the first solve of some days, from an empty cache, beside another checkout's.

python tests/benchmarks/first_solve.py OTHER/.venv/bin/python DAY...
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

SEEDS = 1, 2, 3


def seconds(python, day, seed):
    words = ["solve", day, "--max-evaluations", "2000", "--seed", str(seed), "--quiet"]
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"WSRP_CACHE_DIR": empty}
        began = time.perf_counter()
        ended = subprocess.run([python, "-m", "wsrp", *words], env=environment, capture_output=True)
        if ended.returncode not in (0, 3):  # a short search may end on an infeasible plan
            raise ValueError(ended.stderr)
        return time.perf_counter() - began


if __name__ == "__main__":
    other, *days = sys.argv[1:]
    for day in days:
        runs = [
            [seconds(python, day, seed) for python in (sys.executable, other)] for seed in SEEDS
        ]
        ours, theirs = map(statistics.median, zip(*runs, strict=True))
        ratio = statistics.median(new / old for new, old in runs)
        print(f"{day}: {ours:.1f} s beside {theirs:.1f} s, × {ratio:.2f}", flush=True)
