"""Where numba is set up. Importing this module imports numba, which is slow."""

import contextlib
import functools
import hashlib
import itertools
import secrets
import warnings
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event, types

from wsrp._jit import clock
from wsrp._jit.by_reference import by_reference
from wsrp._jit.lazy import Kernel
from wsrp._jit.reach import Reach

Made = TypeVar("Made")

OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}

is_plain = bool(numba.config.DISABLE_JIT)
"""Whether only numba's public interface is used, which compiles slowly and caches nothing."""

_helpers: weakref.WeakSet[Kernel] = weakref.WeakSet()


def or_plainly(quick: Callable[[], Made], plain: Callable[[], Made]) -> Made:
    """What `quick` makes with numba's private classes; or if those fail, what `plain` makes."""
    global is_plain
    if is_plain:
        return plain()
    try:
        return quick()
    except Exception as error:
        is_plain, failure = True, error
    _forget_helpers()
    try:
        made = plain()
    except Exception:  # so the fault is in the kernel, and not in numba
        is_plain = False
        _forget_helpers()
        raise
    warnings.warn(
        f"wsrp cannot use its cache with numba {numba.__version__}, so every run compiles afresh. "
        f"Upgrade wsrp, or install an older numba. ({type(failure).__name__})",
        stacklevel=2,
    )
    return made


def _forget_helpers() -> None:
    while _helpers:
        _helpers.pop().inner = None


def for_python(kernel: Kernel, arguments: tuple[Any, ...]) -> Any:
    """A dispatcher that has been compiled for these arguments."""
    if numba.config.DISABLE_JIT:
        return kernel.function

    def ready(dispatcher: Any) -> Any:
        dispatcher.compile(tuple(map(dispatcher.typeof_pyval, arguments)))
        return dispatcher

    if kernel.is_separate:  # Python calls one itself only if `BoundKernels` could not link it
        return _with_reference(kernel)
    return or_plainly(lambda: ready(cached(kernel)), lambda: ready(_plain(kernel)))


def cached(kernel: Kernel, sources: Callable[[], Reach] | None = None, **options: bool) -> Any:
    """A dispatcher with wsrp's own cache, which by default goes by what the kernel reaches."""
    from wsrp._jit.cache import KernelCache

    _adapt_numba()
    dispatcher: Any = numba.njit(**OPTIONS, **kernel.options, **options)(kernel.function)
    dispatcher._cache = KernelCache(kernel, sources or (lambda: sources_of(kernel)))
    return dispatcher


def sources_of(kernels: object) -> Reach:
    """All that decides the code of some kernels."""
    return Reach((kernels, _own_digest(), np.__version__))


@functools.cache
def _own_digest() -> str:
    """This package decides how kernels are compiled, and how they lay out what they share."""
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


def _plain(kernel: Kernel) -> Any:
    """It keeps the kernel's options while numba has them, so that it refuses the same faults."""
    try:
        from numba.core.cpu import CPUTargetOptions

        options = {k: v for k, v in kernel.options.items() if hasattr(CPUTargetOptions, k)}
    except ImportError:
        options = {}
    return numba.njit(nogil=True, error_model="numpy", **options)(kernel.function)


def _with_reference(separate: Kernel) -> Callable[..., Any]:
    @numba.njit(nogil=True)  # type: ignore[untyped-decorator]
    def call(whole: Any, rest: Any) -> Any:
        arguments = (by_reference(whole),) + rest  # noqa: RUF005 (numba lacks the other form)
        return separate(*arguments)

    return lambda whole, *rest: call(whole, rest)


def for_kernels(kernel: Kernel) -> tuple[Any, Any]:
    """The version that other kernels call, and its type."""
    _helpers.add(kernel)
    if kernel.is_separate and not is_plain:
        from wsrp._jit.linking import call_by_address

        stand_in = call_by_address(kernel)
        return stand_in, type_of_intrinsic(stand_in)
    helper = _plain(kernel) if is_plain else _helper(kernel)
    return helper, numba.typeof(helper)


def type_of_intrinsic(function: Any) -> Any:
    from numba.core.registry import cpu_target

    cpu_target.typing_context.refresh()
    cpu_target.target_context.refresh()
    return cpu_target.typing_context.resolve_value_type(function)


def _helper(kernel: Kernel) -> Any:
    """A version that its callers hold in their own cached code.

    It has no Python wrapper, which takes longer to compile than most helpers do; and it is
    compiled once for all kinds of integer, not once for each kind and each constant.
    """
    from wsrp._jit.helpers import HelperCompiler

    options = OPTIONS | kernel.options | {"no_cpython_wrapper": True}
    compiled: Any = numba.njit(**options, pipeline_class=HelperCompiler)(kernel.function)
    template = compiled.get_call_template
    compiled.get_call_template = lambda kinds, named: template(tuple(map(_widened, kinds)), named)
    return compiled


def _widened(kind: Any) -> Any:
    kind = types.unliteral(kind) if isinstance(kind, types.Literal) else kind
    return types.int64 if isinstance(kind, types.Integer) and kind.bitwidth < 64 else kind


@functools.cache
def _adapt_numba() -> None:
    from numba.core import bytecode

    from wsrp._jit import enum_indices

    enum_indices.teach_older_numba()
    # numba tells functions of one name apart by a number that starts at 1 in every process. Two
    # that were cached by different processes could so share a symbol, and one would run for both.
    bytecode.FunctionIdentity._unique_ids = itertools.count(secrets.randbits(48))


class _PauseClock(event.Listener):
    def on_start(self, event: Any) -> None:
        clock.pause()

    def on_end(self, event: Any) -> None:
        clock.resume()


class _Announce(event.Listener):
    def on_start(self, event: Any) -> None:
        clock.announce_compiling()

    def on_end(self, event: Any) -> None:
        pass


with contextlib.suppress(ValueError):  # numba no longer has these events
    event.register("numba:compiler_lock", _PauseClock())
    event.register("numba:compile", _Announce())
