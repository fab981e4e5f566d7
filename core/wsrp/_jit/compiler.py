"""Where numba is set up. Importing this module imports numba, which is slow."""

import itertools
import secrets
from typing import Any

import numba
from numba.core import bytecode, event, types

from wsrp._jit import clock, enum_indices
from wsrp._jit.cache import KernelCache
from wsrp._jit.helpers import HelperCompiler
from wsrp._jit.lazy import Kernel

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def for_python(kernel: Kernel) -> Any:
    compiled: Any = numba.njit(**_OPTIONS, **kernel.options)(kernel.function)
    if not numba.config.DISABLE_JIT:
        compiled._cache = KernelCache(kernel, recipe=(_OPTIONS, for_kernels))
    return compiled


def for_kernels(kernel: Kernel) -> Any:
    """The version that other kernels call, and hold in their own cached code.

    It has no Python wrapper, which takes longer to compile than most helpers do; and it is
    compiled once for all kinds of integer, not once for each kind and each constant.
    """
    options = _OPTIONS | kernel.options | {"no_cpython_wrapper": True}
    compiled: Any = numba.njit(**options, pipeline_class=HelperCompiler)(kernel.function)
    template = compiled.get_call_template
    compiled.get_call_template = lambda kinds, named: template(tuple(map(_widened, kinds)), named)
    return compiled


def _widened(kind: Any) -> Any:
    kind = types.unliteral(kind) if isinstance(kind, types.Literal) else kind
    return types.int64 if isinstance(kind, types.Integer) and kind.bitwidth < 64 else kind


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


enum_indices.teach_older_numba()

event.register("numba:compiler_lock", _PauseClock())
event.register("numba:compile", _Announce())

# numba tells functions of one name apart by a number that starts at 1 in every process. Two that
# were cached by different processes could so share a symbol, and one would run for both.
bytecode.FunctionIdentity._unique_ids = itertools.count(secrets.randbits(48))
