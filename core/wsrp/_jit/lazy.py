"""The `kernel` decorator: numba's `njit`, with numba imported only at the first call."""

from __future__ import annotations

import functools
import operator
import threading
import weakref
from collections.abc import Callable
from typing import Any, TypeVar, cast, overload

from wsrp._jit import clock

Function = TypeVar("Function", bound=Callable[..., Any])

Call = tuple[Any, tuple[Any, ...]]
"""A kernel and its arguments."""

_creating = threading.RLock()
_noting = threading.local()
_interactive: weakref.WeakKeyDictionary[Kernel, str] = weakref.WeakKeyDictionary()
"""The fingerprint of each kernel of a script or notebook, when it was first called."""


class Kernel:
    """Stands in for a numba dispatcher, to Python callers and to other kernels."""

    is_separate = False

    def __init__(self, function: Callable[..., Any], inline: bool, allocates: bool) -> None:
        functools.update_wrapper(self, function)
        self.function = function
        self.options = {"forceinline": inline, "_nrt": allocates}
        self.inner: Any = None
        """The version that other kernels call, and numba's type of it, which does not hold it."""

    def __getstate__(self) -> dict[str, Any]:
        """Another process compiles for itself."""
        return {k: v for k, v in vars(self).items() if k != "_call"} | {"inner": None}

    # As a method, this would put a Python frame around every call: a few percent of a GA's time.
    __call__: Any = property(operator.attrgetter("_call"))

    def _call(self, *arguments: Any) -> Any:
        """Only the first call comes here. The dispatcher then takes this name in the instance."""
        if (noted := getattr(_noting, "calls", None)) is not None:
            noted.append((self, arguments))
            return None
        with _creating, clock.paused():
            if "_call" not in vars(self):
                from wsrp._jit.compiler import for_python

                vars(self)["_call"] = for_python(self, arguments)
                if self.function.__module__ == "__main__":
                    _interactive[self] = _fingerprint(self)
        return self._call(*arguments)

    @property
    def _numba_type_(self) -> Any:
        from wsrp._jit.compiler import for_kernels

        self.inner = self.inner or for_kernels(self)
        return self.inner[1]


class SeparateKernel(Kernel):
    is_separate = True


def separate_kernel(function: Function) -> Function:
    """A kernel that is compiled by itself, so that two processes can share a large search.

    It takes a named tuple by reference, and then numbers. These and its result must be annotated
    as `int`, `float`, `bool` or None. Python calls it through `BoundKernels`.
    """
    return cast(Function, SeparateKernel(function, inline=False, allocates=False))


def plain_in_python(function: Function) -> Function:
    """A helper that kernels inline, and that stays an ordinary function when Python calls it."""
    helper = Kernel(function, inline=True, allocates=True)  # so that it may return arrays
    vars(helper)["_call"] = function
    return cast(Function, helper)


def first_calls(action: Callable[[], object]) -> list[Call]:
    """The kernels that an action would be the first to call, with their arguments. None is run."""
    _noting.calls = calls = list[Call]()
    try:
        action()
    finally:
        _noting.calls = None
    return calls


def forget_edited_kernels() -> None:
    """In a notebook, a cell can replace a helper or a constant of a kernel that is compiled."""
    with _creating:
        for compiled, fingerprint in list(_interactive.items()):
            if _fingerprint(compiled) != fingerprint:
                vars(compiled).pop("_call", None)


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
