"""Compiles several kernels on two cores.

This process takes the list from the front, and a second one from the back. What the second one
compiles arrives through the cache, so if it fails, this one does that work too.
"""

from __future__ import annotations

import contextlib
import functools
import gc
import importlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from wsrp._cache_folder import cache_folder
from wsrp._jit import clock
from wsrp._jit.lazy import Call, Kernel

if TYPE_CHECKING:
    from wsrp._jit.reach import Reach


class Job(NamedTuple):
    """A kernel to compile for some argument types. Separate ones name the `roots` of their set."""

    kernel: Kernel
    kinds: tuple[Any, ...]
    roots: tuple[Kernel, ...] = ()


def core_count() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def compile_ahead(calls: Iterable[Call]) -> None:
    """Compile what these calls will need, so that the cache has it. The kernels are not run."""
    # Any trouble shows again when the kernels are called, and is dealt with there.
    with clock.paused(), contextlib.suppress(Exception):
        share_out(jobs_for(calls))


def jobs_for(calls: Iterable[Call]) -> list[Job]:
    """Kernels that have been called before are left out, since they are mostly ready."""
    import numba

    return [
        Job(kernel, tuple(map(numba.typeof, arguments)))
        for kernel, arguments in calls
        if "_call" not in vars(kernel)
    ]


def share_out(jobs: Sequence[Job]) -> dict[Kernel, Any]:
    """Put in the cache the jobs that it lacks. Returns a dispatcher for each job's kernel."""
    from wsrp._jit import compiler

    if compiler.is_plain:
        return {}
    dispatchers = _dispatchers(jobs)
    lacking = [job for job in jobs if not _is_cached(job, dispatchers[job.kernel])]
    if len(lacking) > 1 and core_count() > 1 and cache_folder():
        clock.announce_compiling()
        with tempfile.TemporaryDirectory() as claims, _second_process(lacking, claims):
            _work_through(enumerate(lacking), dispatchers, claims)
    return dispatchers


def _dispatchers(jobs: Sequence[Job]) -> dict[Kernel, Any]:
    from wsrp._jit import compiler, linking

    sources: dict[tuple[Kernel, ...], Reach] = {}
    found = {}
    for kernel, kinds, roots in jobs:
        if not roots:
            found[kernel] = compiler.cached(kernel)
            continue
        if roots not in sources:
            sources[roots] = compiler.sources_of(roots)
        linking.cell_of(kernel, kinds[0])
        shared = functools.partial(sources.__getitem__, roots)
        found[kernel] = compiler.cached(kernel, shared, no_cpython_wrapper=True)
    return found


def _is_cached(job: Job, dispatcher: Any) -> bool:
    return dispatcher._cache.has(job.kinds, dispatcher.targetctx)


def carry_out(job: Job, dispatcher: Any) -> None:
    from wsrp._jit.linking import signature_of

    dispatcher.compile(signature_of(job.kernel, job.kinds[0]) if job.roots else job.kinds)


def _work_through(
    jobs: Iterable[tuple[int, Job]], dispatchers: dict[Kernel, Any], claims: str
) -> None:
    """Compile numbered jobs, up to the first that the other process has claimed."""
    was_collecting = gc.isenabled()
    gc.disable()  # numba makes many objects and little garbage
    try:
        for number, job in jobs:
            Path(claims, str(number)).touch(exist_ok=False)
            carry_out(job, dispatchers[job.kernel])
    except FileExistsError:
        pass
    finally:
        if was_collecting:
            gc.enable()


@contextlib.contextmanager
def _second_process(jobs: Sequence[Job], claims: str) -> Iterator[None]:
    """At the end of the block, it is waited for."""
    named = [(_name(job.kernel), job.kinds, tuple(map(_name, job.roots))) for job in jobs]
    Path(claims, "jobs").write_bytes(pickle.dumps(named))
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    silent: Any = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    command = [sys.executable, "-P", "-c", f"from {__name__} import main; main()", claims]
    with subprocess.Popen(command, env=environment, **silent) as process:
        try:
            yield
            process.wait()
        finally:
            process.kill()


def _name(kernel: Kernel) -> tuple[str, str]:
    return kernel.function.__module__, kernel.function.__name__


def _named(name: tuple[str, str]) -> Kernel:
    return getattr(importlib.import_module(name[0]), name[1])


def main() -> None:
    """The second process."""
    gc.disable()
    claims = sys.argv[1]
    named = pickle.loads(Path(claims, "jobs").read_bytes())
    jobs = [Job(_named(name), kinds, tuple(map(_named, roots))) for name, kinds, roots in named]
    _work_through(reversed(list(enumerate(jobs))), _dispatchers(jobs), claims)
    os._exit(0)  # spares the wait for a tidy end
