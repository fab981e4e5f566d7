"""Rules that share a GA's work among several crossovers or mutations."""

from collections.abc import Callable

import numpy as np

import wsrp
from wsrp import Floats, Outcomes


def even(count: int) -> Callable[[Outcomes], Floats]:
    """Gives every operator the same share throughout"""
    shares = np.full(count, 1 / count)
    return lambda outcomes: shares


@wsrp.hookimpl
def wsrp_selections() -> list[wsrp.Selection]:
    return [wsrp.Selection("even", even), wsrp.Selection("adaptive", even)]
