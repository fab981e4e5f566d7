"""Makes runs in child processes, so that one that crashes takes nothing else with it."""

from __future__ import annotations

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple, TypeVar

from wsrp_study._task import Outcome, Task, failure, perform

Answer = TypeVar("Answer")
Child = subprocess.Popen[bytes]


class Crew(NamedTuple):
    """Wherever runs are made. `size()` is how many it can make at once just now."""

    submit: Callable[[Task], Future[Outcome]]
    size: Callable[[], int]


class ChildDied(Exception):
    pass


class Pool:
    """Lends each calling thread a child process, and keeps it warm for the next call."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[Child] = []
        self._busy: set[Child] = set()
        self._closed = False

    def run(self, task: Task) -> Outcome:
        """A run gets a second process, since the first may have been killed from outside."""
        with contextlib.suppress(ChildDied):
            return self.call(perform, task)
        try:
            return self.call(perform, task)
        except ChildDied as death:
            return failure(f"The run ended its process twice ({death}).")

    def call(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        with self._lock:
            if self._closed:
                raise RuntimeError("The study has ended.")
            child = self._idle.pop() if self._idle else _start()
            self._busy.add(child)
        assert child.stdin and child.stdout
        try:
            pickle.dump((function, arguments), child.stdin)
            child.stdin.flush()
            answer = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(5)
            raise ChildDied(_stop(child)) from None
        finally:
            with self._lock:
                self._busy.discard(child)
        with self._lock:
            self._idle.append(child)
        if self._closed:
            self.stop_idle()
        return answer

    def stop_idle(self) -> None:
        with self._lock:
            while self._idle:
                _stop(self._idle.pop())

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._busy:
                child.kill()
        self.stop_idle()


def _start() -> Child:
    """In a session of its own, a child does not get the terminal's Ctrl-C."""
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "wsrp_study._running.child"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=environment,
        start_new_session=True,
    )


def _stop(child: Child) -> str:
    """End a child, and say how it ended."""
    with contextlib.suppress(OSError), child:
        child.kill()
    code = child.wait()
    return f"exit code {code}" if code >= 0 else f"signal {-code}, {signal.strsignal(-code)}"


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
