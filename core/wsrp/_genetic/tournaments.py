"""Tournaments: the paper's way to choose who breeds."""

from __future__ import annotations

import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._jit.lazy import kernel
from wsrp._jit.random import Stream, random_below, random_stream

PAPERS_TOURNAMENT = 3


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
    deck = np.empty(len(costs), np.int32)
    hold_tournaments(random_stream(rng), frozen(costs), int(size), deck, winners)
    return winners


@kernel
def hold_tournaments(stream: Stream, costs: Floats, size: int, deck: Ints, winners: Ints) -> None:
    """`deck` is room for one number for each individual."""
    for individual in range(len(deck)):
        deck[individual] = individual
    all_different = len(deck) >= 2 * size
    for index in range(len(winners)):
        winner, least = -1, np.inf
        for draw in range(size):
            # Those drawn for this pair lie at the front of the deck, out of the next draw.
            top = index % 2 * size + draw if all_different else 0
            pick = np.uint32(top + random_below(stream, len(deck) - top))
            entrant = deck[pick]
            deck[pick] = deck[np.uint32(top)]
            deck[np.uint32(top)] = entrant
            cost = costs[np.uint32(entrant)]
            wins = (draw == 0) | (cost < least)
            winner = entrant if wins else winner
            least = min(least, cost)
        winners[index] = winner
