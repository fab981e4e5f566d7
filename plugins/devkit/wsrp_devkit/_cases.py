"""The sizes at which a plugin is tried, and the inputs that they stand for."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import wsrp
from wsrp import Ints
from wsrp_devkit._days import small_day

_REPLAN = wsrp.Replan(previous=wsrp.Plan(routes=()), absent=("w0",), pins={"v0": ("w1",)})
_REPLAN_CODE = (
    f"wsrp.Replan(previous=wsrp.Plan(routes=()), absent={_REPLAN.absent}, pins={_REPLAN.pins})"
)

_PLAIN_DAY: dict[str, Any] = {"windows": False, "rules": False, "days": 1}


@attrs.frozen
class Case:
    """One input, which its numbers determine.

    `gaps` asks for plans with empty slots, and `replanned` for a day with a pin, an absence
    and a previous plan that staffed nothing.
    """

    individuals: int
    slots: int
    workers: int
    seed: int = 0
    windows: bool = False
    equal: bool = False
    gaps: bool = False
    replanned: bool = False
    rules: bool = False
    days: int = 1

    @property
    def is_edge(self) -> bool:
        unusual = self.equal or self.gaps or self.replanned
        return unusual or min(self.individuals, self.slots, self.workers) < 2

    @property
    def instance(self) -> wsrp.Instance:
        return small_day(
            self.slots,
            self.workers,
            seed=self.seed,
            windows=self.windows,
            rules=self.rules,
            days=self.days,
        )

    def problem_code(self, *options: str) -> list[str]:
        """Lines of Python that make `problem`."""
        features = "".join(f", {name}={getattr(self, name)}" for name in self._features)
        replan = [f"replan={_REPLAN_CODE}"] if self.replanned else []
        sizes = f"slots={self.slots}, workers={self.workers}"
        return [
            f"instance = testing.small_day({sizes}, seed={self.seed}{features})",
            f"problem = wsrp.Problem({', '.join(['instance', *options, *replan])})",
        ]

    def batches(self, count: int) -> list[Ints]:
        """Random plans. If `equal`, one worker has every slot of them all."""
        rng, shape = np.random.default_rng(self.seed + 1), (count, self.individuals, self.slots)
        genes = rng.integers(self.workers, size=shape, dtype=np.int32)
        if self.equal:
            genes[:] = self.workers - 1
        if self.gaps:
            genes[rng.random(shape) < 0.3] = wsrp.UNASSIGNED
            genes[:, 0] = wsrp.UNASSIGNED
        return [read_only(batch.copy()) for batch in genes]

    def smaller(self) -> Iterator[Case]:
        """Simpler cases, the boldest first. An ordinary one never shrinks to an edge."""
        for field in ("individuals", "slots", "workers"):
            size = getattr(self, field)
            for less in sorted({2, size // 2, size * 3 // 4, size - 1}):
                for seed in range(3) if 2 <= less < size else ():
                    changes: dict[str, Any] = {field: less, "seed": seed}
                    yield attrs.evolve(self, **changes)
        for name in self._features:
            yield attrs.evolve(self, **{name: _PLAIN_DAY[name]})

    @property
    def _features(self) -> list[str]:
        return [name for name, plain in _PLAIN_DAY.items() if getattr(self, name) != plain]


WITH_RULES = Case(5, 10, 4, seed=1, windows=True, rules=True)
WEEK = Case(5, 24, 4, seed=2, rules=True, days=7)
ORDINARY = (
    Case(2, 4, 3),
    Case(7, 5, 8, seed=1),
    Case(20, 9, 4, seed=2, windows=True),
    Case(50, 40, 12, seed=3),
    WITH_RULES,
    WEEK,
)
EDGES = (
    Case(1, 4, 3),
    Case(20, 1, 3, seed=1),
    Case(20, 4, 1, seed=2),
    Case(1, 1, 1),
    Case(4, 4, 3, equal=True),
)
NARROW = Case(20, 2, 2), Case(20, 3, 2, seed=1)
REPLANNED = Case(4, 4, 3, replanned=True)
WIDE = Case(3, 300, 5), Case(20, 6, 300)
"""Beyond what a byte can count."""


@functools.lru_cache(maxsize=64)
def problem_of(case: Case) -> wsrp.Problem:
    """Shared between trials. Its lazy tables are built now, so that a change to one is seen."""
    problem = wsrp.Problem(case.instance, replan=_REPLAN if case.replanned else None)
    for name in dir(wsrp.Problem):
        if isinstance(getattr(wsrp.Problem, name), functools.cached_property):
            getattr(problem, name)
    return problem


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view


def array_code(array: NDArray[Any]) -> str:
    return f"np.array({array.tolist()}, np.{array.dtype})"
