"""Cuts the budget into cycles, each of which cools the walks from hot to cold.

Cycles grow, so that a good plan comes early and an easy day is seen to be easy. The last
one is stretched to take most of the budget, unless that is longer than is of any use.
"""

import math

from wsrp_lns._stage import Stage
from wsrp_lns._walk import POLISH_FROM

FIRST_STEPS_PER_SLOT = 40
"""The length of the first cycle, for each walk."""

GROWTH = 3
"""Each cycle is this many times as long as the one before."""

STRETCH = 12
"""A cycle takes all that is left of the budget, if that is less than this many of its lengths."""

FEWEST_TEMPERATURES = 24
"""A cycle cools in at least this many stages."""

STEPS_TO_SETTLE = 60
"""As a multiple of slots squared: the fewest steps after which a search can count as settled."""


class Cooling:
    """Steps are counted over all the walks together."""

    def __init__(self, stage: Stage, walk_count: int, longest_cycle: float) -> None:
        slots = max(20, stage.search.problem.slot_count)
        self._stage = stage
        self._walk_count = walk_count
        self._longest_cycle = longest_cycle * slots**2 * walk_count
        self._steps_to_settle = STEPS_TO_SETTLE * slots**2
        self._fraction_at_start = stage.fraction_done
        self._steps = 0
        self._best_cost = math.inf
        self._steps_at_best = 0

        self._cycle_length = float(FIRST_STEPS_PER_SLOT * slots * walk_count)
        self._steps_before_cycle = 0
        self._fraction_before_cycle = self._fraction_at_start

        self.cooled = 0.0  # from 0 at the start of a cycle to 1 at its end
        self.polish_begins = False  # the latest steps have taken `cooled` past POLISH_FROM
        self.settled = False  # more steps are unlikely to find a better plan

    @property
    def steps_at_one_temperature(self) -> int:
        """The most that each walk should take."""
        affordable = self._steps_in_cycle + self._stage.search.evaluations_left
        length = min(self._cycle_length, affordable)
        return math.ceil(length / FEWEST_TEMPERATURES / self._walk_count)

    def count(self, steps: int) -> None:
        """Cool by the steps that the walks have just taken."""
        self._steps += steps
        best = self._stage.search.best
        if best and best.cost < self._best_cost - 1e-9 * abs(best.cost):
            self._best_cost = best.cost
            self._steps_at_best = self._steps

        # A cycle ends when its steps are taken or the budget is spent, whichever is first.
        fraction = self._stage.fraction_done
        budget_for_cycle = max(1e-9, 1 - self._fraction_before_cycle)
        by_budget = (fraction - self._fraction_before_cycle) / budget_for_cycle
        by_steps = self._steps_in_cycle / self._cycle_length
        cooled_before = self.cooled
        self.cooled = max(by_budget, by_steps)
        if self.cooled >= 1:
            self._begin_cycle(fraction)
        self.polish_begins = cooled_before < POLISH_FROM <= self.cooled

    @property
    def _steps_in_cycle(self) -> int:
        return self._steps - self._steps_before_cycle

    def _begin_cycle(self, fraction: float) -> None:
        self.settled = self._steps >= max(self._steps_to_settle, 3 * self._steps_at_best)
        self._cycle_length = min(GROWTH * self._cycle_length, self._longest_cycle)
        steps_left = self._steps * (1 - fraction) / max(1e-9, fraction - self._fraction_at_start)
        if steps_left < min(STRETCH * self._cycle_length, 1.5 * self._longest_cycle):
            self._cycle_length = math.inf  # the last cycle, which cools with the budget
        self._steps_before_cycle = self._steps
        self._fraction_before_cycle = fraction
        self.cooled = 0.0
