"""numba's disk cache, without its three traps.

It lives in the user's cache folder, so the install may be read-only. It goes stale when any
kernel or constant that a kernel uses changes. And a file lock lets processes share it.
"""

import contextlib
import functools
import hashlib
import importlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np
import platformdirs
from filelock import FileLock
from numba.core import caching
from numba.core.runtime import rtsys

from wsrp._jit.lazy import Kernel

LOCK_SECONDS = 20


@functools.cache
def cache_folder() -> Path | None:
    """The writable cache folder; or None, and then every process compiles for itself."""
    folder = Path(os.environ.get("WSRP_CACHE_DIR") or platformdirs.user_cache_dir("wsrp"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def fingerprint(kernel: Kernel) -> str:
    """A hash of the code of a kernel, of the kernels it calls, and of their constants.

    It is of the code in memory, which is what gets compiled: the file may have changed since.
    """
    digest, kernels = hashlib.sha256(), [kernel]
    for current in kernels:
        function = current.function
        codes = list(_nested(function.__code__))
        defaults = function.__defaults__
        digest.update(repr((list(map(_essence, codes)), defaults, current.options)).encode())
        names = [name for code in codes for name in code.co_names]
        values = [function.__globals__.get(name) for name in names]
        modules = [value for value in values if isinstance(value, ModuleType)]
        values += [vars(module).get(name) for module in modules for name in names]
        for value in values:
            if isinstance(value, Kernel):
                kernels += [] if value in kernels else [value]
            elif isinstance(value, np.ndarray | np.generic):
                digest.update(value.tobytes())
            elif isinstance(value, int | float | str | tuple) or hasattr(value, "_fields"):
                digest.update(repr(getattr(value, "_fields", value)).encode())
    return digest.hexdigest()


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _essence(code: CodeType) -> tuple[object, ...]:
    constants = [c for c in code.co_consts if not isinstance(c, CodeType)]
    return code.co_code, code.co_names, code.co_varnames, constants


def _layout(kind: Any) -> Any:
    """An argument's type as text, with the field names that numba leaves out of its key."""
    inner = [_layout(member) for member in getattr(kind, "types", ())]
    return repr((str(kind), getattr(kind, "fields", None), inner))


class _Locator(caching._CacheLocator):
    def __init__(self, function: Any, file: str) -> None:
        self._py_file = file

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return os.path.join(cache_folder() or "", self.get_suitable_cache_subpath(self._py_file))

    def get_source_stamp(self) -> None:
        return None

    def get_disambiguator(self) -> str:
        return "kernel"


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class KernelCache(caching.FunctionCache):
    """A cache that cannot be read or written is only a miss, whatever the cause."""

    _impl_class = _Storage

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel.function)
        self._lock = FileLock(os.path.join(cache_folder() or "", "lock"), timeout=LOCK_SECONDS)
        self._cache_file._source_stamp = fingerprint(kernel)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba would first load all that it needs to compile, which takes over half a second.

        Compiled code needs only the symbols that its runtime and its hashing provide.
        """
        importlib.import_module("numba.cpython.hashing")
        rtsys.initialize(context)
        with contextlib.suppress(Exception), self._lock:
            return self._load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, data: Any) -> None:
        with contextlib.suppress(Exception), self._lock:
            try:
                self._save_overload(signature, data)
            except Exception:  # a damaged index
                self.flush()
                self._save_overload(signature, data)

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        kinds = getattr(signature, "args", signature)
        return tuple(_layout(kind) for kind in kinds), codegen.magic_tuple()
