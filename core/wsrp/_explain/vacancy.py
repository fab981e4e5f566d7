"""One visit, taken out of a plan: the starts that its windows and links leave it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from wsrp._arrays import Flags, Floats
from wsrp._charges.rules import Start, breaks_link
from wsrp._cost.slot_costs import earliest_starts
from wsrp._day.day import Day
from wsrp._model.plan import ROUNDING_SLACK
from wsrp._score.score import Score


class Link(NamedTuple):
    """A staffed visit that is linked to ours."""

    day: Day
    visit: str
    start: Start
    team: list[int]
    own_slot: int
    is_followed: bool  # ours is the visit that names the link

    @property
    def follower(self) -> Any:
        """The timetable's record of the visit that names the link."""
        return self.day._timetable.slots[self.own_slot if self.is_followed else self.start.slot]

    @property
    def allowed_starts(self) -> tuple[float, float]:
        sign = 1 if self.is_followed else -1
        gaps = self.follower.min_gap, self.follower.max_gap
        first, last = sorted(float(self.start.time + sign * gap) for gap in gaps)
        if self.follower.same_window:
            opens = [*self.day._timetable.opens[self.own_slot].tolist(), math.inf]
            window = self.start.window(self.day)
            return max(first, opens[window]), min(last, opens[window + 1] - ROUNDING_SLACK)
        return first, last

    def is_broken(self, starts: Any, shares_a_worker: Any = False) -> Flags:
        own = Start(self.own_slot, starts)
        follower, leader = (own, self.start) if self.is_followed else (self.start, own)
        return breaks_link(self.day, follower, leader, shares_a_worker)


class Vacancy:
    """Every other visit stays as it is planned, and so does any other worker of this one.

    `seats` are the slots in question: the empty ones, or else those whose worker could change.
    `earliest` to `latest` are the starts, late ones too, that keep its links. `on_time` lists
    the ranges of those that are not late.
    """

    def __init__(self, score: Score, visit: str) -> None:
        problem = score.problem
        self.score = score
        self.slots = problem.slots_of[visit]
        self.visit = problem.slots[self.slots.start]
        self.team: list[int] = [w for w in score.workers[self.slots].tolist() if w >= 0]
        changeable = [slot for slot in self.slots if not problem.commitments.held[slot]]
        self.empty_seats = [slot for slot in changeable if score.workers[slot] < 0]
        self.seats = self.empty_seats or changeable
        self.slot = self.seats[0] if self.seats else self.slots.start
        self.planned_start = float(score.starts[self.slot])
        self.slack = float(problem._timetable.slots["slack"][self.slot])
        self.links = list(self._links())
        self.is_tied_to_team = bool(self.team) and len(self.slots) > 1
        self.can_move = bool(problem.flexible[self.slot]) and not self.is_tied_to_team
        self.earliest, self.latest = self._range()
        self.on_time = self._on_time() if self.keeps_its_links else []

    @property
    def keeps_its_links(self) -> bool:
        return self.earliest <= self.latest

    def is_on_time(self, starts: Floats) -> Flags:
        inside = np.zeros(len(starts), dtype=bool)
        for first, last in self.on_time:
            inside |= (first <= starts) & (starts <= last)
        return inside

    def minutes_late(self, start: float) -> float:
        """Past the end of the window in which a start falls."""
        if not self.can_move:
            return 0.0
        closes = self.score.problem.latest_on_time[self.slot, self._window_of(start)]
        return max(0.0, start - float(closes))

    def _links(self) -> Iterator[Link]:
        score = self.score
        facts = score.problem._timetable.slots
        lead = self.slots.start
        followers = np.unique(facts["lead"][facts["link"] == lead]).tolist()
        pairs = [(follower, lead) for follower in followers]
        if facts[lead].link >= 0:
            pairs.append((lead, int(facts[lead].link)))
        for follower, leader in pairs:
            other = leader if follower == lead else follower
            visit = score.problem.slots[other].id
            team = [w for w in score.workers[score.problem.slots_of[visit]].tolist() if w >= 0]
            if team:
                start = Start(other, float(score.starts[other]))
                yield Link(score.problem, visit, start, team, lead, follower == lead)

    def _range(self) -> tuple[float, float]:
        if not self.can_move:
            start = np.float64(self.planned_start)
            is_broken = any(link.is_broken(start) for link in self.links)
            return self.planned_start, -math.inf if is_broken else self.planned_start
        problem = self.score.problem
        earliest = float(earliest_starts(problem, problem._parts)[self.slot])
        latest = math.inf
        for link in self.links:
            first, last = link.allowed_starts
            earliest = max(earliest, first)
            latest = min(latest, last)
        if latest < earliest <= latest + self.slack:
            latest = earliest
        return earliest, latest

    def _on_time(self) -> list[tuple[float, float]]:
        if not self.can_move:
            return [(self.earliest, self.latest)]
        problem = self.score.problem
        opens = problem._timetable.opens[self.slot]
        closes = problem.latest_on_time[self.slot].copy()
        # No worker is to blame for lateness that a link forces, or that the plan has already.
        for start in (self.earliest, self.planned_start if self.team else self.earliest):
            window = self._window_of(start)
            closes[window] = max(closes[window], start)
        firsts = np.maximum(opens, self.earliest).tolist()
        lasts = np.minimum(closes, self.latest).tolist()
        return [(first, last) for first, last in zip(firsts, lasts, strict=True) if first <= last]

    def _window_of(self, start: float) -> int:
        return int(Start(self.slot, start).window(self.score.problem))
