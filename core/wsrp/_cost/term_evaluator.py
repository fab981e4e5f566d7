"""One term by itself, compiled, for batches of plans."""

from collections.abc import Sequence

import attrs
import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._charges.general import GeneralCharge
from wsrp._charges.tally import TallyCharge
from wsrp._cost.route_evaluation import evaluate_routes
from wsrp._cost.routing import compile_routing, weighted_tallies
from wsrp._cost.slot_costs import slot_costs
from wsrp._cost.tallies import evaluate_tallies
from wsrp._cost.terms import Part, of_kind
from wsrp._day.day import Day


class TermEvaluator:
    """Its tables are as large as those of the whole cost, so it is made only when asked for."""

    def __init__(self, day: Day, parts: Sequence[Part]) -> None:
        parts = [attrs.evolve(part, weight=1.0) for part in parts if part.shape.can_charge]
        routed = [part for part in parts if not isinstance(part.shape, GeneralCharge | TallyCharge)]
        self._functions = [general.function for general, _, _ in of_kind(parts, GeneralCharge)]
        self._tallies = weighted_tallies(day, parts)
        self._routing = None
        if routed:
            by_slot = slot_costs(day, routed, with_fixed_starts=True)
            self._routing = compile_routing(day, routed, by_slot)

    def amounts(self, plans: Ints, starts: Floats) -> Floats:
        """Unweighted."""
        totals = np.zeros(len(plans))
        if self._routing:
            totals += evaluate_routes(plans, starts, self._routing)
        if len(self._tallies.first_cost):
            totals += evaluate_tallies(plans, self._tallies)
        for function in self._functions:
            totals += function(plans, starts)
        return totals
