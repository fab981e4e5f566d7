"""Chooses the settings for a problem, and their scale, by looking at a first plan."""

import numpy as np

from wsrp import Measure
from wsrp.kernels import MEASURE, PER_MINUTE
from wsrp_lns._numbers import typical
from wsrp_lns._routes.lookups import has_loads
from wsrp_lns._routes.model import RouteModel
from wsrp_lns._routes.state import State
from wsrp_lns._routes.tuning import LONG_ROUTES, USUAL, WITH_RULES, WITH_SHIFTS, Tuning
from wsrp_lns._settings import Settings

SLOTS_AT_USUAL_HEAT = 80
LEAST_HEAT, MOST_HEAT = 0.2, 4.0
"""A day with shifts is searched the hotter the smaller it is. The few good plans of a small one
lie far apart, and a large one has no steps to spare."""

MATCHED_TRIES = 6
"""Estimates miss what it costs to move a pair to another window. A small day can afford to try."""

LONG_ROUTE, LONG_ROUTE_OF_A_FLEET = 12, 8
"""Slots, on average. The workers of a fleet are all alike, so only nearness counts for them."""

SHORTEST_STRING, LONGEST_STRING = 6, 16
"""On long routes, strings are the longer the wider the windows are. Narrow ones order a route by
time, so that the stops of a long string lie far apart and have little to do with each other."""

SHARE_OF_MEASURES = 0.25
"""Of what they cost for each slot in the first plan, this much counts as usual too."""

USUAL_WAIT = 0.5
"""As a share of a usual trip. A change opens waits this long, even where a good plan has none."""

BLINK_WITH_GENERAL_TERMS = 0.25
"""Insertion knows nothing of such terms, so with those it strays more from the cheapest."""


def calibrated_tuning(model: RouteModel, settings: Settings) -> Tuning:
    """For the plan that the model has last completed, with its costs in the problem's units."""
    first_plan = model.last_completed
    tuning = _kind_of_problem(first_plan)
    unit, heat, longest_string = _usual_cost(first_plan), 1.0, tuning.longest_string
    if tuning is LONG_ROUTES:
        extra = _share_of_day_open(first_plan) * (LONGEST_STRING - SHORTEST_STRING)
        longest_string = SHORTEST_STRING + round(extra)
    if tuning is WITH_SHIFTS:
        unit = _usual_cost_with_shifts(first_plan)
        heat = min(max(LEAST_HEAT, SLOTS_AT_USUAL_HEAT / first_plan.slot_count), MOST_HEAT)
        if heat > 1 and first_plan.lookups.syncs["same_window"].any():
            tuning = tuning._replace(most_tries=MATCHED_TRIES, most_pair_tries=MATCHED_TRIES)
    costs = tuning.costs.times(unit)
    end_temperature = settings.end_heat * heat * costs.end_temperature
    start_temperature = max(settings.start_heat * heat * costs.start_temperature, end_temperature)
    return tuning._replace(
        costs=costs._replace(start_temperature=start_temperature, end_temperature=end_temperature),
        most_routes=settings.routes or tuning.most_routes,
        longest_string=settings.length or longest_string,
        blink_chance=BLINK_WITH_GENERAL_TERMS if model.has_python_terms else tuning.blink_chance,
    )


def _kind_of_problem(first_plan: State) -> Tuning:
    """The tuning that suits the problem's terms and the lengths of its routes."""
    routing = first_plan.routing
    has_runs = has_loads(routing) and np.isfinite(routing.routes["long_gap"]).any()
    if has_runs or len(routing.tallies.known):
        return WITH_RULES
    if first_plan.sliding or len(routing.spreads):
        return WITH_SHIFTS
    lengths = first_plan.routes["length"]
    is_a_fleet = (routing.assign == routing.assign[:, :1]).all()
    long_route = LONG_ROUTE_OF_A_FLEET if is_a_fleet else LONG_ROUTE
    is_long = lengths.sum() >= long_route * max(1, int(np.count_nonzero(lengths)))
    is_large = first_plan.slot_count > 3 * LONG_ROUTES.neighbours
    return LONG_ROUTES if is_long and is_large and not len(first_plan.lookups.syncs) else USUAL


def _share_of_day_open(plan: State) -> float:
    """For how much of the plan's working day a slot may start, on average."""
    opens = plan.routing.slots["earliest"]
    last_start = plan.nodes["start"][: plan.slot_count].max()
    closes = np.minimum(plan.lookups.due.max(axis=1), last_start)
    return float(np.maximum(closes - opens, 0).mean() / max(1.0, last_start - opens.min()))


def _usual_cost(plan: State) -> float:
    """What a slot's leg and choice of worker typically cost: the unit of temperature."""
    nodes = plan.nodes[: plan.slot_count]
    slots = np.flatnonzero(nodes["route"] >= 0)
    workers = nodes["route"][slots] // plan.routing.days
    above_cheapest = plan.routing.assign[slots, workers] - plan.lookups.facts["cheapest"][slots]
    return typical(nodes["leg"][slots] + above_cheapest)


def _usual_cost_with_shifts(plan: State) -> float:
    """`_usual_cost`, with a share of what the routes' measures cost."""
    # Breaches that pins force come in multiples of the conflict cost, and are not usual.
    measured: float = plan.measured[0].measured_cost % plan.routing.conflict_cost
    usual = _usual_cost(plan) + SHARE_OF_MEASURES * measured / plan.slot_count
    loads = plan.routing.day_loads
    rates = loads[..., PER_MINUTE] * (loads[..., MEASURE] == Measure.WAITING)
    minute_of_waiting = float(rates.sum(axis=1).max())
    return max(usual, USUAL_WAIT * typical(plan.nodes["trip"]) * minute_of_waiting)
