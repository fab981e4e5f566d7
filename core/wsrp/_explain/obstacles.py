"""What an obstacle is, and those that keep a worker from a visit on any plan at all."""

from __future__ import annotations

from typing import Literal

import attrs
import numpy as np

from wsrp._arrays import Flags
from wsrp._charges.assignment import AssignmentCharge
from wsrp._charges.load import MeasureCharge
from wsrp._cost.problem import Problem
from wsrp._cost.terms import Part
from wsrp._day.shapes import Measure
from wsrp._text import listed

Kind = Literal[
    "absent", "day_off", "skill", "excluded", "term", "length", "reach",
    "visits", "hours", "link", "rule",
]  # fmt: skip

LASTING: tuple[Kind, ...] = ("absent", "day_off", "skill", "excluded", "term", "length", "reach")
"""The kinds that no change to the other visits can remove."""

_AT_LEAST_THE_VISIT = (Measure.VISITING, Measure.BUSY, Measure.WORKED, Measure.DUTY)


@attrs.frozen
class Obstacle:
    """One thing in a worker's way. `message` follows their name, and names the other fields.

    `term` is the one that would be breached, where the kind does not tell.
    """

    kind: Kind
    message: str
    visits: tuple[str, ...] = ()
    skills: tuple[str, ...] = ()
    term: str | None = None

    @property
    def lasting(self) -> bool:
        """Whether it holds on every plan, and not just on this one."""
        return self.kind in LASTING


def lasting_obstacles(problem: Problem, slot: int) -> dict[int, list[Obstacle]]:
    """By worker, for those who have any. Being out of reach is left to `can_reach`."""
    forbidding = [part for part in problem._parts if part.forbids]
    bans = [
        (part.term.name, part.shape.table[slot] > 0)
        for part in forbidding
        if isinstance(part.shape, AssignmentCharge)
    ]
    found = {}
    for worker in np.flatnonzero(np.any([banned for _, banned in bans], axis=0)).tolist():
        terms = [name for name, banned in bans if banned[worker]]
        found[worker] = _standard_bans(problem, slot, worker) or [
            Obstacle("term", f"is ruled out by {name}", term=name) for name in terms
        ]
    too_long: dict[int, Obstacle] = {}
    for part in forbidding:
        for worker in np.flatnonzero(_exceeds_alone(problem, slot, part)).tolist():
            too_long.setdefault(worker, _too_long(problem, slot, part))
    for worker, obstacle in too_long.items():
        found.setdefault(worker, []).append(obstacle)
    return found


def _standard_bans(problem: Problem, slot: int, worker: int) -> list[Obstacle]:
    visit = problem.slots[slot]
    person = problem.workers[worker]
    day = problem.instance.day_name(visit.day) if problem.day_count > 1 else ""
    found = []
    if problem.away[visit.day, worker]:
        is_one_day = day and not problem.commitments.absent[worker]
        found.append(Obstacle("absent", f"is absent on {day}" if is_one_day else "is absent"))
    elif problem.absent_for[slot, worker]:
        found.append(Obstacle("absent", "is absent then"))
    elif not problem.working[visit.day, worker]:
        found.append(Obstacle("day_off", f"has {day or 'the day'} off"))
    if lacked := sorted(set(visit.skills) - set(person.skills)):
        found.append(Obstacle("skill", f"lacks {listed(lacked)}", skills=tuple(lacked)))
    if person.id in visit.excluded_workers:
        found.append(Obstacle("excluded", "is excluded from it"))
    elif problem.kept_off[slot, worker]:
        found.append(Obstacle("excluded", "was taken off it"))
    return found


def _exceeds_alone(problem: Problem, slot: int, part: Part) -> Flags:
    """For each worker, whether the visit by itself is over a limit that more could only pass."""
    load = part.shape
    if not (isinstance(load, MeasureCharge) and load.of in _AT_LEAST_THE_VISIT and not load.below):
        return np.zeros(problem.worker_count, dtype=bool)
    period = problem.day_of[slot] // (7 if load.per == "week" else 1)
    is_charged = (load.step[period] > 0) | (load.per_minute[period] > 0)
    return is_charged & (problem.duration[slot] > load.at[period])


def _too_long(problem: Problem, slot: int, part: Part) -> Obstacle:
    assert isinstance(part.shape, MeasureCharge)
    verb = "be on duty" if part.shape.of is Measure.DUTY else "work"
    words = f"may {verb} less than its {problem.duration[slot]:g} min in a {part.shape.per}"
    rule = "" if part.shape.of is Measure.VISITING else f" ({part.term.name})"
    return Obstacle("length", words + rule, term=part.term.name)
