"""Cuts the budget into rounds, each of which cools the walks from hot to cold.

Rounds grow, so that a good plan comes early and an easy day is seen to be easy. The last
one is stretched to take most of the budget, unless that is longer than is of any use.
"""

import math

from wsrp_lns._stage import Stage
from wsrp_lns._walk import FINISH

FIRST_STEPS_A_SLOT = 40
GROWTH = 3
STRETCH = 12
TEMPERATURES = 24
"""The fewest in a round."""

PATIENCE = 60
"""Steps, per slot squared, before a search can count as settled."""


class Rounds:
    def __init__(self, stage: Stage, walks: int, longest: float) -> None:
        slots = max(20, stage.search.problem.slot_count)
        self._stage, self._walks = stage, walks
        self._longest = longest * slots**2 * walks
        self._patience = PATIENCE * slots**2
        self._length = float(FIRST_STEPS_A_SLOT * slots * walks)
        self._steps = self._round_began = self._improved_at = 0
        self._first_fraction = self._round_fraction = stage.fraction_done
        self._least = math.inf
        self.cooled = 0.0
        self.settled = False

    @property
    def stint(self) -> int:
        """The most steps that a walk should take at one temperature."""
        length = min(
            self._length, self._stage.search.evaluations_left + self._steps - self._round_began
        )
        return math.ceil(length / TEMPERATURES / self._walks)

    def record(self, steps: int) -> bool:
        """Count the steps of a stint. Returns whether the walks should move to the best plan."""
        best, fraction, before = self._stage.search.best, self._stage.fraction_done, self.cooled
        self._steps += steps
        if best and best.cost < self._least - 1e-9 * abs(best.cost):
            self._least, self._improved_at = best.cost, self._steps
        spent = (fraction - self._round_fraction) / max(1e-9, 1 - self._round_fraction)
        self.cooled = max(spent, (self._steps - self._round_began) / self._length)
        if self.cooled >= 1:
            self._next_round(fraction)
        return before < FINISH <= self.cooled

    def _next_round(self, fraction: float) -> None:
        left = self._steps * (1 - fraction) / max(1e-9, fraction - self._first_fraction)
        self.settled = self._steps >= max(self._patience, 3 * self._improved_at)
        self._length = min(GROWTH * self._length, self._longest)
        if left < min(STRETCH * self._length, 1.5 * self._longest):
            self._length = math.inf  # it cools with the budget
        self._round_began, self._round_fraction, self.cooled = self._steps, fraction, 0.0
