"""What the search needs to know of spreads, beyond their cost.

While two workers share the largest value, lowering one of them saves nothing, and the search would
never begin. So it takes a soft maximum instead, to which all values near the largest add. The
`softening` is what that adds to the true cost. It shrinks with the temperature.
"""

import math

from wsrp.kernels import DEVIATION, LARGEST, kernel
from wsrp_lns._routes.state import Measuring, State

SOFTNESS = 4.0
"""In temperatures: a value whose cost is this far under the largest counts 1/e as much."""

NEGLIGIBLE = 8.0


@kernel
def soften_spreads(measuring: Measuring | None, state: State) -> None:
    """Work out the softening, and how the spreads change with each route's measures."""
    if measuring is not None:
        spreads = state.routing.spreads
        for index in range(len(spreads)):
            measuring.spread_slopes[:, spreads[index].of] = 0.0
        state.measured[0].softening = 0.0
        for index in range(len(spreads)):
            _list_values(measuring, state, index)
            if spreads[index].by == LARGEST:
                state.measured[0].softening += _to_soft_shares(measuring, state, index)
            else:
                _to_deviation_slopes(measuring, state, index)
            spread = spreads[index]
            for route in range(len(measuring.spread_values)):
                slope = measuring.spread_values[route // spread.days * spread.days]
                if not math.isnan(slope):
                    measuring.spread_slopes[route, spread.of] += spread.weight * slope


@kernel(inline=True)
def _list_values(measuring: Measuring, state: State, index: int) -> None:
    """Each compared sum goes to the place of its first route. The other places get NaN."""
    spread = state.routing.spreads[index]
    values = measuring.spread_values
    values[:] = math.nan
    for first in range(0, len(values), spread.days):
        if state.routing.compared[index, first]:
            values[first] = 0.0
            for route in range(first, first + spread.days):
                values[first] += measuring.measures[route, spread.of]


@kernel(inline=True)
def _to_soft_shares(measuring: Measuring, state: State, index: int) -> float:
    """Replace each value by its share in the soft maximum, and return the softening."""
    values = measuring.spread_values
    softness = max(1e-9, SOFTNESS * state.step[0].temperature)
    largest = 0.0
    for value in values:
        if value > largest:
            largest = value
    total = 0.0
    for route in range(len(values)):
        below = (largest - values[route]) * state.routing.spreads[index].weight / softness
        values[route] = math.exp(-below) if below < NEGLIGIBLE else 0.0
        total += values[route]
    total = max(1.0, total)
    for route in range(len(values)):
        values[route] /= total
    return softness * math.log(total)


@kernel(inline=True)
def _to_deviation_slopes(measuring: Measuring, state: State, index: int) -> None:
    """Replace each value by how the spread changes with it."""
    values = measuring.spread_values
    count = 0
    total = squares = 0.0
    for value in values:
        if not math.isnan(value):
            count += 1
            total += value
            squares += value * value
    mean = total / max(1, count)
    deviation = math.sqrt(max(1e-9, squares / max(1, count) - mean * mean))
    for route in range(len(values)):
        if state.routing.spreads[index].by != DEVIATION:
            values[route] = (values[route] - mean) / (count * deviation)
        elif not math.isnan(values[route]):
            values[route] = 1.0 if values[route] > mean else -1.0
