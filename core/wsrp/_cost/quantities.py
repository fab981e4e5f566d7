"""The weighted loads on quantities of slots, such as what a vehicle carries."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._charges.load import QuantityCharge
from wsrp._cost.ramps import AT, PER_MINUTE, SIDE, STEP
from wsrp._cost.terms import Part, of_kind
from wsrp._day.day import Day
from wsrp._text import DAYS_A_WEEK


class Quantities(NamedTuple):
    """Each load sums its amounts over a route, or over a worker's routes of one week."""

    amounts: Floats  # [slot, load]
    summed_in: Ints  # [route, load]: the route itself, or the first one of its week
    ramps: Floats  # [route, load]: a ramp on the sum of that route; free if it has no sum


def compile_quantities(day: Day, parts: Sequence[Part]) -> Quantities:
    loads = [(load, w) for load, w, _ in of_kind(parts, QuantityCharge) if w and load.can_charge]
    workers, days = np.divmod(np.arange(day.worker_count * day.day_count), day.day_count)
    amounts = np.empty((day.slot_count, len(loads)))
    summed_in = np.empty((len(days), len(loads)))
    ramps = np.empty((len(days), len(loads), PER_MINUTE + 1))
    for index, (load, weight) in enumerate(loads):
        periods, days_in = np.divmod(days, DAYS_A_WEEK if load.is_weekly else 1)
        own_weight = weight * (days_in == 0)
        amounts[:, index] = load.quantity
        summed_in[:, index] = np.arange(len(days)) - days_in
        ramps[:, index, SIDE] = load.side
        ramps[:, index, AT] = load.at[periods, workers]
        ramps[:, index, STEP] = own_weight * load.step[periods, workers]
        ramps[:, index, PER_MINUTE] = own_weight * load.per_minute[periods, workers]
    return Quantities(frozen(amounts), frozen(summed_in, np.int32), frozen(ramps))
