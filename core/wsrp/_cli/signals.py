"""Runs a search so that Ctrl-C and SIGTERM end it within a second, whatever it is doing."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator

from wsrp._run.run import Run

GRACE_SECONDS = 0.4
POLL_SECONDS = 0.05


@contextlib.contextmanager
def on_signal(react: Callable[[], None]) -> Iterator[None]:
    signals = signal.SIGINT, signal.SIGTERM
    previous = [signal.signal(number, lambda *_: react()) for number in signals]
    try:
        yield
    finally:
        for number, handler in zip(signals, previous, strict=True):
            signal.signal(number, handler)


def abort() -> None:
    raise KeyboardInterrupt


def execute(run: Run) -> bool:
    """Search in a thread. Returns False if that had to be left behind, as in mid-compilation."""
    errors: list[BaseException] = []

    def work() -> None:
        try:
            run.execute()
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    while thread.is_alive() and not run.interrupted:
        thread.join(POLL_SECONDS)
    thread.join(GRACE_SECONDS)
    if errors:
        raise errors[0]
    return not thread.is_alive()
