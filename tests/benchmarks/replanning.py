"""Plans a day again with each working carer absent in turn: the default engine beside `exact`.

Times are those of the whole `wsrp solve` command, so it needs an idle machine.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def solve(instance, output, *options):
    """The plan file's data, and the command's seconds."""
    command = [sys.executable, "-m", "wsrp", "solve", instance, "--quiet", "--output", output]
    began = time.perf_counter()
    ended = subprocess.run([*command, *options], capture_output=True, text=True)
    seconds = time.perf_counter() - began
    if ended.returncode not in (0, 3):
        sys.exit(ended.stderr)
    return json.loads(output.read_text("utf-8")), seconds


def cells(plan, seconds):
    cost = plan["cost"]
    return f"{cost['total']:,.2f} | {cost['terms']['changed']:.0f} | {seconds:.2f}"


def measure(instance, folder, seed):
    first, again = folder / "first.json", folder / "again.json"
    routes = solve(instance, first, "--engine", "exact")[0]["routes"]
    solve(instance, again, "--from", first, "--max-evaluations", "100")  # compiles the kernels
    print("| Absent | Visits | `lns` | Changed | Seconds | `exact` | Changed | Seconds | Proved |")
    print("| --- |" + " ---: |" * 7 + " --- |")
    matches, times = 0, []
    for route in routes:
        options = "--from", first, "--absent", route["worker"], "--seed", str(seed)
        found, seconds = solve(instance, again, *options)
        best, exact_seconds = solve(instance, again, *options, "--engine", "exact")
        proved = best["run"]["status"] == "optimal"
        figures = f"{cells(found, seconds)} | {cells(best, exact_seconds)}"
        words = route["worker"], len(route["visits"]), figures, "yes" if proved else "no"
        print("|", " | ".join(map(str, words)), "|", flush=True)
        matches += proved and math.isclose(found["cost"]["total"], best["cost"]["total"])
        times.append(seconds)
    print(
        f"\n`lns` matches the proved optimum for {matches} of {len(routes)} workers, in a median "
        f"of {statistics.median(times):.2f} s and at most {max(times):.2f} s."
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance", type=Path, help="a day with fixed times")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        measure(arguments.instance, Path(temporary), arguments.seed)
