"""Where to look for a slot's place: the routes that could take it, and the slots near it."""

from typing import Any

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import AT, PER_MINUTE, SIDE, STEP, Records, Routing, records, row_blocks

MOST_NEIGHBOURS = 64

HOME_WEIGHT = 0.25
"""In ranking workers: the share of the trips from and to home that a slot may add."""


def list_candidates(
    problem: wsrp.Problem, routing: Routing, facts: Records, teams: Ints
) -> Records:
    """Also fills in the `facts` about them: `gain`, `cheapest`, `too_dear` and their bounds."""
    team_gains = np.concatenate([[0], np.cumsum(routing.unassigned[teams])])
    most_gain = team_gains[facts["end_member"]] - team_gains[facts["first_member"]]
    tallies = routing.tallies.costs
    most_gain += _most_saved_by_loads(routing) + tallies[tallies < routing.conflict_cost].max(
        initial=0
    )
    cheapest = facts["cheapest"] = routing.assign.min(axis=1)
    facts["too_dear"] = np.minimum(
        most_gain - min(0, routing.legs.min()) * 2, routing.conflict_cost
    )
    facts["gain"] = np.maximum(0, routing.unassigned - cheapest)

    alike = _alike_routes(routing)
    workers = np.arange(problem.worker_count)
    lists = []
    for slots in row_blocks(problem.slot_count, problem.worker_count):
        routes = workers * routing.days + routing.slots["day"][slots, None]
        modes, homes = routing.routes["mode"][routes], routing.routes["site"][routes]
        sites = routing.slots["site"][slots, None]
        commute = routing.legs[modes, homes, sites] + routing.legs[modes, sites, homes]
        assign = routing.assign[slots]
        is_holder = workers == problem.commitments.workers[slots, None]
        allowed = np.where(
            facts["held"][slots, None], is_holder, assign < facts["too_dear"][slots, None]
        )
        ranks = np.lexsort((alike[routes], assign + HOME_WEIGHT * commute))
        rows, columns = np.nonzero(np.take_along_axis(allowed, ranks, axis=1))
        listed = records(len(rows), assign=float, route=np.int32, alike=np.int32)
        listed["assign"] = assign[rows, ranks[rows, columns]]
        listed["route"] = routes[rows, ranks[rows, columns]]
        listed["alike"] = alike[listed["route"]]
        lists.append(listed)
        facts["end_candidate"][slots] = allowed.sum(axis=1)
    counts = facts["end_candidate"].copy()
    facts["end_candidate"] = np.cumsum(counts)
    facts["first_candidate"] = facts["end_candidate"] - counts
    return np.concatenate(lists, dtype=lists[0].dtype)


def _most_saved_by_loads(routing: Routing) -> float:
    """No less than one slot can save in costs on measures, such as a worker's short hours."""
    longest = routing.slots["duration"].max() + 2 * routing.minutes.max()
    most = 2 * longest * routing.spreads["weight"].sum()
    for loads in (routing.day_loads, routing.week_loads):
        soft = np.abs(loads[..., STEP]) < routing.conflict_cost
        can_fall = soft & ((loads[..., SIDE] < 0) | (loads[..., AT] <= 0) | (loads[..., STEP] < 0))
        can_fall |= loads[..., PER_MINUTE] < 0
        saved = np.abs(loads[..., STEP]) + np.abs(loads[..., PER_MINUTE]) * longest
        most += (saved * can_fall).sum(axis=1).max(initial=0)
    ramps, largest = routing.quantities.ramps, routing.quantities.amounts.max(axis=0, initial=0)
    saved = np.abs(ramps[..., STEP]) + np.abs(ramps[..., PER_MINUTE]) * largest
    can_fall = (ramps[..., SIDE] < 0) | (ramps[..., STEP] < 0) | (ramps[..., PER_MINUTE] < 0)
    return float(most + (saved * can_fall).sum(axis=1).max(initial=0))


def _alike_routes(routing: Routing) -> Ints:
    """For each route, the first that is the same to the search while both are empty."""
    numbers = np.arange(len(routing.routes), dtype=np.int32)
    tells_workers_apart = routing.tallies.known.any() or not routing.compared.all()
    if routing.days > 1 or tells_workers_apart or np.isfinite(routing.routes["now"]).any():
        return numbers
    facts = routing.routes.copy()
    facts["worker"] = 0
    first: dict[tuple[object, ...], int] = {}
    for route in range(len(numbers)):
        tables: tuple[Any, ...] = (
            routing.assign[:, route],
            routing.spans[route],
            routing.day_loads[route],
        )
        tables += (routing.quantities.ramps[route],)
        key = repr(facts[route].tolist()), hash(b"".join(table.tobytes() for table in tables))
        numbers[route] = first.setdefault(key, route)
    return numbers


def list_neighbours(routing: Routing, due: Floats, time_weight: float) -> Ints:
    """Each slot's first neighbour is itself."""
    slots = routing.slots
    earliest = slots["earliest"]
    latest = np.maximum(earliest, due.max(axis=1))
    neighbours = np.full((len(slots), MOST_NEIGHBOURS), -1, dtype=np.int32)
    minutes = routing.minutes[0]
    for day in range(routing.days):
        today = np.flatnonzero(slots["day"] == day).astype(np.int32)
        count = min(MOST_NEIGHBOURS, len(today))
        for block in row_blocks(len(today), len(today)):
            rows = today[block]
            ours, theirs = slots["site"][rows, None], slots["site"][today]
            remoteness = minutes[ours, theirs] + minutes[theirs, ours]
            apart = np.maximum(
                earliest[rows, None] - latest[today], earliest[today] - latest[rows, None]
            )
            remoteness += time_weight * np.maximum(apart, 0)
            remoteness[rows[:, None] == today] = -np.inf
            nearest = np.sort(np.argpartition(remoteness, count - 1)[:, :count])
            ranks = np.argsort(np.take_along_axis(remoteness, nearest, axis=1), kind="stable")
            neighbours[rows, :count] = today[np.take_along_axis(nearest, ranks, axis=1)]
    return neighbours
