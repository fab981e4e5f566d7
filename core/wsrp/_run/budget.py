"""How long a search may go on."""

import math
import sys

from wsrp._jit import clock


class Budget:
    """A limit on seconds, on evaluations, or on both. Compilation takes none of its time."""

    def __init__(self, time_limit: float | None, max_evaluations: int | None) -> None:
        self.time_limit = time_limit
        self.max_evaluations = max_evaluations
        self.evaluations = 0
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

    def fraction_done(self, seconds: float) -> float:
        by_time = seconds / self.time_limit if self.time_limit else 0.0
        by_work = self.evaluations / self.max_evaluations if self.max_evaluations else 0.0
        return min(1.0, max(by_time, by_work))
