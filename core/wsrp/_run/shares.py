"""Asks the run's selection rule how several operators of one kind should share the work."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wsrp._arrays import Floats
from wsrp._plugins.descriptions import Selection
from wsrp._plugins.registry import blaming
from wsrp._run.setup import Bound

USES, IMPROVED, NEW_BEST, GAIN = range(4)
"""The rows of an array that holds `Outcomes`."""


class Outcomes(NamedTuple):
    """The results of one generation or batch of ruins, as arrays with an entry for each operator.

    Of the plans that it made (`uses`), some were cheaper than those that it made them from
    (`improved`), by `gain` in all, and some cheaper than every plan before (`new_best`).
    """

    uses: Floats
    improved: Floats
    new_best: Floats
    gain: Floats


class GuardedSelection:
    """A selection rule for `count` operators, with checks on the shares that it gives."""

    def __init__(self, selection: Bound[Selection], count: int) -> None:
        self._offer = selection.offer
        self._count = count
        with blaming(self._offer):
            self._rule = self._offer.function(count, **selection.arguments)

    def upper_limits(self, outcomes: Floats) -> Floats:
        """The next shares, added up: an operator gets the draws from 0 to 1 below its limit."""
        with blaming(self._offer):
            shares = np.asarray(self._rule(Outcomes(*outcomes)), dtype=np.float64)
            fits = shares.shape == (self._count,)
            if not (fits and shares.min() >= 0 and 0 < shares.sum() < np.inf):
                raise ValueError(f"it must give a share for each operator, not {shares}")
        running = shares.cumsum()
        return running / running[-1]
