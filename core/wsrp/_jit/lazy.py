"""The `kernel` decorator: numba's `njit`, with numba imported only at the first call."""

from __future__ import annotations

import functools
import threading
import weakref
from collections.abc import Callable
from typing import Any, TypeVar, cast, overload

from wsrp._jit import clock

Function = TypeVar("Function", bound=Callable[..., Any])

_creating = threading.RLock()
_interactive: weakref.WeakKeyDictionary[Kernel, str] = weakref.WeakKeyDictionary()
"""The fingerprint of each kernel of a script or notebook, when it was first called."""


class Kernel:
    """Stands in for a numba dispatcher, to Python callers and to other kernels."""

    def __init__(self, function: Callable[..., Any], inline: bool, allocates: bool) -> None:
        functools.update_wrapper(self, function)
        self.function = function
        self.options = {"forceinline": inline, "_nrt": allocates}
        self._dispatcher: Any = None
        self.inner: Any = None
        """The version that other kernels call."""

    def __getstate__(self) -> dict[str, Any]:
        """Another process compiles for itself."""
        return vars(self) | {"_dispatcher": None, "inner": None}

    def __call__(self, *arguments: Any) -> Any:
        return (self._dispatcher or self._create())(*arguments)

    @property
    def _numba_type_(self) -> Any:
        from wsrp._jit.compiler import for_kernels

        self.inner = self.inner or for_kernels(self)
        return self.inner._numba_type_

    def _create(self) -> Any:
        with _creating:
            if self._dispatcher is None:
                with clock.paused():
                    from wsrp._jit.compiler import for_python

                    self._dispatcher = for_python(self)
                    if self.function.__module__ == "__main__":
                        _interactive[self] = _fingerprint(self)
            return self._dispatcher


def forget_edited_kernels() -> None:
    """In a notebook, a cell can replace a helper or a constant of a kernel that is compiled."""
    with _creating:
        for compiled, fingerprint in list(_interactive.items()):
            if _fingerprint(compiled) != fingerprint:
                compiled._dispatcher = None


def _fingerprint(compiled: Kernel) -> str:
    from wsrp._jit.reach import Reach

    return Reach(compiled).fingerprint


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
