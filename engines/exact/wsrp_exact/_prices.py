"""Looks for the prices that prove the most, by the volume algorithm.

Prices move along a running average of the subgradient, always from the best point so far. A
point is one vector: the slots' prices, then each worker's charge for long hours, then their
bonus for short ones.
"""

import numpy as np

from wsrp import Floats
from wsrp.kernels import Costs
from wsrp_exact._hours import net_costs
from wsrp_exact._paths import Prices, choose_routes
from wsrp_exact._relaxation import Regrets, Relaxation, rounding_error

STEP_GROWTH = 1.2
STEP_DECAY = 0.98
SETTLED = 1e-2
"""The prices have settled when the step is this share of the first."""
TINY = 1e-9


class PriceSearch:
    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        costs = relaxation.costs
        pieces = relaxation.pieces
        self._slot_count, worker_count = costs.assign.shape
        # Charges and bonuses are for this many minutes, so that one step suits all the prices.
        self._usual_minutes = costs.duration.mean()
        # At any rate, a worker's cheapest number of minutes lies at the end of a piece.
        self._piece_ends = np.hstack([pieces.fewest, pieces.most])
        self._end_costs = np.tile(pieces.base, 2) + np.tile(pieces.slope, 2) * self._piece_ends

        no_rates = np.zeros(2 * worker_count)
        self._lowest = np.concatenate([np.full(self._slot_count, -np.inf), no_rates])
        self._highest = np.concatenate([costs.unassigned, np.full(2 * worker_count, np.inf)])
        self._shortlist_limits = np.zeros(self._slot_count)
        self._best_point = np.concatenate([_first_prices(costs), no_rates])
        self._best_estimate, self._direction = self._estimate(self._best_point)
        self._step_size = self._first_step_size = _first_step_size(costs)
        self._steps = 0

    @property
    def settled(self) -> bool:
        return self._step_size < SETTLED * self._first_step_size

    def step(self) -> None:
        self._steps += 1
        point = self._best_point + self._step_size * self._direction
        point = np.clip(point, self._lowest, self._highest)
        estimate, slope = self._estimate(point)
        weight_of_news = max(0.01, 0.1 / (1 + self._steps / 100))
        self._direction += weight_of_news * (slope - self._direction)
        if estimate > self._best_estimate:
            self._step_size *= STEP_GROWTH
            self._best_point = point
            self._best_estimate = estimate
        else:
            self._step_size *= STEP_DECAY

    def exact_regrets(self) -> Regrets:
        """What the best prices so far really prove."""
        prices = self._prices(self._best_point)
        regrets = self._relaxation.regrets(prices)
        noise = TINY * abs(self._best_estimate) + 2 * rounding_error(prices)
        if regrets.bound < self._best_estimate - noise:
            # The estimate was too high, so a best route has a slot that was on no shortlist.
            on_a_best_route = regrets.slots <= noise
            overlooked = np.where(on_a_best_route, regrets.net_costs, 0).max(axis=0)
            self._shortlist_limits = np.maximum(self._shortlist_limits, 2 * overlooked)
            self._best_estimate = regrets.bound
        return regrets

    def _prices(self, point: Floats) -> Prices:
        charges, bonuses = self._rates(point)
        return Prices(point[: self._slot_count], charges - bonuses)

    def _rates(self, point: Floats) -> Floats:
        """Each worker's charge for a minute, and their bonus."""
        return point[self._slot_count :].reshape(2, -1) / self._usual_minutes

    def _estimate(self, point: Floats) -> tuple[float, Floats]:
        """An estimate of the bound at a point, and its slope."""
        relaxation = self._relaxation
        prices = self._prices(point)
        loads = net_costs(relaxation.pieces, prices.rates).min(axis=1)
        at_home = relaxation.costs.idle - loads
        routes = choose_routes(relaxation.network, prices, self._shortlist_limits, at_home)
        estimate = (
            prices.slots.sum() + routes.cost.sum() + loads.sum() + relaxation.least_for_groups
        )

        # A price rises if nobody takes its slot, and falls if several do. Rates rise with the
        # minutes too many or too few. TINY breaks a tie between two ends towards the right one.
        charges, bonuses = self._rates(point)
        too_many = routes.minutes - self._wanted_minutes(charges + TINY)
        too_few = self._wanted_minutes(-bonuses - TINY) - routes.minutes
        works = routes.minutes > 0
        slope_of_rates = np.array([too_many, too_few]) * works / self._usual_minutes
        return float(estimate), np.concatenate([1 - routes.takers, slope_of_rates.ravel()])

    def _wanted_minutes(self, rates: Floats) -> Floats:
        """The minutes at which each worker's load costs least, if each earns these rates."""
        best = (self._end_costs - rates[:, None] * self._piece_ends).argmin(axis=1)
        return self._piece_ends[np.arange(len(best)), best]


def _first_prices(costs: Costs) -> Floats:
    """Each slot's second cheapest offer, so that a pin, say, is honoured from the outset."""
    offers = np.column_stack([costs.assign, costs.unassigned])
    return np.minimum(np.partition(offers, 1, axis=1)[:, 1], costs.unassigned)


def _first_step_size(costs: Costs) -> float:
    """On the scale of the day's cheaper charges, since a step grows faster than it shrinks."""
    tables = costs.assign, costs.first, costs.between, costs.unassigned
    a_thousand_of_each = [table.ravel()[:: table.size // 999 + 1] for table in tables]
    sample = np.abs(np.concatenate(a_thousand_of_each))
    if not sample.any():
        return 1.0
    return 0.1 * float(np.quantile(sample[sample > 0], 0.1))
