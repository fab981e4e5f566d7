"""The `kernel` decorator: numba's `njit`, with numba imported only at the first call."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast, overload

from wsrp._jit import clock

Function = TypeVar("Function", bound=Callable[..., Any])

_creating = threading.RLock()


class Kernel:
    """Stands in for a numba dispatcher, to Python callers and to other kernels."""

    def __init__(self, function: Callable[..., Any], inline: bool, allocates: bool) -> None:
        functools.update_wrapper(self, function)
        self.function = function
        self.options = {"forceinline": inline, "_nrt": allocates}
        self._dispatcher: Any = None
        self._inner: Any = None

    def __call__(self, *arguments: Any) -> Any:
        return (self._dispatcher or self._create())(*arguments)

    @property
    def _numba_type_(self) -> Any:
        from wsrp._jit.compiler import for_kernels

        self._inner = self._inner or for_kernels(self)
        return self._inner._numba_type_

    def _create(self) -> Any:
        with _creating:
            if self._dispatcher is None:
                with clock.paused():
                    from wsrp._jit.compiler import for_python

                    self._dispatcher = for_python(self)
            return self._dispatcher


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, inline: bool = ..., allocates: bool = ...) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, inline: bool = False, allocates: bool = False) -> Any:
    """Compile a function with numba when first called, and cache it safely on disk.

    Kernels release the GIL, check no bounds, and take positional arguments only. They may
    create arrays only with `allocates=True`, which brings back reference counting and its
    cost in every call. `inline=True` suits small helpers of other kernels.
    """

    def decorate(function: Function) -> Function:
        return cast(Function, Kernel(function, inline, allocates))

    return decorate if function is None else decorate(function)
