"""Runs searches one at a time, each in a process of its own, and keeps what they report."""

import contextlib
import itertools
import json
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import wsrp
from wsrp_serve._answers import SearchState
from wsrp_serve._job import Job
from wsrp_serve._limits import (
    MOST_ENDED_SEARCHES,
    MOST_SEARCH_SECONDS,
    MOST_WAITING_SEARCHES,
    Refusal,
)
from wsrp_serve._store import Version

SECONDS_TO_SET_UP = 300


class Search:
    """A search from the version `base`. Any thread may read `state`, which is replaced whole."""

    def __init__(self, number: int, base: Version, job: Job) -> None:
        self.base = base
        self.state = SearchState(id=number, rota=base.rota, version=base.number)
        self._job = job
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._best_data: Any = None
        self._best: wsrp.Rota | None = None

    @property
    def has_ended(self) -> bool:
        return self.state.state in ("finished", "stopped", "failed")

    def best(self) -> wsrp.Rota:
        with self._lock:
            if self._best_data is None:
                raise Refusal(409, "The search has found no plan.")
            if not self._best:
                self._best = self._job.rota.with_plan(wsrp.Plan.from_data(self._best_data))
            return self._best

    def stop(self) -> None:
        """The last plan that it reported stays, so there is nothing to wait for."""
        self._note({"state": "stopped"})
        if self._process:
            self._process.kill()

    def run(self) -> None:
        deadline = threading.Timer(MOST_SEARCH_SECONDS + SECONDS_TO_SET_UP, self.stop)
        deadline.daemon = True
        deadline.start()
        try:
            reason = f"ended with code {self._follow_process()}"
        except (OSError, ValueError) as error:
            reason = f"could not be followed: {error}"
        finally:
            deadline.cancel()
        advice = "A plugin may have crashed, or memory run out. The rota is as it was."
        self._note({"state": "failed", "message": f"The search's process {reason}. {advice}"})

    def _follow_process(self) -> int | None:
        with self._lock:
            if self.has_ended:
                return None
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", "-m", "wsrp_serve._searcher"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,  # Ctrl-C is for the server, which then ends the search
            )
        assert process.stdin and process.stdout
        self._note({"state": "starting"})
        with contextlib.suppress(BrokenPipeError), process:
            pickle.dump(self._job, process.stdin)
            process.stdin.flush()
            for line in process.stdout:
                if line.endswith(b"\n"):  # a kill may cut the last one short
                    self._note(json.loads(line))
        return process.returncode

    def _note(self, news: dict[str, Any]) -> None:
        """Once a search has ended, nothing about it changes."""
        with self._lock:
            if self.has_ended:
                return
            if "plan" in news:
                self._best_data = news.pop("plan")
                self._best = None
            self.state = self.state.model_copy(update=news)


class Searches:
    def __init__(self) -> None:
        self._searches: dict[int, Search] = {}
        self._numbers = itertools.count(1)
        self._lock = threading.Lock()
        self._runner = ThreadPoolExecutor(1, "wsrp-search")

    def start(self, base: Version, job: Job) -> Search:
        with self._lock:
            ended = [number for number, search in self._searches.items() if search.has_ended]
            if len(self._searches) - len(ended) > MOST_WAITING_SEARCHES:
                raise Refusal(
                    429,
                    f"One search is running and {MOST_WAITING_SEARCHES} are waiting, which is the "
                    "limit. Stop one, or try again when one has ended.",
                )
            for number in ended[:-MOST_ENDED_SEARCHES]:
                del self._searches[number]
            number = next(self._numbers)
            search = self._searches[number] = Search(number, base, job)
        self._runner.submit(search.run)
        return search

    def get(self, number: int) -> Search:
        if search := self._searches.get(number):
            return search
        raise Refusal(404, f"There is no search {number}. It was accepted, or discarded.")

    def of(self, rota: int) -> list[Search]:
        """The newest comes last."""
        with self._lock:
            return [search for search in self._searches.values() if search.base.rota == rota]

    def discard(self, search: Search) -> None:
        search.stop()
        with self._lock:
            self._searches.pop(search.state.id, None)

    def close(self) -> None:
        for search in reversed(list(self._searches.values())):
            search.stop()
        self._runner.shutdown()
