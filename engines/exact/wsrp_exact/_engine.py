"""Prices give a bound. Then MIPs over ever more legs find a plan, and close the gap."""

import contextlib
import math

import numpy as np

import wsrp
from wsrp_exact import _highs
from wsrp_exact._descent import descend
from wsrp_exact._legs import promising_legs
from wsrp_exact._model import Model
from wsrp_exact._prices import Ascent
from wsrp_exact._relaxation import Regrets, Relaxation, Stopped, best_plan, carry_on
from wsrp_exact._teams import improve_by_teams

TOLERANCE = 1e-8
ROUNDS_BETWEEN_AUDITS, MOST_AUDITS = 100, 40
SHARE_FOR_PRICES = 0.4
FIRST_LEGS_PER_SLOT, MOST_LEGS = 4, 250_000
NODES_WHILE_WIDENING = 50
SLOTS_IN_A_LARGE_DAY = 250


def prove_optimal(search: wsrp.Search) -> None:
    empty = np.full(search.problem.slot_count, wsrp.UNASSIGNED)
    descend(search, search.best.workers if search.best else empty)
    with contextlib.suppress(Stopped):
        _Proof(search).complete()


class _Proof:
    def __init__(self, search: wsrp.Search) -> None:
        self._search, self._relaxation, self._bound = search, Relaxation(search), -math.inf

    def complete(self) -> None:
        regrets, slots = self._find_prices(), self._search.problem.slot_count
        count = min(FIRST_LEGS_PER_SLOT * slots, MOST_LEGS)
        can_widen = self._is_open() and self._solve_over(regrets, count)
        if slots >= SLOTS_IN_A_LARGE_DAY and self._is_open():
            improve_by_teams(self._search, self._relaxation, regrets)
        while can_widen and self._is_open():
            count = min(2 * count, MOST_LEGS)
            can_widen = self._solve_over(regrets, count)

    def _is_open(self) -> bool:
        return self._bound < best_plan(self._search).cost - self._slack()

    def _slack(self) -> float:
        return TOLERANCE * max(1, abs(best_plan(self._search).cost))

    def _prove(self, bound: float) -> None:
        self._bound = max(self._bound, min(bound, best_plan(self._search).cost))
        self._search.prove(self._bound)

    def _find_prices(self) -> Regrets:
        search, ascent = self._search, Ascent(self._relaxation)
        for _ in range(MOST_AUDITS):
            regrets = ascent.audit()
            self._prove(regrets.bound)
            descend(search, regrets.slots.argmin(axis=0))
            if ascent.settled or not self._is_open() or search.fraction_done >= SHARE_FOR_PRICES:
                break
            for _ in range(ROUNDS_BETWEEN_AUDITS):
                if search.running() and search.fraction_done < SHARE_FOR_PRICES:
                    ascent.climb()
        return regrets

    def _solve_over(self, regrets: Regrets, count: int) -> bool:
        """Tries `count` legs, or all that a proof needs if that is not many more.

        Returns whether a wider choice remains.
        """
        search, costs, pieces = self._search, self._relaxation.costs, self._relaxation.pieces
        plan, _, cost = best_plan(search)
        gap = cost - regrets.bound + self._slack()
        choice = promising_legs(search, costs, regrets, gap, min(2 * count, MOST_LEGS))
        final = choice.complete_below >= gap or count == MOST_LEGS
        if not final:
            choice = promising_legs(search, costs, regrets, gap, count)
        model = Model(costs, pieces, regrets.pieces <= gap, choice.legs, plan)
        self._solve(model, regrets.bound + choice.complete_below, final)
        return not final

    def _solve(self, model: Model, bound_on_others: float, final: bool) -> None:
        """No plan that the model lacks costs less than `bound_on_others`."""
        search, most_nodes = self._search, None if final else NODES_WHILE_WIDENING

        def report(outcome: _highs.Outcome) -> None:
            if outcome.values is not None:
                search.offer(model.plan(outcome.values))
            self._prove(min(outcome.bound, bound_on_others))

        while self._is_open():
            carry_on(search)
            outcome = _highs.solve(search, model.program, most_nodes, report)
            if outcome.values is None or not (routes := model.mispriced(outcome.values)):
                return
            model.correct(routes)
