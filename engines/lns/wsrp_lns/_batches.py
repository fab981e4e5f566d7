"""Brings the ruins and thresholds of plugins into the kernels of a walk.

A step takes a microsecond or so, and a call of NumPy several. So plugins are asked for a batch of
steps at a time, which the kernels use up. A run that names no plugin has an empty batch.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import wsrp
from wsrp import Flags, Floats, Ints
from wsrp.kernels import Stream, kernel, random_fraction
from wsrp.unstable import insertion_of
from wsrp_lns._numbers import LEAST_GAIN
from wsrp_lns._walk import SlotPlan

FEWEST_STEPS = 256
"""In a batch. The longer it is, the further the plan has moved from the one that a ruin saw."""

STEPS_PER_SLOT = 0.25
"""A ruin takes longer to look at a larger plan, so that needs a longer batch."""

OWN = wsrp.Ruin.OWN


class Batch(NamedTuple):
    """Arrays with no steps stand for a kind of plugin that the run does not have."""

    ruins: Ints  # [step, :]: slots to take out, which may repeat; negative numbers are not slots
    thresholds: Floats  # [step]
    from_best: bool  # thresholds count from the best plan's cost, not the current one's
    gains: Floats  # [step]: what each step has saved, or 0
    new_best: Flags  # [step]: whether it has led to the best plan since the walk last moved
    step: Ints  # [0]: the step in hand
    above_best: Floats  # [0]: how much more than that best plan the current one costs


def empty_batch() -> Batch:
    return _batch_of(0, np.empty((0, 0), np.int32), None, np.zeros(1))


def _batch_of(steps: int, ruins: Ints, rule: wsrp.Acceptance | None, above_best: Floats) -> Batch:
    return Batch(
        ruins=ruins,
        thresholds=np.empty(steps if rule else 0),
        from_best=bool(rule and rule.from_best),
        gains=np.zeros(steps),
        new_best=np.zeros(steps, bool),
        step=np.zeros(1, np.int32),
        above_best=above_best,
    )


class Batches:
    """One walk's supply of batches."""

    def __init__(self, search: wsrp.Search, current_plan: Callable[[], SlotPlan]) -> None:
        self._plugins = wsrp.StepPlugins(search)
        self.insertion = insertion_of(search)
        self._current_plan = current_plan
        self._fewest_steps = max(FEWEST_STEPS, STEPS_PER_SLOT * search.problem.slot_count)
        self._above_best = np.zeros(1)
        self._batch: Batch | None = None
        self._steps_credited = 0
        self._thresholds_drawn_at: float | None = None  # a value of `cooled`

    def for_steps(self, steps: int, temperature: float, cooled: float) -> Batch | None:
        """A batch that has this many steps left; or None if the run names no plugin."""
        if not (self._plugins.has_ruins or self._plugins.acceptance or self.insertion):
            return None
        batch = self._batch
        if batch is None or batch.step[0] + steps > len(batch.gains):
            self.credit()
            # The next calls are likely to ask for as many steps, so none is left over.
            batch = self._batch = self._new_batch(steps * math.ceil(self._fewest_steps / steps))
            self._steps_credited = 0
            self._thresholds_drawn_at = None
        if self._plugins.acceptance and cooled != self._thresholds_drawn_at:
            unused = batch.thresholds[batch.step[0] :]
            unused[:] = self._plugins.thresholds(temperature, cooled, len(unused))
            self._thresholds_drawn_at = cooled
        return batch

    def credit(self) -> None:
        """Bring the plugins' statistics up to date."""
        if self._batch:
            taken = slice(self._steps_credited, int(self._batch.step[0]))
            self._plugins.credit(self._batch.gains[taken], self._batch.new_best[taken])
            self._steps_credited = taken.stop

    def restart(self) -> None:
        """The walk has moved to another plan, which counts as its best."""
        self.credit()
        self._batch = None
        self._above_best[0] = 0.0

    def _new_batch(self, steps: int) -> Batch:
        ruins = np.empty((0, 0), np.int32)
        if self._plugins.has_ruins:
            plan = self._current_plan()
            ruins = self._plugins.ruins(plan.workers, plan.starts, steps)
        return _batch_of(steps, ruins, self._plugins.acceptance, self._above_best)


@kernel(inline=True)
def has_ruin(batch: Batch) -> bool:
    """Whether a plugin has chosen what the step in hand takes out."""
    if not len(batch.ruins):
        return False
    for slot in batch.ruins[batch.step[0]]:  # noqa: SIM110 (numba compiles no generators)
        if slot == OWN:
            return False
    return True


@kernel(inline=True)
def draw_threshold(batch: Batch, stream: Stream, temperature: float) -> float:
    """The step in hand is kept if it adds less than this to the cost."""
    if len(batch.thresholds):
        threshold = batch.thresholds[batch.step[0]]
        return max(0.0, threshold - batch.above_best[0]) if batch.from_best else threshold
    return -temperature * np.log(1 - random_fraction(stream))  # simulated annealing


@kernel(inline=True)
def record_outcome(batch: Batch, change: float) -> None:
    """Note for the plugins what the step in hand has added to the cost: 0 if it was taken back."""
    if len(batch.gains):
        step = batch.step[0]
        above_best = batch.above_best[0] + change
        batch.gains[step] = -change if change < -LEAST_GAIN else 0.0
        batch.new_best[step] = above_best < -LEAST_GAIN
        batch.above_best[0] = max(0.0, above_best)
        batch.step[0] += 1
