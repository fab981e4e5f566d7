"""The plans that use only some legs, as a MIP: a worker is one unit of flow from home to home."""

from collections.abc import Iterable

import numpy as np

from wsrp import UNASSIGNED, Flags, Floats, Ints
from wsrp.kernels import Costs
from wsrp_exact._groups import Groups
from wsrp_exact._hours import Pieces, minutes_worked, piece_of
from wsrp_exact._legs import leg_costs, legs_of
from wsrp_exact._paths import HOME
from wsrp_exact._program import Program

NO_COLUMN = -1


class Model:
    """Holds `plan`, and all others made of `legs` and of the `usable_pieces` of load cost.

    A stop is a slot together with a worker who has a leg to or from it.
    """

    def __init__(
        self,
        costs: Costs,
        groups: Groups,
        pieces: Pieces,
        *,
        usable_pieces: Flags,
        legs: Ints,
        plan: Ints,
    ) -> None:
        self._costs = costs
        self._pieces = pieces
        self._plan = plan
        # Everyone is charged for staying at home. Choosing a piece takes that charge back.
        self.program = Program(offset=float(costs.idle.sum()))
        legs_in_plan = legs_of(plan)
        legs, first_seen = np.unique(np.vstack([legs_in_plan, legs]), axis=0, return_index=True)
        self._stop_column = self._add_stops(legs)  # [slot, worker]
        empty_column = self._fill_each_slot()
        # For each worker: legs from home = pieces chosen.
        self._departure_rows = self.program.rows(len(costs.idle), 0, 0)
        self._add_legs(legs, taken=first_seen < len(legs_in_plan))
        self._piece_column = self._add_pieces(usable_pieces)  # [worker, piece]
        self._add_groups(groups, empty_column)

    def plan(self, values: Floats) -> Ints:
        """The plan that the columns' values stand for."""
        slots, workers = np.nonzero(self._stop_column != NO_COLUMN)
        made = values[self._stop_column[slots, workers]] > 0.5
        plan = np.full(len(self._plan), UNASSIGNED, dtype=np.int32)
        plan[slots[made]] = workers[made]
        return plan

    def mispriced_routes(self, values: Floats) -> list[tuple[int, Ints]]:
        """Each worker, with their slots, who was charged a piece that their minutes only touch."""
        plan = self.plan(values)
        minutes = minutes_worked(self._costs, plan)
        chosen = (self._piece_column != NO_COLUMN) & (values[self._piece_column] > 0.5)
        workers, pieces = np.nonzero(chosen)
        return [
            (worker, np.flatnonzero(plan == worker).astype(np.int32))
            for worker, piece in zip(workers.tolist(), pieces, strict=True)
            if piece != piece_of(self._costs, self._pieces, worker, minutes[worker])
        ]

    def correct_prices(self, routes: Iterable[tuple[int, Ints]]) -> None:
        """Makes a worker who takes exactly one of these routes pay for its true piece."""
        for worker, route in routes:
            # Stops on the route − stops off it − the true piece < the route's length.
            row = self.program.rows(1, -np.inf, len(route) - 1)
            slots = np.flatnonzero(self._stop_column[:, worker] != NO_COLUMN)
            signs = np.where(np.isin(slots, route), 1, -1)
            self.program.put(row, self._stop_column[slots, worker], signs)
            # Summed in order, as the evaluator does, since the last bit may decide the piece.
            minutes = np.cumsum(self._costs.duration[route])[-1]
            true_piece = piece_of(self._costs, self._pieces, worker, minutes)
            if self._piece_column[worker, true_piece] != NO_COLUMN:
                self.program.put(row, self._piece_column[worker, true_piece], -1)

    def _add_stops(self, legs: Ints) -> Ints:
        leg_workers, tails, heads = legs.T
        # HOME is −1, so it falls in a spare last row.
        reached = np.zeros((len(self._plan) + 1, len(self._costs.idle)), dtype=bool)
        reached[tails, leg_workers] = True
        reached[heads, leg_workers] = True
        slots, workers = np.nonzero(reached[:HOME])
        made = self._plan[slots] == workers
        column = np.full(self._costs.assign.shape, NO_COLUMN, dtype=np.int32)
        column[slots, workers] = self.program.columns(self._costs.assign[slots, workers], made)
        return column

    def _fill_each_slot(self) -> Ints:
        """Each slot is one worker's stop, or empty. Returns the columns for being empty."""
        slots, workers = np.nonzero(self._stop_column != NO_COLUMN)
        rows = self.program.rows(len(self._plan), 1, 1)
        self.program.put(rows[slots], self._stop_column[slots, workers])
        empty = self.program.columns(self._costs.unassigned, self._plan == UNASSIGNED)
        self.program.put(rows, empty)
        return empty

    def _add_legs(self, legs: Ints, taken: Flags) -> None:
        """One leg leads to each stop that is made, and one away."""
        program = self.program
        workers, tails, heads = legs.T
        columns = program.columns(leg_costs(self._costs, legs), taken)
        stops = self._stop_column[self._stop_column != NO_COLUMN]
        for ends in (heads, tails):
            rows = program.rows(len(stops), 0, 0)
            program.put(rows, stops, -1)
            at_a_slot = ends != HOME
            # The stops' columns are consecutive, so counting from the first gives their rows.
            stop_numbers = self._stop_column[ends, workers][at_a_slot] - stops[:1]
            program.put(rows[stop_numbers], columns[at_a_slot])
        from_home = tails == HOME
        program.put(self._departure_rows[workers[from_home]], columns[from_home])

    def _add_pieces(self, usable: Flags) -> Ints:
        """A worker who leaves home works in one piece of their load cost."""
        costs = self._costs
        program = self.program
        minutes = minutes_worked(costs, self._plan)
        in_plan = np.zeros_like(usable)
        for worker in np.flatnonzero(minutes).tolist():
            in_plan[worker, piece_of(costs, self._pieces, worker, minutes[worker])] = True
        reachable_minutes = costs.duration @ (self._stop_column != NO_COLUMN)
        can_reach = self._pieces.fewest <= reachable_minutes[:, None] * (1 + 1e-9)
        usable = in_plan | (usable & can_reach)

        owners = np.nonzero(usable)[0]
        fewest, most, base, slope = (table[usable] for table in self._pieces)
        chosen = program.columns(base + slope * fewest - costs.idle[owners], in_plan[usable])
        program.put(self._departure_rows[owners], chosen, -1)
        at_most_one = program.rows(len(minutes), 0, 1)
        program.put(at_most_one[owners], chosen)
        column = np.full(usable.shape, NO_COLUMN, dtype=np.int32)
        column[usable] = chosen

        # Minutes need no counting for a worker whose one flat piece covers every route.
        is_narrow = (fewest > costs.duration.min()) | (most < reachable_minutes[owners])
        needs_count = np.isin(np.arange(len(minutes)), owners[is_narrow | (slope != 0)])
        counted = usable & needs_count[:, None]
        self._count_minutes(counted, column[counted], in_plan[counted], reachable_minutes)
        return column

    def _count_minutes(
        self, counted: Flags, chosen: Ints, in_plan: Flags, reachable_minutes: Floats
    ) -> None:
        """A worker's minutes are the fewest of their piece, and an excess that fits in it."""
        program = self.program
        owners = np.nonzero(counted)[0]
        fewest, most, _, slope = (table[counted] for table in self._pieces)
        width = np.maximum(np.minimum(most, reachable_minutes[owners]) - fewest, 0)
        excess_in_plan = (minutes_worked(self._costs, self._plan)[owners] - fewest) * in_plan
        excess = program.columns(slope, excess_in_plan, upper=width, whole=False)

        fits = program.rows(len(owners), -np.inf, 0)
        program.put(fits, excess)
        program.put(fits, chosen, -width)

        sums = program.rows(len(counted), 0, 0)
        slots, workers = np.nonzero((self._stop_column != NO_COLUMN) & counted.any(axis=1))
        program.put(sums[workers], self._stop_column[slots, workers], self._costs.duration[slots])
        program.put(sums[owners], chosen, -fewest)
        program.put(sums[owners], excess, -1)

    def _add_groups(self, groups: Groups, empty_column: Ints) -> None:
        """Each group is at one level, which with its empty slots adds up to its size."""
        program = self.program
        group_count = len(groups.first_level)
        staffed = np.arange(len(groups.level_group)) - groups.first_level[groups.level_group]
        in_plan = staffed == groups.staffed(self._plan)[groups.level_group]
        levels = program.columns(groups.level_cost, in_plan)
        one_level = program.rows(group_count, 1, 1)
        program.put(one_level[groups.level_group], levels)

        sizes = groups.staffed_elsewhere + np.bincount(groups.member_group, minlength=group_count)
        sums = program.rows(group_count, sizes, sizes)
        has_any = staffed > 0
        program.put(sums[groups.level_group[has_any]], levels[has_any], staffed[has_any])
        program.put(sums[groups.member_group], empty_column[groups.member_slot])
