"""`by_reference`, with numba imported only when a kernel that uses it is compiled."""

import functools
from typing import Any, TypeVar

Tuple = TypeVar("Tuple")


class _ByReference:
    """In a kernel, `by_reference(named_tuple)` gives a stand-in that is cheap to pass on.

    It has the same fields, and lasts until that kernel returns. Outside one, it does nothing.
    """

    def __call__(self, named_tuple: Tuple) -> Tuple:
        return named_tuple

    @property
    def _numba_type_(self) -> Any:
        import numba

        from wsrp._jit import compiler

        try:
            from wsrp._jit.reference import address_of

            return compiler.type_of_intrinsic(address_of)
        except (ImportError, AttributeError):  # numba has changed, so the tuple is copied
            return numba.typeof(_unchanged())


@functools.cache
def _unchanged() -> Any:
    import numba

    return numba.njit(lambda named_tuple: named_tuple)


by_reference = _ByReference()
