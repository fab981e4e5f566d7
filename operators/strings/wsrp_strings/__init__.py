"""A ruin of strings of stops, after Christiaens and Vanden Berghe's string removal."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Floats, Ints

ROUTES = wsrp.Parameter("routes", 4, "The most strings in a step", minimum=1, maximum=30)
LENGTH = wsrp.Parameter("length", 4, "The most stops in a string", minimum=1, maximum=30)

NEIGHBOURS = 24
"""How many are kept for each slot."""

REACH = 250
"""They are sought among this many slots before it and after it, so that a week needs no table."""

_neighbours: WeakKeyDictionary[wsrp.Problem, Ints] = WeakKeyDictionary()


def strings(
    workers: Ints,
    starts: Floats,
    count: int,
    rng: Generator,
    problem: wsrp.Problem,
    *,
    routes: int,
    length: int,
) -> Ints:
    """Takes strings of stops out of routes that pass near each other"""
    centres = _close_slots(problem, count, routes, rng)  # [step, string]

    # Lay all the routes end to end. An empty slot counts as a route of its own.
    slots = np.arange(problem.slot_count)
    route_of = np.where(workers >= 0, workers * problem.day_count + problem.day_of, -1 - slots)
    stops = np.lexsort((starts, route_of))
    place_of = np.argsort(stops)
    route_begin = np.searchsorted(route_of[stops], route_of, side="left")
    route_end = np.searchsorted(route_of[stops], route_of, side="right")

    # A string holds its centre, and is cut off at the ends of that slot's route.
    lengths = rng.integers(1, length + 1, size=centres.shape)
    begins = place_of[centres] - (rng.random(centres.shape) * lengths).astype(int)
    ends = np.minimum(begins + lengths, route_end[centres])
    begins = np.maximum(begins, route_begin[centres])
    is_used = np.arange(routes) <= rng.integers(routes, size=(count, 1))
    ends = np.where(is_used, ends, begins)

    places = begins[:, :, None] + np.arange(length)  # [step, string, stop]
    taken = np.where(places < ends[:, :, None], stops.take(places, mode="clip"), wsrp.Ruin.NOTHING)
    return taken.reshape(count, -1)


def _close_slots(problem: wsrp.Problem, count: int, width: int, rng: Generator) -> Ints:
    """Rows of a random slot and some of its neighbours, of which the nearer are the likelier."""
    if problem not in _neighbours:
        _neighbours[problem] = _find_neighbours(problem)
    neighbours = _neighbours[problem]
    seeds = rng.integers(problem.slot_count, size=(count, 1))
    ranks = (rng.random((count, width - 1)) ** 1.5 * neighbours.shape[1]).astype(int)
    return np.hstack([seeds, neighbours[seeds, ranks]])


def _find_neighbours(problem: wsrp.Problem) -> Ints:
    """For each slot, those of its day that are nearest in place and in when they may start."""
    earliest = problem.start
    latest = np.where(problem.flexible, problem.latest_on_time.max(axis=1), earliest)
    neighbours = np.empty((problem.slot_count, min(NEIGHBOURS, problem.slot_count)), np.int32)
    for first in range(0, problem.slot_count, REACH):
        slots = np.arange(first, min(first + REACH, problem.slot_count))[:, None]
        others = np.arange(max(0, first - REACH), min(first + 2 * REACH, problem.slot_count))
        gap = np.maximum(earliest[others] - latest[slots], earliest[slots] - latest[others])
        apart = problem.minutes_between(problem.place[slots], problem.place[others])
        apart = apart + np.maximum(gap, 0)
        apart[(problem.day_of[slots] != problem.day_of[others]) | (slots == others)] = np.inf
        nearest = np.argsort(apart, axis=1, kind="stable")[:, :NEIGHBOURS]
        # On a day with too few slots, the slot itself fills its row up.
        is_neighbour = np.isfinite(np.take_along_axis(apart, nearest, axis=1))
        neighbours[slots[:, 0]] = np.where(is_neighbour, others[nearest], slots)
    return neighbours


@wsrp.hookimpl
def wsrp_ruins() -> list[wsrp.Ruin]:
    return [wsrp.Ruin("strings", strings, parameters=(ROUTES, LENGTH))]
