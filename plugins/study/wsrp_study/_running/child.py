"""The process in which runs are made. It answers pickled calls from its parent."""

import contextlib
import os
import pickle
import queue
import sys
import threading
from typing import Any, BinaryIO, NamedTuple

import psutil

import wsrp
from wsrp_study._deadline import Deadline
from wsrp_study._task import MOST_CACHED_CELLS, Task, cached_cells, perform

MOST_GROWTH_BYTES = 300_000_000
"""Beyond its size at the start, and the tables that it keeps. numba takes up to half of this."""
BYTES_A_CELL = 50


class Answer(NamedTuple):
    """`value` is what the call returned, or the `InputError` that it raised."""

    value: Any
    has_grown: bool


def _listen(requests: BinaryIO, calls: queue.SimpleQueue[Any], log: str) -> None:
    try:
        while True:
            calls.put(pickle.load(requests))
    finally:
        with contextlib.suppress(OSError):
            os.unlink(log)
        os._exit(0)  # the parent has gone, so a run in progress is of no use


def serve(log: str) -> None:
    """A request is a `Task`, or a function without arguments."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # so that a plugin that prints cannot garble an answer
    if hasattr(os, "register_at_fork"):
        # A plugin's own processes must not keep the pipe open, which would hide this one's end.
        os.register_at_fork(after_in_child=lambda: os.dup2(2, answers.fileno()))
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls, log), daemon=True).start()
    deadline = Deadline(open(log, "w", encoding="ascii"))  # noqa: SIM115 (for the process's life)
    process = psutil.Process()
    size_at_start = process.memory_info().rss
    while True:
        request = calls.get()
        try:
            value = perform(request, deadline) if isinstance(request, Task) else request()
        except wsrp.InputError as error:
            value = error
        tables = BYTES_A_CELL * min(cached_cells(), 2 * MOST_CACHED_CELLS)
        growth = process.memory_info().rss - size_at_start - tables
        pickle.dump(Answer(value, growth > MOST_GROWTH_BYTES), answers)
        sys.stdout.flush()
        answers.flush()
