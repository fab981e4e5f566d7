"""The lower bound that a set of prices proves, and what each choice adds to it.

Pay the workers for their slots, and let each choose a route without regard to the others. Any
plan costs the resulting bound plus a regret, never negative, for each route and each empty slot.
So a leg whose best route has a regret above some gap is in no plan within that gap of the bound.
"""

from typing import NamedTuple

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp_exact._groups import groups_of_slots
from wsrp_exact._hours import cut_into_pieces, net_costs
from wsrp_exact._paths import Network, Prices, backwards, find_costs_up_to, forwards

LEGS_BETWEEN_CHECKS = 5e7


class Stopped(Exception):
    """The time is up, or the user has had enough."""


def raise_if_stopped(search: wsrp.Search) -> None:
    if not search.running():
        raise Stopped


def best_plan(search: wsrp.Search) -> wsrp.Solution:
    assert search.best, "the engine's first step is to offer a plan"
    return search.best


def rounding_error(prices: Prices) -> float:
    """How far a bound or a regret may be off, since prices are paid out and taken back."""
    return float(16 * np.finfo(float).eps * np.abs(prices.slots).sum())


class Regrets(NamedTuple):
    """The regret of a leg is `up_to` at its tail, plus its cost, plus `onward` at its head."""

    bound: float
    up_to: Floats  # [worker, slot]: from home up to and including the slot
    onward: Floats  # [worker, slot]: from the slot, itself included, back to home
    setting_out: Floats  # [worker]: `up_to` at home, where `onward` is 0
    slots: Floats  # [worker, slot]: of the best route through the slot
    pieces: Floats  # [worker, piece]
    net_costs: Floats  # [worker, slot]: the slot's cost less its price
    empty: Floats  # [slot]

    def among(self, team: Ints, slots: Ints) -> "Regrets":
        """The entries for some workers and slots."""
        pairs = np.ix_(team, slots)
        return self._replace(
            up_to=self.up_to[pairs],
            onward=self.onward[pairs],
            setting_out=self.setting_out[team],
            slots=self.slots[pairs],
            pieces=self.pieces[team],
            net_costs=self.net_costs[pairs],
            empty=self.empty[slots],
        )


class Relaxation:
    """A day in which any number of workers may take a slot, and each group pays its least."""

    def __init__(self, search: wsrp.Search) -> None:
        self._search = search
        self.costs = search.problem.costs
        self.network = forwards(self.costs)
        self._reversed_network = backwards(self.costs)
        self.pieces = cut_into_pieces(self.costs)
        self.groups = groups_of_slots(search.problem.tallies)
        self.least_for_groups = self.groups.least_cost()

    def regrets(self, prices: Prices) -> Regrets:
        """Exact at any prices that do not exceed the costs of empty slots."""
        network = self.network
        up_to = self._costs_up_to(network, prices)
        reversed_prices = Prices(prices.slots[::-1].copy(), prices.rates)
        onward = self._costs_up_to(self._reversed_network, reversed_prices)[:, ::-1]

        # The rates let a worker choose their route and their load apart from each other.
        best_route = (up_to + network.last).min(axis=1)
        loads = net_costs(self.pieces, prices.rates)
        best_load = loads.min(axis=1)
        best_day = np.minimum(best_route + best_load, self.costs.idle)
        bound = float(prices.slots.sum() + best_day.sum()) - rounding_error(prices)

        setting_out = best_load - best_day
        up_to += setting_out[:, None]
        net = network.assign + np.outer(prices.rates, network.duration) - prices.slots
        return Regrets(
            bound=bound + self.least_for_groups,
            up_to=up_to,
            onward=onward,
            setting_out=setting_out,
            slots=up_to + onward - net,  # both halves include the slot
            pieces=loads + (best_route - best_day)[:, None],
            net_costs=net,
            empty=self.costs.unassigned - prices.slots,
        )

    def _costs_up_to(self, network: Network, prices: Prices) -> Floats:
        table = np.empty(network.assign.shape)
        workers_at_once = max(1, int(LEGS_BETWEEN_CHECKS / network.between.size))
        for begin in range(0, len(table), workers_at_once):
            raise_if_stopped(self._search)
            end = min(begin + workers_at_once, len(table))
            find_costs_up_to(network, prices, begin, end, table)
        return table
