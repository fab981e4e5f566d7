"""Ends a process whose run has hung, and tells afterwards whose code it was in.

faulthandler does the ending, since it works even while compiled code holds Python's lock. It
writes the stack to the process's log, as it does after a crash, and the parent reads it there.
"""

from __future__ import annotations

import contextlib
import faulthandler
import functools
import inspect
import json
import re
import sys
import threading
import time
import traceback
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TextIO

import wsrp
from wsrp_study._code import title

SECONDS_BETWEEN_LOOKS = 0.1

_FRAME = re.compile(r'^  File "(.*)", line (\d+) in (.*)$', re.MULTILINE)


class Suspect(NamedTuple):
    """An offer that a run uses, and where its function is."""

    title: str
    distribution: str
    file: str
    function: str


class Ending(NamedTuple):
    """What a process's log tells. `place` is the line of the `culprit` that was running."""

    hung: bool
    culprit: Suspect | None = None
    place: str = ""


class Deadline:
    """The one deadline of a child process. Time spent compiling does not count."""

    def __init__(self, log: TextIO) -> None:
        self._log = log
        self._lock = threading.Lock()
        self._seconds: float | None = None
        self._evaluations = 0
        faulthandler.enable(log)
        threading.Thread(target=self._wait_for_compiler, daemon=True).start()

    @contextlib.contextmanager
    def running(self, seconds: float, offers: Iterable[Any]) -> Iterator[None]:
        self._log.seek(0)
        self._log.truncate()
        print(json.dumps([_suspect(offer) for offer in offers]), file=self._log, flush=True)
        self._seconds, self._evaluations = seconds, 0
        self._restart()
        try:
            yield
        finally:
            with self._lock:
                self._seconds = None
                faulthandler.cancel_dump_traceback_later()

    def listen(self, event: wsrp.Event) -> None:
        """Gives a run more time whenever it has spent more of its budget."""
        if isinstance(event, wsrp.Progress) and event.fraction_done < 1:
            if event.evaluations > self._evaluations:
                self._restart()
            self._evaluations = event.evaluations

    def _restart(self) -> None:
        with self._lock:
            if self._seconds:
                faulthandler.dump_traceback_later(self._seconds, file=self._log, exit=True)

    def _wait_for_compiler(self) -> None:
        while True:
            time.sleep(SECONDS_BETWEEN_LOOKS)
            if "numba" in sys.modules and _is_compiling():
                self._restart()


def _is_compiling() -> bool:
    stacks = map(traceback.walk_stack, sys._current_frames().values())
    modules = (frame.f_globals.get("__name__", "") for stack in stacks for frame, _ in stack)
    return any(module.startswith("numba.") for module in modules)


def _suspect(offer: Any) -> Suspect:
    function = offer.function
    function = inspect.unwrap(
        function.func if isinstance(function, functools.partial) else function
    )
    code = getattr(function, "__code__", None) or getattr(function.__call__, "__code__", None)
    place = (code.co_filename, code.co_name) if code else ("", "")
    # faulthandler writes ASCII.
    file, name = (text.encode("ascii", "backslashreplace").decode() for text in place)
    return Suspect(title(offer), wsrp.registry().provider(offer).distribution, file, name)


def read_ending(log: str) -> Ending:
    """The engine is on every stack, so it is the culprit only if nothing that it calls is."""
    head, _, stacks = log.partition("\n")
    hung = stacks.startswith("Timeout")
    suspects = [Suspect(*fields) for fields in json.loads(head)] if stacks else []
    matches = [
        (suspect.title.startswith("engine"), name != suspect.function, depth, suspect, line)
        for depth, (file, line, name) in enumerate(_FRAME.findall(stacks))
        for suspect in suspects
        if file == suspect.file
    ]
    if not matches:
        return Ending(hung)
    *_, culprit, line = min(matches)
    return Ending(hung, culprit, f"{culprit.file}, line {line}")
