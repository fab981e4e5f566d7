"""Prices give a bound. Then MIPs over ever more legs find a plan, and close the gap.

docs/exact.md describes the method, and has a glossary of its words.
"""

import contextlib
import math

import numpy as np

import wsrp
from wsrp_exact import _highs
from wsrp_exact._descent import descend
from wsrp_exact._legs import promising_legs
from wsrp_exact._model import Model
from wsrp_exact._prices import PriceSearch
from wsrp_exact._relaxation import Regrets, Relaxation, Stopped, best_plan, raise_if_stopped
from wsrp_exact._teams import improve_by_teams

TOLERANCE = 1e-8
STEPS_BETWEEN_BOUNDS = 100
MOST_BOUNDS = 40
STEPS_PER_SLOT = 100
MOST_IMPROVING_CALLS = 40
SHARE_FOR_IMPROVING = 0.1
SHARE_FOR_PRICES = 0.4
FIRST_LEGS_PER_SLOT = 4
MOST_LEGS = 250_000
NODES_WHILE_WIDENING = 50
"""A MIP that cannot be the proof is there to find a plan, and is not searched to its end."""
SLOTS_IN_A_LARGE_DAY = 250


def prove_optimal(search: wsrp.Search) -> None:
    empty = np.full(search.problem.slot_count, wsrp.UNASSIGNED)
    descend(search, search.best.workers if search.best else empty)
    with contextlib.suppress(Stopped):
        _improve(search)
        _Proof(search).complete()


def _improve(search: wsrp.Search) -> None:
    """Begin from the improver's plan, since a large day's proof may get nowhere in the time."""
    if not (improver := search.open_improver()):
        return
    slot_count = search.problem.slot_count
    for _ in range(MOST_IMPROVING_CALLS):
        best = best_plan(search)
        found = improver.improve(best.workers, best.starts, STEPS_PER_SLOT * slot_count, search.rng)
        search.offer(found.workers)
        raise_if_stopped(search)
        if found.cost >= best.cost or search.fraction_done >= SHARE_FOR_IMPROVING:
            return


class _Proof:
    def __init__(self, search: wsrp.Search) -> None:
        self._search = search
        self._relaxation = Relaxation(search)
        self._bound = -math.inf

    def complete(self) -> None:
        regrets = self._find_prices()
        slot_count = self._search.problem.slot_count
        leg_count = min(FIRST_LEGS_PER_SLOT * slot_count, MOST_LEGS)
        can_widen = self._has_gap() and self._solve_over_legs(regrets, leg_count)
        if slot_count >= SLOTS_IN_A_LARGE_DAY and self._has_gap():
            improve_by_teams(self._search, self._relaxation, regrets)
        while can_widen and self._has_gap():
            leg_count = min(2 * leg_count, MOST_LEGS)
            can_widen = self._solve_over_legs(regrets, leg_count)

    def _has_gap(self) -> bool:
        return self._bound < best_plan(self._search).cost - self._tolerance()

    def _tolerance(self) -> float:
        return TOLERANCE * max(1, abs(best_plan(self._search).cost))

    def _prove(self, bound: float) -> None:
        # A bound that only covers plans cheaper than the best may lie above the best itself.
        self._bound = max(self._bound, min(bound, best_plan(self._search).cost))
        self._search.prove(self._bound)

    def _find_prices(self) -> Regrets:
        search = self._search
        prices = PriceSearch(self._relaxation)
        for _ in range(MOST_BOUNDS):
            regrets = prices.exact_regrets()
            self._prove(regrets.bound)
            # Giving each slot to the worker who would regret it least is a good first guess.
            descend(search, regrets.slots.argmin(axis=0))
            if prices.settled or not self._has_gap() or search.fraction_done >= SHARE_FOR_PRICES:
                break
            for _ in range(STEPS_BETWEEN_BOUNDS):
                if search.running() and search.fraction_done < SHARE_FOR_PRICES:
                    prices.step()
        return regrets

    def _solve_over_legs(self, regrets: Regrets, count: int) -> bool:
        """Tries `count` legs, or all that a proof needs if that is not many more.

        Returns whether a wider choice remains.
        """
        search = self._search
        relaxation = self._relaxation
        best = best_plan(search)
        gap = best.cost - regrets.bound + self._tolerance()
        choice = promising_legs(search, relaxation.costs, regrets, gap, min(2 * count, MOST_LEGS))
        is_last = choice.complete_below >= gap or count == MOST_LEGS
        if not is_last:
            choice = promising_legs(search, relaxation.costs, regrets, gap, count)
        model = Model(
            relaxation.costs,
            relaxation.groups,
            relaxation.pieces,
            usable_pieces=regrets.pieces <= gap,
            legs=choice.legs,
            plan=best.workers,
        )
        most_nodes = None if is_last else NODES_WHILE_WIDENING
        self._solve(model, regrets.bound + choice.complete_below, most_nodes)
        return not is_last

    def _solve(self, model: Model, bound_on_others: float, most_nodes: int | None) -> None:
        """No plan that the model lacks costs less than `bound_on_others`."""
        search = self._search

        def report(outcome: _highs.Outcome) -> None:
            if outcome.values is not None:
                search.offer(model.plan(outcome.values))
            self._prove(min(outcome.bound, bound_on_others))

        while self._has_gap():
            raise_if_stopped(search)
            outcome = _highs.solve(search, model.program, most_nodes, report)
            if outcome.values is None:
                return
            routes = model.mispriced_routes(outcome.values)
            if not routes:
                return
            model.correct_prices(routes)
