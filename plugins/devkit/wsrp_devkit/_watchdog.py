"""Ends a call that does not end by itself."""

import contextlib
import faulthandler
import signal
import sys
import threading
import time
import traceback
from collections.abc import Iterator

LIMIT_SECONDS = 5.0
TICK_SECONDS = 0.05
WAITING_COUNTS = 0.5
"""A second without CPU time counts for this much, since a busy machine causes some."""
LAST_RESORT_SECONDS = 30

_STANDARD_ERROR = 2
_PREPARING = "numba.", "llvmlite.", "importlib."


class Stuck(BaseException):
    """Not an `Exception`, so that neither the plugin nor the core swallows it."""


@contextlib.contextmanager
def watchdog() -> Iterator[None]:
    """Raise `Stuck` after `LIMIT_SECONDS` of work or sleep, not counting compilation and imports.

    That needs a POSIX signal and the main thread, and compiled code does not heed it. So after
    `LAST_RESORT_SECONDS` the stack is printed, and the process ends with exit code 1.
    """
    can_raise = hasattr(signal, "SIGUSR2") and threading.current_thread() is threading.main_thread()
    done = threading.Event()

    def interrupt(*_: object) -> None:
        if not done.is_set():
            raise Stuck

    previous = signal.signal(signal.SIGUSR2, interrupt) if can_raise else None
    watcher = threading.Thread(target=_watch, args=(done, can_raise), daemon=True)
    _restart_last_resort()
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
        faulthandler.cancel_dump_traceback_later()
        if can_raise:
            signal.signal(signal.SIGUSR2, previous or signal.SIG_DFL)


def _watch(done: threading.Event, can_raise: bool) -> None:
    spent = 0.0
    cpu_before = time.process_time()
    while not done.wait(TICK_SECONDS):
        cpu_now = time.process_time()
        if _preparing():
            _restart_last_resort()
        else:
            spent += max(cpu_now - cpu_before, WAITING_COUNTS * TICK_SECONDS)
        cpu_before = cpu_now
        if spent > LIMIT_SECONDS and can_raise:
            spent = 0.0  # leaves the plugin time to clean up
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGUSR2)


def _restart_last_resort() -> None:
    faulthandler.dump_traceback_later(LAST_RESORT_SECONDS, file=_STANDARD_ERROR, exit=True)


def _preparing() -> bool:
    return any(
        frame.f_globals.get("__name__", "").startswith(_PREPARING)
        for innermost in sys._current_frames().values()
        for frame, _ in traceback.walk_stack(innermost)
    )
