"""Chooses who breeds: by the paper's tournaments, unless the run names a plugin for it."""

from __future__ import annotations

import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._genetic.portfolio import credit
from wsrp._jit.lazy import kernel
from wsrp._jit.random import Stream, random_below, random_stream
from wsrp._run.operators import GuardedParents
from wsrp._run.search import Search
from wsrp._run.shares import IMPROVED, NEW_BEST

PAPERS_TOURNAMENT = 3


class Mating:
    """Pairs parents, and credits a plugin that chose them with their children."""

    def __init__(self, search: Search) -> None:
        self._plugin = next(iter(search._plugins_of(GuardedParents)), None)
        self._totals = np.zeros((4, 1))
        if self._plugin:
            self._plugin.tally = self._totals[IMPROVED : NEW_BEST + 1, 0]

    def choose(
        self, population: Ints, costs: Floats, count: int, stream: Stream
    ) -> tuple[Ints, Floats]:
        """The parents, with a column for each pair; and for each child, its better one's cost."""
        if self._plugin:
            rows = self._plugin.choose(population, costs, count)
        else:
            rows = np.empty(count, np.int32)
            _hold_tournaments(stream, costs, PAPERS_TOURNAMENT, rows)
        parents = np.empty((2, count // 2), np.int32)
        to_beat = np.empty(count)
        _pair(rows, costs, parents, to_beat)
        return parents, to_beat

    def settle(self, costs: Floats, to_beat: Floats, record: float) -> None:
        if self._plugin:
            credit(np.zeros(len(to_beat), np.int32), costs, to_beat, record, self._totals)


def tournament_winners(
    costs: Floats, count: int, rng: np.random.Generator, size: int = PAPERS_TOURNAMENT
) -> Ints:
    """`count` places in `costs`, each the cheapest of `size` that are drawn at random.

    The two tournaments of a pair have no entrant in common. A population that is too small for
    that is drawn from with replacement.
    """
    if np.ndim(costs) != 1 or not len(costs) or size < 1:
        raise ValueError("tournament_winners needs a list of costs, and a size of at least 1")
    winners = np.empty(count, np.int32)
    _hold_tournaments(random_stream(rng), frozen(costs), int(size), winners)
    return winners


@kernel(allocates=True)
def _hold_tournaments(stream: Stream, costs: Floats, size: int, winners: Ints) -> None:
    deck = np.empty(len(costs), dtype=np.int32)
    for individual in range(len(deck)):
        deck[individual] = individual
    all_different = len(deck) >= 2 * size
    for index in range(len(winners)):
        winner = -1
        for draw in range(size):
            # Those drawn for this pair lie at the front of the deck, out of the next draw.
            top = index % 2 * size + draw if all_different else 0
            pick = top + random_below(stream, len(deck) - top)
            entrant = deck[pick]
            deck[pick] = deck[top]
            deck[top] = entrant
            if draw == 0 or costs[entrant] < costs[winner]:
                winner = entrant
        winners[index] = winner


@kernel
def _pair(rows: Ints, costs: Floats, parents: Ints, to_beat: Floats) -> None:
    for pair in range(parents.shape[1]):
        one, other = rows[2 * pair], rows[2 * pair + 1]
        parents[0, pair] = one
        parents[1, pair] = other
        to_beat[2 * pair] = to_beat[2 * pair + 1] = min(costs[one], costs[other])
