"""A clock that stands still while kernels are compiled or loaded."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator

compile_listeners: list[Callable[[], None]] = []
"""Each is called when a kernel has to be compiled, as opposed to loaded from the cache."""


def announce_compiling() -> None:
    for listener in tuple(compile_listeners):
        listener()


class _Clock:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pauses = 0
        self._state: tuple[float | None, float] = None, 0.0  # paused at, seconds lost

    def now(self) -> float:
        paused_at, lost = self._state
        return (paused_at or time.perf_counter()) - lost

    def pause(self) -> None:
        with self._lock:
            if not self._pauses:
                self._state = time.perf_counter(), self._state[1]
            self._pauses += 1

    def resume(self) -> None:
        with self._lock:
            self._pauses -= 1
            if not self._pauses:
                self._state = None, time.perf_counter() - self.now()


_clock = _Clock()
now, pause, resume = _clock.now, _clock.pause, _clock.resume


@contextlib.contextmanager
def paused() -> Iterator[None]:
    pause()
    try:
        yield
    finally:
        resume()
