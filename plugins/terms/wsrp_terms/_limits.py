"""How a breach of a working rule is counted: 1, and 1 for each hour by which it is breached."""

from typing import Literal

import numpy as np

from wsrp import Floats, Load, Measure
from wsrp.kernels import SLACK


def over(measure: Measure, limits: Floats, per: Literal["day", "week"] = "day") -> Load | None:
    """None if nobody has such a limit."""
    if np.isinf(limits).all():
        return None
    return Load(of=measure, at=limits + SLACK, step=1 + SLACK / 60, per_minute=1 / 60, per=per)


def under(measure: Measure, limits: Floats) -> Load:
    return Load(of=measure, at=limits - SLACK, step=1 + SLACK / 60, per_minute=1 / 60, below=True)
