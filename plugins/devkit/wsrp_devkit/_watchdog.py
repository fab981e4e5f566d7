"""Ends a call that does not end by itself."""

import contextlib
import signal
import sys
import threading
import traceback
from collections.abc import Iterator

LIMIT_SECONDS = 5.0
TICK_SECONDS = 0.05

_PREPARING = "numba.", "llvmlite.", "importlib."


class Stuck(BaseException):
    """Not an `Exception`, so that neither the plugin nor the core swallows it."""


@contextlib.contextmanager
def watchdog() -> Iterator[None]:
    """Raise `Stuck` after `LIMIT_SECONDS` of CPU time, not counting compilation and imports.

    It needs a POSIX timer and the main thread, and does nothing without them.
    """
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return
    spent = 0.0

    def tick(*_: object) -> None:
        nonlocal spent
        spent += 0 if _preparing() else TICK_SECONDS
        if spent > LIMIT_SECONDS:
            spent = 0.0  # leaves the plugin time to clean up
            raise Stuck

    previous = signal.signal(signal.SIGVTALRM, tick)
    signal.setitimer(signal.ITIMER_VIRTUAL, TICK_SECONDS, TICK_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous or signal.SIG_DFL)


def _preparing() -> bool:
    return any(
        frame.f_globals.get("__name__", "").startswith(_PREPARING)
        for innermost in sys._current_frames().values()
        for frame, _ in traceback.walk_stack(innermost)
    )
