"""Acceptance by simulated annealing."""

from __future__ import annotations

from numpy.random import Generator

import wsrp
from wsrp import Floats

HEAT = wsrp.Parameter("heat", 1.0, "Factor on the engine's temperature", minimum=0, maximum=1e6)


def annealing(
    temperature: float,
    cooled: float,
    count: int,
    rng: Generator,
    problem: wsrp.Problem,
    *,
    heat: float,
) -> Floats:
    """Keeps a dearer plan with the chance exp(-rise / temperature)"""
    # That is the chance that a draw from this distribution is more than the rise.
    return rng.exponential(heat * temperature, count)


@wsrp.hookimpl
def wsrp_acceptances() -> list[wsrp.Acceptance]:
    return [wsrp.Acceptance("annealing", annealing, parameters=(HEAT,))]
