"""The rules of time, and the measures of a route, as kernels.

The evaluator, the decoder and engines all call these. `_charges/routes.py` is their one twin in
plain NumPy, and a property test holds the two together.
"""

from __future__ import annotations

import numpy as np

from wsrp._arrays import SLACK, Floats, Ints
from wsrp._cost.ramps import ramp_cost
from wsrp._cost.routing import Routing
from wsrp._day.shapes import Measure
from wsrp._jit.lazy import kernel


@kernel(inline=True)
def within_hours(spans: Floats, worker: int, start: float, duration: float) -> bool:
    """Whether a visit lies inside one of a worker's, or a route's, `spans`."""
    for span in range(spans.shape[1]):
        if spans[worker, span, 0] <= start and start + duration <= spans[worker, span, 1]:
            return True
    return False


@kernel(inline=True)
def sets_off(routing: Routing, route: int, slot: int, free_from: float) -> float:
    """When a worker who is free from some time can leave for a slot: not before being told."""
    facts = routing.routes[route]
    if facts.now <= free_from:
        return free_from
    return max(free_from, routing.told[slot, facts.worker])


@kernel(inline=True)
def window_at(routing: Routing, slot: int, start: float) -> int:
    """The last of a slot's windows that has opened."""
    last = 0
    for window in range(1, routing.opens.shape[1]):
        last += routing.opens[slot, window] <= start
    return last


@kernel(inline=True)
def window_row(routing: Routing, slot: int, start: float) -> int:
    """The row of `late` and `worst` for that window."""
    return slot * routing.opens.shape[1] + window_at(routing, slot, start)


@kernel(inline=True)
def start_cost(routing: Routing, route: int, slot: int, start: float) -> float:
    """What a flexible slot is charged for its start: for lateness, hours and absences."""
    cost = ramp_cost(routing.late, window_row(routing, slot, start), start)
    duration = routing.slots[slot].duration
    if within_hours(routing.spans, route, start, duration):
        return cost
    cost += routing.hours_cost
    absences = routing.absences
    for index in range(absences.shape[1]):
        if absences[route, index, 0] < start + duration and start < absences[route, index, 1]:
            return cost + routing.absence_cost
    return cost


@kernel(inline=True)
def lunch_fits(
    routing: Routing, route: int, free_from: float, trip: float, next_start: float
) -> bool:
    """Whether the route's lunch fits between two visits, before the trip or after it."""
    facts = routing.routes[route]
    before_trip = max(free_from, facts.lunch_from) + facts.lunch_minutes
    after_trip = max(free_from + trip, facts.lunch_from) + facts.lunch_minutes
    fits_before_trip = before_trip <= min(facts.lunch_until, next_start - trip) + SLACK
    if fits_before_trip and not facts.lunch_before_visit:
        return True
    return after_trip <= min(facts.lunch_until, next_start) + SLACK


