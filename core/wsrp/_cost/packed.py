"""`Costs` laid out for scoring many chromosomes, which it does with the sums of `evaluate_fixed`.

All that a slot can cost lies in one row, and a worker's three entries lie side by side. A gene
then touches one line of the cache instead of three, and its leg is one look-up without a branch.
"""

from typing import NamedTuple

import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._cost.ramps import AT, SIDE, ramp_cost
from wsrp._cost.tables import Costs
from wsrp._jit.lazy import kernel
from wsrp._jit.rows import are_workers

FEWEST_PLANS = 8
MOST_ENTRIES = 2**23
"""Fewer plans, or a larger day, are not worth a second copy of the tables."""

ASSIGN, FIRST, LAST = range(3)
ENTRIES_A_WORKER = 3
LEAST, MOST, IDLE = range(3)


class Packed(NamedTuple):
    table: Floats  # [slot]: each worker's ASSIGN, FIRST and LAST; then the leg from each slot
    duration: Floats  # [slot]
    workers: Floats  # [worker]: their load is free from LEAST to MOST minutes, or costs IDLE at 0
    load: Floats


def pack(costs: Costs) -> Packed | None:
    slots, workers = costs.assign.shape
    if slots * (slots + ENTRIES_A_WORKER * workers) > MOST_ENTRIES:
        return None
    by_worker = np.stack([costs.assign, costs.first, costs.last], axis=2)
    table = np.hstack([by_worker.reshape(slots, ENTRIES_A_WORKER * workers), costs.between.T])
    at, charges_excess = costs.load[:, :, AT], costs.load[:, :, SIDE] > 0
    least = at.max(axis=1, where=~charges_excess, initial=-np.inf)
    most = at.min(axis=1, where=charges_excess, initial=np.inf)
    return Packed(
        table=frozen(table),
        duration=costs.duration,
        workers=frozen(np.column_stack([least, most, costs.idle])),
        load=costs.load,
    )


def evaluate_packed(plans: Ints, packed: Packed) -> Floats | None:
    """None if any slot is empty. A test for that in the inner loop would cost a sixth."""
    totals = np.empty(len(plans))
    workers = len(packed.workers)
    scratch = np.empty((2, workers + 1), np.int32)
    return totals if _add_up(plans, *packed, scratch, np.zeros(workers), totals) else None


@kernel
def _add_up(
    plans: Ints,
    table: Floats,
    duration: Floats,
    workers: Floats,
    load: Floats,
    scratch: Ints,
    minutes: Floats,
    totals: Floats,
) -> bool:
    """Unsigned indices spare numba its test for negative ones."""
    if not are_workers(plans, len(workers)):
        return False
    next_leg = scratch[0]  # [worker]: the column of `table` that prices their next leg
    used = scratch[1]  # the workers of the plan in hand
    from_slots = ENTRIES_A_WORKER * len(workers)  # the first column of legs from a slot
    all_idle = 0.0
    for each in range(len(workers)):
        next_leg[each] = ENTRIES_A_WORKER * each + FIRST
        all_idle += workers[each, IDLE]
    for plan in range(len(plans)):
        genes = plans[plan]
        total = all_idle
        count = 0
        for slot in range(len(genes)):
            worker = np.uint32(genes[slot])
            leg = np.uint32(next_leg[worker])
            used[np.uint32(count)] = worker  # overwritten, unless this is their first slot
            count += int(leg < from_slots)
            total += table[slot, np.uint32(ENTRIES_A_WORKER * worker + ASSIGN)] + table[slot, leg]
            minutes[worker] += duration[slot]
            next_leg[worker] = from_slots + slot
        closing = 0.0
        for index in range(count):
            worker = np.uint32(used[index])
            last_slot = np.uint32(next_leg[worker] - from_slots)
            home = table[last_slot, np.uint32(ENTRIES_A_WORKER * worker + LAST)]
            closing += home - workers[worker, IDLE]
            if minutes[worker] < workers[worker, LEAST] or minutes[worker] > workers[worker, MOST]:
                closing += ramp_cost(load, worker, minutes[worker])  # type: ignore[arg-type]
            next_leg[worker] = ENTRIES_A_WORKER * worker + FIRST
            minutes[worker] = 0.0
        totals[plan] = total + closing
    return True
