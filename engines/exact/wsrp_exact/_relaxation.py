"""The lower bound that a set of prices proves, and what each choice adds to it.

Pay the workers for their slots, and let each choose a route without regard to the others. Any
plan costs the resulting bound plus a regret, never negative, for each route and each empty slot.
So a leg whose best route has a regret above some gap is in no plan within that gap of the bound.
"""

from typing import NamedTuple

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp_exact._hours import cut_into_pieces, net_costs
from wsrp_exact._paths import Network, Prices, backwards, find_reach, forwards

LEGS_BETWEEN_CHECKS = 5e7


class Stopped(Exception):
    """The time is up, or the user has had enough."""


def carry_on(search: wsrp.Search) -> None:
    if not search.running():
        raise Stopped


def best_plan(search: wsrp.Search) -> wsrp.Solution:
    assert search.best, "the engine's first step is to offer a plan"
    return search.best


def rounding_error(prices: Prices) -> float:
    """How far a bound or a regret may be off, since prices are paid out and taken back."""
    return float(16 * np.finfo(float).eps * np.abs(prices.slots).sum())


class Regrets(NamedTuple):
    """The regret of a leg is `reach` at its tail, plus its cost, plus `onward` at its head."""

    bound: float
    reach: Floats  # [worker, slot]
    onward: Floats  # [worker, slot]
    leaving: Floats  # [worker]: `reach` at home, where `onward` is 0
    slots: Floats  # [worker, slot]: of the best route through the slot
    pieces: Floats  # [worker, piece]
    net: Floats  # [worker, slot]: the slot's cost less its price
    empty: Floats  # [slot]

    def of(self, team: Ints, slots: Ints) -> "Regrets":
        """The entries for some workers and slots."""
        pairs = np.ix_(team, slots)
        return self._replace(
            reach=self.reach[pairs],
            onward=self.onward[pairs],
            leaving=self.leaving[team],
            slots=self.slots[pairs],
            pieces=self.pieces[team],
            net=self.net[pairs],
            empty=self.empty[slots],
        )


class Relaxation:
    """A day in which any number of workers may take a slot, at a price."""

    def __init__(self, search: wsrp.Search) -> None:
        self._search, self.costs = search, search.problem.costs
        self.network, self._mirrored = forwards(self.costs), backwards(self.costs)
        self.pieces = cut_into_pieces(self.costs)

    def regrets(self, prices: Prices) -> Regrets:
        """Exact at any prices that do not exceed the costs of empty slots."""
        network = self.network
        reach = self._reach(network, prices)
        onward = self._reach(self._mirrored, Prices(prices.slots[::-1].copy(), prices.rates))
        onward = onward[:, ::-1]
        routes, loads = (reach + network.last).min(axis=1), net_costs(self.pieces, prices.rates)
        best = np.minimum(routes + loads.min(axis=1), self.costs.idle)
        leaving = loads.min(axis=1) - best
        reach += leaving[:, None]
        net = network.assign + np.outer(prices.rates, network.duration) - prices.slots
        bound = float(prices.slots.sum() + best.sum()) - rounding_error(prices)
        pieces = loads + (routes - best)[:, None]
        empty = self.costs.unassigned - prices.slots
        return Regrets(bound, reach, onward, leaving, reach + onward - net, pieces, net, empty)

    def _reach(self, network: Network, prices: Prices) -> Floats:
        table = np.empty(network.assign.shape)
        batch = max(1, int(LEGS_BETWEEN_CHECKS / network.between.size))
        for begin in range(0, len(table), batch):
            carry_on(self._search)
            find_reach(network, prices, begin, min(begin + batch, len(table)), table)
        return table
