"""Chooses the settings for a problem, and their scale, by looking at a first plan."""

import numpy as np

from wsrp import Measure
from wsrp.kernels import MEASURE, PER_MINUTE
from wsrp_lns._graph import typical
from wsrp_lns._routes.state import State
from wsrp_lns._routes.tables import has_loads
from wsrp_lns._routes.tuning import LONG_ROUTES, USUAL, WITH_RULES, WITH_SHIFTS, Tuning

SLOTS_AT_USUAL_HEAT = 80
LEAST_HEAT, MOST_HEAT = 0.2, 4.0
"""A day with shifts is searched the hotter the smaller it is. The few good plans of a small one
lie far apart, and a large one has no steps to spare."""

LONG_ROUTE = 12
"""Slots, on average."""

SHORTEST_STRING, LONGEST_STRING = 6, 16
"""On long routes, strings are the longer the wider the windows are. Narrow ones order a route by
time, so that the stops of a long string lie far apart and have little to do with each other."""

SHARE_OF_MEASURES = 0.25
"""Of what they cost for each slot in the first plan, this much counts as usual too."""

USUAL_WAIT = 0.5
"""As a share of a usual trip. A change opens waits this long, even where a good plan has none."""


def suitable_tuning(first_plan: State) -> Tuning:
    """With its costs in the problem's own units."""
    kind = _kind_of_problem(first_plan)
    if kind is LONG_ROUTES:
        extra = _share_of_day_open(first_plan) * (LONGEST_STRING - SHORTEST_STRING)
        kind = kind._replace(string=SHORTEST_STRING + round(extra))
    if kind is not WITH_SHIFTS:
        return kind.scaled(_usual_cost(first_plan))
    tuning = kind.scaled(_usual_cost_with_shifts(first_plan))
    heat = min(max(LEAST_HEAT, SLOTS_AT_USUAL_HEAT / first_plan.slot_count), MOST_HEAT)
    return tuning._replace(
        start_temperature=heat * tuning.start_temperature,
        end_temperature=heat * tuning.end_temperature,
    )


def _kind_of_problem(first_plan: State) -> Tuning:
    routing = first_plan.routing
    has_runs = has_loads(routing) and np.isfinite(routing.routes["long_gap"]).any()
    if has_runs or len(routing.tallies.known):
        return WITH_RULES
    if first_plan.sliding or len(routing.spreads):
        return WITH_SHIFTS
    lengths = first_plan.routes["length"]
    is_long = lengths.sum() >= LONG_ROUTE * max(1, int(np.count_nonzero(lengths)))
    is_large = first_plan.slot_count > 3 * LONG_ROUTES.neighbours
    return LONG_ROUTES if is_long and is_large and not len(first_plan.tables.ties) else USUAL


def _share_of_day_open(plan: State) -> float:
    """For how much of the plan's working day a slot may start, on average."""
    opens = plan.routing.slots["earliest"]
    last_start = plan.nodes["start"][: plan.slot_count].max()
    closes = np.minimum(plan.tables.due.max(axis=1), last_start)
    return float(np.maximum(closes - opens, 0).mean() / max(1.0, last_start - opens.min()))


def _usual_cost(plan: State) -> float:
    """What a slot's leg and choice of worker typically cost: the unit of temperature."""
    nodes = plan.nodes[: plan.slot_count]
    slots = np.flatnonzero(nodes["route"] >= 0)
    workers = nodes["route"][slots] // plan.routing.days
    above_cheapest = plan.routing.assign[slots, workers] - plan.tables.facts["cheapest"][slots]
    return typical(nodes["leg"][slots] + above_cheapest)


def _usual_cost_with_shifts(plan: State) -> float:
    # Breaches that pins force come in multiples of the conflict cost, and are not usual.
    measured: float = plan.counts[0].measured_cost % plan.routing.conflict_cost
    usual = _usual_cost(plan) + SHARE_OF_MEASURES * measured / plan.slot_count
    loads = plan.routing.day_loads
    rates = loads[..., PER_MINUTE] * (loads[..., MEASURE] == Measure.WAITING)
    minute_of_waiting = float(rates.sum(axis=1).max())
    return max(usual, USUAL_WAIT * typical(plan.nodes["trip"]) * minute_of_waiting)
