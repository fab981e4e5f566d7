"""Shares the children among a run's crossovers and mutations, and credits each with its results.

On a small day a call from Python costs as much as the work that it does. So one call deals for
both kinds of operator, and one call credits them all.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._jit.lazy import kernel
from wsrp._jit.random import Stream, random_fraction
from wsrp._jit.rows import Rows
from wsrp._run.operators import Guarded, GuardedParents
from wsrp._run.shares import GAIN, IMPROVED, NEW_BEST, USES, GuardedSelection

if TYPE_CHECKING:
    from wsrp._run.search import Search

CROSSOVER, MUTATION = range(2)
"""The rows of `made_by`, which holds each child's operator of that kind, or `NOBODY`."""
NOBODY = -1


class Portfolio:
    """Numbers the crossovers, then the mutations, and last the choice of parents."""

    def __init__(self, search: Search, crossover_rate: float, mutation_rate: float) -> None:
        crossovers = search._operators("crossover")
        mutations = search._operators("mutation")
        self._operators: list[Guarded] = crossovers + mutations
        self._first_mutation = len(crossovers)
        self._totals = np.zeros((4, len(self._operators) + 1))
        for index, plugin in enumerate([*self._operators, *search._plugins_of(GuardedParents)]):
            plugin.tally = self._totals[IMPROVED : NEW_BEST + 1, index]

        # An operator gets the draws that lie below its threshold and not below the one before.
        self._thresholds = np.empty(len(self._operators))
        self._rules: list[tuple[slice, float, GuardedSelection]] = []
        for numbers, rate in (
            (slice(0, len(crossovers)), crossover_rate),
            (slice(len(crossovers), len(self._operators)), mutation_rate),
        ):
            count = numbers.stop - numbers.start
            self._thresholds[numbers] = rate * np.arange(1, count + 1) / max(1, count)
            if search._setup.selection and count > 1:
                rule = GuardedSelection(search._setup.selection, count)
                self._rules.append((numbers, rate, rule))

        self._made_by = np.empty((2, 0), np.int32)
        self._rows = np.empty(0, np.intp)
        self._ends = np.empty(len(self._operators), np.intp)

    def apply(self, plans: Ints, children: int, stream: Stream) -> None:
        """Cross and mutate the first `children` rows, of which each two are a pair."""
        if self._made_by.shape[1] != children:
            self._made_by = np.empty((2, children), np.int32)
            self._rows = np.empty(2 * children + 1, np.intp)  # `_deal` writes one ahead
        _deal(stream, self._thresholds, self._first_mutation, self._made_by, self._rows, self._ends)
        begin = 0
        for index, end in enumerate(self._ends.tolist()):
            if end > begin and index < self._first_mutation:
                self._operators[index].cross(plans, self._rows[begin:end])
            elif end > begin:
                self._operators[index].change(plans, self._rows[begin:end])
            begin = end

    def settle(self, costs: Floats, to_beat: Floats, record: float) -> None:
        """Credit the operators with the children's costs, and let the rules shift their shares."""
        if not self._rules:
            _credit(self._made_by, costs, to_beat, record, self._totals)
            return
        latest = np.zeros_like(self._totals)
        _credit(self._made_by, costs, to_beat, record, latest)
        latest[USES, :-1] = np.diff(self._ends, prepend=0)
        self._totals += latest
        for numbers, rate, rule in self._rules:
            self._thresholds[numbers] = rate * rule.upper_limits(latest[:, numbers])


@kernel
def _deal(
    stream: Stream, thresholds: Floats, first_mutation: int, made_by: Ints, rows: Rows, ends: Rows
) -> None:
    """Draw each child's operators. `rows` lists one operator's children after another's.

    `ends` says where each list ends. A crossover's has the first of each pair, then the seconds.
    """
    children = made_by.shape[1]
    for child in range(0, children, 2):
        crossover = _draw(stream, thresholds, 0, first_mutation)
        made_by[CROSSOVER, child] = made_by[CROSSOVER, child + 1] = crossover
    for child in range(children):
        made_by[MUTATION, child] = _draw(stream, thresholds, first_mutation, len(thresholds))
    end = 0
    for operator in range(len(thresholds)):
        kind = CROSSOVER if operator < first_mutation else MUTATION
        group = 2 if kind == CROSSOVER else 1
        for member in range(group):
            for child in range(member, children, group):
                rows[end] = child  # overwritten unless it is this operator's: no branch to guess
                end += made_by[kind, child] == operator
        ends[operator] = end


@kernel(inline=True)
def _draw(stream: Stream, thresholds: Floats, begin: int, end: int) -> int:
    """One of the operators from `begin` up to `end`, or nobody."""
    if begin == end:
        return NOBODY
    draw = random_fraction(stream)
    drawn = begin
    for operator in range(begin, end):
        drawn += draw >= thresholds[operator]
    return drawn if drawn < end else NOBODY


@kernel
def _credit(made_by: Ints, costs: Floats, to_beat: Floats, record: float, tally: Floats) -> None:
    choice_of_parents = tally.shape[1] - 1
    for child in range(made_by.shape[1]):
        improved = costs[child] < to_beat[child] < np.inf
        new_best = costs[child] < record
        record = min(record, costs[child])
        if not (improved or new_best):
            continue
        crossover, mutation = made_by[CROSSOVER, child], made_by[MUTATION, child]
        for operator in (crossover, mutation, np.int32(choice_of_parents)):
            if operator != NOBODY:
                tally[IMPROVED, operator] += improved
                tally[GAIN, operator] += to_beat[child] - costs[child] if improved else 0.0
                tally[NEW_BEST, operator] += new_best
