"""Opens a local search on a problem, so that many plans can be improved at little cost each."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from wsrp import _defaults
from wsrp._arrays import Floats, Ints
from wsrp._cost.problem import Problem
from wsrp._day.commitments import imposed
from wsrp._errors import InputError, brief
from wsrp._jit import clock
from wsrp._plugins.descriptions import Improver
from wsrp._plugins.parameters import Settings
from wsrp._plugins.registry import blame, blaming, resolve
from wsrp._run.operators import Tallied
from wsrp._run.result import Solution
from wsrp._run.setup import Bound

if TYPE_CHECKING:
    from wsrp._run.walks import Walk


class GuardedImprover(Tallied):
    """A run's improver. Each thread that uses it opens it for itself."""

    offer: Improver

    def open(self) -> OpenImprover:
        with blaming(self.offer):
            improve = self.offer.function(self._problem, **self._arguments)
        if not callable(improve):
            raise blame(self.offer, f"returned {brief(improve)}, and not a function.")
        return OpenImprover(self, improve)


class OpenImprover:
    """A local search that is ready for one problem. Call it from one thread at a time."""

    def __init__(self, guard: GuardedImprover, improve: Callable[..., Any]) -> None:
        self._guard, self._improve = guard, improve
        self._problem = guard._problem

    def improve(
        self, workers: ArrayLike, starts: ArrayLike | None, steps: int, rng: np.random.Generator
    ) -> Solution:
        """The best plan that so many steps find from this one. Without starts, they are decoded."""
        if not isinstance(steps, int | np.integer) or steps < 0:
            raise InputError(f"The steps must be a whole number from 0 on, not {brief(steps)}.")
        given, offer = self._given(workers, starts), self._guard.offer
        began = clock.now()
        with blaming(offer):
            found = self._improve(*given, int(steps), rng)
        self._guard._seconds += clock.now() - began
        self._guard._uses += 1
        try:
            found_workers, found_starts, *_ = found
            plans, times = self._as_batch(found_workers, found_starts)
        except (ValueError, TypeError) as error:
            raise blame(offer, f"must return the workers and starts of a plan: {error}") from None
        return Solution(plans[0], times[0], float(self._problem._evaluate(plans, times)[0]))

    def walk(self, workers: ArrayLike, starts: ArrayLike | None, rng: np.random.Generator) -> Walk:
        """The plan, less any conflicts, for the verbs of `wsrp.walking`. Only lns can give one."""
        if not hasattr(self._improve, "walk"):
            raise InputError(f"The improver {self._guard.offer.name!r} has no walks. Open lns.")
        return self._improve.walk(*self._given(workers, starts), rng)

    def _given(self, workers: ArrayLike, starts: ArrayLike | None) -> tuple[Ints, Floats]:
        try:
            plans, times = self._as_batch(workers, starts)
        except (ValueError, TypeError) as error:
            raise InputError(f"The plan does not fit this day. {error}.") from None
        return plans[0], times[0]

    def _as_batch(self, workers: Any, starts: Any) -> tuple[Ints, Floats]:
        problem = self._problem
        plans = imposed(problem, problem._checked(np.asarray(workers)[None]))
        if starts is None:
            return plans, problem._decode(plans)
        return plans, problem._starts(np.asarray(starts)[None], plans)


def open_improver(
    problem: Problem,
    improver: str | Improver | Callable[..., Any] = _defaults.IMPROVER,
    parameters: Mapping[str, Any] | None = None,
) -> OpenImprover:
    """Open an improver, given by name, as a description or as a plain function."""
    offer = resolve(Improver, improver)
    settings = Settings({f"{offer.name}.{k}": value for k, value in (parameters or {}).items()})
    bound = Bound(offer, settings.arguments(offer))
    settings.refuse_unused()
    return GuardedImprover(bound, problem, np.random.default_rng(0)).open()
