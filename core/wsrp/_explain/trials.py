"""Asks the scorer's own rules what it would cost to give the visit to workers at given starts.

Scoring a whole plan for each would take far too long on a week. So each trial is one worker's
days with the visit added, and all are measured at once.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from wsrp._arrays import UNASSIGNED, Flags, Floats, Ints, frozen, row_blocks
from wsrp._cost.slot_costs import start_charges
from wsrp._cost.tallies import Groups
from wsrp._cost.terms import Checked, Part
from wsrp._day.shapes import Assignment, General, Load, Rule, Spread, Timing
from wsrp._defaults import AVAILABILITY_GROUP
from wsrp._explain.vacancy import Vacancy
from wsrp._score.charges import load_charges, spread_charge, stop_charges
from wsrp._score.routes import Routes, Stops

NOISE = 1e-9


class Trials:
    """Trial t gives the visit to `workers[t]` at `starts[t]`.

    In `routes`, column t is that worker's days with the visit, and column `without[t]` is their
    days without it. Amounts are unweighted, by `[part, trial]`.
    """

    def __init__(self, vacancy: Vacancy, workers: Ints, starts: Floats) -> None:
        self.vacancy = vacancy
        self.workers = workers
        self.starts = starts
        self.parts = [part for part in vacancy.score.problem._parts if part.counts]
        self.weights = np.array([part.weight for part in self.parts])
        people, places = np.unique(workers, return_inverse=True)
        self.without = len(workers) + places
        self.routes = self._lay_out(np.concatenate([workers, people]))
        self._in_routes = np.array([self._in_route(part) for part in self.parts])

    @cached_property
    def alone(self) -> Floats:
        """What each trial adds, as if enough others came too where several are lacking."""
        each = np.arange(len(self.workers), dtype=np.int32)[:, None]
        return self.added(each, [self.vacancy.slot], staffed=self.vacancy.empty_seats)

    @cached_property
    def breaches(self) -> Floats:
        """The part of `alone` that is forbidden."""
        forbids = np.array([part.forbids for part in self.parts])
        return np.where(forbids[:, None] & (self.alone > NOISE), self.alone, 0)

    @cached_property
    def is_allowed(self) -> Flags:
        return self.breaches.sum(axis=0) == 0

    @cached_property
    def is_available(self) -> Flags:
        """Whether a trial lies within its worker's hours and areas."""
        parts = [part.term.group == AVAILABILITY_GROUP for part in self.parts]
        return self.alone[parts].sum(axis=0) <= NOISE

    def added(self, teams: Ints, seats: list[int], staffed: list[int] | None = None) -> Floats:
        """What each team adds to the plan in which `seats` are empty.

        A team is a row of trials with one start, one for each seat. Tallies of slots count the
        seats as filled, or else those in `staffed`.
        """
        plan = self.vacancy.score.workers.copy()
        plan[seats] = UNASSIGNED
        amounts = self._in_routes[:, teams].sum(axis=2)
        for index, part in enumerate(self.parts):
            amounts[index] += self._in_plan(part.shape, plan, teams, seats, staffed or seats)
        return amounts

    def _lay_out(self, crew: Ints) -> Routes:
        vacancy = self.vacancy
        problem = vacancy.score.problem
        planned = vacancy.score._itemiser.routes
        kept = np.flatnonzero(~np.isin(planned.slots, vacancy.slots))  # worker after worker
        begins = np.searchsorted(planned.workers[kept], crew, "left")
        counts = np.searchsorted(planned.workers[kept], crew, "right") - begins
        columns = np.repeat(np.arange(len(crew), dtype=np.int32), counts)
        places_in_column = np.arange(len(columns)) - (np.cumsum(counts) - counts)[columns]
        copied = kept[begins[columns] + places_in_column]
        trials = np.arange(len(self.workers), dtype=np.int32)
        stops = Stops(
            slots=np.append(planned.slots[copied], np.full_like(trials, vacancy.slot)),
            starts=np.append(planned.start[copied], self.starts),
            columns=np.append(columns, trials),
            crew=crew,
        )
        return Routes(problem, stops.in_start_order(problem))

    def _in_route(self, part: Part) -> Floats:
        """What each trial adds to the charges on its own worker's days."""
        routes = self.routes
        by_column = np.zeros(len(routes.crew))
        if isinstance(part.shape, Load):
            by_column += load_charges(routes, part.shape).amounts.sum(axis=0)
        elif not isinstance(part.shape, Timing):  # no other visit's start changes
            for charges in stop_charges(self.vacancy.score.problem, routes, part.shape):
                by_column += np.bincount(routes.columns, charges.amounts, len(by_column))
        return by_column[: len(self.workers)] - by_column[self.without]

    def _in_plan(
        self, shape: Checked, plan: Ints, teams: Ints, seats: list[int], staffed: list[int]
    ) -> Floats | float:
        """What each team adds to the charges that are not on a route."""
        workers = self.workers[teams]
        starts = self.starts[teams[:, 0]]
        match shape:
            case Assignment():
                filled = shape.table[seats, workers].astype(float)
                return filled.sum(axis=1) - shape.unassigned[seats].sum()
            case Timing():
                return self._timing(shape, plan, starts, seats)
            case Groups():
                return _tally(shape, plan, workers, seats if shape.of_workers else staffed)
            case Spread():
                return self._spread(shape, plan, teams)
            case General():
                return self._general(shape, plan, workers, starts, seats)
            case Rule.LINKED:
                return self._links(plan, workers, starts)
        return 0.0

    def _timing(self, timing: Timing, plan: Ints, starts: Floats, seats: list[int]) -> Floats:
        score = self.vacancy.score
        by_seat = [
            start_charges(score.problem, timing, starts, np.full(len(starts), seat))[0]
            for seat in seats
        ]
        if not timing.worst:
            return np.sum(by_seat, axis=0)
        planned, _ = start_charges(score.problem, timing, score.starts)
        return np.maximum(np.max(by_seat, axis=0) - planned[plan >= 0].max(initial=0), 0)

    def _spread(self, spread: Spread, plan: Ints, teams: Ints) -> Floats:
        tried = self.routes.measures[spread.of]
        table = self.vacancy.score._itemiser.routes.measures[spread.of].copy()
        has_left = ~np.isin(self.workers, plan[self.vacancy.slots])
        table[:, self.workers[has_left]] = tried[:, self.without[has_left]]
        before = spread_charge(spread, table)
        added = np.empty(len(teams))
        for index, team in enumerate(teams):
            changed = table.copy()
            changed[:, self.workers[team]] = tried[:, team]
            added[index] = spread_charge(spread, changed) - before
        return added

    def _general(
        self, general: General, plan: Ints, workers: Ints, starts: Floats, seats: list[int]
    ) -> Floats:
        planned_starts = self.vacancy.score.starts
        [before] = general.function(frozen(plan[None], np.int32), frozen(planned_starts[None]))
        added = np.empty(len(workers))
        for rows in row_blocks(len(workers), len(plan)):
            plans = np.tile(plan, (len(workers[rows]), 1))
            plans[:, seats] = workers[rows]
            times = np.tile(planned_starts, (len(plans), 1))
            times[:, self.vacancy.slots] = starts[rows, None]
            added[rows] = general.function(frozen(plans, np.int32), frozen(times)) - before
        return added

    def _links(self, plan: Ints, workers: Ints, starts: Floats) -> Floats:
        stayers = plan[self.vacancy.slots]
        added = np.zeros(len(workers))
        for link in self.vacancy.links:
            was_shared = np.isin(stayers, link.team).any()
            added += link.is_broken(starts, was_shared | np.isin(workers, link.team).any(axis=1))
            if (stayers >= 0).any():
                added -= link.is_broken(starts, was_shared)
        return added


def _tally(groups: Groups, plan: Ints, workers: Ints, seats: list[int]) -> Floats:
    added = np.zeros(len(workers))
    for group in set(groups.group_of[seats].tolist()) - {-1}:
        in_group = groups.group_of[seats] == group
        more = in_group.sum()
        if groups.of_workers:
            joining = workers[:, in_group]
            is_known = np.isin(joining, plan[groups.group_of == group])
            more = (~is_known & ~groups.known[group, joining]).sum(axis=1)
        before = groups.first_cost[group] + groups.counts(plan, group)[group]
        added += groups.costs[before + more] - groups.costs[before]
    return added
