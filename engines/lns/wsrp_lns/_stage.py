"""A part of a search's budget."""

from collections.abc import Callable

import wsrp
from wsrp_lns._walk import SlotPlan

SHARE_AS_IF_FIXED = 0.4
"""The part of the budget that the fixed-time search gets when it cannot see the whole cost."""


class Stage:
    """Lasts from now until the search is `until` done."""

    def __init__(self, search: wsrp.Search, until: float = 1.0) -> None:
        self.search = search
        self._began = search.fraction_done
        self._until = until

    @property
    def fraction_done(self) -> float:
        return (self.search.fraction_done - self._began) / max(1e-9, self._until - self._began)

    def running(self) -> bool:
        return self.search.running() and self.search.fraction_done < self._until

    def offer(self, plan: SlotPlan) -> None:
        self.search.offer(*plan)


class FixedStage(Stage):
    """The stage of the fixed-time search. Plans that cost more than it knows go through `mend`.

    That is every plan of a day with windows or links. Of other days it is those that a tally of
    slots charges, as for a team staffed in part. While its best plan is not one of those, the stage
    goes on to the end.
    """

    def __init__(self, search: wsrp.Search, mend: Callable[[SlotPlan], SlotPlan]) -> None:
        super().__init__(search, SHARE_AS_IF_FIXED if search.problem.timed else 1.0)
        self._mend = mend
        self.misses_costs = search.problem.timed

    def running(self) -> bool:
        must_yield = self.misses_costs and self.search.fraction_done >= SHARE_AS_IF_FIXED
        return super().running() and not must_yield

    def offer(self, plan: SlotPlan) -> None:
        problem = self.search.problem
        if not problem.timed and len(problem.general_terms) > len(problem.python_terms):
            batch = plan.workers[None], plan.starts[None]
            self.misses_costs = bool(problem.general_cost(*batch) != problem.python_cost(*batch))
        super().offer(self._mend(plan) if self.misses_costs else plan)
