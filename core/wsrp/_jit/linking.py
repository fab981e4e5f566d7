"""Compiles separate kernels, and lets them call each other by address. Imports numba.

Each has a cell, a global symbol that holds its address. A caller is compiled against the cell, so
it needs only the annotations of its callee, and the two can be compiled in any order.
"""

import ctypes
import inspect
from collections.abc import Callable
from typing import Any

from llvmlite import binding as llvm
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from wsrp._jit.cache import type_fingerprint
from wsrp._jit.lazy import Kernel, kernel
from wsrp._jit.reference import store_if_it_fits

_NUMBA_TYPES = {int: types.int64, float: types.float64, bool: types.boolean, None: types.none}
_C_TYPES: dict[object, Any] = {
    int: ctypes.c_int64,
    float: ctypes.c_double,
    bool: ctypes.c_bool,
    None: ctypes.c_void_p,
}
_SUCCESS = 0, -2
"""What numba's functions return unless they have raised an exception."""

_cells: dict[str, ctypes.c_void_p] = {}


def _annotations(separate: Kernel) -> tuple[list[Any], Any]:
    """The types of its arguments after the first, and that of its result."""
    _, *arguments, result = inspect.get_annotations(separate.function).values()
    return arguments, result


def signature_of(separate: Kernel, state: Any) -> Any:
    """`state` is the type of its first argument."""
    arguments, result = _annotations(separate)
    return _NUMBA_TYPES[result](state, *(_NUMBA_TYPES[kind] for kind in arguments))


def cell_of(separate: Kernel, state: Any) -> tuple[str, ctypes.c_void_p]:
    """The symbol, and the cell itself. It must exist before any caller is loaded."""
    function = separate.function
    name = f"{function.__module__}.{function.__qualname__}.{type_fingerprint(state)[:16]}"
    if name not in _cells:
        _cells[name] = ctypes.c_void_p()
        llvm.add_symbol(name, ctypes.addressof(_cells[name]))
    return name, _cells[name]


def call_by_address(separate: Kernel) -> Any:
    """What stands for a separate kernel in its callers."""

    def call(typing_context: Any, *given: Any) -> Any:
        signature = signature_of(separate, given[0])
        name, _ = cell_of(separate, given[0])

        def generate(context: Any, builder: Any, _: Any, packed: Any) -> Any:
            cell = builder.module.globals.get(name)
            cell = cell or ir.GlobalVariable(builder.module, cgutils.voidptr_t, name)
            values = zip(
                cgutils.unpack_tuple(builder, packed[0]), given, signature.args, strict=True
            )
            arguments = [context.cast(builder, *value) for value in values]
            return _call(context, builder, builder.load(cell), signature, arguments)

        return signature.return_type(types.StarArgTuple.from_types(given)), generate

    return intrinsic(call)


@intrinsic  # type: ignore[untyped-decorator]
def call_at(typing_context: Any, address: Any, state: Any, a: Any, b: Any, c: Any) -> Any:
    """Call the separate kernel at an address, which takes three ints and gives a float."""
    numbers = (types.int64,) * 3

    def generate(context: Any, builder: Any, _: Any, given: Any) -> Any:
        callee, memory = (builder.inttoptr(value, cgutils.voidptr_t) for value in given[:2])
        signature = types.float64(types.voidptr, *numbers)
        return _call(context, builder, callee, signature, [memory, *given[2:]])

    return types.float64(types.int64, types.int64, *numbers), generate


def _call(context: Any, builder: Any, address: Any, signature: Any, arguments: list[Any]) -> Any:
    convention, kinds = context.call_conv, (signature.return_type, signature.args)
    callee = builder.bitcast(address, convention.get_function_type(*kinds).as_pointer())
    status, result = convention.call_function(builder, callee, *kinds, arguments)
    with cgutils.if_unlikely(builder, status.is_error):
        convention.return_status_propagate(builder, status)
    return result


def python_caller(
    separate: Kernel, address: int, state_address: int, *, keeps_gil: bool
) -> Callable[..., Any]:
    """A function of the arguments after the first. Only one thread at a time may call it."""
    arguments, result_kind = _annotations(separate)
    prototype = ctypes.PYFUNCTYPE if keeps_gil else ctypes.CFUNCTYPE
    pointers = [ctypes.c_void_p] * 3
    native = prototype(ctypes.c_int32, *pointers, *(_C_TYPES[kind] for kind in arguments))(address)
    result, exception = _C_TYPES[result_kind](), ctypes.c_void_p()
    result_address, exception_address = ctypes.byref(result), ctypes.byref(exception)
    state = ctypes.c_void_p(state_address)

    def call(*given: Any) -> Any:
        if native(result_address, exception_address, state, *given) not in _SUCCESS:
            raise RuntimeError(f"the kernel {separate.function.__name__} raised an exception")
        return result.value

    return call


@kernel
def store(named_tuple: Any, address: int, size: int) -> int:
    """Put a tuple where separate kernels can read it. Returns how many bytes it needs."""
    return store_if_it_fits(named_tuple, address, size)
