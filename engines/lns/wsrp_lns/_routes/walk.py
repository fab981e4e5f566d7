"""The walk over routes whose order, start times and measures all matter."""

import numpy as np

from wsrp_lns._batches import Batch, Batches
from wsrp_lns._routes import step
from wsrp_lns._routes.drafts import Drafts
from wsrp_lns._routes.tuning import Tuning
from wsrp_lns._walk import FINISH, Draft

LAST_COOLING = 0.1
"""While a round finishes, its temperature falls by this factor more."""


class RouteWalk:
    def __init__(self, drafts: Drafts, tuning: Tuning) -> None:
        self._drafts = drafts
        self.state = drafts.new_state(tuning)
        self._costs = np.full(3, np.inf)
        self._best_routes = np.full(self.state.slot_count, -1, np.int32)
        self._best_starts = np.zeros(self.state.slot_count)
        self._offered_cost = np.inf
        self._batches = Batches(drafts.search, self.current)
        self._batch: Batch | None = None

    def advance(self, steps: int, cooled: float) -> None:
        temperature = self._prepare(steps, cooled)
        best = self._best_routes, self._best_starts
        step.take_steps(self.state, self._batch, self._costs, temperature, steps, *best)

    def new_plans(self) -> list[Draft]:
        self._batches.credit()
        if not self._costs[step.BEST] < self._offered_cost:
            return []
        self._offered_cost = self._costs[step.BEST]
        draft = self._drafts.draft(self._best_routes, self._best_starts)
        return [self.completed(draft) if (draft.workers < 0).any() else draft]

    def move_to(self, draft: Draft) -> None:
        self._drafts.adopt(self.state, draft)
        self._batches.restart()

    def propose(self, cooled: float) -> float:
        temperature = self._prepare(1, cooled)
        return step.propose(self.state, self._batch, self._costs, temperature)

    def conclude(self, keep: bool) -> float:
        step.conclude(self.state, self._batch, self._costs, keep)
        return float(self._costs[step.CURRENT])

    def current(self) -> Draft:
        return self._drafts.draft_of(self.state)

    def completed(self, draft: Draft) -> Draft:
        return self._drafts.completed(draft)

    def _prepare(self, steps: int, cooled: float) -> float:
        """Returns the temperature."""
        tuning = self.state.tuning
        ratio = tuning.end_temperature / tuning.start_temperature
        temperature: float = tuning.start_temperature * ratio ** min(1.0, cooled / FINISH)
        temperature *= LAST_COOLING ** max(0.0, (cooled - FINISH) / (1 - FINISH))
        self._batch = self._batches.for_steps(steps, temperature, cooled)
        return temperature
