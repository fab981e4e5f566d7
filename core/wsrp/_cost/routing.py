"""The whole weighted cost but for `General` terms, in tables that stay small for a week.

Trips are looked up by site. The slots at one place share a site, as do the routes with one
home and end. Only a `Legs` term makes each slot, and each worker's home, a site of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats, Records, frozen, records, row_blocks
from wsrp._charges.load import MeasureCharge
from wsrp._charges.spread import SpreadCharge
from wsrp._charges.tally import TallyCharge
from wsrp._charges.travel import LegsCharge, TripsCharge
from wsrp._cost import ramps
from wsrp._cost.quantities import Quantities, compile_quantities
from wsrp._cost.slot_costs import SlotCosts, earliest_starts, start_ramps
from wsrp._cost.tallies import Tallies, compile_tallies
from wsrp._cost.terms import Part, of_kind, rule_cost
from wsrp._day.day import Day
from wsrp._day.shapes import Measure, Rule
from wsrp._defaults import FORBIDDING_FACTOR

LARGEST, STD, DEVIATION = range(3)
"""What a spread is `by`."""


class Routing(NamedTuple):
    """A route is one worker's day, and has the number `worker × days + day`.

    docs/plugins.md lists the fields of the records. Ramps are as in `Costs.load`, with the
    `Measure` that they price as a fifth number.
    """

    slots: Records
    routes: Records
    days: int
    minutes: Floats  # [mode, site, next site]
    legs: Floats  # [mode, site, next site]
    assign: Floats  # [slot, worker]; for a fixed slot, with the cost of its start
    unassigned: Floats  # [slot]
    had: Flags  # [slot, worker]: they knew of it before `now`
    spans: Floats  # [route, span]: (from, to), padded by repeats; (-inf, inf) if none
    opens: Floats  # [slot, window]: -inf for the first, and padded with inf
    late: Floats  # [slot × windows + window, ramp]
    worst: Floats  # the same, but only each ramp's largest charge counts
    day_loads: Floats  # [route, ramp]
    rest_loads: Floats  # [route, ramp]
    week_loads: Floats  # [worker × weeks + week, ramp]
    spreads: Records
    compared: Flags  # [spread, route]
    tallies: Tallies
    conflict_cost: float  # of arriving too late
    hours_cost: float  # of a slot outside its worker's spans
    link_cost: float  # of a broken link
    told: Floats  # [slot, worker]: they cannot set off for it sooner; empty if there is no time now
    absences: Floats  # [route, absence]: (from, to), padded with 0; `spans` leave these out
    absence_cost: float  # of a slot that overlaps one
    quantities: Quantities


def compile_routing(day: Day, parts: Sequence[Part], slot_costs: SlotCosts) -> Routing:
    timetable = day._timetable
    slots, routes = timetable.slots.copy(), timetable.routes.copy()
    slots["earliest"] = earliest_starts(day, parts)
    modes, routes["mode"] = np.unique(routes["mode"], return_inverse=True)
    minutes, legs = _trip_tables(day, parts, slots, routes, modes.tolist())
    day_loads, rest_loads, week_loads = _loads(day, parts)
    spreads, compared = _spreads(day, parts)
    late, worst = start_ramps(day, parts)
    return Routing(
        slots=frozen(slots, slots.dtype),
        routes=frozen(routes, routes.dtype),
        days=day.day_count,
        minutes=minutes,
        legs=legs,
        assign=slot_costs.assign,
        unassigned=slot_costs.unassigned,
        had=day.commitments.had,
        spans=timetable.open_spans,
        opens=timetable.opens,
        late=late,
        worst=worst,
        day_loads=day_loads,
        rest_loads=rest_loads,
        week_loads=week_loads,
        spreads=spreads,
        compared=compared,
        tallies=weighted_tallies(day, parts),
        conflict_cost=rule_cost(parts, Rule.ON_TIME),
        hours_cost=rule_cost(parts, Rule.WITHIN_HOURS),
        link_cost=rule_cost(parts, Rule.LINKED),
        told=day._told,
        absences=timetable.absences,
        absence_cost=rule_cost(parts, Rule.PRESENT),
        quantities=compile_quantities(day, parts),
    )


def weighted_tallies(day: Day, parts: Sequence[Part]) -> Tallies:
    weighted = [(groups, weight) for groups, weight, _ in of_kind(parts, TallyCharge) if weight]
    return compile_tallies(day, weighted)


def _trip_tables(
    day: Day, parts: Sequence[Part], slots: Records, routes: Records, modes: list[int]
) -> tuple[Floats, Floats]:
    """Give slots and routes their sites, and return the minutes and costs between sites."""
    dense = [(legs, weight) for legs, weight, _ in of_kind(parts, LegsCharge) if weight]
    if dense:
        places, slots["site"] = day.place, np.arange(day.slot_count)
    else:
        places, slots["site"] = np.unique(day.place, return_inverse=True)
    keys = np.stack([routes["home"], routes["end"], routes["worker"] * bool(dense)], axis=1)
    homes, home_of = np.unique(keys, axis=0, return_inverse=True)
    routes["site"] = len(places) + home_of.ravel()
    origins = np.concatenate([places, homes[:, 0]])
    destinations = np.concatenate([places, homes[:, 1]])
    is_home = np.arange(len(origins)) >= len(places)

    minutes, costs = np.zeros((2, len(modes), len(origins), len(origins)))
    for index, mode in enumerate(modes):
        for rows in row_blocks(len(origins), len(origins)):
            ends = origins[rows, None], destinations
            minutes[index, rows] = day._travel.minutes(*ends, mode)
            for trips, weight, _ in of_kind(parts, TripsCharge):
                counted = trips.home | ~(is_home[rows, None] | is_home)
                costs[index, rows] += weight * counted * trips.measurer(day)(*ends, mode)
    visits, workers = slice(len(places)), homes[:, 2]
    for legs, weight in dense:
        costs[:, visits, visits] += weight * legs.between
        costs[:, len(places) :, visits] += weight * legs.first[:, workers].T
        costs[:, visits, len(places) :] += weight * legs.last[:, workers]
    for table in (minutes, costs):
        table[:, len(places) :, len(places) :] = 0  # an idle worker travels nowhere
    return frozen(minutes), frozen(costs)


def _loads(day: Day, parts: Sequence[Part]) -> tuple[Floats, Floats, Floats]:
    """The ramps on a route's own measures, on the rest before it, and on a week's sums."""
    by_day, by_rest, by_week = (
        list[ramps.Weighted](),
        list[ramps.Weighted](),
        list[ramps.Weighted](),
    )
    for load, weight, _ in of_kind(parts, MeasureCharge):
        if not (weight and load.can_charge):
            continue
        if load.of is Measure.REST:
            by_rest.append((load, weight))
        elif load.per == "day" or day.day_count == 1:
            by_day.append((load, weight))
        else:
            by_week.append((load, weight))
    days = day.day_count, day.worker_count
    weeks = -(-day.day_count // 7), day.worker_count
    return (
        ramps.stack(by_day, days, transposed=True),
        ramps.stack(by_rest, days, transposed=True),
        ramps.stack(by_week, weeks, transposed=True),
    )


def _spreads(day: Day, parts: Sequence[Part]) -> tuple[Records, Flags]:
    weighted = [(spread, weight) for spread, weight, _ in of_kind(parts, SpreadCharge) if weight]
    table = records(len(weighted), weight=float, of=np.int32, by=np.int32, days=np.int32)
    compared = np.empty((len(weighted), day.worker_count, day.day_count), dtype=bool)
    for index, (spread, weight) in enumerate(weighted):
        by = {"largest": LARGEST, "std": STD, "deviation": DEVIATION}[spread.by]
        days_summed = 1 if spread.per == "day" else day.day_count
        table[index] = weight, spread.of, by, days_summed
        compared[index].T[:] = spread.among
    flat = compared.reshape(len(weighted), day.worker_count * day.day_count)
    return frozen(table, table.dtype), frozen(flat, bool)


def strict_parts(parts: Sequence[Part], unassigned: Floats) -> list[Part]:
    """The parts, with those that forbid weighing more than any saving from breaching them."""
    weights = [part.weight for part in parts if not part.forbids]
    forbidden = FORBIDDING_FACTOR * max(1.0, unassigned.max(initial=0), *weights)
    return [Part(p.term, forbidden, p.shape.strict()) if p.forbids else p for p in parts]
