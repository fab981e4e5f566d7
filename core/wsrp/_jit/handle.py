"""A handle on one separate kernel, which Python and any other kernel can call.

A kernel that takes a handle is compiled once, whatever kernel and state lie behind it.
"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wsrp._jit.bound import BoundKernels

Handle = NDArray[np.int64]
"""The addresses of the kernel and of its state. Both are 0 if only Python can call it."""


class _Owner(np.ndarray[Any, Any]):
    """The array of which a handle is a view. It keeps the state alive."""

    bound: BoundKernels
    call: Callable[[int, int, int], float]


def handle_on(bound: BoundKernels, root: Any) -> Handle:
    """`root` takes three ints after its state, and gives a float."""
    owner = _Owner(2, np.int64)
    address = bound.address_of(root)
    owner[:] = address, address and bound.state_address
    owner.bound = bound
    owner.call = bound.caller(root, keeps_gil=True)
    return owner.view(np.ndarray)


class _CallHandle:
    def __call__(self, handle: Any, first: int, second: int, third: int) -> float:
        return handle.base.call(first, second, third)

    @property
    def _numba_type_(self) -> Any:
        import numba

        return numba.typeof(_compiled_call())


@functools.cache
def _compiled_call() -> Any:
    import numba

    from wsrp._jit.linking import call_at

    def call(handle: Handle, first: int, second: int, third: int) -> float:
        if not handle[0]:
            raise RuntimeError("with this version of numba, only plain Python can use a walk")
        return call_at(handle[0], handle[1], first, second, third)

    return numba.njit(_nrt=False, forceinline=True, no_cpython_wrapper=True)(call)


call_handle = _CallHandle()
