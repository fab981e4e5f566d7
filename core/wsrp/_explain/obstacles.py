"""What keeps a worker from a visit on any plan at all."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

import attrs
import numpy as np

from wsrp._cost.problem import Problem
from wsrp._day.shapes import Assignment
from wsrp._defaults import FORBIDDING_GROUPS
from wsrp._text import listed

Kind = Literal["absent", "skill", "excluded", "term", "length", "reach", "visits", "hours", "link"]

LASTING: tuple[Kind, ...] = ("absent", "skill", "excluded", "term", "length", "reach")
"""The kinds that no change to the other visits can remove."""


@attrs.frozen
class Obstacle:
    """One thing in a worker's way. `message` follows their name, and names the other fields."""

    kind: Kind
    message: str
    visits: tuple[str, ...] = ()
    skills: tuple[str, ...] = ()

    @property
    def lasting(self) -> bool:
        """Whether it holds on every plan, and not just on this one."""
        return self.kind in LASTING


def lasting_obstacles(problem: Problem, slot: int, worker: int) -> Iterator[Obstacle]:
    visit = problem.slots[slot]
    if not problem.limits.allowed[slot, worker]:
        yield from _bans(problem, slot, worker)
    if visit.duration > problem.limits.max_minutes[worker]:
        yield Obstacle("length", f"may work less than its {visit.duration:g} min in a day")
    if not _can_reach(problem, slot, worker):
        yield Obstacle("reach", "cannot get there in time")


def _bans(problem: Problem, slot: int, worker: int) -> list[Obstacle]:
    visit, person = problem.slots[slot], problem.workers[worker]
    found = []
    if problem.commitments.absent[worker]:
        found.append(Obstacle("absent", "is absent"))
    if lacked := sorted(set(visit.skills) - set(person.skills)):
        found.append(Obstacle("skill", f"lacks {listed(lacked)}", skills=tuple(lacked)))
    if person.id in visit.excluded_workers:
        found.append(Obstacle("excluded", "is excluded from it"))
    return found or [
        Obstacle("term", f"is ruled out by {part.term.name}")
        for part in problem._parts
        if part.term.group in FORBIDDING_GROUPS
        and isinstance(part.shape, Assignment)
        and part.shape.table[slot, worker] > 0
    ]


def _can_reach(problem: Problem, slot: int, worker: int) -> bool:
    """By any chain of visits, since a matrix may make the way round quicker than the direct one."""
    limits = problem.limits
    if limits.opens[slot, worker]:
        return True
    unseen, frontier = limits.allowed[:, worker].copy(), np.array([slot])
    while len(frontier):
        unseen[frontier] = False
        frontier = np.flatnonzero(unseen & limits.follows[:, frontier].any(axis=1))
        if limits.opens[frontier, worker].any():
            return True
    return False
