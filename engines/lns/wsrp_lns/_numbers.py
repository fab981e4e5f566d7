"""What both searches take as rounding, as a typical cost, and as an index."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from wsrp import Floats
from wsrp.kernels import SLACK

LEAST_GAIN = 1e-6
"""A smaller saving is rounding."""

TIME_TOLERANCE = SLACK / 2
"""Minutes of delay that are rounding. It is half of what the model allows, to be safely inside."""

unsigned = cast(Callable[[Any], int], np.uint32)
"""An index of this type spares a kernel the test for a negative one."""

signed = cast(Callable[[Any], int], np.int64)
"""The members of a tuple must be of one type, for a kernel to index it."""


def typical(costs: Floats) -> float:
    """The median of the costs that are positive, or 1."""
    costs = costs[np.isfinite(costs) & (costs > 1e-9)]
    return float(np.median(costs)) if len(costs) else 1.0
