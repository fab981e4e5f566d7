"""Where numba is set up. Importing this module imports numba, which is slow."""

from typing import Any

import numba
from numba.core import event

from wsrp._jit import clock
from wsrp._jit.cache import KernelCache, cache_folder
from wsrp._jit.lazy import Kernel


def dispatcher(kernel: Kernel) -> Any:
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled: Any = numba.njit(**options, **kernel.options)(kernel.function)
    if not numba.config.DISABLE_JIT and cache_folder() and not kernel.function.__closure__:
        compiled._cache = KernelCache(kernel)
    return compiled


class _PauseClock(event.Listener):
    def on_start(self, event: Any) -> None:
        clock.pause()

    def on_end(self, event: Any) -> None:
        clock.resume()


class _Announce(event.Listener):
    def on_start(self, event: Any) -> None:
        for listener in tuple(clock.compile_listeners):
            listener()

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compiler_lock", _PauseClock())
event.register("numba:compile", _Announce())
