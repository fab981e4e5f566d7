"""For plugins that compile their inner loops. Importing this does not import numba."""

from wsrp._cost.evaluation import within_hours
from wsrp._cost.ramps import ramp_cost
from wsrp._cost.schedule import Schedule
from wsrp._cost.tables import Costs, Limits
from wsrp._day.day import Choices
from wsrp._jit.lazy import kernel
from wsrp._jit.random import Stream, random_below, random_bits, random_fraction, random_stream

__all__ = [
    "Choices",
    "Costs",
    "Limits",
    "Schedule",
    "Stream",
    "kernel",
    "ramp_cost",
    "random_below",
    "random_bits",
    "random_fraction",
    "random_stream",
    "within_hours",
]
