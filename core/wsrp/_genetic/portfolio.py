"""Shares the work among the operators of one kind, and credits each with its results."""

from __future__ import annotations

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._jit.lazy import kernel
from wsrp._jit.random import Stream, random_fraction
from wsrp._run.operators import Guarded
from wsrp._run.search import Search
from wsrp._run.shares import GAIN, IMPROVED, NEW_BEST, USES, GuardedSelection


class Portfolio:
    def __init__(self, search: Search, kind: str, rate: float) -> None:
        self._operators = [o for o in search._plugins_of(Guarded) if o.offer.kind == kind]
        count = len(self._operators)
        self._rate = rate
        self._thresholds = rate * np.arange(1, count + 1) / max(1, count)
        self._made_by: Ints = np.empty(0, dtype=np.int32)
        self._totals = np.zeros((4, count))
        for index, operator in enumerate(self._operators):
            operator.tally = self._totals[IMPROVED : NEW_BEST + 1, index]
        rule = search._setup.selection
        self._selection = GuardedSelection(rule, count) if rule and count > 1 else None

    def apply(self, children: Ints, group: int, stream: Stream) -> None:
        """Give each `group` of adjacent children to one of the operators, or to none."""
        self._made_by = np.empty(len(children), dtype=np.int32)
        rows = np.empty((group, len(children) // group), dtype=np.int32)
        for index, operator in enumerate(self._operators):
            if count := _deal(stream, self._thresholds, index, self._made_by, rows):
                operator.apply(children, rows[:, :count])

    def settle(self, costs: Floats, to_beat: Floats, record: float) -> None:
        """Credit the operators with the children's costs, and let the rule shift their shares."""
        if not self._selection:
            credit(self._made_by, costs, to_beat, record, self._totals)
            return
        latest = np.zeros_like(self._totals)
        credit(self._made_by, costs, to_beat, record, latest)
        self._totals += latest
        self._thresholds = self._rate * self._selection.upper_limits(latest)


@kernel
def _deal(stream: Stream, thresholds: Floats, operator: int, made_by: Ints, rows: Ints) -> int:
    """List the rows of one operator, and count them. The first one's turn draws for all."""
    group, count = len(rows), 0
    for first in range(0, len(made_by), group):
        if operator == 0:
            draw, drawn = random_fraction(stream), 0
            for threshold in thresholds:
                drawn += draw >= threshold
            for member in range(group):
                made_by[first + member] = drawn
        for member in range(group):
            rows[member, count] = first + member
        count += made_by[first] == operator
    return count


@kernel
def credit(made_by: Ints, costs: Floats, to_beat: Floats, record: float, tally: Floats) -> None:
    for child in range(len(made_by)):
        operator = made_by[child]
        if 0 <= operator < tally.shape[1]:
            tally[USES, operator] += 1
            if costs[child] < to_beat[child] < np.inf:
                tally[IMPROVED, operator] += 1
                tally[GAIN, operator] += to_beat[child] - costs[child]
            tally[NEW_BEST, operator] += costs[child] < record
        record = min(record, costs[child])
