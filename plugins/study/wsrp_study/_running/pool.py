"""Makes runs in child processes, so that one that crashes, hangs or leaks harms no other."""

from __future__ import annotations

import collections
import contextlib
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

import wsrp
from wsrp_study._running.process import ChildDied, Process
from wsrp_study._task import Outcome, Task, failure

MOST_HANGS = 3
"""A plugin that has hung this often, and has never finished a run, is not tried again."""


class Crew(NamedTuple):
    """Wherever runs are made. `size()` is how many it can make at once just now."""

    submit: Callable[[Task], Future[Outcome]]
    size: Callable[[], int]


class Pool:
    """Lends each calling thread a child process, and keeps it warm for the next call."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[Process] = []
        self._busy: set[Process] = set()
        self._closed = False
        self._hangs: collections.Counter[str] = collections.Counter()
        self._finishers: set[str] = set()

    def run(self, task: Task) -> Outcome:
        for title in task.code.titles - self._finishers:
            if self._hangs[title] >= MOST_HANGS:
                return failure(f"Not tried: the {title} has hung in every run so far.")
        try:
            outcome = self._try_twice(task)
        except ChildDied as death:
            if death.ending.hung and death.ending.culprit:
                self._hangs[death.ending.culprit.title] += 1
            return failure(_cause(death, task))
        if outcome["status"] != "failed":
            self._finishers |= task.code.titles
        return outcome

    def _try_twice(self, task: Task) -> Outcome:
        """A run gets a second process, since the first may have been killed from outside."""
        try:
            return self.call(task)
        except ChildDied as death:
            if death.ending.hung:
                raise
        return self.call(task)

    def call(self, request: Task | Callable[[], Any]) -> Any:
        with self._lock:
            if self._closed:
                raise RuntimeError("The study has ended.")
            child = self._idle.pop() if self._idle else Process()
            self._busy.add(child)
        try:
            answer = child.ask(request)
        finally:
            with self._lock:
                self._busy.discard(child)
        if answer.has_grown:
            child.stop()
        else:
            with self._lock:
                self._idle.append(child)
        if self._closed:
            self.stop_idle()
        if isinstance(answer.value, wsrp.InputError):
            raise answer.value
        return answer.value

    def stop_idle(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().stop()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._busy:
                child.kill()
        self.stop_idle()


def _cause(death: ChildDied, task: Task) -> str:
    hung, culprit, place = death.ending
    who = f"The {culprit.title} (from {culprit.distribution})" if culprit else "The run"
    where = f", at {place}" if place else ""
    if not hung:
        return f"{who} ended its process twice ({death}){where}."
    waited = "past its time limit" if task.budget.time_limit else "without an evaluation"
    advice = "If it is only slow, raise --patience."
    return f"{who} hung{where}, and was ended after {task.patience:g} s {waited}. {advice}"


@contextlib.contextmanager
def local_crew(jobs: int | None) -> Iterator[Crew]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    size = jobs or cores or 1
    pool, threads = Pool(), ThreadPoolExecutor(size)
    try:
        yield Crew(lambda task: threads.submit(pool.run, task), lambda: size)
    finally:
        pool.close()
        threads.shutdown(cancel_futures=True)
