"""How long a search may go on."""

from __future__ import annotations

import math
import sys
from typing import Literal

from wsrp._jit import clock
from wsrp._run.setup import Setup

TARGET_TOLERANCE = 1e-9
"""The same plan's cost, summed in another order, differs by less than this share."""


class Budget:
    """Limits on seconds and evaluations, a cost to reach, and seconds to wait for a better plan.

    Any may be absent, and the first that is met ends the search. Compilation takes no time.
    """

    def __init__(self, setup: Setup) -> None:
        self.time_limit = setup.time_limit
        self.max_evaluations = setup.max_evaluations
        self.evaluations = 0
        self.stopped_by: Literal["target_cost", "stall"] | None = None
        self._target_cost = setup.target_cost
        self._stall = setup.stall
        self._improved_at = math.inf  # a search cannot stall before its first plan
        self._longest_wait = 0.0
        self._began = clock.now()

    @property
    def seconds(self) -> float:
        return clock.now() - self._began

    @property
    def seconds_left(self) -> float:
        return math.inf if self.time_limit is None else max(0.0, self.time_limit - self.seconds)

    @property
    def evaluations_left(self) -> int:
        return max(0, (self.max_evaluations or sys.maxsize) - self.evaluations)

    def note_best(self, cost: float) -> None:
        """A better plan has been found."""
        self._improved_at = self.seconds
        target = self._target_cost
        if target is not None and cost <= target + TARGET_TOLERANCE * abs(target):
            self.stopped_by = self.stopped_by or "target_cost"

    def fraction_done(self, seconds: float) -> float:
        """From 0 to 1. It never falls."""
        if self._stall:
            self._longest_wait = max(self._longest_wait, seconds - self._improved_at)
            if self._longest_wait >= self._stall:
                self.stopped_by = self.stopped_by or "stall"
        if self.stopped_by:
            return 1.0
        if self._stall and not (self.time_limit or self.max_evaluations):
            # Engines that cool or change stage as the budget is spent need something to go by.
            return self._longest_wait / self._stall
        by_time = seconds / self.time_limit if self.time_limit else 0.0
        by_work = self.evaluations / self.max_evaluations if self.max_evaluations else 0.0
        return min(1.0, max(by_time, by_work))
