"""Offers a first plan, and sets up the walks that go on from it."""

from collections.abc import Iterable

import wsrp
from wsrp.unstable import Call
from wsrp_lns._routes.calibration import calibrated_tuning
from wsrp_lns._routes.division import DividedPlan, ShareWalk, can_divide
from wsrp_lns._routes.model import RouteModel
from wsrp_lns._routes.walk import RouteWalk
from wsrp_lns._settings import Settings
from wsrp_lns._walk import SlotPlan, TableWalk

GENTLE_HEAT = 0.25
"""The share of the usual first temperature for a start that is too good to melt."""


class RouteMethod:
    def __init__(
        self, search: wsrp.Search, start: SlotPlan, settings: Settings, calls: Iterable[Call]
    ) -> None:
        self._search = search
        self.model = RouteModel(search.problem, search.rng, calls)
        search.offer(*self.model.completed(start))
        self._tuning = calibrated_tuning(self.model, settings)
        self.model.find_neighbours(self._tuning.time_weight)

    def walks(self, start: SlotPlan, count: int, *, gently: bool) -> list[TableWalk]:
        """A large plan is divided among the walks. Otherwise each has a copy of its own."""
        tuning, costs = self._tuning, self._tuning.costs
        if gently:
            hottest = max(GENTLE_HEAT * costs.start_temperature, costs.end_temperature)
            tuning = tuning._replace(costs=costs._replace(start_temperature=hottest))
        walks: list[TableWalk]
        if can_divide(self.model.routing, count):
            whole = DividedPlan(self.model)
            walks = [ShareWalk(self.model, tuning, self._search, whole) for _ in range(count)]
        else:
            walks = [RouteWalk(self.model, tuning, self._search) for _ in range(count)]
        for walk in walks:
            walk.move_to(start)
        return walks
