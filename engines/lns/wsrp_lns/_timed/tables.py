"""What the timed search reads, beside the graph."""

from typing import NamedTuple

import numpy as np

import wsrp
from wsrp import Flags, Floats, Ints
from wsrp_lns._graph import AT, Graph

MOST_NEIGHBOURS = 64
TIME_WEIGHT = 0.4
"""In choosing neighbours: minutes of a round trip that a minute between windows counts for."""


class Ties(NamedTuple):
    """How the slots of one visit, or of two linked ones, bound each other's start.

    A slot's ties are those from `begin[slot]` to `begin[slot + 1]`.
    """

    begin: Ints
    other: Ints  # [tie]
    ahead: Floats  # [tie]: the other starts at least this long after the slot
    behind: Floats  # [tie]: the slot starts at least this long after the other
    apart: Flags  # [tie]: no worker makes both


class Tables(NamedTuple):
    gaps: Floats  # [node, next node]: the least time between their starts; a home's is 0
    earliest: Floats  # [slot]
    flexible: Flags  # [slot]
    due: Floats  # [slot]: no start up to this is charged as late
    late: Floats  # as in wsrp.kernels.Schedule, like the next three
    worst: Floats
    spans: Floats
    hours_cost: float
    has_spans: bool
    rewards_minutes: bool  # some worker may cost less with more minutes
    gain: Floats  # [slot]: about the most that staffing it saves
    ties: Ties
    candidates: Ints  # [slot, rank]: every worker, cheapest assignment first
    neighbours: Ints  # [slot, rank]: slots near it in place and time


def build_tables(problem: wsrp.Problem, graph: Graph) -> Tables:
    schedule, slots = problem.schedule, problem.slot_count
    gaps = np.full(graph.legs.shape, -np.inf)
    gaps[:slots, :slots] = schedule.duration[:, None] + schedule.travel
    gaps[slots:, :slots] = schedule.from_home.T
    due = np.concatenate([schedule.late, schedule.worst], axis=1)[:, :, AT].min(1, initial=np.inf)
    nearness = graph.assign + 1e-9 * (problem.costs.first + problem.costs.last)
    return Tables(
        gaps=gaps,
        earliest=schedule.earliest,
        flexible=schedule.flexible,
        due=due,
        late=schedule.late,
        worst=schedule.worst,
        spans=schedule.spans,
        hours_cost=schedule.hours_cost,
        has_spans=bool(schedule.hours_cost and np.isfinite(schedule.spans).any()),
        rewards_minutes=bool(graph.has_load.any()),
        gain=np.maximum(0, graph.unassigned - graph.assign.min(axis=1) + problem.costs.idle.max()),
        ties=_ties(problem),
        candidates=np.argsort(nearness, axis=1, kind="stable").astype(np.int32),
        neighbours=_neighbours(problem, due),
    )


def _ties(problem: wsrp.Problem) -> Ties:
    schedule = problem.schedule
    ties: list[tuple[int, int, float, float, bool]] = []
    for slot in range(problem.slot_count):
        lead, link = int(schedule.lead[slot]), int(schedule.link[slot])
        siblings = range(lead, lead + schedule.size[slot])
        ties += [(slot, other, 0.0, 0.0, True) for other in siblings if other != slot]
        least, most, apart = (
            schedule.min_gap[slot],
            schedule.max_gap[slot],
            schedule.other_worker[slot],
        )
        for other in range(link, link + schedule.size[link] if link >= 0 else link):
            ties += [(other, slot, least, -most, apart), (slot, other, -most, least, apart)]
    owners, others, ahead, behind, parted = np.array(sorted(ties), float).reshape(-1, 5).T
    begin = np.searchsorted(owners, np.arange(problem.slot_count + 1)).astype(np.int32)
    return Ties(begin, others.astype(np.int32), ahead.copy(), behind.copy(), parted.astype(bool))


def _neighbours(problem: wsrp.Problem, due: Floats) -> Ints:
    schedule = problem.schedule
    latest = np.where(schedule.flexible, np.maximum(due, schedule.earliest), schedule.earliest)
    middle = (
        schedule.earliest + np.minimum(latest, (schedule.earliest + schedule.duration).max())
    ) / 2
    remoteness = (
        schedule.travel + schedule.travel.T + TIME_WEIGHT * np.abs(middle[:, None] - middle)
    )
    np.fill_diagonal(remoteness, -np.inf)
    count = min(MOST_NEIGHBOURS, len(middle))
    nearest = np.sort(np.argpartition(remoteness, count - 1)[:, :count])
    ranks = np.argsort(np.take_along_axis(remoteness, nearest, axis=1), kind="stable")
    return np.take_along_axis(nearest, ranks, axis=1).astype(np.int32)
