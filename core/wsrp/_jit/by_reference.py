"""`by_reference`, with numba imported only when a kernel that uses it is compiled."""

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
        from numba.core.registry import cpu_target

        from wsrp._jit.reference import address_of

        cpu_target.typing_context.refresh()
        cpu_target.target_context.refresh()
        return cpu_target.typing_context.resolve_value_type(address_of)


by_reference = _ByReference()