@kernel
def measure_route(
    routing: Routing, route: int, slots: Ints, starts: Floats, measures: Floats
) -> None:
    """Fill `measures[route]`, but for `REST`, from the route's slots in order and their starts."""
    facts = routing.routes[route]
    result = measures[route]
    for measure in range(Measure.FIRST_START.value):
        result[measure] = 0.0
    if len(slots) == 0:
        _measure_day_at_home(routing, route, result)
        return
    minutes = routing.minutes[facts.mode]
    lunch_due = facts.lunch_minutes > 0
    visit = routing.slots[slots[0]]
    trip_out = minutes[facts.site, visit.site]
    visiting = visit.duration
    travelling = waiting = longest_wait = own_time = 0.0
    runs = 1
    long_stretches = 0
    stretch_began = starts[0]
    stretch_visits = 1
    end = starts[0] + visit.duration
    for place in range(1, len(slots)):
        following = routing.slots[slots[place]]
        trip = minutes[visit.site, following.site]
        gap = starts[place] - end - trip
        lunch = 0.0
        if lunch_due and lunch_fits(routing, route, end, trip, starts[place]):
            lunch = facts.lunch_minutes
            lunch_due = False
        if gap > facts.long_gap + SLACK:
            runs += 1
            own_time += trip
        else:
            waiting += max(0.0, gap - lunch)
            longest_wait = max(longest_wait, gap - lunch)
        if gap >= facts.min_break - SLACK:
            long_stretches += stretch_visits > 1 and end - stretch_began > facts.max_stretch + SLACK
            stretch_began = starts[place]
            stretch_visits = 0
        stretch_visits += 1
        travelling += trip
        visit = following
        visiting += visit.duration
        end = starts[place] + visit.duration
    long_stretches += stretch_visits > 1 and end - stretch_began > facts.max_stretch + SLACK
    result[Measure.VISITING] = visiting
    result[Measure.TRAVELLING] = travelling
    result[Measure.WAITING] = waiting
    result[Measure.WORKED] = visiting + travelling - own_time + waiting
    result[Measure.DUTY] = end - starts[0]
    result[Measure.RUNS] = runs
    result[Measure.LONG_STRETCHES] = long_stretches
    result[Measure.LONGEST_WAIT] = longest_wait
    result[Measure.MISSED_LUNCH] = lunch_due
    result[Measure.DAYS] = 1.0
    result[Measure.FIRST_START] = starts[0]
    result[Measure.LAST_END] = end
    _measure_ends(routing, route, trip_out, minutes[visit.site, facts.site], result)


@kernel(inline=True)
def _measure_day_at_home(routing: Routing, route: int, result: Floats) -> None:
    facts = routing.routes[route]
    shift = facts.latest_return - facts.departure
    result[Measure.IDLE] = shift if shift < np.inf else 0.0
    result[Measure.MISSED_LUNCH] = facts.lunch_on_route and facts.lunch_minutes > 0
    result[Measure.FIRST_START] = np.nan
    result[Measure.LAST_END] = np.nan


@kernel(inline=True)
def _measure_ends(
    routing: Routing, route: int, trip_out: float, trip_back: float, result: Floats
) -> None:
    """Add what lies before the first visit and after the last, where lunch may be taken too."""
    facts = routing.routes[route]
    first_start = result[Measure.FIRST_START]
    last_end = result[Measure.LAST_END]
    leaves = first_start - trip_out
    returns = last_end + trip_back
    first_wait = leaves - facts.departure if facts.leaves_at_once else 0.0
    lunch = facts.lunch_minutes
    if result[Measure.MISSED_LUNCH]:
        on_route = facts.lunch_on_route
        # On the route means at its first or last stop, and with no wait for the window to open.
        early_lunch = max(facts.departure + trip_out * on_route, facts.lunch_from)
        late_lunch = max(last_end, facts.lunch_from)
        early_limit = min(facts.lunch_until, first_start if on_route else leaves)
        may_lunch_late = late_lunch <= last_end + SLACK or not on_route
        may_lunch_late &= not facts.lunch_before_visit
        if early_lunch + lunch <= early_limit + SLACK:
            result[Measure.MISSED_LUNCH] = 0.0
            first_wait -= lunch
        elif may_lunch_late and late_lunch + lunch <= facts.lunch_until + SLACK:
            result[Measure.MISSED_LUNCH] = 0.0
            returns += lunch * on_route
        else:
            lunch = 0.0
    if first_wait > 0:
        result[Measure.WAITING] += first_wait
        result[Measure.WORKED] += first_wait
        result[Measure.LONGEST_WAIT] = max(result[Measure.LONGEST_WAIT], first_wait)
    busy = result[Measure.VISITING] + result[Measure.TRAVELLING] + trip_out + trip_back
    result[Measure.BUSY] = busy
    result[Measure.OVERTIME] = max(0.0, returns - facts.latest_return)
    shift = max(returns, facts.latest_return) - facts.departure
    if shift < np.inf:
        result[Measure.IDLE] = max(0.0, shift - busy - lunch)
