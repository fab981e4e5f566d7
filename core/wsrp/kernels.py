"""For plugins that compile their inner loops. Importing this does not import numba."""

from typing import TYPE_CHECKING

from wsrp._lazy_names import on_demand

if TYPE_CHECKING:
    from wsrp._arrays import SLACK, Records, records, row_blocks
    from wsrp._charges.load import TIMELESS
    from wsrp._cost.decoder import latest_free_start
    from wsrp._cost.loads import day_cost, spread_cost, worker_cost
    from wsrp._cost.measures import measure_route, sets_off, start_cost, window_row, within_hours
    from wsrp._cost.ramps import AT, MEASURE, PER_MINUTE, SIDE, STEP, ramp_cost
    from wsrp._cost.routing import DEVIATION, LARGEST, STD, Routing
    from wsrp._cost.schedule import Schedule
    from wsrp._cost.tables import Costs, Limits
    from wsrp._cost.tallies import Tallies
    from wsrp._day.day import Choices
    from wsrp._jit.by_reference import by_reference
    from wsrp._jit.lazy import kernel
    from wsrp._jit.random import Stream, random_below, random_bits, random_fraction, random_stream
    from wsrp._jit.rows import are_equal, copy_row
else:
    __getattr__, __dir__ = on_demand(__name__)

__all__ = [
    "AT",
    "DEVIATION",
    "LARGEST",
    "MEASURE",
    "PER_MINUTE",
    "SIDE",
    "SLACK",
    "STD",
    "STEP",
    "TIMELESS",
    "Choices",
    "Costs",
    "Limits",
    "Records",
    "Routing",
    "Schedule",
    "Stream",
    "Tallies",
    "are_equal",
    "by_reference",
    "copy_row",
    "day_cost",
    "kernel",
    "latest_free_start",
    "measure_route",
    "ramp_cost",
    "random_below",
    "random_bits",
    "random_fraction",
    "random_stream",
    "records",
    "row_blocks",
    "sets_off",
    "spread_cost",
    "start_cost",
    "window_row",
    "within_hours",
    "worker_cost",
]
