"""A hash of an object and of all the code and data that it reaches.

It is of what is in memory, which is what runs: a file may have changed since its import.
File names, line numbers and comments are left out.
"""

import contextlib
import copyreg
import enum
import functools
import hashlib
import sys
import sysconfig
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from wsrp._jit import extensions
from wsrp._jit.lazy import Kernel

_PLAIN = {type(None), bool, int, float, complex, str, bytes}
_NUMERIC_LIBRARIES = {"llvmlite", "numba", "numpy", "scipy"}
_CLASS_BOOKKEEPING = {
    "__annotations__",
    "__dict__",
    "__doc__",
    "__firstlineno__",
    "__orig_bases__",
    "__slotnames__",
    "__weakref__",
}


@functools.cache
def is_standard(module: str) -> bool:
    """Whether a module belongs to Python itself, or to the libraries that numba builds on."""
    package = module.partition(".")[0]
    if package not in sys.stdlib_module_names:
        return package in _NUMERIC_LIBRARIES
    # A user's own file may have the name of a standard module.
    file = getattr(sys.modules.get(package), "__file__", None) or ""
    return not file.endswith(".py") or file.startswith(sysconfig.get_path("stdlib"))


class Reach:
    """Walks from `root`. What comes from a module that `is_library` is known by name alone."""

    def __init__(self, root: object, is_library: Callable[[str], bool] = is_standard) -> None:
        self._is_library = is_library
        self._digest = hashlib.sha256()
        self._numbers: dict[object, int] = {}
        self.objects: list[object] = []
        """What was reached, each after the things that it uses."""
        self._add(root, ())
        self.fingerprint = self._digest.hexdigest()

    def _add(self, value: Any, names: tuple[str, ...]) -> None:
        """`names` are those that the code at hand uses, and so may look up in a module."""
        if type(value) in _PLAIN:
            self._digest.update(f"{value!r},".encode(errors="backslashreplace"))
            return
        if not (type(value) is tuple or extensions.is_a_type(value)):
            key = (id(value), names) if isinstance(value, ModuleType) else id(value)
            if key in self._numbers:
                self._digest.update(f"@{self._numbers[key]},".encode())
                return
            self._numbers[key] = len(self._numbers)
        if isinstance(value, FunctionType):
            names = _names_in(value.__code__)
        self._digest.update(f"{type(value).__name__}(".encode())
        for part in self._parts(value, names):
            self._add(part, names)
        self._digest.update(b")")
        self.objects.append(value)  # also keeps it alive, so that no other object gets its id

    def _parts(self, value: Any, names: tuple[str, ...]) -> Iterator[object]:
        if isinstance(value, tuple | list):
            yield from value
            if hasattr(value, "_fields"):
                yield type(value)
        elif isinstance(value, Kernel):
            yield from (value.function, *value.options.items())
        elif isinstance(value, FunctionType):
            yield from self._function_parts(value, names)
        elif isinstance(value, CodeType):
            yield from _code_parts(value)
        elif isinstance(value, ModuleType):
            yield value.__name__
            if not self._is_library(value.__name__):
                yield from ((name, getattr(value, name)) for name in names if hasattr(value, name))
        elif isinstance(value, type):
            yield from self._class_parts(value)
        elif extensions.is_from_numba(value):
            yield from extensions.parts(value)
        else:
            yield from self._data_parts(value)
        if callable(value):
            yield from extensions.implementations(value)

    def _function_parts(self, function: FunctionType, names: tuple[str, ...]) -> Iterator[object]:
        module = function.__globals__.get("__name__") or ""
        if self._is_library(module):
            yield from (module, function.__qualname__)
        else:
            yield function.__code__
            scope = function.__globals__
            yield from ((name, scope[name]) for name in names if name in scope)
            yield from extensions.methods(names)
        yield function.__defaults__
        yield tuple((function.__kwdefaults__ or {}).items())
        # Even a library's function may hold the user's, if it is a decorator's wrapper.
        for cell in function.__closure__ or ():
            with contextlib.suppress(ValueError):  # the cell is empty
                yield cell.cell_contents

    def _class_parts(self, kind: type) -> Iterator[object]:
        yield from (kind.__module__, kind.__qualname__)
        if extensions.is_from_numba(kind):
            yield from extensions.parts(kind)
        elif not self._is_library(kind.__module__):
            yield kind.__bases__
            yield from (item for item in vars(kind).items() if item[0] not in _CLASS_BOOKKEEPING)

    def _data_parts(self, value: Any) -> Iterator[object]:
        yield type(value)
        if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
            content = hashlib.sha256(value.tobytes()).digest()
            yield from (repr(value.dtype), value.shape, value.strides, content)
        elif isinstance(value, np.dtype):
            yield repr(value)
        elif isinstance(value, enum.Enum):
            yield from (value.name, value.value)
        elif isinstance(value, set | frozenset):
            # The order of a set differs from one process to the next.
            yield from sorted(Reach(member, self._is_library).fingerprint for member in value)
        elif isinstance(value, property):
            yield from (value.fget, value.fset)
        elif hasattr(value, "__wrapped__"):
            yield value.__wrapped__
        else:
            yield from _pickled_parts(value)


def _names_in(code: CodeType) -> tuple[str, ...]:
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    names = [*code.co_names, *(name for nested in inner for name in _names_in(nested))]
    return tuple(dict.fromkeys(names))


def _code_parts(code: CodeType) -> Iterator[object]:
    yield from (code.co_code, code.co_exceptiontable, code.co_argcount)
    yield " ".join(code.co_names + code.co_varnames)
    yield from code.co_consts


def _pickled_parts(value: Any) -> list[object]:
    """What pickle would keep of an object, or nothing if it cannot be pickled."""
    try:
        reducer = copyreg.dispatch_table.get(type(value))  # NumPy's ufuncs have one
        reduced = reducer(value) if reducer else value.__reduce_ex__(4)
    except Exception:
        return []
    if isinstance(reduced, str):
        # A function in C. Those of `math` and `cmath` differ only in their module.
        return [getattr(value, "__module__", None), reduced]
    return [tuple(part) if isinstance(part, Iterator) else part for part in reduced]
