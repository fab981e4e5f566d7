"""Rules that share the work among several crossovers, mutations or ruins."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

import wsrp
from wsrp import Floats, Parameter

NEW_BEST_BONUS = 5
"""A child that beats its parents earns 1; one that beats every plan so far, this much more."""

PARAMETERS = (
    Parameter("memory", 20, "Generations over which results fade", minimum=1),
    Parameter("greed", 3.0, "How strongly success is followed", minimum=0, maximum=20),
    Parameter("reserve", 0.1, "Part of the work that is shared evenly", minimum=0, maximum=1),
)


def even(count: int) -> Callable[[wsrp.Outcomes], Floats]:
    """Gives every operator the same share throughout"""
    shares = np.full(count, 1 / count)
    return lambda outcomes: shares


def adaptive(
    count: int, *, memory: int, greed: float, reserve: float
) -> Callable[[wsrp.Outcomes], Floats]:
    """Shifts the shares toward the operators whose children have lately paid off

    An operator's merit is what it has earned, over what an average one would have earned with
    as many uses. Adding 1 to both keeps the merit near 1 while there is little to go by, so
    the shares even out again when the search stalls. Time plays no part, so runs repeat.
    """
    earned, uses, fading = np.zeros(count), np.zeros(count), 1 - 1 / memory

    def shares(outcomes: wsrp.Outcomes) -> Floats:
        earned[:] = fading * earned + outcomes.improved + NEW_BEST_BONUS * outcomes.new_best
        uses[:] = fading * uses + outcomes.uses
        expected = uses * (earned.sum() / (uses.sum() or 1))
        merit = ((earned + 1) / (expected + 1)) ** greed
        return reserve / count + merit * ((1 - reserve) / merit.sum())

    return shares


@wsrp.hookimpl
def wsrp_selections() -> list[wsrp.Selection]:
    return [
        wsrp.Selection("even", even),
        wsrp.Selection("adaptive", adaptive, parameters=PARAMETERS),
    ]
