"""numba's disk cache, without its three traps.

It lives in the user's cache folder, so the install may be read-only. It goes stale when anything
that a kernel reaches changes. And a file lock lets processes share it. A cache that is read-only
is read without that lock.
"""

import contextlib
import functools
import importlib
import os
import weakref
from collections.abc import Callable
from typing import Any

from filelock import FileLock
from numba.core import caching, config
from numba.core.dispatcher import Dispatcher
from numba.core.runtime import rtsys

from wsrp._cache_folder import cache_folder, named_cache_folder
from wsrp._jit.lazy import Kernel
from wsrp._jit.reach import Reach

LOCK_SECONDS = 20
CODE_SETTINGS = (
    "BOUNDSCHECK",
    "DEBUGINFO_DEFAULT",
    "DEBUG_ARRAY_OPT_RUNTIME",
    "DEBUG_JIT",
    "DEBUG_NRT",
    "DISABLE_INTEL_SVML",
    "ENABLE_AVX",
    "ENABLE_PROFILING",
    "EXTEND_VARIABLE_LIFETIMES",
    "LLVM_REFPRUNE_FLAGS",
    "LLVM_REFPRUNE_PASS",
    "LOOP_VECTORIZE",
    "NRT_STATS",
    "OPT",
    "SLP_VECTORIZE",
)
"""The settings of numba that change the code it makes. Its own key covers the processor."""

_helper_states: weakref.WeakKeyDictionary[Any, object] = weakref.WeakKeyDictionary()


def _settings() -> tuple[str, ...]:
    return tuple(repr(getattr(config, name, None)) for name in CODE_SETTINGS)


@functools.cache
def type_fingerprint(kind: Any) -> str:
    return Reach(kind).fingerprint


@functools.lru_cache(maxsize=1)
def _discard_outdated_helpers(reach: Reach) -> None:
    """A helper that was compiled before an edit must not get into the code of a new kernel."""
    for helper in reach.objects:
        if isinstance(helper, Kernel | Dispatcher):
            state = Reach(helper).fingerprint, _settings()
            if _helper_states.get(helper) != state:
                _helper_states[helper] = state
                if isinstance(helper, Kernel):
                    helper.inner = None
                else:
                    _compile_afresh(helper)


def _compile_afresh(helper: Any) -> None:
    """numba's own `recompile` forgets the return types that the helper declares."""
    declared = [] if helper._can_compile else helper.nopython_signatures
    helper._reset_overloads()
    helper._cache.flush()
    helper._can_compile = True
    for signature in declared:
        helper.compile(signature)
    helper._can_compile = not declared


class _Locator(caching._CacheLocator):
    def __init__(self, function: Any, file: str) -> None:
        self._py_file = file

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return os.path.join(named_cache_folder(), self.get_suitable_cache_subpath(self._py_file))

    def get_source_stamp(self) -> None:
        return None

    def get_disambiguator(self) -> str:
        return "kernel"


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _Files(caching.IndexDataCacheFile):
    """Each data file says what it holds.

    numba writes the index first and reuses the names of data files, so a process that ends
    between the two writes leaves a new index that points at old code.
    """

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (self._source_stamp, key, data))

    def load(self, key: Any) -> Any:
        stored = super().load(key)
        return stored[2] if stored and stored[:2] == (self._source_stamp, key) else None


class KernelCache(caching.FunctionCache):
    """A cache that cannot be read or written is only a miss, whatever the cause.

    `sources()` walks all that decides the kernel's code.
    """

    _impl_class = _Storage

    def __init__(self, kernel: Kernel, sources: Callable[[], Reach]) -> None:
        super().__init__(kernel.function)
        self._sources = sources
        # The closures that one function makes share a name, and would evict one another.
        self._on_disk = "<locals>" not in kernel.function.__qualname__
        self._on_disk |= not kernel.function.__closure__
        self._lock: Any = contextlib.nullcontext()
        if folder := cache_folder():
            self._lock = FileLock(folder / "lock", timeout=LOCK_SECONDS)

    def load_overload(self, signature: Any, context: Any) -> Any:
        reach = self._sources()
        self._cache_file = _Files(self._cache_path, self._impl.filename_base, reach.fingerprint)
        loaded = self._load(signature, context) if self._on_disk else None
        if loaded is None:
            _discard_outdated_helpers(reach)
        return loaded

    def has(self, kinds: tuple[Any, ...], context: Any) -> bool:
        """Whether its index lists this version."""
        files = _Files(self._cache_path, self._impl.filename_base, self._sources().fingerprint)
        with contextlib.suppress(Exception):
            return self._index_key(kinds, context.codegen()) in files._load_index()
        return False

    def _load(self, signature: Any, context: Any) -> Any:
        """numba would first load all that it needs to compile, which takes over half a second.

        Compiled code needs only the symbols that its runtime and its hashing provide.
        """
        importlib.import_module("numba.cpython.hashing")
        rtsys.initialize(context)
        with contextlib.suppress(Exception), self._lock:
            return self._load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, data: Any) -> None:
        if not (self._on_disk and cache_folder()):
            return
        with contextlib.suppress(Exception), self._lock:
            try:
                self._save_overload(signature, data)
            except Exception:  # a damaged index
                self.flush()
                self._save_overload(signature, data)

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        """numba's own key leaves out its settings, and the fields of named tuples."""
        kinds = tuple(getattr(signature, "args", signature))
        return tuple(map(type_fingerprint, kinds)), _settings(), codegen.magic_tuple()
