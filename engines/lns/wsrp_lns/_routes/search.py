"""Offers a first plan, and sets up the walks that go on from it."""

import wsrp
from wsrp_lns._routes.division import DividedPlan, ShareWalk, can_divide
from wsrp_lns._routes.drafts import Drafts
from wsrp_lns._routes.suiting import suitable_tuning
from wsrp_lns._routes.walk import RouteWalk
from wsrp_lns._walk import Draft, TableWalk

GENTLE_HEAT = 0.25
"""The share of the usual first temperature for a start that is too good to melt."""

OVERLOOK_WITH_GENERAL_TERMS = 0.25
"""Insertion knows nothing of such terms, so with those it strays more from the cheapest."""


class RouteSearch:
    def __init__(self, search: wsrp.Search, start: Draft) -> None:
        self.drafts = Drafts(search)
        search.offer(*self.drafts.completed(start))
        self._tuning = suitable_tuning(self.drafts.last_completed)
        self.drafts.find_neighbours(self._tuning.time_weight)
        if search.problem.python_terms:
            self._tuning = self._tuning._replace(overlook=OVERLOOK_WITH_GENERAL_TERMS)

    def walks(self, start: Draft, count: int, *, gently: bool) -> list[TableWalk]:
        tuning = self._tuning
        if gently:
            hottest = max(GENTLE_HEAT * tuning.start_temperature, tuning.end_temperature)
            tuning = tuning._replace(start_temperature=hottest)
        walks: list[TableWalk]
        if can_divide(self.drafts.routing, count):
            plan = DividedPlan(self.drafts)
            walks = [ShareWalk(self.drafts, tuning, plan) for _ in range(count)]
        else:
            walks = [RouteWalk(self.drafts, tuning) for _ in range(count)]
        for walk in walks:
            walk.move_to(start)
        return walks
