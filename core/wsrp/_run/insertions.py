"""Runs an engine's steps with a plugin's rule of insertion."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from wsrp._cost.problem import Problem
from wsrp._jit import clock
from wsrp._jit.handle import call_handle
from wsrp._jit.lazy import Kernel
from wsrp._plugins.descriptions import Insertion
from wsrp._plugins.registry import blaming
from wsrp._run.operators import Tallied
from wsrp._run.setup import Bound
from wsrp._run.walks import Verb, Walk

_BEGIN_STEP, _END_STEP = int(Verb.BEGIN_STEP), int(Verb.END_STEP)


class GuardedInsertion(Tallied):
    """The verbs check what a rule asks of them, so only its exceptions need a guard."""

    offer: Insertion

    def __init__(self, bound: Bound[Insertion], problem: Problem, rng: np.random.Generator) -> None:
        super().__init__(bound, problem, rng)
        rule, prepare = self.offer.function, self.offer.prepare
        with blaming(self.offer):
            prepared = [prepare(problem)] if prepare else []
        self._given = *prepared, *bound.arguments.values()
        self.is_compiled = isinstance(rule, Kernel)
        self._in_python = rule.function if isinstance(rule, Kernel) else rule
        self._python_steps = _steps_with(self._in_python)
        self._compiled_steps = _compiled_steps_with(rule) if isinstance(rule, Kernel) else None

    def take_steps(self, walk: Walk, count: int) -> None:
        """Ruin, put back by the rule, and keep or take back, so many times."""
        can_be_compiled = self._compiled_steps and walk.handle[0]
        steps: Any = self._compiled_steps if can_be_compiled else self._python_steps
        began = clock.now()
        with blaming(self.offer):
            steps(walk, count, self._given)
        self._seconds += clock.now() - began

    def put_back(self, walk: Walk) -> None:
        """For one step that the engine has begun."""
        with blaming(self.offer):
            self._in_python(walk, *self._given)


def _steps_with(rule: Callable[..., object]) -> Callable[[Walk, int, tuple[Any, ...]], None]:
    def take_steps(walk: Walk, count: int, given: tuple[Any, ...]) -> None:
        for number in range(count):
            if call_handle(walk.handle, _BEGIN_STEP, number, count):
                rule(walk, *given)
            call_handle(walk.handle, _END_STEP, number, count)

    return take_steps


def _compiled_steps_with(rule: Kernel) -> Kernel:
    """It has a name of its own, under which the cache holds it."""
    take_steps = _steps_with(rule)
    take_steps.__qualname__ = f"steps_with_{rule.function.__module__}_{rule.function.__name__}"
    return Kernel(take_steps, inline=False, allocates=rule.options["_nrt"])
