"""The program that makes one search: `python -m wsrp_serve._searcher`.

It reads a pickled `Job`, and writes a line of JSON whenever there is news. It ends as soon as its
input closes, so it never outlives the server, even one that is killed.
"""

import json
import os
import pickle
import sys
import threading
import time
from typing import Any, TextIO

import attrs

import wsrp
from wsrp_serve._job import Job

SECONDS_BETWEEN_REPORTS = 0.4
NICENESS = 10


class Reporter:
    def __init__(self, channel: TextIO) -> None:
        self._channel = channel
        self._due = 0.0
        self._sent: wsrp.Score | None = None

    def __call__(self, event: wsrp.Event) -> None:
        if isinstance(event, wsrp.Phase):
            self.send(state=event.name)
        elif isinstance(event, wsrp.Progress) and time.monotonic() >= self._due:
            self.send(event.best, seconds=event.seconds, fraction_done=event.fraction_done)
            if event.best:
                self._due = time.monotonic() + SECONDS_BETWEEN_REPORTS

    def send(self, best: wsrp.Score | None = None, **news: Any) -> None:
        if best and best is not self._sent:
            self._sent = best
            of_change = (best.weighted[t.name] for t in best.problem.terms if t.group == "change")
            news |= {
                "plan": attrs.evolve(best.plan, memory=None).to_data(),
                "cost": best.total - sum(of_change),
                "unstaffed": sum(shortfall.missing for shortfall in best.plan.unassigned),
            }
        print(json.dumps(news), file=self._channel, flush=True)


def _end_with_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main() -> None:
    reporter = Reporter(os.fdopen(os.dup(sys.stdout.fileno()), "w"))
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a plugin prints is no news
    job: Job = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(NICENESS)  # the page comes first
    try:
        result = job.solve(reporter)
    except (wsrp.InputError, wsrp.PluginError) as error:
        reporter.send(state="failed", message=str(error))
    except MemoryError:
        reporter.send(state="failed", message="Out of memory. Plan a region at a time.")
    else:
        reporter.send(result.score, state="finished", seconds=result.seconds, fraction_done=1)


if __name__ == "__main__":
    main()
