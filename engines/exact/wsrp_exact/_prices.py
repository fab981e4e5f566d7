"""Looks for the prices that prove the most, by the volume algorithm.

Prices move along a running average of the subgradient, always from the best point so far. One
vector holds the slots' prices, each worker's charge for long hours, and their bonus for short.
"""

import numpy as np

from wsrp import Floats
from wsrp.kernels import Costs
from wsrp_exact._hours import net_costs
from wsrp_exact._paths import Prices, take_bids
from wsrp_exact._relaxation import Regrets, Relaxation, rounding_error

GROWTH, DECAY = 1.2, 0.98
SETTLED = 1e-2
"""The prices have settled when the step is this share of the first."""
TINY = 1e-9


class Ascent:
    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        costs, pieces = relaxation.costs, relaxation.pieces
        slots, workers = costs.assign.shape
        self._usual_minutes = costs.duration.mean()
        self._corners = np.hstack([pieces.fewest, pieces.most])
        self._corner_costs = np.tile(pieces.base, 2) + np.tile(pieces.slope, 2) * self._corners
        self._lowest = np.concatenate([np.full(slots, -np.inf), np.zeros(2 * workers)])
        self._highest = np.concatenate([costs.unassigned, np.full(2 * workers, np.inf)])
        self._margins = np.zeros(slots)
        self._centre = np.concatenate([_first_prices(costs), np.zeros(2 * workers)])
        self._value, self._direction = self._bid(self._centre)
        self._step = self._first_step = _first_step(costs)
        self._rounds = 0

    @property
    def settled(self) -> bool:
        return self._step < SETTLED * self._first_step

    def climb(self) -> None:
        """One round."""
        self._rounds += 1
        trial = np.clip(self._centre + self._step * self._direction, self._lowest, self._highest)
        value, slope = self._bid(trial)
        weight = max(0.01, 0.1 / (1 + self._rounds / 100))
        self._direction += weight * (slope - self._direction)
        if value > self._value:
            self._step *= GROWTH
            self._centre, self._value = trial, value
        else:
            self._step *= DECAY

    def audit(self) -> Regrets:
        """What the best prices so far really prove. Later bids heed the detours that this finds."""
        prices = self._prices(self._centre)
        regrets = self._relaxation.regrets(prices)
        noise = TINY * abs(self._value) + 2 * rounding_error(prices)
        if regrets.bound < self._value - noise:
            overlooked = np.where(regrets.slots <= noise, regrets.net, 0)
            self._margins = np.maximum(self._margins, 2 * overlooked.max(axis=0))
            self._value = regrets.bound
        return regrets

    def _prices(self, point: Floats) -> Prices:
        charges, bonuses = self._rates(point)
        return Prices(point[: len(self._margins)], charges - bonuses)

    def _rates(self, point: Floats) -> Floats:
        return point[len(self._margins) :].reshape(2, -1) / self._usual_minutes

    def _bid(self, point: Floats) -> tuple[float, Floats]:
        """An estimate of the bound at a point, and its slope."""
        relaxation, prices = self._relaxation, self._prices(point)
        loads = net_costs(relaxation.pieces, prices.rates).min(axis=1)
        bids = take_bids(relaxation.network, prices, self._margins, relaxation.costs.idle - loads)
        charges, bonuses = self._rates(point)
        over = bids.minutes - self._wanted_minutes(charges + TINY)
        under = self._wanted_minutes(-bonuses - TINY) - bids.minutes
        hours = np.array([over, under]) * (bids.minutes > 0) / self._usual_minutes
        value = prices.slots.sum() + bids.cost.sum() + loads.sum()
        return float(value), np.concatenate([1 - bids.takers, hours.ravel()])

    def _wanted_minutes(self, rates: Floats) -> Floats:
        best = (self._corner_costs - rates[:, None] * self._corners).argmin(axis=1)
        return self._corners[np.arange(len(best)), best]


def _first_prices(costs: Costs) -> Floats:
    """Each slot's second cheapest offer, so that a pin, say, is honoured from the outset."""
    offers = np.column_stack([costs.assign, costs.unassigned])
    return np.minimum(np.partition(offers, 1, axis=1)[:, 1], costs.unassigned)


def _first_step(costs: Costs) -> float:
    """On the scale of the day's cheaper charges, since a step grows faster than it shrinks."""
    tables = costs.assign, costs.first, costs.between, costs.unassigned
    sample = np.abs(np.concatenate([table.ravel()[:: table.size // 999 + 1] for table in tables]))
    return 0.1 * float(np.quantile(sample[sample > 0], 0.1)) if sample.any() else 1.0
