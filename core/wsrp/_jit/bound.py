"""Separate kernels, bound to one named tuple that stays where they can read it.

Python then calls them in about a microsecond, where unpacking a large tuple would take twenty.
"""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from wsrp._jit import ahead, clock
from wsrp._jit.lazy import Call, Kernel, SeparateKernel

USUAL_BYTES = 16_384

Roots = tuple[Kernel, ...]

_linking = threading.Lock()
_linked: dict[tuple[Any, ...], dict[Kernel, int]] = {}
"""By roots and by the type of the state: the address of each separate kernel."""

_kept_alive: list[object] = []


class BoundKernels:
    """`roots` are the separate kernels that Python will call. `state` is their first argument.

    Whatever they need is compiled now, on two cores, and so are the kernels of the calls `also`.
    The roots that are `rare` are compiled only when they are first asked for.
    """

    def __init__(
        self, roots: Sequence[Any], state: Any, also: Iterable[Call] = (), rare: Sequence[Any] = ()
    ) -> None:
        self._roots = *roots, *rare
        self._addresses = self._linked(tuple(roots), state, also)
        self._callers: dict[Kernel, Callable[..., Any]] = {}
        self._memory = np.zeros(USUAL_BYTES // 8, np.int64)
        self.replace(state)

    @property
    def is_linked(self) -> bool:
        """False if plain numba or Python runs the kernels, so that they have no addresses."""
        return bool(self._addresses)

    @property
    def state_address(self) -> int:
        return self._memory.ctypes.data

    def address_of(self, root: Any) -> int:
        if self.is_linked and root not in self._addresses:
            self._addresses = self._addresses | self._linked((root,), self.state, ())
        return self._addresses.get(root, 0)

    def replace(self, state: Any) -> None:
        """Go on with another tuple of the same type. No kernel may be running on the old one."""
        self.state = state
        if self.is_linked:
            from wsrp._jit.linking import store

            if store(state, self.state_address, self._memory.nbytes) > self._memory.nbytes:
                raise ValueError(f"the state takes over {USUAL_BYTES} bytes")

    def caller(self, root: Any, *, keeps_gil: bool = False) -> Callable[..., Any]:
        """A function of the kernel's other arguments, which is valid while this object lives.

        Keeping the GIL suits very short calls.
        """
        if not self.address_of(root):
            return lambda *given: root(self.state, *given)
        from wsrp._jit.linking import python_caller

        if root not in self._callers:
            addresses = self._addresses[root], self.state_address
            self._callers[root] = python_caller(root, *addresses, keeps_gil=keeps_gil)
        return self._callers[root]

    def _linked(self, wanted: Roots, state: Any, also: Iterable[Call]) -> dict[Kernel, int]:
        with _linking, clock.paused():
            from wsrp._jit import compiler

            link = functools.partial(_link, self._roots, wanted, state, also)
            return compiler.or_plainly(link, dict)


def _link(roots: Roots, wanted: Roots, state: Any, also: Iterable[Call]) -> dict[Kernel, int]:
    """Compile or load whatever the `wanted` roots need. Returns the addresses of all so far."""
    import numba

    from wsrp._jit import linking
    from wsrp._jit.reference import Reference

    reference = Reference(numba.typeof(state))
    addresses = _linked.setdefault((roots, reference), {})
    jobs = [
        ahead.Job(separate, linking.signature_of(separate, reference).args, roots)
        for separate in _separate_kernels(wanted)
        if separate not in addresses
    ]
    if not jobs:
        return addresses
    dispatchers = ahead.share_out([*jobs, *ahead.jobs_for([(linking.store, (state, 0, 0)), *also])])
    for job in jobs:
        dispatcher = dispatchers[job.kernel]
        ahead.carry_out(job, dispatcher)
        [compiled] = dispatcher.overloads.values()
        address = compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)
        linking.cell_of(job.kernel, reference)[1].value = addresses[job.kernel] = address
        _kept_alive.append(dispatcher)
    return addresses


@functools.cache
def _separate_kernels(roots: Roots) -> list[Kernel]:
    """Each comes after those that it calls, so neighbours in the list share many helpers."""
    from wsrp._jit.reach import Reach

    return [found for found in Reach(roots).objects if isinstance(found, SeparateKernel)]
