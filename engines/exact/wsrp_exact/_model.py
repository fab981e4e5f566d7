"""The plans that use only some legs, as a MIP: a worker is one unit of flow from home to home."""

from collections.abc import Iterable

import numpy as np

from wsrp import UNASSIGNED, Flags, Floats, Ints
from wsrp.kernels import Costs
from wsrp_exact._hours import Pieces, minutes_worked, piece_of
from wsrp_exact._legs import HOME, leg_costs, legs_of
from wsrp_exact._program import Program


class Model:
    """Holds `plan`, and all others made of `legs` and of the `usable` pieces of load cost.

    A stop is a slot together with a worker who has a leg to or from it.
    """

    def __init__(self, costs: Costs, pieces: Pieces, usable: Flags, legs: Ints, plan: Ints) -> None:
        self._costs, self._pieces, self._plan = costs, pieces, plan
        self.program = Program(offset=float(costs.idle.sum()))
        in_plan = legs_of(plan)
        legs, index = np.unique(np.vstack([in_plan, legs]), axis=0, return_index=True)
        self._stop = self._add_stops(legs)
        self._departures = self.program.rows(len(costs.idle), 0, 0)
        self._add_legs(legs, taken=index < len(in_plan))
        self._piece = self._add_hours(usable)

    def plan(self, values: Floats) -> Ints:
        """The plan that the columns' values stand for."""
        slots, workers = np.nonzero(self._stop >= 0)
        made = values[self._stop[slots, workers]] > 0.5
        plan = np.full(len(self._plan), UNASSIGNED, dtype=np.int32)
        plan[slots[made]] = workers[made]
        return plan

    def mispriced(self, values: Floats) -> list[tuple[int, Ints]]:
        """The routes that were charged for a piece which their minutes only touch."""
        plan = self.plan(values)
        minutes = minutes_worked(self._costs, plan)
        workers, pieces = np.nonzero((self._piece >= 0) & (values[self._piece] > 0.5))
        return [
            (worker, np.flatnonzero(plan == worker).astype(np.int32))
            for worker, piece in zip(workers.tolist(), pieces, strict=True)
            if piece != piece_of(self._costs, self._pieces, worker, minutes[worker])
        ]

    def correct(self, routes: Iterable[tuple[int, Ints]]) -> None:
        """Makes a worker who takes exactly one of these routes pay for its true piece."""
        for worker, route in routes:
            slots = np.flatnonzero(self._stop[:, worker] >= 0)
            row = self.program.rows(1, -np.inf, len(route) - 1)
            self.program.put(row, self._stop[slots, worker], np.where(np.isin(slots, route), 1, -1))
            minutes = np.cumsum(self._costs.duration[route])[-1]
            column = self._piece[worker, piece_of(self._costs, self._pieces, worker, minutes)]
            if column >= 0:
                self.program.put(row, column, -1)

    def _add_stops(self, legs: Ints) -> Ints:
        """Each slot is one worker's stop, or empty. Returns the stops' columns, or -1."""
        costs, program = self._costs, self.program
        reached = np.zeros((len(self._plan) + 1, len(costs.idle)), dtype=bool)  # HOME is last
        reached[legs[:, 1], legs[:, 0]] = reached[legs[:, 2], legs[:, 0]] = True
        slots, workers = np.nonzero(reached[:HOME])
        stop = np.full(costs.assign.shape, -1, dtype=np.int32)
        made = self._plan[slots] == workers
        stop[slots, workers] = program.columns(costs.assign[slots, workers], made)
        filled = program.rows(len(self._plan), 1, 1)
        program.put(filled[slots], stop[slots, workers])
        program.put(filled, program.columns(costs.unassigned, self._plan < 0))
        return stop

    def _add_legs(self, legs: Ints, taken: Flags) -> None:
        """One leg leads to each stop that is made, and one away."""
        costs, program = self._costs, self.program
        workers, tails, heads = legs.T
        columns = program.columns(leg_costs(costs, legs), taken)
        stops = self._stop[self._stop >= 0]
        for ends in (heads, tails):
            rows, away = program.rows(len(stops), 0, 0), ends != HOME
            program.put(rows, stops, -1)
            program.put(rows[self._stop[ends, workers][away] - stops[:1]], columns[away])
        program.put(self._departures[workers[tails == HOME]], columns[tails == HOME])

    def _add_hours(self, usable: Flags) -> Ints:
        """A worker who leaves home works in one piece. Returns the pieces' columns, or -1."""
        costs, pieces, program = self._costs, self._pieces, self.program
        minutes, current = minutes_worked(costs, self._plan), np.zeros_like(usable)
        for worker in np.flatnonzero(minutes).tolist():
            current[worker, piece_of(costs, pieces, worker, minutes[worker])] = True
        at_most = costs.duration @ (self._stop >= 0)
        usable = current | (usable & (pieces.fewest <= at_most[:, None] * (1 + 1e-9)))
        owners = np.nonzero(usable)[0]
        fewest, most, base, slope = (table[usable] for table in pieces)
        chosen = program.columns(base + slope * fewest - costs.idle[owners], current[usable])
        program.put(self._departures[owners], chosen, -1)
        program.put(program.rows(len(minutes), 0, 1)[owners], chosen)
        column = np.full(usable.shape, -1, dtype=np.int32)
        column[usable] = chosen

        matters = (slope != 0) | (fewest > costs.duration.min()) | (most < at_most[owners])
        counted = usable & np.isin(np.arange(len(minutes)), owners[matters])[:, None]
        self._count_minutes(counted, column[counted], current[counted], at_most)
        return column

    def _count_minutes(self, counted: Flags, chosen: Ints, current: Flags, at_most: Floats) -> None:
        """A worker's minutes are the fewest of their piece, and an excess that fits in it."""
        costs, program, owners = self._costs, self.program, np.nonzero(counted)[0]
        fewest, most, _, slope = (table[counted] for table in self._pieces)
        width = np.maximum(np.minimum(most, at_most[owners]) - fewest, 0)
        start = (minutes_worked(costs, self._plan)[owners] - fewest) * current
        excess = program.columns(slope, start, upper=width, whole=False)
        fits = program.rows(len(owners), -np.inf, 0)
        program.put(fits, excess)
        program.put(fits, chosen, -width)
        sums = program.rows(len(counted), 0, 0)
        slots, workers = np.nonzero((self._stop >= 0) & counted.any(axis=1))
        program.put(sums[workers], self._stop[slots, workers], costs.duration[slots])
        program.put(sums[owners], chosen, -fewest)
        program.put(sums[owners], excess, -1)
